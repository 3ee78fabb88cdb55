"""The numbers that methods compute with.

A scalar is anything with +, - and x that mixes with `int`: a FLINT rational, an Arb ball, or a
polynomial in symbols. Methods never compare or divide scalars, so one implementation serves all.
"""

from collections.abc import Sequence
from math import lcm
from typing import Any, Protocol, TypeGuard

from flint import acb, arb, fmpq, fmpz


class Scalar(Protocol):
    def __add__(self, other: Any, /) -> "Scalar": ...

    def __radd__(self, other: Any, /) -> "Scalar": ...

    def __sub__(self, other: Any, /) -> "Scalar": ...

    def __rsub__(self, other: Any, /) -> "Scalar": ...

    def __mul__(self, other: Any, /) -> "Scalar": ...

    def __rmul__(self, other: Any, /) -> "Scalar": ...

    def __pow__(self, exponent: Any, /) -> "Scalar": ...


def is_rational(scalar: Scalar) -> TypeGuard[fmpq | fmpz | int]:
    return isinstance(scalar, (fmpq, fmpz, int))


def over_one_denominator(scalars: Sequence[Scalar]) -> tuple[tuple[Scalar, ...], int]:
    """Integer weights and their denominator; or the scalars and 1, if they are not rational."""
    rationals = [scalar for scalar in scalars if is_rational(scalar)]
    if len(rationals) < len(scalars):
        return tuple(scalars), 1
    pairs = [(int(each.numerator), int(each.denominator)) for each in rationals]
    denominator = lcm(*(below for _, below in pairs))
    return tuple(above * (denominator // below) for above, below in pairs), denominator


def as_rational(scalar: Scalar) -> fmpq:
    """For an algorithm that takes only rational probabilities, and so may compare them."""
    if not is_rational(scalar):
        raise TypeError("a rational was expected")
    return fmpq(scalar)


def as_whole(weight: Scalar) -> int:
    """A weight of such an algorithm."""
    return weight if type(weight) is int else int(as_rational(weight).numerator)


def as_ball(scalar: Any) -> arb:
    return arb(scalar)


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
        return bool(as_ball(first).overlaps(as_ball(second)))
    return bool(first - second == 0)
