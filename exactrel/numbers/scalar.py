"""The numbers that methods compute with.

A scalar is anything with +, - and x that mixes with `int`: a FLINT rational, an Arb ball, or a
polynomial in symbols. Methods never compare or divide scalars, so one implementation serves all.
"""

from collections.abc import Sequence
from math import lcm
from typing import Any, TypeAlias

from flint import acb, arb, fmpq, fmpz

Scalar: TypeAlias = Any


def is_rational(scalar: Scalar) -> bool:
    return isinstance(scalar, fmpq | fmpz | int)


def over_one_denominator(scalars: Sequence[Scalar]) -> tuple[tuple[Scalar, ...], int]:
    """Integer weights and their denominator; or the scalars and 1, if they are not rational."""
    if not all(map(is_rational, scalars)):
        return tuple(scalars), 1
    denominator = lcm(*(int(scalar.denominator) for scalar in scalars))
    return tuple(int((scalar * denominator).numerator) for scalar in scalars), denominator


def divided(scalar: Scalar, denominator: int) -> Scalar:
    """Undo `over_one_denominator`."""
    return scalar * fmpq(1, denominator)


def power(scalar: Scalar, exponent: int) -> Scalar:
    """A power with 0^0 = 1, which some polynomial types refuse."""
    if isinstance(scalar, arb) and scalar.contains(0) and exponent:
        # Arb's real power of a ball around 0 is not a number; its complex power multiplies.
        return (acb(scalar) ** exponent).real
    return scalar**exponent if exponent else 1


def agree(first: Scalar, second: Scalar) -> bool:
    """Whether two results can both be right: balls must overlap, anything else must be equal."""
    if isinstance(first, arb) or isinstance(second, arb):
        return bool(arb(first).overlaps(arb(second)))
    return bool(first - second == 0)
