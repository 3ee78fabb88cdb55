"""Copies that share a distribution with one free parameter: the result is a polynomial in it."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from flint import arb_poly, ctx, fmpq, fmpq_mat, fmpq_poly

from exactrel.numbers.balls import enclosure, roots_of
from exactrel.numbers.rational import from_flint, to_flint
from exactrel.numbers.value import Value, exactly

_BITS = 400


def turning_points(values: Sequence[Fraction]) -> Iterator[tuple[Fraction, Value]]:
    """Of the polynomial of degree n with these values at 0, 1/n, ..., 1: each place in [0, 1] where
    its slope is 0, and its value there. An irrational place is given to about a hundred digits."""
    size = len(values)
    powers = fmpq_mat([[fmpq(i, size - 1) ** j for j in range(size)] for i in range(size)])
    polynomial = fmpq_poly(powers.solve(fmpq_mat([[to_flint(v)] for v in values])).entries())
    for factor, _ in polynomial.derivative().factor()[1]:
        if factor.degree() > 1:
            yield from _irrational(polynomial, fmpq_poly(factor))
        elif 0 < (place := fmpq(-factor[0]) / factor[1]) < 1:
            yield from_flint(place), exactly(from_flint(polynomial(place)))


def _irrational(polynomial: fmpq_poly, factor: fmpq_poly) -> list[tuple[Fraction, Value]]:
    # A ball that straddles an end holds that end's value too, so it does no harm.
    with ctx.workprec(_BITS):
        places = [root.real for root in roots_of(factor) if root.imag.is_zero()]
        return [
            (
                min(max(enclosure(t).lower, Fraction(0)), Fraction(1)),
                enclosure(arb_poly(polynomial)(t)),
            )
            for t in places
            if not (t < 0 or t > 1)
        ]
