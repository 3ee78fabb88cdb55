"""The tanh-sinh rule (Takahasi and Mori 1974), in mpmath, as a second opinion on Arb's integrals.

Its points crowd towards the ends, where a stiff chain moves and a Weibull law is not smooth. Each
round halves the step and about doubles the digits. It is not rigorous.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import count
from typing import Any

import mpmath

_FIRST_ROUND = 2


def estimates_of_mean(function: Callable[[Fraction], Fraction], bits: int) -> Iterator[Fraction]:
    """Ever better estimates of the mean from 0 to 1, leaving out the last 2^-bits at each end."""
    values, weights = Fraction(0), Fraction(0)
    for halvings in count(_FIRST_ROUND):
        steps = count() if halvings == _FIRST_ROUND else count(1, 2)
        for step in steps:
            point, weight = _node(Fraction(step, 2**halvings), bits)
            if point < Fraction(1, 2**bits):
                break
            for each in {point, 1 - point}:
                values += weight * function(each)
                weights += weight
        yield values / weights


def _node(u: Fraction, bits: int) -> tuple[Fraction, Fraction]:
    with mpmath.workprec(bits):
        argument = mpmath.mpf(u.numerator) / u.denominator
        point = 1 / (1 + mpmath.exp(mpmath.pi * mpmath.sinh(argument)))
        weight = mpmath.cosh(argument) * point * (1 - point)
        return on_grid(point, 2 * bits), on_grid(weight, 2 * bits)


def on_grid(number: Any, bits: int) -> Fraction:
    """An mpmath number, cut to a multiple of 2^-bits."""
    return Fraction(int(mpmath.ldexp(mpmath.re(number), bits)), 2**bits)
