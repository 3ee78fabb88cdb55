"""A safety function of IEC 61508: voted subsystems in series, stated by a data sheet's figures."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from math import perm, prod
from typing import Annotated

from exactrel.components.component import Component, two_state
from exactrel.components.parts import Parts
from exactrel.elements.demand import Demand
from exactrel.elements.performance import Outputs, Performance, texts
from exactrel.errors import InputError, at, quoted
from exactrel.laws.exponential import Exponential
from exactrel.laws.tested import Tested
from exactrel.numbers.expressions.lifetimes import require_not_negative, require_probability
from exactrel.numbers.expressions.tree import Real, quotient, total
from exactrel.numbers.rational import Rational
from exactrel.reading.fields import Constant, Items, Name, Number, Text, field_reader
from exactrel.reading.labels import Label, label_in
from exactrel.reading.sections import Section, Table, each_at
from exactrel.structures.inputs import Inputs
from exactrel.structures.sketch import Branch, Sketch
from exactrel.structures.structure import Formulated, Structure

_MAX_CHANNELS = 100
_FIGURES = ("lambda_d", "coverage", "beta", "beta_d", "proof_test", "mttr", "mrt")
_IN_ANNEX_B = ((1, 1), (1, 2), (2, 2), (2, 3), (1, 3))


def _read_voting(given: object) -> tuple[int, int]:
    match = re.fullmatch(r"\s*(\d{1,3})\s*oo\s*(\d{1,3})\s*", str(given), re.IGNORECASE)
    if match is None or not 1 <= int(match[1]) <= int(match[2]) <= _MAX_CHANNELS:
        raise InputError(
            f'{quoted(str(given))} is not a voting such as "2oo3": M good channels out of N'
        )
    return int(match[1]), int(match[2])


class VotedSection(Section):
    name: Name
    voting: Annotated[tuple[int, int], field_reader(_read_voting, str)]
    lambda_d: Constant
    coverage: Constant = 0
    beta: Constant | None = None
    beta_d: Constant | None = None
    proof_test: Number
    mttr: Number | None = None
    mrt: Number | None = None
    description: Text | None = None
    source: Text | None = None


class SafetyFunctionSection(Section):
    subsystems: Items[VotedSection]


@dataclass(frozen=True)
class Voted:
    name: str
    voting: tuple[int, int]
    lambda_d: Real
    coverage: Real
    beta: Real
    beta_d: Real
    proof_test: Rational
    mttr: Rational
    mrt: Rational
    label: Label = field(default_factory=dict, compare=False)

    @classmethod
    def read(cls, keys: VotedSection) -> "Voted":
        """A figure that is left out is 0 only where it cannot be to the function's advantage."""
        is_redundant, has_diagnostics = keys.voting[0] < keys.voting[1], keys.coverage != 0
        if keys.beta is None and is_redundant:
            raise InputError("the key 'beta' is missing; write beta = 0 for no common cause")
        if keys.beta_d is None and is_redundant and has_diagnostics and keys.beta != 0:
            raise InputError("the key 'beta_d' is missing: the common share of detected failures")
        if has_diagnostics and not keys.mttr:
            raise InputError("a detected failure needs a time to restore it, above 0", "mttr")
        mttr = keys.mttr or 0
        mrt = mttr if keys.mrt is None else keys.mrt
        for key, value in (("lambda_d", keys.lambda_d), ("mttr", mttr), ("mrt", mrt)):
            require_not_negative(value, repr(key))
        for key in ("coverage", "beta", "beta_d"):
            require_probability(getattr(keys, key) or 0, repr(key))
        if keys.proof_test <= mrt:
            raise InputError("must be above 0, and longer than a repair", "proof_test")
        shares = keys.coverage, keys.beta or 0, keys.beta_d or 0
        times, label = (keys.proof_test, mttr, mrt), label_in(vars(keys))
        return cls(keys.name, keys.voting, keys.lambda_d, *shares, *times, label)

    @property
    def voting_text(self) -> str:
        return "{}oo{}".format(*self.voting)

    @property
    def undetected(self) -> Real:
        return (1 - self.coverage) * self.lambda_d

    @property
    def detected(self) -> Real:
        return self.coverage * self.lambda_d

    def events(self, label: str, hidden: Real, detected: Real) -> list[Component]:
        """Of one channel, or of the common cause. One that cannot happen is left out."""
        tested = Tested(total([hidden]), self.proof_test, self.proof_test, self.mrt)
        events = [two_state(f"{self.name} {label} hidden", tested)] * (hidden != 0 or label == "1")
        if detected != 0:
            restored = Exponential(total([detected]), quotient(1, self.mttr))
            events.append(two_state(f"{self.name} {label} detected", restored))
        return events

    @cached_property
    def channels(self) -> list[list[Component]]:
        own = (1 - self.beta) * self.undetected, (1 - self.beta_d) * self.detected
        return [self.events(str(number + 1), *own) for number in range(self.voting[1])]

    @cached_property
    def common(self) -> list[Component]:
        return self.events("common", self.beta * self.undetected, self.beta_d * self.detected)

    def common_causes_alone(self) -> "Voted":
        """One channel that fails just as the common causes do. There must be some."""
        detected = self.beta_d * self.detected
        rate = self.beta * self.undetected + detected
        coverage = quotient(detected, rate) if detected != 0 else 0
        return replace(self, voting=(1, 1), lambda_d=rate, coverage=coverage, beta=0, beta_d=0)

    def annex_b(self, quantity: str) -> Real:
        """IEC 61508-6:2010, B.3.2.2 for the PFD and B.3.3.2 for the PFH."""
        good, size = self.voting
        faults = size - good + 1

        def down_time(fault: int) -> Real:
            """The standard's t_CE, t_GE and t_G2E."""
            hidden = quotient(self.proof_test, fault + 1) + self.mrt
            return (1 - self.coverage) * hidden + self.coverage * self.mttr

        if faults == 1:
            return size * (self.undetected if quantity == "pfh" else self.lambda_d * down_time(1))
        own = (1 - self.beta_d) * self.detected + (1 - self.beta) * self.undetected
        earlier = perm(size, faults) * prod(own * down_time(each) for each in range(1, faults))
        if quantity == "pfh":
            return earlier * (1 - self.beta) * self.undetected + self.beta * self.undetected
        hidden = self.beta * self.undetected * (quotient(self.proof_test, 2) + self.mrt)
        return earlier * own * down_time(faults) + hidden + self.beta_d * self.detected * self.mttr


@dataclass(frozen=True)
class SafetyFunction(Structure):
    kind = "safety-function"
    top_state = 1
    is_monotone = True
    Keys = SafetyFunctionSection
    meaning = (
        "1 while each of the `subsystems` has the M good channels of its `voting`. A channel has a "
        "hidden failure, found every `proof_test` and repaired in `mrt`, and a detected one, "
        "restored at the rate 1 / `mttr`; the shares `beta` and `beta_d` of those fail all channels"
    )
    independence = (
        "The channels fail independently, except for the common causes that beta and beta_d give"
    )
    brings_components = True

    subsystems: tuple[Voted, ...]

    @classmethod
    def read(cls, keys: SafetyFunctionSection, parts: Parts) -> "SafetyFunction":
        subsystems = each_at("subsystems", Voted.read, keys.subsystems)
        with at("subsystems"):
            if not 0 < len(subsystems) == len({each.name for each in subsystems}):
                raise InputError("give one or more, each with a name of its own")
        return cls(tuple(subsystems))

    @classmethod
    def components(cls, keys: SafetyFunctionSection) -> tuple[Component, ...]:
        subsystems = cls.read(keys, Parts((), ())).subsystems
        return tuple(
            it for own in subsystems for events in (*own.channels, own.common) for it in events
        )

    def keys(self, parts: Parts) -> Table:
        def form(each: Voted) -> Table:
            figures = zip(_FIGURES, texts(getattr(each, key) for key in _FIGURES), strict=True)
            return {"name": each.name, "voting": each.voting_text, **dict(figures), **each.label}

        return {"subsystems": list(map(form, self.subsystems))}

    def _positions(self) -> Iterator[tuple[int, list[list[int]], list[int]]]:
        """Of each subsystem: M, the positions of each channel's events, and the common ones."""
        numbers = count()
        for each in self.subsystems:
            channels = [[next(numbers) for _ in events] for events in each.channels]
            yield each.voting[0], channels, [next(numbers) for _ in each.common]

    def performance(self, states: Sequence[int], outputs: Sequence[Performance]) -> Performance:
        def are_up(positions: list[int]) -> bool:
            return all(states[position] == 1 for position in positions)

        works = (
            are_up(common) and sum(map(are_up, own)) >= good
            for good, own, common in self._positions()
        )
        return (int(all(works)),)

    def circuit_work(self, rows: Sequence[tuple[int, Outputs]]) -> int:
        return len(rows)

    def reaches(self, inputs: Inputs, level: Rational) -> int:
        circuit = inputs.circuit

        def are_up(positions: list[int]) -> int:
            return circuit.all_of(inputs.state_reaches(position, 1) for position in positions)

        return circuit.all_of(
            circuit.all_of([are_up(common), circuit.at_least(good, map(are_up, own))])
            for good, own, common in self._positions()
        )

    def by_formula(self, name: str, quantity: str) -> Formulated | None:
        if name != "iec-61508" or quantity not in ("pfd_avg", "pfh"):
            return None
        notes = [
            f"Annex B has no formula for {each.voting_text}; this one continues its pattern"
            for each in self.subsystems
            if each.voting not in _IN_ANNEX_B
        ]
        if quantity == "pfh" and any(each.detected != 0 for each in self.subsystems):
            notes.append(
                "Annex B's PFH assumes that a detected failure of the last channel leads to the "
                "safe state; the true frequency counts it as a failure of the function"
            )
        return Formulated(total(each.annex_b(quantity) for each in self.subsystems), tuple(notes))

    def demand_words(self, demand: Demand) -> str:
        return "safety function" if demand.name == "1" else super().demand_words(demand)

    def sketch(self, parts: Parts) -> Sketch:
        def branch(each: Voted) -> Branch:
            channels = [Branch(f"channel {number + 1}") for number in range(each.voting[1])]
            common = [Branch(each.name, [Branch("common cause")], "parallel")] * bool(each.common)
            label = f"{each.name}: {each.voting_text}"
            voted = Branch(label, channels, "parallel", needs=each.voting[0])
            return Branch(each.name, [voted, *common], "series")

        return Branch("in series", map(branch, self.subsystems), "series")


MEMBERS = (SafetyFunction,)
