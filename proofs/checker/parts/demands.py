"""Demands on a system's performance, and the utility of that performance."""

import operator
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise, product
from math import prod
from typing import Any

from ..expressions import Scope, rational_in
from ..kernel import Performance
from ..reading import (
    Table,
    exact_text,
    read_list,
    read_name,
    read_table,
    require,
    row_text,
)
from .components import read_amounts, read_performance
from .times import Schedule, read_schedule

COMPARISONS = {"at_least": operator.ge, "at_most": operator.le, "below": operator.lt}


def reaches(performance: Performance, level: Performance) -> bool:
    return all(amount >= least for amount, least in zip(performance, level, strict=True))


@dataclass(frozen=True)
class Bound:
    index: int
    """Which of the performances is bounded."""
    comparison: str
    amount: Fraction


@dataclass(frozen=True)
class Bounds:
    """A demand that is met when all its bounds hold."""

    bounds: tuple[Bound, ...]

    def chance(self, performance: Performance) -> Fraction:
        for bound in self.bounds:
            holds = COMPARISONS[bound.comparison]
            if not holds(performance[bound.index], bound.amount):
                return Fraction(0)
        return Fraction(1)

    def shortfall(self, performance: Performance, index: int) -> Fraction:
        for bound in self.bounds:
            if bound.index == index and bound.comparison == "at_least":
                return max(bound.amount - performance[index], Fraction(0))
        return Fraction(0)

    def is_rising(self) -> bool:
        """Whether more performance can never miss a demand that was met."""
        return all(bound.comparison == "at_least" for bound in self.bounds)

    def levels(self, grain: Fraction) -> frozenset[Fraction]:
        """To know which of these a performance reaches is to know whether it meets the demand.

        The performance is a multiple of the grain, so it is at most x unless it reaches the
        next multiple above x.
        """
        levels = set()
        for bound in self.bounds:
            if bound.comparison == "at_most":
                levels.add((bound.amount // grain + 1) * grain)
            else:
                levels.add(bound.amount)
        return frozenset(levels)

    def describe(self, names: Sequence[str]) -> str:
        words = []
        for bound in self.bounds:
            name = names[bound.index] or "performance"
            words.append(f"{name} {bound.comparison} {exact_text(bound.amount)}")
        return " and ".join(words)


class Load:
    """A demand that is met when the performance reaches a level that is drawn at random."""

    def __init__(self, chances: dict[Performance, Fraction], periods: int | None) -> None:
        self.draws = sorted(chances.items())
        self.periods = periods
        self.sorted_levels = [level for level, _ in self.draws]
        # Running totals over the lowest levels spare a long load profile from being summed again.
        self.chance_of_lowest = [Fraction(0), *accumulate(chance for _, chance in self.draws)]
        loads = (chance * level[0] for level, chance in self.draws)
        self.load_of_lowest = [Fraction(0), *accumulate(loads)]

    def chance(self, performance: Performance) -> Fraction:
        if len(performance) == 1:
            return self.chance_of_lowest[bisect_right(self.sorted_levels, performance)]
        met = [chance for level, chance in self.draws if reaches(performance, level)]
        return sum(met, Fraction(0))

    def shortfall(self, performance: Performance, index: int) -> Fraction:
        """The mean of what the performance lacks to reach the level."""
        amount = performance[index]
        if len(performance) == 1:
            met = bisect_right(self.sorted_levels, performance)
            unmet_load = self.load_of_lowest[-1] - self.load_of_lowest[met]
            unmet_chance = 1 - self.chance_of_lowest[met]
            return unmet_load - amount * unmet_chance
        lacks = [chance * max(level[index] - amount, Fraction(0)) for level, chance in self.draws]
        return sum(lacks, Fraction(0))

    def is_rising(self) -> bool:
        return True

    def levels(self, grain: Fraction) -> frozenset[Fraction]:
        return frozenset(level[0] for level in self.sorted_levels)

    def describe(self, names: Sequence[str]) -> str:
        words = []
        for level, chance in self.draws:
            words.append(f"at_least {row_text(level)} with probability {exact_text(chance)}")
        if len(words) > 12:
            mean = exact_text(self.load_of_lowest[-1])
            words = [words[0], "...", words[-1], f"{len(words)} different levels with mean {mean}"]
        if self.periods is not None:
            words.append(f"a load profile of {self.periods} periods")
        return "performance " + "; ".join(words)


Requirement = Bounds | Load


@dataclass(frozen=True)
class DemandTerm:
    """A phase of a mission, or a path of an event tree."""

    weight: Fraction
    top: str | None
    """The top event, if it is not the system's."""
    time_share: Fraction

    def describe(self) -> str:
        top = "the top event" if self.top is None else repr(self.top)
        when = "" if self.time_share == 1 else f", at {exact_text(self.time_share)} of the time"
        return f"{exact_text(self.weight)} x the unreliability with {top}{when}"


@dataclass(frozen=True)
class Demand:
    name: str
    requirement: Schedule[Requirement]
    from_state: int
    terms: tuple[DemandTerm, ...] = ()
    """If there are any, its unreliability is their sum."""

    def describe(self, names: Sequence[str]) -> list[str]:
        lines = self.requirement.lines(lambda requirement: requirement.describe(names))
        lines[0] = f"demand {self.name!r}: {lines[0]}"
        if self.from_state > 0:
            lines.append(f"  a component below state {self.from_state} contributes 0")
        if self.terms:
            lines.append("  its unreliability is the sum of")
            lines += [f"    {term.describe()}" for term in self.terms]
        return lines


def read_levels(entry: Any, names: Sequence[str], scope: Scope) -> list[Performance]:
    """One level, or every product of one number from each factor."""
    is_product = isinstance(entry, dict) and any(isinstance(part, list) for part in entry.values())
    if not is_product:
        return [read_performance(entry, names, "a level", scope)]
    require(len(names) == 1, "a product of levels needs a single performance")
    factors = []
    for factor in read_list(read_table(entry, "a level", ["product"])["product"], "product"):
        factors.append(
            scope.rationals(factor if isinstance(factor, list) else [factor], "a factor")
        )
    size = prod(len(factor) for factor in factors)
    require(factors and 0 < size <= 2 * 10**6, "a product has no level, or too many")
    return [(Fraction(prod(choice)),) for choice in product(*factors)]


def read_load(keys: Table, names: Sequence[str], scope: Scope) -> Load:
    levels = []
    for entry in read_list(keys["levels"], "levels"):
        levels += read_levels(entry, names, scope)
    require(levels, "a demand asks for nothing")
    if "probability" in keys:
        given = scope.shares(keys["probability"], "the probability of the levels", len(levels))
        shares = [rational_in(share, "the probability of a level") for share in given]
        periods = None
    else:
        shares = [Fraction(1, len(levels))] * len(levels)
        periods = len(levels)
    chances: dict[Performance, Fraction] = {}
    for level, share in zip(levels, shares, strict=True):
        chances[level] = chances.get(level, Fraction(0)) + share
    return Load(chances, periods)


def read_requirement(keys: Table, names: Sequence[str], scope: Scope) -> Requirement:
    if "levels" in keys:
        return read_load(read_table(keys, "a demand", ["levels"], ["probability"]), names, scope)
    bounds = []
    for comparison, given in read_table(keys, "a demand", optional=COMPARISONS).items():
        for index, amount in read_amounts(given, names, comparison, scope).items():
            bounds.append(Bound(index, comparison, amount))
    require(bounds, "a demand asks for nothing")
    return Bounds(tuple(bounds))


def read_requirements(keys: Table, names: Sequence[str], scope: Scope) -> Schedule[Requirement]:
    def read(table: Table) -> Requirement:
        return read_requirement(table, names, scope)

    at_first = {key: value for key, value in keys.items() if key != "changes"}
    return read_schedule(read(at_first), keys.get("changes", []), read, scope)


def take_terms(keys: Table, scope: Scope) -> tuple[DemandTerm, ...]:
    """Reads and removes the keys that only a demand on a fault tree may have."""
    own = {key: keys.pop(key) for key in ("top", "time_share") if key in keys}
    entries = [own] if own else []
    if "sum" in keys:
        entries = read_list(keys.pop("sum"), "sum")
        require(entries and not own, "a sum needs terms, each with its own top and time_share")
    terms = []
    for entry in entries:
        table = read_table(entry, "a term", optional=["weight", "top", "time_share"])
        weight = rational_in(scope.probability(table.get("weight", 1), "weight"), "weight")
        top = read_name(table["top"], "top") if "top" in table else None
        time_share = scope.rational(table.get("time_share", 1), "time_share")
        require(0 < time_share <= 1, "time_share must be above 0, and at most 1")
        terms.append(DemandTerm(weight, top, time_share))
    return tuple(terms)


@dataclass(frozen=True)
class Utility:
    """A performance is worth the value of the highest level that it reaches, or else 0."""

    levels: tuple[Performance, ...]
    values: tuple[Fraction, ...]

    def of(self, performance: Performance) -> Fraction:
        worth = Fraction(0)
        for level, value in zip(self.levels, self.values, strict=True):
            if reaches(performance, level):
                worth = value
        return worth

    def gains(self) -> list[Fraction]:
        """What reaching each level adds to the worth."""
        return [higher - lower for lower, higher in pairwise([Fraction(0), *self.values])]

    def describe(self) -> str:
        return f"utility: {row_text(self.values)} from the levels {row_text(self.levels)} on"


def read_utility(value: Any, names: Sequence[str], scope: Scope) -> Utility:
    keys = read_table(value, "utility", ["values"], ["levels"])
    values = scope.rationals(keys["values"], "the values of the utility")
    given = read_list(keys.get("levels", list(range(len(values)))), "levels", len(values))
    levels = [read_performance(level, names, "a level", scope) for level in given]
    for lower, higher in pairwise(levels):
        require(higher != lower and reaches(higher, lower), "the levels of the utility must rise")
    return Utility(tuple(levels), tuple(values))
