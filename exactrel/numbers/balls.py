"""Between Arb balls and rational bounds."""

from fractions import Fraction
from typing import Any

from flint import acb, arb, fmpq_poly

from exactrel.errors import LimitError
from exactrel.numbers.value import Value

# exp(-1e9) is an easy ball, but as a fraction it would fill the memory.
_MAX_EXPONENT = 400_000


def enclosure(ball: arb) -> Value:
    if not ball.is_finite():
        raise LimitError("no finite enclosure was found")
    (middle, slack), (radius, more) = _fraction(ball.mid()), _fraction(ball.rad())
    return Value(middle - radius - slack - more, middle + radius + slack + more)


def bits_for(digits: int) -> int:
    return digits * 10 // 3 + 30


def _fraction(point: arb) -> tuple[Fraction, Fraction]:
    """The number, and a bound on what was left out of it."""
    mantissa, exponent = map(int, point.man_exp())
    size = exponent + mantissa.bit_length()
    if size > _MAX_EXPONENT:
        raise LimitError("a value is too large to write down")
    if size < -_MAX_EXPONENT:
        return Fraction(0), Fraction(1, 2**_MAX_EXPONENT)
    return mantissa * Fraction(2) ** exponent, Fraction(0)


def roots_of(polynomial: fmpq_poly) -> list[acb]:
    """Each distinct root, in a ball that holds no other. A real root's ball is on the real line.

    FLINT isolates the roots of each square-free factor apart, so it gets the square-free part.
    """
    if polynomial.degree() < 1:
        return []
    square_free = polynomial // polynomial.gcd(polynomial.derivative())
    with_multiplicities: Any = square_free.complex_roots()
    return [root for root, _ in with_multiplicities]
