"""Quotients of polynomials in named symbols, in lowest terms."""

from typing import Any

from flint import fmpq_mpoly

from exactrel.errors import InputError
from exactrel.numbers.rings import in_one_ring


class Quotient:
    """It mixes with polynomials, FLINT rationals and ints. The denominator's leading coefficient
    is 1, so equal quotients have equal parts."""

    def __init__(self, numerator: fmpq_mpoly, denominator: fmpq_mpoly | None = None) -> None:
        if denominator is None or denominator.is_one():
            self.numerator, self.denominator = numerator, numerator.context().constant(1)
            return
        if denominator.is_zero():
            raise InputError("it divides by 0")
        common = numerator.gcd(denominator)
        common *= denominator.leading_coefficient() / common.leading_coefficient()
        self.numerator, self.denominator = numerator / common, denominator / common

    def _parts_with(self, other: Any) -> list[fmpq_mpoly]:
        """Both numerators and denominators, in one ring."""
        own = self.numerator.context()
        if not isinstance(other, Quotient):
            other = Quotient(other if isinstance(other, fmpq_mpoly) else own.constant(other))
        parts = [self.numerator, self.denominator, other.numerator, other.denominator]
        return parts if other.numerator.context() is own else in_one_ring(parts)

    def __add__(self, other: Any) -> "Quotient":
        a, b, c, d = self._parts_with(other)
        return Quotient(a + c, b) if b == d else Quotient(a * d + c * b, b * d)

    def __mul__(self, other: Any) -> "Quotient":
        a, b, c, d = self._parts_with(other)
        return Quotient(a * c, b * d)

    def __truediv__(self, other: Any) -> "Quotient":
        a, b, c, d = self._parts_with(other)
        return Quotient(a * d, b * c)

    def __rtruediv__(self, other: Any) -> "Quotient":
        a, b, c, d = self._parts_with(other)
        return Quotient(b * c, a * d)

    def __neg__(self) -> "Quotient":
        return self * -1

    def __sub__(self, other: Any) -> "Quotient":
        return self.__add__(other * -1)

    def __rsub__(self, other: Any) -> "Quotient":
        return self.__neg__().__add__(other)

    def __pow__(self, exponent: int) -> "Quotient":
        return Quotient(self.numerator**exponent, self.denominator**exponent)

    __radd__ = __add__
    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        a, b, c, d = self._parts_with(other)
        return bool(a == c and b == d)

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()
