"""The availability as a sympy expression in the time."""

from math import prod
from typing import Any

from exactrel.analysis.arithmetics.symbols import placeholder_rows
from exactrel.analysis.measures import Reliability
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.errors import InputError, LimitError, in_file
from exactrel.limits import Limits
from exactrel.model.model import Model, find_demand
from exactrel.numbers.formula import Formula, polynomial_of
from exactrel.numbers.rational import from_flint
from exactrel.numbers.results import value_of

_MAX_TERMS, _MAX_EXPANDED = 5000, 2000


def closed_form(model: Model, *, demand: str | None = None, limits: Limits | None = None) -> Any:
    """The reliability as a function of the time.

    Args:
        model: From `load` or `build`.
        demand: The name of a demand; needed if the model has several.
        limits: On time and memory.

    Returns:
        A sympy expression in `Symbol("t")`. Decay rates of degree 3 or more appear as a `RootSum`.

    Raises:
        InputError: The model has intervals or symbols, or no one formula holds for all times.
        LimitError: The expression is too long.

    >>> pumps = {"pump": {"failure_rate": 3, "count": 2}}
    >>> model = exactrel.build({"components": pumps, "system": {"kind": "k-out-of-n", "k": 2}})
    >>> exactrel.closed_form(model)
    exp(-6*t)
    """
    import sympy

    with in_file(model.file):
        study, chosen = Study(model, Options(limits=limits or Limits())), find_demand(model, demand)
        if chosen.view.time_share != 1:
            raise InputError("a closed form in time is not available for a phase")
        if study.has_changes:
            raise InputError(
                "a closed form in time needs thresholds and demands that do not change"
            )
        if study.numbers - {"rational", "real"}:
            raise InputError("a closed form in time needs numbers: no intervals, and no symbols")
        rows, meanings = placeholder_rows(study)
        problem = study.fresh_problem(chosen.view, rows)
        solution = Reliability(chosen.requirement).of(problem, study.options)
    general = value_of(solution.answer)
    if solution.limit or (
        isinstance(general, Formula) and len(polynomial_of(general)) > _MAX_TERMS
    ):
        raise LimitError(solution.limit or f"the closed form has more than {_MAX_TERMS:,} terms")
    if not isinstance(general, Formula):
        return sympy.Rational(general.lower)
    functions = [
        law.in_sympy(state)
        for law, state in map(meanings.__getitem__, polynomial_of(general).context().names())
    ]
    terms = list(polynomial_of(general).terms())
    expression = sympy.Add(
        *(sympy.Rational(from_flint(c)) * prod(map(pow, functions, map(int, e))) for e, c in terms)
    )
    sizes = [len(sympy.Add.make_args(each)) for each in functions]
    expanded = sum(prod(map(pow, sizes, map(int, exponents))) for exponents, _ in terms)
    if expanded > _MAX_EXPANDED or expression.has(sympy.RootSum):
        return expression
    return sympy.powsimp(sympy.expand(expression))
