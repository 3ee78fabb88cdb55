"""The availability as a sympy expression in the time."""

from math import prod
from typing import Any

from flint import fmpq_poly

from exactrel.analysis.laws import chains
from exactrel.analysis.laws.symbols import Placeholder, placeholder_rows
from exactrel.analysis.measures import Reliability
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.errors import InputError, LimitError, in_file
from exactrel.methods.limits import Limits
from exactrel.model.component import Chain, Intervals, Symbolic
from exactrel.model.model import Model, find_demand
from exactrel.numbers.polynomial import Formula, polynomial_of
from exactrel.numbers.rational import from_flint
from exactrel.numbers.results import outcome_of

_MAX_TERMS, _MAX_EXPANDED = 5000, 2000


def closed_form(model: Model, *, demand: str | None = None, limits: Limits | None = None) -> Any:
    """In `sympy.Symbol("t")`. Decay rates of degree 3 or more appear as a `RootSum`."""
    import sympy

    with in_file(model.file):
        study, chosen = Study(model, Options(limits=limits or Limits())), find_demand(model, demand)
        if study.has_changes:
            raise InputError(
                "a closed form in time needs thresholds and demands that do not change"
            )
        if study.has(Intervals, Symbolic):
            raise InputError("a closed form in time needs numbers: no intervals, and no symbols")
        rows, meanings = placeholder_rows(model)
        problem = study.fresh_problem(chosen.from_state, rows)
        solution = Reliability(chosen.requirement).of(problem, study.options)
    general = outcome_of(solution.answer)
    if solution.limit or (
        isinstance(general, Formula) and len(polynomial_of(general)) > _MAX_TERMS
    ):
        raise LimitError(solution.limit or f"the closed form has more than {_MAX_TERMS:,} terms")
    if not isinstance(general, Formula):
        return sympy.Rational(general.lower)
    functions = [_function(meanings[name]) for name in polynomial_of(general).context().names()]
    terms = list(polynomial_of(general).terms())
    expression = sympy.Add(
        *(sympy.Rational(from_flint(c)) * prod(map(pow, functions, map(int, e))) for e, c in terms)
    )
    sizes = [len(sympy.Add.make_args(each)) for each in functions]
    expanded = sum(prod(map(pow, sizes, map(int, exponents))) for exponents, _ in terms)
    if expanded > _MAX_EXPANDED or expression.has(sympy.RootSum):
        return expression
    return sympy.powsimp(sympy.expand(expression))


def _function(placeholder: Placeholder) -> Any:
    import sympy

    t, (law, state) = sympy.Symbol("t"), placeholder
    if isinstance(law, Chain):
        return sum(
            t**m.power * _over_roots(m.factor, m.coefficients[state]) for m in chains.modes(law)
        )
    failed = sum(
        sympy.Rational(c)
        * t**s.power
        * sympy.exp(sympy.Rational(s.rate) * t + sympy.Rational(s.offset))
        for s, c in law.unreliability.terms
    )
    return 1 - failed if state else failed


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
