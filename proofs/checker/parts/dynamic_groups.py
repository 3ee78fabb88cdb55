"""Standby, shared repair and load sharing: rules for the rates of two-state components.

The members follow one Markov chain, whose state says which of them are up.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product

from ..enclosures import ONE
from ..expressions import Scope, rational_in
from ..reading import Refusal, Table, read_table, require, row_text
from .components import Inventory
from .lifetimes import Exponential
from .markov import MOST_JOINT_STATES, Chain, evolve, steady_state
from .sources import JointChances, Source
from .times import Moment, Period

Down = frozenset[int]
"""The positions of the members that are down."""


class Rule:
    """This one changes nothing. Each kind of group overrides what it does change."""

    words = ""

    def __init__(self, members: Sequence[int]) -> None:
        self.members = members

    def failure_factor(self, member: int, down: Down) -> Fraction:
        return Fraction(1)

    def is_under_repair(self, member: int, down: Down) -> bool:
        return True


class SharedRepair(Rule):
    def __init__(self, keys: Table, members: Sequence[int], scope: Scope) -> None:
        super().__init__(members)
        read_table(keys, "a repair group", ["kind", "members"], ["crews"])
        self.crews = scope.whole(keys.get("crews", 1), "crews", 1)
        self.words = f"only the first {self.crews} that are down are under repair"

    def is_under_repair(self, member: int, down: Down) -> bool:
        waiting = [each for each in self.members if each in down]
        return member in waiting[: self.crews]


class LoadSharing(Rule):
    def __init__(self, keys: Table, members: Sequence[int], scope: Scope) -> None:
        super().__init__(members)
        read_table(keys, "a load-sharing group", ["kind", "members", "factors"])
        self.factors = scope.rationals(keys["factors"], "factors", len(members))
        require(min(self.factors) >= 0, "a factor must be at least 0")
        self.words = (
            f"with 0, 1, ... down, failure rates are multiplied by {row_text(self.factors)}"
        )

    def failure_factor(self, member: int, down: Down) -> Fraction:
        return self.factors[len(down.intersection(self.members))]


class Standby(Rule):
    def __init__(self, keys: Table, members: Sequence[int], scope: Scope) -> None:
        super().__init__(members)
        read_table(keys, "a standby group", ["kind", "members"], ["active", "dormancy", "switch"])
        self.active = scope.whole(keys.get("active", 1), "active", 1, len(members))
        dormancy = scope.not_negative(keys.get("dormancy", 0), "dormancy")
        switch = scope.probability(keys.get("switch", 1), "switch")
        self.dormancy = rational_in(dormancy, "dormancy")
        self.switch = rational_in(switch, "switch")
        self.words = (
            f"the first {self.active} that are up run, the others fail at {dormancy} times their "
            f"rate, and a change-over succeeds with probability {switch}"
        )

    def running(self, down: Down) -> list[int]:
        return [each for each in self.members if each not in down][: self.active]

    def failure_factor(self, member: int, down: Down) -> Fraction:
        return Fraction(1) if member in self.running(down) else self.dormancy

    def aftermath(self, failed: int, down: Down) -> dict[Down, Fraction]:
        """Just after a member has failed, and is among those down: what follows at once."""
        ran_before = self.running(down - {failed})
        called = [each for each in self.running(down) if each not in ran_before]
        if not called:
            return {down: Fraction(1)}
        # If the change-over fails, that spare is down, and the next one is called.
        [spare] = called
        outcomes = {down: self.switch}
        for later, chance in self.aftermath(spare, down | {spare}).items():
            outcomes[later] = (1 - self.switch) * chance
        return outcomes


RULES = {"standby": Standby, "repair": SharedRepair, "load-sharing": LoadSharing}


class DynamicGroup(Source):
    """All the members of some rules that overlap."""

    def __init__(self, rules: Sequence[Rule], inventory: Inventory) -> None:
        positions = list(dict.fromkeys(member for rule in rules for member in rule.members))
        texts = []
        for rule in rules:
            texts.append(
                f"of {[inventory.labels[member] for member in rule.members]}, {rule.words}"
            )
        super().__init__(positions, True, "; ".join(texts))
        require(2 ** len(positions) <= MOST_JOINT_STATES, "a group has too many members")
        require(sum(isinstance(rule, Standby) for rule in rules) <= 1, "standby groups overlap")
        self.rules = rules
        self.laws = {position: constant_rates(inventory, position) for position in positions}
        self.labels = list(product([0, 1], repeat=len(positions)))
        downs = []
        for label in self.labels:
            pairs = zip(positions, label, strict=True)
            downs.append(frozenset(position for position, state in pairs if state == 0))
        self.initial = [Fraction(not down) for down in downs]
        self.rates = []
        for down in downs:
            rates = self.rates_from(down)
            self.rates.append([rates.get(target, Fraction(0)) for target in downs])

    def rates_from(self, down: Down) -> dict[Down, Fraction]:
        rates: dict[Down, Fraction] = {}
        for member, (failure_rate, repair_rate) in self.laws.items():
            rules = [rule for rule in self.rules if member in rule.members]
            if member in down:
                if all(rule.is_under_repair(member, down) for rule in rules):
                    rates[down - {member}] = repair_rate
                continue
            outcomes = {down | {member}: Fraction(1)}
            for rule in rules:
                failure_rate *= rule.failure_factor(member, down)
                if isinstance(rule, Standby):
                    outcomes = rule.aftermath(member, down | {member})
            for target, chance in outcomes.items():
                rates[target] = rates.get(target, Fraction(0)) + failure_rate * chance
        return rates

    def chances(self, moment: Moment, digits: int) -> JointChances:
        if moment == "steady":
            row = steady_state(self.rates, self.initial)
        else:
            row, _ = evolve(self.rates, self.initial, moment, digits)
        return dict(zip(self.labels, row, strict=True))

    def breaks(self, period: Period) -> set[Fraction]:
        return set()

    def chain_from(self, start: Fraction, digits: int) -> Chain:
        return Chain(self.rates, list(self.chances(start, digits).values()), self.labels)


def constant_rates(inventory: Inventory, position: int) -> tuple[Fraction, Fraction]:
    law = inventory.copies[position].law
    if not isinstance(law, Exponential) or law.initially_up != ONE:
        raise Refusal(f"{inventory.labels[position]!r} needs a failure_rate, and must start up")
    return rational_in(law.failure_rate, "here a rate"), rational_in(law.repair_rate, "here a rate")


def joined_groups(rules: Sequence[Rule], inventory: Inventory) -> list[Source]:
    """Rules that share a member go into one chain."""
    clusters: list[list[Rule]] = []
    for rule in rules:
        joined = [rule]
        apart = []
        for cluster in clusters:
            if any(set(rule.members) & set(other.members) for other in cluster):
                joined = cluster + joined
            else:
                apart.append(cluster)
        clusters = [*apart, joined]
    return [DynamicGroup(cluster, inventory) for cluster in clusters]
