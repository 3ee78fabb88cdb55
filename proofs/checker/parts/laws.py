"""The laws of components: how likely each state is at a moment."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from ..enclosures import (
    ONE,
    ZERO,
    Enclosure,
    exactly,
    exponential,
    power,
    rounded_down,
    rounded_outward,
)
from ..expressions import Scope, rational_in
from ..reading import Refusal, Table, read_list, read_table, read_word, require, row_text
from .markov import Chain, Matrix, Row, evolve, steady_state
from .times import Moment, read_instant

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

    def chain(self) -> Chain:
        """The law as a Markov chain, which says how the states follow each other too."""
        raise Refusal("this quantity is supported only where all rates are constant")


def chain_of_one(rates: Matrix, initial: Row) -> Chain:
    return Chain(rates, initial, [(state,) for state in range(len(initial))])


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

    def chain(self) -> Chain:
        initial = [rational_in(each, "here a probability") for each in self.probabilities]
        return chain_of_one([[Fraction(0)] * len(initial)] * len(initial), initial)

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


def read_reliability(keys: Table, scope: Scope) -> Law:
    up = scope.probability(keys["reliability"], "reliability")
    return Fixed((ONE - up, up))


def read_unreliability(keys: Table, scope: Scope) -> Law:
    down = scope.probability(keys["unreliability"], "unreliability")
    return Fixed((down, ONE - down))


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

    def chain(self) -> Chain:
        return chain_of_one(self.rates, self.initial)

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


@dataclass(frozen=True)
class Exponential(Law):
    """Two states, with constant rates of failure and of repair."""

    failure_rate: Enclosure
    repair_rate: Enclosure
    initially_up: Enclosure = ONE

    def chances(self, moment: Moment, digits: int) -> Chances:
        total_rate = self.failure_rate + self.repair_rate
        if total_rate == ZERO or moment == 0:
            return down_and_up(self.initially_up, digits)
        # The solution of up' = repair_rate (1 - up) - failure_rate up.
        limit = self.repair_rate / total_rate
        if moment == "steady":
            return down_and_up(limit, digits)
        decay = exponential(-total_rate * exactly(moment), digits)
        return down_and_up(limit + (self.initially_up - limit) * decay, digits)

    def chain(self) -> Chain:
        failure_rate = rational_in(self.failure_rate, "here a rate")
        repair_rate = rational_in(self.repair_rate, "here a rate")
        up = rational_in(self.initially_up, "here a probability")
        return chain_of_one([[Fraction(0), repair_rate], [failure_rate, Fraction(0)]], [1 - up, up])

    def describe(self) -> str:
        rates = f"failure rate {self.failure_rate}, repair rate {self.repair_rate}"
        return f"{rates}, up at first with probability {self.initially_up}"


def read_exponential(keys: Table, scope: Scope) -> Law:
    failure_rate = scope.not_negative(keys["failure_rate"], "failure_rate")
    repair_rate = scope.not_negative(keys.get("repair_rate", 0), "repair_rate")
    _, initially_up = scope.shares(keys.get("initial", [0, 1]), "initial", 2)
    return Exponential(failure_rate, repair_rate, initially_up)


@dataclass(frozen=True)
class Weibull(Law):
    scale: Enclosure
    shape: Enclosure
    location: Fraction

    def chances(self, moment: Moment, digits: int) -> Chances:
        if moment == "steady":
            return down_and_up(ZERO, digits)
        age = exactly(max(moment - self.location, Fraction(0)))
        hazard = power(age / self.scale, self.shape, digits)
        return down_and_up(exponential(-hazard, digits), digits)

    def describe(self) -> str:
        return f"Weibull, scale {self.scale}, shape {self.shape}, location {exactly(self.location)}"


def read_weibull(keys: Table, scope: Scope) -> Law:
    given = read_table(keys["weibull"], "weibull", ["scale", "shape"], ["location"])
    scale = scope.real(given["scale"], "scale")
    shape = scope.real(given["shape"], "shape")
    require(scale.lower > 0 and shape.lower > 0, "scale and shape must be above 0")
    return Weibull(scale, shape, read_instant(given.get("location", 0), scope))


@dataclass(frozen=True)
class Tested(Law):
    """Two independent ways to fail: one that the tests find, and one that nothing repairs."""

    failure_rate: Enclosure
    coverage: Enclosure
    first: Fraction
    interval: Fraction
    repair_time: Fraction

    def chances(self, moment: Moment, digits: int) -> Chances:
        if moment == "steady":
            raise Refusal("a tested component has no steady state")
        unfound_rate = (ONE - self.coverage) * self.failure_rate
        no_unfound_failure = exponential(-unfound_rate * exactly(moment), digits)
        return down_and_up(no_unfound_failure * self.up_between_tests(moment, digits), digits)

    def up_between_tests(self, time: Fraction, digits: int) -> Enclosure:
        """The probability of being up, if only the failures that tests find could happen."""

        def lasts(duration: Fraction) -> Enclosure:
            return exponential(-self.coverage * self.failure_rate * exactly(duration), digits)

        def up_after(up_at_test: Enclosure, elapsed: Fraction) -> Enclosure:
            # Either it passed the test and has lasted since, or it has lasted since its repair.
            if_passed = lasts(elapsed)
            if_failed = ZERO if elapsed < self.repair_time else lasts(elapsed - self.repair_time)
            return if_failed + up_at_test * (if_passed - if_failed)

        if time < self.first:
            return lasts(time)
        later_tests, elapsed = divmod(time - self.first, self.interval)
        if self.repair_time == 0:
            return lasts(elapsed)
        require(later_tests <= 10**5, "there are too many tests before that time")
        up_at_test = lasts(self.first)
        for _ in range(later_tests):
            up_at_test = rounded_outward(up_after(up_at_test, self.interval), digits)
        return up_after(up_at_test, elapsed)

    def describe(self) -> str:
        return (
            f"hidden failures at the rate {self.failure_rate}, of which tests find the share "
            f"{self.coverage}; tested at {exactly(self.first)} and then every "
            f"{exactly(self.interval)}; a repair takes {exactly(self.repair_time)}"
        )


def read_tested(keys: Table, scope: Scope) -> Law:
    optional = ["first", "repair_time", "coverage"]
    given = read_table(keys["tested"], "tested", ["failure_rate", "interval"], optional)
    law = Tested(
        failure_rate=scope.not_negative(given["failure_rate"], "failure_rate"),
        coverage=scope.probability(given.get("coverage", 1), "coverage"),
        first=read_instant(given.get("first", given["interval"]), scope),
        interval=read_instant(given["interval"], scope),
        repair_time=read_instant(given.get("repair_time", 0), scope),
    )
    require(law.repair_time < law.interval, "a repair must end before the next test")
    return law


LAWS = {
    "probability": (read_probability, ["rounded"]),
    "reliability": (read_reliability, []),
    "unreliability": (read_unreliability, []),
    "probability_low": (read_intervals, ["probability_high"]),
    "rates": (read_rates, ["initial"]),
    "failure_rate": (read_exponential, ["repair_rate", "initial"]),
    "weibull": (read_weibull, []),
    "tested": (read_tested, []),
}
"""For the key that names each law, its reader and its further keys."""
