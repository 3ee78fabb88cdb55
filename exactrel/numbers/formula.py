"""A result that depends on symbols."""

import builtins
import keyword
from dataclasses import dataclass
from math import lcm
from typing import Any

from flint import fmpq_mpoly

from exactrel.errors import InputError
from exactrel.numbers.digits import fraction_text
from exactrel.numbers.quotients import Quotient
from exactrel.numbers.rational import from_flint


@dataclass(frozen=True, repr=False, eq=False)
class Formula:
    """A result that depends on symbols: a polynomial, or with symbolic rates a quotient of two.

    `str` gives text that sympy parses.
    """

    _quotient: Quotient

    @property
    def exact(self) -> None:
        return None

    @property
    def poly(self) -> Any:
        """A `sympy.Poly` over QQ. For a quotient, use `as_expr`."""
        return _in_sympy(polynomial_of(self))

    def as_expr(self) -> Any:
        """A sympy expression."""
        above, below = (_in_sympy(each).as_expr() for each in self._parts)
        return above / below

    def latex(self) -> str:
        import sympy

        return str(sympy.latex(self.as_expr()))

    def to_json(self) -> dict[str, object]:
        return {"expression": str(self)}

    @property
    def _parts(self) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        """A true quotient is shown with whole coefficients."""
        above, below = self._quotient.numerator, self._quotient.denominator
        if below.is_one():
            return above, below
        scale = lcm(*(int(each.denominator) for each in (*above.coeffs(), *below.coeffs())))
        return above * scale, below * scale

    def __str__(self) -> str:
        above, below = self._parts
        return _text(above) if below.is_one() else f"({_text(above)})/({_text(below)})"

    def __repr__(self) -> str:
        return f"<Formula {self}>"

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


def quotient_of(formula: Formula) -> Quotient:
    return formula._quotient


def polynomial_of(formula: Formula) -> fmpq_mpoly:
    if not formula._quotient.denominator.is_one():
        raise InputError("this needs a polynomial, and the result is a quotient of two")
    return formula._quotient.numerator


def _in_sympy(polynomial: fmpq_mpoly) -> Any:
    import sympy

    terms = {
        tuple(map(int, exponents)): sympy.QQ(int(c.numerator), int(c.denominator))
        for exponents, c in polynomial.terms()
    }
    variables = map(sympy.Symbol, polynomial.context().names())
    return sympy.Poly.from_dict(terms, *variables, domain=sympy.QQ)


def _text(polynomial: fmpq_mpoly) -> str:
    names = list(map(_safe_name, polynomial.context().names()))
    text = ""
    for exponents, coefficient in polynomial.terms():
        factors = [n if e == 1 else f"{n}**{e}" for n, e in zip(names, exponents, strict=True) if e]
        if abs(coefficient) != 1 or not factors:
            factors.insert(0, fraction_text(from_flint(abs(coefficient))))
        text += f" {'-' if coefficient < 0 else '+'} {'*'.join(factors)}"
    return ("-" if text.startswith(" -") else "") + text[3:] or "0"


def _safe_name(name: str) -> str:
    """sympy would read `E`, `gamma` or `exit` as something of its own."""
    import sympy

    is_taken = hasattr(sympy, name) or hasattr(builtins, name) or keyword.iskeyword(name)
    return f"Symbol('{name}')" if is_taken else name
