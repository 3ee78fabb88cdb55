"""Functions of time that are sums of c t^k exp(a t + b), with rational a, b and c."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from exactrel.errors import InputError
from exactrel.numbers.rational import Rational, simplest

_MAX_PRODUCT_TERMS = 10_000
_MAX_BITS = 400_000


class Shape(NamedTuple):
    power: int = 0
    rate: Rational = 0
    offset: Rational = 0


@dataclass(frozen=True)
class Exponentials:
    """Functions of different shapes are linearly independent, so equal sums are equal objects."""

    terms: tuple[tuple[Shape, Rational], ...]

    @property
    def rational(self) -> Rational | None:
        """The value, if it is one rational at all times."""
        if any(shape != Shape() for shape, _ in self.terms):
            return None
        return sum(coefficient for _, coefficient in self.terms)

    @property
    def needs_time(self) -> bool:
        return any(shape.power or shape.rate for shape, _ in self.terms)

    def __add__(self, other: "Exponentials") -> "Exponentials":
        return collected(self.terms + other.terms)

    def __sub__(self, other: "Exponentials") -> "Exponentials":
        return self + other * constant(-1)

    def __mul__(self, other: "Exponentials") -> "Exponentials":
        if len(self.terms) * len(other.terms) > _MAX_PRODUCT_TERMS:
            raise InputError("the expression has too many terms")
        return collected(
            (Shape(a.power + b.power, a.rate + b.rate, a.offset + b.offset), c * d)
            for a, c in self.terms
            for b, d in other.terms
        )

    def exp(self) -> "Exponentials":
        by_shape = dict(self.terms)
        if not by_shape.keys() <= {Shape(), Shape(1)}:
            raise InputError("an exponent must be a number, or a number times the mission time")
        return collected([(Shape(0, by_shape.get(Shape(1), 0), by_shape.get(Shape(), 0)), 1)])

    def limit(self) -> "Exponentials":
        lasting = collected(term for term in self.terms if term[0].rate >= 0)
        if lasting.needs_time:
            raise InputError("the probability grows without end, so it has no steady state")
        return lasting


def collected(terms: Iterable[tuple[Shape, Rational]]) -> Exponentials:
    sums: dict[Shape, Rational] = {}
    for shape, coefficient in terms:
        sums[shape] = simplest(sums.get(shape, 0) + coefficient)
        size = max(abs(coefficient.numerator), coefficient.denominator).bit_length()
        if size > _MAX_BITS or shape.power > 100:
            raise InputError("the value of the expression has too many digits")
    return Exponentials(tuple(sorted(term for term in sums.items() if term[1])))


def constant(number: Rational) -> Exponentials:
    return collected([(Shape(), number)])


TIME = collected([(Shape(1), 1)])
