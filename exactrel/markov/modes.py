"""The distribution of a chain with rational rates, as a sum of exponentials in the time."""

from functools import lru_cache
from math import factorial
from typing import Any, NamedTuple

from flint import fmpq_mat, fmpq_poly

from exactrel.markov.chain import MarkovChain
from exactrel.numbers.rational import from_flint


class Mode(NamedTuple):
    """A state's probability is the sum, over the modes and over each root r of `factor`, of
    coefficient(r) t^power exp(r t)."""

    factor: fmpq_poly
    power: int
    coefficients: list[fmpq_poly]


@lru_cache(64)
def modes(chain: MarkovChain) -> list[Mode]:
    numerators, denominator = _transform(chain)
    return [
        mode
        for factor, multiplicity in denominator.factor()[1]
        for mode in _modes_of(fmpq_poly(factor), multiplicity, numerators, denominator)
    ]


def _transform(chain: MarkovChain) -> tuple[list[fmpq_poly], fmpq_poly]:
    """The Laplace transform P(0) (s - Q)^-1, over the minimal polynomial of Q."""
    matrix, row = chain.rational_generator(), fmpq_mat([list(map(chain.number, chain.initial))])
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


def in_sympy(chain: MarkovChain, state: int) -> Any:
    """The probability of a state in the symbol t. Decay rates of degree 3 or more appear as a
    `RootSum`."""
    import sympy

    t = sympy.Symbol("t")
    return sum(t**m.power * _over_roots(m.factor, m.coefficients[state]) for m in modes(chain))


def _over_roots(factor: fmpq_poly, coefficient: fmpq_poly) -> Any:
    """The sum of coefficient(r) exp(r t) over the roots r."""
    import sympy

    t, r = sympy.symbols("t r")
    equation, size = (
        sum(
            (sympy.Rational(from_flint(c)) * r**k for k, c in enumerate(each.coeffs())),
            sympy.S.Zero,
        )
        for each in (factor, coefficient)
    )
    term = size * sympy.exp(r * t)
    if factor.degree() > 2 and size != 0:
        return sympy.RootSum(sympy.Poly(equation, r), sympy.Lambda(r, term), auto=False)
    total = sympy.S.Zero
    for root in sympy.roots(equation, r) if size != 0 else ():
        (decay, turn), (real, imaginary) = (
            root.as_real_imag(),
            sympy.expand(size.subs(r, root)).as_real_imag(),
        )
        total += sympy.exp(decay * t) * (
            real * sympy.cos(turn * t) - imaginary * sympy.sin(turn * t)
        )
    return total
