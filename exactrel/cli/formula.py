"""exactrel formula"""

import click

from exactrel.analysis.closed_form import closed_form
from exactrel.cli import common
from exactrel.evaluation.evaluate import evaluate
from exactrel.limits import Limits
from exactrel.model.model import Model, select_demands
from exactrel.numbers.formula import Formula


@click.command("formula")
@common.model_argument
@common.demand_option
@common.time_option
@click.option("--latex", is_flag=True, help="As LaTeX.")
@common.limit_options
@common.json_option
def command(
    model: Model, demand: str | None, time: str | None, latex: bool, limits: Limits, as_json: bool
) -> int:
    """The reliability of MODEL as a formula in its symbols, or else in the time t."""
    import sympy

    results = []
    for each in select_demands(model, demand):
        if any(component.law.numbers == "symbolic" for component in model.components):
            value = evaluate(model, demand=each.name, time=time, limits=limits)[0].reliability
            text = str(value if isinstance(value, Formula) else sympy.Rational(value.lower))
            expression = (
                value.as_expr() if isinstance(value, Formula) else sympy.Rational(value.lower)
            )
        elif time is None:
            expression = closed_form(model, demand=each.name, limits=limits)
            text = str(expression)
        else:
            raise click.UsageError("a formula in t takes no --time")
        results.append({"demand": each.name, "expression": text, "latex": sympy.latex(expression)})
    if as_json:
        common.print_json({"results": results}, model.notes)
    else:
        common.warn_of(model.notes)
        key = "latex" if latex else "expression"
        common.print_lines(
            f"{each['demand']}: " * (len(results) > 1) + each[key] for each in results
        )
    return common.OK
