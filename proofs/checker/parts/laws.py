"""The laws of components: how likely each state is at a moment."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from ..enclosures import (
    ONE,
    ZERO,
    Enclosure,
    rounded_down,
)
from ..expressions import Scope, rational_in
from ..reading import Refusal, Table, read_list, read_word, require, row_text
from .markov import Chain, Matrix, Row, evolve, steady_state
from .times import Moment, Period

Chances = tuple[Fraction, ...]
"""The probability of each state, exactly or rounded down."""


class Law(ABC):
    changes_with_time = True

    @property
    def state_count(self) -> int:
        return 2

    @abstractmethod
    def chances(self, moment: Moment, digits: int) -> Chances: ...

    @abstractmethod
    def describe(self) -> str: ...

    def breaks(self, period: Period) -> set[Fraction]:
        """The times at which the state may jump, such as those of tests."""
        return set()

    def chain_from(self, start: Fraction, digits: int) -> Chain:
        """The Markov chain that the component follows from this time to its next break."""
        raise Refusal("this quantity is supported only where rates are constant")


def chain_of_one(rates: Matrix, initial: Row) -> Chain:
    return Chain(rates, initial, [(state,) for state in range(len(initial))])


def motionless_chain(chances: Chances) -> Chain:
    return chain_of_one([[Fraction(0)] * len(chances)] * len(chances), chances)


def lower_bound(probability: Enclosure, digits: int) -> Fraction:
    if probability.is_exact:
        return probability.lower
    return max(rounded_down(probability.lower, digits), Fraction(0))


def down_and_up(up: Enclosure, digits: int) -> Chances:
    return lower_bound(ONE - up, digits), lower_bound(up, digits)


@dataclass(frozen=True)
class Fixed(Law):
    probabilities: tuple[Enclosure, ...]
    remark: str = ""
    changes_with_time = False

    @property
    def state_count(self) -> int:
        return len(self.probabilities)

    def chances(self, moment: Moment, digits: int) -> Chances:
        return tuple(lower_bound(probability, digits) for probability in self.probabilities)

    def chain_from(self, start: Fraction, digits: int) -> Chain:
        return motionless_chain(self.chances(start, digits))

    def describe(self) -> str:
        return f"probability {row_text(self.probabilities)}{self.remark}"


def read_probability(keys: Table, scope: Scope) -> Law:
    if "rounded" not in keys:
        return Fixed(tuple(scope.shares(keys["probability"], "probability")))
    read_word(keys["rounded"], "rounded", ["rescale"])
    entries = read_list(keys["probability"], "probability")
    figures = [scope.probability(entry, "probability") for entry in entries]
    total = sum(figures, ZERO)
    rescaled = tuple(figure / total for figure in figures)
    return Fixed(rescaled, f", after division by their sum, {total}")


@dataclass(frozen=True)
class OfTime(Law):
    """A reliability or an unreliability that is an expression in `time()`."""

    key: str
    expression: str
    scope: Scope

    def chances(self, moment: Moment, digits: int) -> Chances:
        if moment == "steady":
            raise Refusal("the steady state of an expression is unsupported")
        probability = self.scope.at(moment).probability(self.expression, self.key)
        return down_and_up(probability if self.key == "reliability" else ONE - probability, digits)

    def describe(self) -> str:
        return f"{self.key} {self.expression}"


def read_two_states(keys: Table, scope: Scope) -> Law:
    key = "reliability" if "reliability" in keys else "unreliability"
    if re.search(r"\btime *\(", str(keys[key]), re.IGNORECASE):
        return OfTime(key, keys[key], scope)
    probability = scope.probability(keys[key], key)
    up = probability if key == "reliability" else ONE - probability
    return Fixed((ONE - up, up))


@dataclass(frozen=True)
class Intervals(Law):
    """Any one distribution between these ends. All copies have the same one."""

    low: Chances
    high: Chances
    changes_with_time = False

    @property
    def state_count(self) -> int:
        return len(self.low)

    def chances(self, moment: Moment, digits: int) -> Chances:
        raise Refusal("this quantity is unsupported under interval probabilities")

    def corner(self, preferred: Iterable[int]) -> Chances:
        """The distribution that gives each state in turn as much as it can take."""
        chances = list(self.low)
        for state in preferred:
            unassigned = 1 - sum(chances)
            chances[state] = min(self.high[state], self.low[state] + unassigned)
        return tuple(chances)

    def describe(self) -> str:
        return f"one unknown distribution from {row_text(self.low)} to {row_text(self.high)}"


def read_intervals(keys: Table, scope: Scope) -> Law:
    low = scope.rationals(keys["probability_low"], "probability_low")
    high = scope.rationals(keys.get("probability_high"), "probability_high", len(low))
    for least, most in zip(low, high, strict=True):
        require(0 <= least <= most <= 1, "an interval must run upward, between 0 and 1")
    require(sum(low) <= 1 <= sum(high), "no distribution fits the intervals")
    return Intervals(tuple(low), tuple(high))


@dataclass(frozen=True)
class Markov(Law):
    rates: tuple[Chances, ...]
    initial: Chances

    @property
    def state_count(self) -> int:
        return len(self.rates)

    def chances(self, moment: Moment, digits: int) -> Chances:
        if moment == "steady":
            return tuple(steady_state(self.rates, self.initial))
        at_moment, _ = evolve(self.rates, self.initial, moment, digits)
        return tuple(at_moment)

    def chain_from(self, start: Fraction, digits: int) -> Chain:
        return chain_of_one(self.rates, self.chances(start, digits))

    def describe(self) -> str:
        rates = row_text(self.rates)
        return f"rates from row to column {rates}, starting as {row_text(self.initial)}"


def read_rates(keys: Table, scope: Scope) -> Law:
    rows = read_list(keys["rates"], "rates")
    require(rows, "rates must have a row")
    rates = []
    for state, given in enumerate(rows):
        row = scope.rationals(given, "a row of rates", len(rows))
        require(min(row) >= 0 and row[state] == 0, "rates must be at least 0, with a diagonal of 0")
        rates.append(tuple(row))
    in_best_state = [0] * (len(rows) - 1) + [1]
    shares = scope.shares(keys.get("initial", in_best_state), "initial", len(rows))
    initial = [rational_in(share, "initial") for share in shares]
    return Markov(tuple(rates), tuple(initial))
