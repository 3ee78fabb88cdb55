"""Open-PSA's periodic test: a component that is available, failed unnoticed, or in repair."""

from dataclasses import dataclass

from exactrel.errors import InputError
from exactrel.numbers.expressions.deviates import require_above
from exactrel.numbers.expressions.evaluation import certain_sign
from exactrel.numbers.expressions.functions import exp, floor_of
from exactrel.numbers.expressions.lifetimes import require_not_negative, require_probability
from exactrel.numbers.expressions.tree import Real, quotient, total

Row = tuple[Real, Real, Real]
"""The probabilities of being available, failed and in repair."""


def tests_before(time: Real, first: Real, interval: Real) -> int:
    """A test at that very time is not counted, so the value there is the one just before it."""
    return max(-floor_of(quotient(first - time, interval)), 0)


@dataclass(frozen=True)
class PeriodicTest:
    """The standard's multi-phase Markov graph. A repair rate of None is a repair at once."""

    failure_rate: Real
    interval: Real
    first: Real
    repair_rate: Real | None = None
    rate_in_test: Real = 0
    test_failure: Real = 0
    test_duration: Real = 0
    available_in_test: Real = 1
    detection: Real = 1
    bad_restart: Real = 0

    def __post_init__(self) -> None:
        for each in (self.failure_rate, self.rate_in_test, self.repair_rate or 0):
            require_not_negative(each, "a rate")
        require_above(self.interval, 0, "the time between tests must be above 0")
        require_not_negative(self.first, "the time of the first test")
        require_not_negative(self.test_duration, "the duration of a test")
        if certain_sign(self.interval - self.test_duration) < 0:
            raise InputError("a test cannot last longer than the time between tests")
        for each in (self.test_failure, self.detection, self.bad_restart):
            require_probability(each, "a probability of a periodic test")

    def down(self, time: Real, near: Real) -> Real:
        """At `time`, by the formula of the phase that holds the instant `near`."""
        tests = tests_before(near, self.first, self.interval)
        if tests == 0:
            return 1 - exp(-self.failure_rate * time)
        began = self.first + (tests - 1) * self.interval
        if self.repair_rate is None:
            return 1 - exp(-self.failure_rate * (time - began))
        row = self._before_test(tests - 1)
        if certain_sign(near - began - self.test_duration) > 0:
            tested = self._after_test(row)
            return 1 - self._in_service(tested, time - began - self.test_duration)[0]
        repaired = self._in_service((0, 0, row[2]), time - began)[0]
        passing = row[0] * (1 - self.test_failure) * exp(-self.rate_in_test * (time - began))
        return 1 - repaired - passing * int(certain_sign(self.available_in_test) != 0)

    def _before_test(self, cycles: int) -> Row:
        """After that many whole cycles, by repeated squaring of one cycle."""
        row = self._in_service((1, 0, 0), self.first)
        rest = self.interval - self.test_duration
        starts: tuple[Row, ...] = ((1, 0, 0), (0, 1, 0), (0, 0, 1))
        cycle = [self._in_service(self._after_test(each), rest) for each in starts]
        while cycles:
            if cycles % 2:
                row = _times(row, cycle)
            cycle, cycles = [_times(each, cycle) for each in cycle], cycles // 2
        return row

    def _after_test(self, row: Row) -> Row:
        """A component in repair is not tested."""
        available, failed, in_repair = row
        passed = available * (1 - self.test_failure) * exp(-self.rate_in_test * self.test_duration)
        faulty = available + failed - passed
        untested = self._in_service((0, 0, in_repair), self.test_duration)
        return (
            untested[0] + passed,
            untested[1] + faulty * (1 - self.detection),
            untested[2] + faulty * self.detection,
        )

    def _in_service(self, row: Row, time: Real) -> Row:
        failure, repair = self.failure_rate, self.repair_rate or 0
        surviving, waiting = exp(-failure * time), exp(-repair * time)
        if certain_sign(repair - failure):
            repaired_and_up = quotient(repair, repair - failure) * (surviving - waiting)
        else:
            repaired_and_up = repair * time * waiting
        repaired_and_up *= 1 - self.bad_restart
        return _times(
            row,
            [
                (surviving, 1 - surviving, 0),
                (0, 1, 0),
                (repaired_and_up, 1 - waiting - repaired_and_up, waiting),
            ],
        )


def _times(row: Row, matrix: list[Row]) -> Row:
    available, failed, in_repair = (
        total(p * entry for p, entry in zip(row, column, strict=True))
        for column in zip(*matrix, strict=True)
    )
    return available, failed, in_repair


ARGUMENTS = {
    4: ("failure_rate", "interval", "first"),
    5: ("failure_rate", "repair_rate", "interval", "first"),
    11: (
        "failure_rate",
        "rate_in_test",
        "repair_rate",
        "interval",
        "first",
        "test_failure",
        "test_duration",
        "available_in_test",
        "detection",
        "bad_restart",
    ),
}
"""By the number of arguments, of which the last is the time."""


def periodic_test(*arguments: Real) -> Real:
    *given, time = arguments
    require_not_negative(time, "a time")
    return PeriodicTest(**dict(zip(ARGUMENTS[len(arguments)], given, strict=True))).down(time, time)
