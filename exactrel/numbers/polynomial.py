"""Polynomials in named symbols with rational coefficients, and the signs that they take."""

import builtins
import copyreg
import keyword
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from exactrel.numbers.balls import enclosure, roots_of
from exactrel.numbers.digits import fraction_text
from exactrel.numbers.rational import Rational, from_flint, to_flint


def ring(names: Iterable[str]) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(tuple(sorted(set(names))) or ("p",), "degrevlex")


def symbols_of(polynomial: fmpq_mpoly) -> list[str]:
    degrees = zip(polynomial.context().names(), polynomial.degrees(), strict=True)
    return [name for name, degree in degrees if degree > 0]


def in_one_ring(polynomials: Iterable[fmpq_mpoly]) -> list[fmpq_mpoly]:
    given = list(polynomials)
    common = ring(name for each in given for name in symbols_of(each))
    return [each.project_to_context(common) for each in given]


def substituted(polynomial: fmpq_mpoly, point: Mapping[str, Rational]) -> fmpq_mpoly:
    return polynomial.subs({n: to_flint(point[n]) for n in symbols_of(polynomial) if n in point})


def constant_term(polynomial: fmpq_mpoly) -> Fraction:
    return from_flint(polynomial[(0,) * polynomial.context().nvars()])


def negative_point(polynomial: fmpq_mpoly, low: Rational, high: Rational) -> Rational | None:
    """A point of [low, high] where a polynomial in one symbol is below 0, if there is one.

    FLINT isolates the roots in disjoint certified balls. Between two roots the sign is constant,
    so it is enough to try the two ends and one rational in each gap.
    """
    coefficients = [fmpq(0)] * (max(int(polynomial.total_degree()), 0) + 1)
    for exponents, coefficient in polynomial.terms():
        coefficients[sum(exponents)] = coefficient
    plain = fmpq_poly(coefficients)
    real = (enclosure(root.real) for root in roots_of(plain) if root.imag == 0)
    roots = sorted(real, key=lambda each: each.lower)
    points = [low, high]
    for left, right in pairwise(roots):
        assert left.upper < right.lower
        middle, limit = (left.upper + right.lower) / 2, 10
        while not left.upper < middle.limit_denominator(limit) < right.lower:
            limit *= limit
        points.append(middle.limit_denominator(limit))
    return next((p for p in points if low <= p <= high and plain(to_flint(p)) < 0), None)


@dataclass(frozen=True, repr=False, eq=False)
class Formula:
    """A result that depends on symbols. `str` gives text that sympy parses."""

    _polynomial: fmpq_mpoly

    @property
    def exact(self) -> None:
        return None

    @property
    def poly(self) -> Any:
        """A `sympy.Poly` over QQ."""
        import sympy

        terms = {
            tuple(map(int, exponents)): sympy.QQ(int(c.numerator), int(c.denominator))
            for exponents, c in self._polynomial.terms()
        }
        variables = map(sympy.Symbol, self._polynomial.context().names())
        return sympy.Poly.from_dict(terms, *variables, domain=sympy.QQ)

    def latex(self) -> str:
        import sympy

        return str(sympy.latex(self.poly.as_expr()))

    def to_json(self) -> dict[str, object]:
        return {"expression": str(self)}

    def __str__(self) -> str:
        names = list(map(_safe_name, self._polynomial.context().names()))
        text = ""
        for exponents, coefficient in self._polynomial.terms():
            factors = [
                n if e == 1 else f"{n}**{e}" for n, e in zip(names, exponents, strict=True) if e
            ]
            if abs(coefficient) != 1 or not factors:
                factors.insert(0, fraction_text(from_flint(abs(coefficient))))
            text += f" {'-' if coefficient < 0 else '+'} {'*'.join(factors)}"
        return ("-" if text.startswith(" -") else "") + text[3:] or "0"

    def __repr__(self) -> str:
        return f"<Formula {self}>"

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


def polynomial_of(formula: Formula) -> fmpq_mpoly:
    return formula._polynomial


def _safe_name(name: str) -> str:
    """sympy would read `E`, `gamma` or `exit` as something of its own."""
    import sympy

    is_taken = hasattr(sympy, name) or hasattr(builtins, name) or keyword.iskeyword(name)
    return f"Symbol('{name}')" if is_taken else name


def _from_terms(names: tuple[str, ...], terms: dict[tuple[int, ...], fmpq]) -> fmpq_mpoly:
    return ring(names).from_dict(terms)


# So that models and results with symbols can go to other processes.
copyreg.pickle(fmpq_mpoly, lambda it: (_from_terms, (it.context().names(), it.to_dict())))
