"""Laws of components with two states that change over time: 0 is down, and 1 is up."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor

from ..enclosures import (
    ONE,
    ZERO,
    Enclosure,
    exactly,
    exponential,
    power,
    rounded_outward,
)
from ..expressions import Scope, rational_in
from ..reading import Refusal, Table, read_table, require
from .laws import Chances, Law, chain_of_one, down_and_up
from .markov import Chain
from .times import Moment, Period, read_instant

MOST_TESTS = 10_000


def two_state_chain(failure_rate: Enclosure, repair_rate: Enclosure, initial: Chances) -> Chain:
    from_down = [Fraction(0), rational_in(repair_rate, "here a rate")]
    from_up = [rational_in(failure_rate, "here a rate"), Fraction(0)]
    return chain_of_one([from_down, from_up], initial)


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

    def chain_from(self, start: Fraction, digits: int) -> Chain:
        return two_state_chain(self.failure_rate, self.repair_rate, self.chances(start, digits))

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
    is_settled: bool = False
    """Whether it has been tested since long before the first test."""

    def chances(self, moment: Moment, digits: int) -> Chances:
        """At the very time of a test, or of the end of a repair, it is as it was just before."""
        if moment == "steady":
            raise Refusal("a tested component has no steady state")
        tests = max(ceil((moment - self.first) / self.interval), 0)
        is_repaired = moment > self.time_of_test(tests) + self.repair_time
        return self.chances_after(tests, is_repaired, moment, digits)

    def chain_from(self, start: Fraction, digits: int) -> Chain:
        """Until the next break it can only fail. It starts as it is just after the start."""
        tests = max(floor((start - self.first) / self.interval) + 1, 0)
        is_repaired = start >= self.time_of_test(tests) + self.repair_time
        initial = self.chances_after(tests, is_repaired, start, digits)
        return two_state_chain(self.failure_rate, ZERO, initial)

    def breaks(self, period: Period) -> set[Fraction]:
        tests = ceil((period.end - self.first) / self.interval)
        require(tests <= MOST_TESTS, "there are too many tests before that time")
        times = [self.time_of_test(number) for number in range(1, tests + 1)]
        return {*times, *(time + self.repair_time for time in times)}

    def time_of_test(self, number: int) -> Fraction:
        return self.first + (number - 1) * self.interval

    def chances_after(self, tests: int, is_repaired: bool, time: Fraction, digits: int) -> Chances:
        """Given how many tests there have been, and whether the last one's repair is over."""

        def lasts(duration: Fraction) -> Enclosure:
            """The chance of no failure, of the kind that tests find, for so long."""
            return exponential(-self.coverage * self.failure_rate * exactly(duration), digits)

        def up_after(passed: Enclosure, elapsed: Fraction, is_back: bool) -> Enclosure:
            # Either it passed the test and has lasted since, or it has lasted since its repair.
            if_passed = lasts(elapsed)
            if_failed = lasts(elapsed - self.repair_time) if is_back else ZERO
            return if_failed + passed * (if_passed - if_failed)

        if tests == 0:
            up = lasts(time)
        else:
            require(tests <= MOST_TESTS, "there are too many tests before that time")
            if self.is_settled:
                # From test to test the chance of passing contracts to this fixed point.
                if_failed = up_after(ZERO, self.interval, True)
                passed = if_failed / (ONE + if_failed - lasts(self.interval))
            else:
                passed = lasts(self.first)
            for _ in range(tests - 1):
                passed = rounded_outward(up_after(passed, self.interval, True), digits)
            up = up_after(passed, time - self.time_of_test(tests), is_repaired)
        unfound_rate = (ONE - self.coverage) * self.failure_rate
        return down_and_up(up * exponential(-unfound_rate * exactly(time), digits), digits)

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
