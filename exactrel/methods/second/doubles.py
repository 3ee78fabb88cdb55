"""A check of a short enclosure in hardware floats, where decimals would take a hundredfold longer.

If a plan only adds and multiplies numbers of 0 or more, and no term passes more than k roundings,
each result is off by a factor of at most (1 + 2^-53)^k (Higham 2002, section 3.1), apart from
underflow. The reliability and its complement are summed apart, so both have that accuracy.
"""

from fractions import Fraction
from typing import Any

import numpy as np

from exactrel.methods.allowance import Allowance, Opinion
from exactrel.methods.problem import Problem
from exactrel.methods.second.arithmetic import Arithmetic, Decimals
from exactrel.methods.second.choice import Mean, rows_in, run
from exactrel.methods.second.points import fraction_rows
from exactrel.numbers.rational import Rational

_DIGITS = 9
# Far more than all that underflow can lose, at 2^-1022 an operation.
_UNDERFLOW = Fraction(1, 10**280)
# An enclosure with more digits than this was asked for them, and they should be checked.
_SHORT_DIGITS = 28
_CHEAP_DECIMALS, _AMPLE_ALLOWANCE = 300_000, 60_000_000


class _Doubles(Arithmetic):
    dtype = np.float64
    nanoseconds, bytes = 2, 8

    def number(self, rational: Rational) -> float:
        return rational.numerator / rational.denominator

    def reduced(self, numbers: Any) -> Any:
        return numbers


def in_doubles(
    problem: Problem, mean: Mean, ends: tuple[Fraction, Fraction], allowance: Allowance
) -> Opinion | None:
    """None where decimals should do the check."""
    plan, (lower, upper) = mean.plan, ends
    if plan.roundings is None or not problem.is_rational:
        return None
    if plan.cost(Decimals(_SHORT_DIGITS)) <= _CHEAP_DECIMALS or allowance.left > _AMPLE_ALLOWANCE:
        return None
    error, smaller = Fraction(plan.roundings, 2**52), min(lower, 1 - upper)
    if error * smaller + _UNDERFLOW > smaller / 10**_DIGITS:
        return None
    if (upper - lower) * 10**_SHORT_DIGITS < smaller:
        return None
    doubles = _Doubles()
    found = run(plan, doubles, rows_in(doubles, problem, fraction_rows(problem)), allowance)
    masses = list(map(Fraction, found))
    met = sum(mass * chance for mass, chance in zip(masses, mean.chances, strict=True))
    agrees = all(
        low * (1 - error) - _UNDERFLOW <= value <= high * (1 + error) + _UNDERFLOW
        for low, value, high in ((lower, met, upper), (1 - upper, sum(masses) - met, 1 - lower))
    )
    return Opinion(f"{mean.method.name} to {_DIGITS} digits", agrees, mean.method.resembles)
