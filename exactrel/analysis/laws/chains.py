"""Continuous-time Markov chains: dP/dt = P Q (Chen et al. 2018, eq. 4)."""

from functools import lru_cache
from math import factorial
from typing import NamedTuple

from flint import arb, arb_mat, fmpq, fmpq_mat, fmpq_poly

from exactrel.model.component import Chain
from exactrel.numbers.rational import Rational, to_flint

_S = fmpq_poly([0, 1])


class Mode(NamedTuple):
    """A state's probability is the sum, over the modes and over each root r of `factor`, of
    coefficient(r) t^power exp(r t)."""

    factor: fmpq_poly
    power: int
    coefficients: list[fmpq_poly]


def generator(chain: Chain) -> fmpq_mat:
    return fmpq_mat(
        [
            [to_flint(-sum(row) if i == j else rate) for j, rate in enumerate(row)]
            for i, row in enumerate(chain.rates)
        ]
    )


def _initial(chain: Chain) -> fmpq_mat:
    return fmpq_mat([list(map(to_flint, chain.initial))])


def is_stationary(chain: Chain) -> bool:
    return not any((_initial(chain) * generator(chain)).entries())


def reachable(chain: Chain) -> list[bool]:
    """At every time after 0, just these states have a probability above 0."""
    found = [state for state, p in enumerate(chain.initial) if p]
    for state in found:
        found += [to for to, rate in enumerate(chain.rates[state]) if rate and to not in found]
    return [state in found for state in range(len(chain.rates))]


def transient(chain: Chain, time: Rational) -> list[arb]:
    """At the precision in force."""
    row = arb_mat(_initial(chain)) * arb_mat(generator(chain) * to_flint(time)).exp()
    return [p if can else arb(0) for p, can in zip(row.entries(), reachable(chain), strict=True)]


@lru_cache(1024)
def steady(chain: Chain) -> tuple[fmpq, ...]:
    """The mode of the root 0. It depends on the start if the chain is reducible."""
    [mode] = _modes_of(_S, 1, *_transform(chain))
    return tuple(each[0] for each in mode.coefficients)


@lru_cache(64)
def modes(chain: Chain) -> list[Mode]:
    numerators, denominator = _transform(chain)
    return [
        mode
        for factor, multiplicity in denominator.factor()[1]
        for mode in _modes_of(fmpq_poly(factor), multiplicity, numerators, denominator)
    ]


def _transform(chain: Chain) -> tuple[list[fmpq_poly], fmpq_poly]:
    """The Laplace transform P(0) (s - Q)^-1, over the minimal polynomial of Q."""
    matrix, row = generator(chain), _initial(chain)
    denominator = matrix.minpoly()
    numerators = [fmpq_poly([])] * matrix.nrows()
    for power in range(1, denominator.degree() + 1):
        part = denominator.right_shift(power)
        numerators = [n + part * p for n, p in zip(numerators, row.entries(), strict=True)]
        row *= matrix
    return numerators, denominator


def _modes_of(
    factor: fmpq_poly, multiplicity: int, numerators: list[fmpq_poly], denominator: fmpq_poly
) -> list[Mode]:
    """Partial fractions at a root of the factor, computed modulo the factor."""

    def taylor(polynomial: fmpq_poly, terms: int) -> list[fmpq_poly]:
        series = []
        for order in range(1, terms + 1):
            series.append(polynomial % factor)
            polynomial = polynomial.derivative() / order
        return series

    below = taylor(denominator, 2 * multiplicity)[multiplicity:]
    inverse = below[0].xgcd(factor)[1]
    quotients = []
    for numerator in numerators:
        quotient: list[fmpq_poly] = []
        for order, term in enumerate(taylor(numerator, multiplicity)):
            known = sum(below[order - i] * earlier for i, earlier in enumerate(quotient))
            quotient.append((term - known) * inverse % factor)
        quotients.append(quotient[::-1])
    return [
        Mode(factor, power, [each[power] / factorial(power) for each in quotients])
        for power in range(multiplicity)
    ]
