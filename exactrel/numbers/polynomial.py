"""Polynomials in named symbols with rational coefficients, and the signs that they take."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise

from flint import ctx, fmpq, fmpq_mpoly, fmpq_poly

from exactrel.numbers.balls import enclosure, roots_of
from exactrel.numbers.rational import Rational, from_flint, to_flint
from exactrel.numbers.rings import symbols_of
from exactrel.numbers.value import Value


def substituted(polynomial: fmpq_mpoly, point: Mapping[str, Rational]) -> fmpq_mpoly:
    return polynomial.subs({n: to_flint(point[n]) for n in symbols_of(polynomial) if n in point})


def constant_term(polynomial: fmpq_mpoly) -> Fraction:
    return from_flint(polynomial[(0,) * polynomial.context().nvars()])


def negative_point(polynomial: fmpq_mpoly, low: Rational, high: Rational) -> Rational | None:
    """A point of [low, high] where a polynomial in one symbol is below 0, if there is one.

    Between two roots the sign is constant, so it is enough to try the two ends and one rational
    in each gap.
    """
    coefficients = [fmpq(0)] * (max(int(polynomial.total_degree()), 0) + 1)
    for exponents, coefficient in polynomial.terms():
        coefficients[sum(exponents)] = coefficient
    plain = fmpq_poly(coefficients)
    points = [low, high]
    for left, right in pairwise(_separated_roots(plain)):
        middle, limit = (left.upper + right.lower) / 2, 10
        while not left.upper < middle.limit_denominator(limit) < right.lower:
            limit *= limit
        points.append(middle.limit_denominator(limit))
    return next((p for p in points if low <= p <= high and plain(to_flint(p)) < 0), None)


def _separated_roots(polynomial: fmpq_poly) -> list[Value]:
    """The real roots in rising order, with a gap between each enclosure and the next."""
    bits = 64
    while True:
        with ctx.workprec(bits):
            real = [enclosure(root.real) for root in roots_of(polynomial) if root.imag == 0]
        roots = sorted(real, key=lambda each: each.lower)
        if all(left.upper < right.lower for left, right in pairwise(roots)):
            return roots
        bits *= 4
