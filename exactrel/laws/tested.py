"""Hidden failures that periodic tests find."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from fractions import Fraction

from exactrel.elements.performance import texts
from exactrel.elements.random_models import Choose, pick, rate
from exactrel.elements.time import Period, Time
from exactrel.errors import InputError, at
from exactrel.laws.by_formula import ByFormula, recurring
from exactrel.laws.fixed import Fixed
from exactrel.laws.law import Law, LawKeys, Transition
from exactrel.numbers.expressions.evaluation import certain_sign
from exactrel.numbers.expressions.functions import exp, power
from exactrel.numbers.expressions.lifetimes import require_not_negative, require_probability
from exactrel.numbers.expressions.periodic_tests import PeriodicTest, tests_before
from exactrel.numbers.expressions.tree import TIME, Real, quotient, total
from exactrel.numbers.rational import Rational
from exactrel.reading.fields import Constant, Number
from exactrel.reading.sections import Section, Table, keys_of


@dataclass(frozen=True)
class Tested(ByFormula):
    """Two independent kinds of failure: those that a test finds, and those that none does."""

    assumption = "At the very time of a test, a tested component is as it was just before it."

    failure_rate: Real
    interval: Rational
    first: Rational
    repair_time: Rational = 0
    coverage: Real = 1
    is_settled: bool = False
    """In its long-run cycle, as if it had been tested since long before time 0."""

    def down(self, near: Real) -> Real:
        never_found = (1 - self.coverage) * self.failure_rate
        return 1 - self._free_of_testable_failure(near) * exp(-never_found * TIME)

    def _free_of_testable_failure(self, near: Real) -> Real:
        rate = self.coverage * self.failure_rate
        tests = tests_before(near, self.first, self.interval)
        if tests == 0:
            return exp(-rate * TIME)
        last = self.first + (tests - 1) * self.interval
        if self.repair_time == 0:
            return exp(-rate * (TIME - last))
        found = self._found_down(rate, tests - 1)
        passed = (1 - found) * exp(-rate * (TIME - last))
        if certain_sign(near - last - self.repair_time) <= 0:
            return passed
        return passed + found * exp(-rate * (TIME - last - self.repair_time))

    def _found_down(self, rate: Real, earlier_tests: int) -> Real:
        """From one test to the next, a becomes (1 - e) - a d, where e is the chance of lasting
        an interval, and d what a component that starts later after its repair adds to that."""
        lasting = exp(-rate * self.interval)
        gain = exp(-rate * (self.interval - self.repair_time)) - lasting
        settled = quotient(1 - lasting, 1 + gain)
        if self.is_settled:
            return settled
        at_first = 1 - exp(-rate * self.first)
        return settled + (at_first - settled) * power(-gain, earlier_tests)

    def breaks(self, period: Period) -> Sequence[Rational]:
        starts = {self.first, self.first + self.repair_time}
        return sorted(time for each in starts for time in recurring(each, self.interval, period))

    def in_the_long_run(self) -> Law:
        if self.failure_rate == 0 or self.coverage != 1:
            return Fixed((0, 1) if self.failure_rate == 0 else (1, 0))
        first = self.first % self.interval - self.interval
        return replace(self, first=first, is_settled=True)

    @property
    def cycle(self) -> Rational:
        return self.interval

    @property
    def is_repaired(self) -> bool:
        return self.coverage != 0

    def possible(self) -> list[bool]:
        return [self.failure_rate != 0, True]

    def transitions(self, near: Time) -> Sequence[Transition]:
        return [(1, 0, self.failure_rate)]

    def share(self, factor: Real, of_rate: bool) -> Law:
        if not of_rate:
            return super().share(factor, of_rate)
        return replace(self, failure_rate=total([self.failure_rate * factor]))

    def keys(self) -> Table:
        names = list(keys_of(TestedSection))
        return {"tested": dict(zip(names, texts(getattr(self, n) for n in names), strict=True))}


class TestedSection(Section):
    failure_rate: Constant
    interval: Number
    first: Number | None = None
    repair_time: Number = 0
    coverage: Constant = 1


class TestedKeys(LawKeys):
    name = "tested"
    selectors = ("tested",)
    meaning = (
        "`{ failure_rate, interval, first, repair_time, coverage }`: a hidden failure, found at "
        "the tests `first`, `first + interval`, ... (`first` is `interval` by default), and then "
        "down for a further `repair_time` (default 0). `coverage` (default 1) is the share of the "
        "rate that tests find; the rest is never repaired"
    )

    tested: TestedSection

    def law(self, component: str) -> Law:
        given = self.tested
        first = given.interval if given.first is None else given.first
        with at("tested"):
            PeriodicTest(given.failure_rate, given.interval, first)
            require_probability(given.coverage, "'coverage'")
            require_not_negative(given.repair_time, "'repair_time'")
            if given.repair_time >= given.interval:
                raise InputError("a repair must end before the next test", "repair_time")
        return Tested(given.failure_rate, given.interval, first, given.repair_time, given.coverage)

    @staticmethod
    def random(choose: Choose) -> Table:
        interval = Fraction(choose(1, 4), 2)
        times = texts([interval, Fraction(choose(0, 4), 4), interval * Fraction(choose(0, 2), 4)])
        table = dict(zip(("interval", "first", "repair_time"), times, strict=True))
        coverage = pick(choose, ("1", "1", "0.75"))
        return {"tested": table | {"failure_rate": rate(choose), "coverage": coverage}}


@dataclass(frozen=True)
class TestedInPhases(ByFormula):
    """Open-PSA's longer forms, with a repair rate and a test that takes time."""

    assumption = Tested.assumption

    test: PeriodicTest
    interval: Rational
    starts: tuple[Rational, ...]
    """Of the first test, and of the service after it."""

    def down(self, near: Real) -> Real:
        return self.test.down(TIME, near)

    def breaks(self, period: Period) -> Sequence[Rational]:
        return sorted({t for each in self.starts for t in recurring(each, self.interval, period)})

    def in_the_long_run(self) -> Law:
        raise InputError("the long run of a 'periodic_test' is not available; give a period")

    @property
    def cycle(self) -> Rational:
        return self.interval

    @property
    def is_repaired(self) -> bool:
        return True

    def keys(self) -> Table:
        names = [each.name for each in fields(self.test)]
        values = texts(getattr(self.test, name) for name in names)
        return {"periodic_test": dict(zip(names, values, strict=True))}


class PeriodicTestSection(Section):
    failure_rate: Constant
    interval: Number
    first: Number
    repair_rate: Constant
    rate_in_test: Constant = 0
    test_failure: Constant = 0
    test_duration: Number = 0
    available_in_test: Constant = 1
    detection: Constant = 1
    bad_restart: Constant = 0


class PeriodicTestKeys(LawKeys):
    name = "periodic-test"
    selectors = ("periodic_test",)
    meaning = (
        "`{ failure_rate, interval, first, repair_rate }`, and optionally `rate_in_test`, "
        "`test_failure`, `test_duration`, `available_in_test` (1 or 0), `detection` and "
        "`bad_restart`: Open-PSA's periodic test with 5 or 11 arguments"
    )

    periodic_test: PeriodicTestSection

    def law(self, component: str) -> Law:
        given = self.periodic_test
        with at("periodic_test"):
            if given.available_in_test not in (0, 1):
                raise InputError("must be 1 or 0", "available_in_test")
            test = PeriodicTest(**vars(given))
        return TestedInPhases(
            test, given.interval, (given.first, given.first + given.test_duration)
        )

    @staticmethod
    def random(choose: Choose) -> Table:
        table = {key: rate(choose) for key in ("failure_rate", "repair_rate", "interval", "first")}
        return {"periodic_test": table | {"test_duration": pick(choose, ("0", "0.125"))}}


MEMBERS = (TestedKeys, PeriodicTestKeys)
