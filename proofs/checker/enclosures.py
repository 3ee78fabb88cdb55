"""Real numbers that are known to lie between two rationals."""

from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from math import floor, isqrt

from .reading import exact_text, require, rough_text

LARGEST_EXPONENT = 100_000


@dataclass(frozen=True)
class Enclosure:
    """Each operation encloses its result for all the numbers that its operands enclose."""

    lower: Fraction
    upper: Fraction

    @property
    def is_exact(self) -> bool:
        return self.lower == self.upper

    def __add__(self, other: "Enclosure") -> "Enclosure":
        return Enclosure(self.lower + other.lower, self.upper + other.upper)

    def __neg__(self) -> "Enclosure":
        return Enclosure(-self.upper, -self.lower)

    def __sub__(self, other: "Enclosure") -> "Enclosure":
        return self + -other

    def __mul__(self, other: "Enclosure") -> "Enclosure":
        products = [
            self.lower * other.lower,
            self.lower * other.upper,
            self.upper * other.lower,
            self.upper * other.upper,
        ]
        return Enclosure(min(products), max(products))

    def __truediv__(self, other: "Enclosure") -> "Enclosure":
        require(other.lower > 0 or other.upper < 0, "division by zero, or by what may be zero")
        return self * Enclosure(1 / other.upper, 1 / other.lower)

    def __str__(self) -> str:
        if self.is_exact:
            return exact_text(self.lower)
        lower = rough_text(self.lower)
        upper = rough_text(self.upper)
        return f"about {lower}" if lower == upper else f"from about {lower} to {upper}"


def exactly(number: Fraction | int) -> Enclosure:
    return Enclosure(Fraction(number), Fraction(number))


ZERO = exactly(0)
ONE = exactly(1)


def rounded_down(number: Fraction, digits: int) -> Fraction:
    return Fraction(floor(number * 10**digits), 10**digits)


def rounded_outward(number: Enclosure, digits: int) -> Enclosure:
    if number.is_exact:
        return number
    return Enclosure(rounded_down(number.lower, digits), -rounded_down(-number.upper, digits))


def decimal_ends(number: Enclosure, digits: int) -> tuple[Decimal, Decimal]:
    downward = Context(prec=digits, rounding=ROUND_FLOOR)
    upward = Context(prec=digits, rounding=ROUND_CEILING)
    lower = downward.divide(number.lower.numerator, number.lower.denominator)
    upper = upward.divide(number.upper.numerator, number.upper.denominator)
    return lower, upper


# Python's `decimal` rounds exp and ln correctly, so the true value lies between the two neighbours
# of what it returns. Both functions rise, so the ends of the argument give the ends of the result.


def exponential(number: Enclosure, digits: int) -> Enclosure:
    if number == ZERO:
        return ONE
    require(number.upper <= LARGEST_EXPONENT, "a number is too large")
    context = Context(prec=digits)
    lower, upper = decimal_ends(number, digits)
    greatest = context.next_plus(context.exp(max(upper, Decimal(-LARGEST_EXPONENT))))
    if lower < -LARGEST_EXPONENT:
        return Enclosure(Fraction(0), Fraction(greatest))
    least = context.next_minus(context.exp(lower))
    return Enclosure(Fraction(least), Fraction(greatest))


def logarithm(number: Enclosure, digits: int) -> Enclosure:
    require(number.lower > 0, "a logarithm needs a number above 0")
    context = Context(prec=digits)
    lower, upper = decimal_ends(number, digits)
    least = 0 if lower == 1 else context.next_minus(context.ln(lower))
    greatest = 0 if upper == 1 else context.next_plus(context.ln(upper))
    return Enclosure(Fraction(least), Fraction(greatest))


def square_root(number: Enclosure, digits: int) -> Enclosure:
    require(number.lower >= 0, "a square root needs a number of 0 or more")
    root = Fraction(isqrt(number.lower.numerator), isqrt(number.lower.denominator))
    if exactly(root * root) == number:
        return exactly(root)
    return exponential(logarithm(number, digits) / exactly(2), digits)


def power(base: Enclosure, exponent: Enclosure, digits: int) -> Enclosure:
    if exponent.is_exact and exponent.lower.denominator == 1:
        return whole_power(base, int(exponent.lower))
    if base == ZERO and exponent.lower > 0:
        return ZERO
    if exponent == exactly(Fraction(1, 2)):
        return square_root(base, digits)
    return exponential(exponent * logarithm(base, digits), digits)


def whole_power(base: Enclosure, exponent: int) -> Enclosure:
    if exponent < 0:
        return ONE / whole_power(base, -exponent)
    bits = base.upper.numerator.bit_length() + base.upper.denominator.bit_length()
    require(bits * exponent <= 10**7, "a power has too many digits")
    # A power rises or falls on each side of 0, so it is extreme at an end or at 0.
    candidates = [base.lower**exponent, base.upper**exponent]
    if base.lower < 0 < base.upper:
        candidates.append(Fraction(0) ** exponent)
    return Enclosure(min(candidates), max(candidates))
