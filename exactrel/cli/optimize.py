"""exactrel optimize"""

from typing import Any

import click

from exactrel.cli import common
from exactrel.design.evolution.settings import DEFAULTS
from exactrel.design.optimize import optimize
from exactrel.design.optimum import Optimum
from exactrel.model.model import Model, input_paths
from exactrel.numbers.digits import decimal_text
from exactrel.output.as_csv import csv_text
from exactrel.output.as_text import aligned, heading_lines, provenance
from exactrel.output.designs import allocation_rows, front_rows, optimum_json
from exactrel.output.files import write_whole
from exactrel.output.plots import check_plot, write_plot


@click.command("optimize")
@common.model_argument
@click.option("--method", type=click.Choice(["exact", *DEFAULTS]), help="By default, exact.")
@click.option(
    "--seed", "seeds", type=int, multiple=True, default=[0], help="One run for each. Repeatable."
)
@click.option("--population", type=int)
@click.option("--generations", type=int)
@click.option("--crossover", type=float, metavar="RATE")
@click.option("--mutation", type=float, metavar="RATE")
@click.option("--csv", metavar="FILE", help="Also write the designs as CSV.")
@click.option("--plot", metavar="FILE", help="Also draw a front's first two criteria.")
@common.cross_check_option
@common.limit_options
@common.worker_options
@common.json_option
def command(model: Model, csv: str | None, plot: str | None, as_json: bool, **options: Any) -> int:
    """The best design of MODEL, or its Pareto front."""
    if plot:
        check_plot(plot)
        if model.design and len(model.design.criteria) < 2:
            raise click.UsageError("--plot needs a design with a 'front'")
    optimum = optimize(model, **options)
    if as_json:
        common.print_json(optimum_json(optimum), model.notes)
    else:
        common.print_lines([*heading_lines(model), "", *_lines(optimum)])
    if csv:
        write_whole(csv, csv_text(front_rows(optimum, 16)), input_paths(model))
    if plot:
        x, y = optimum.criteria[1], optimum.criteria[0]
        points = [(each.values[x].lower, each.values[y].lower) for each in optimum.designs]
        write_plot(plot, model.title, (x, y), {optimum.method: points}, joined=False)
    if optimum.infeasible:
        return common.FAILED
    return common.UNDECIDED if optimum.limit or not optimum.designs else common.OK


def _lines(optimum: Optimum) -> list[str]:
    method = provenance(optimum) if optimum.method == "exact" else optimum.method
    rows: list[tuple[str, object]] = [("method", method), ("limit", optimum.limit)]
    if optimum.best is None:
        return [
            "no design is feasible" if optimum.infeasible else "no feasible design was found",
            *aligned(rows),
        ]
    for name, gap in optimum.gaps.items():
        rows.append((f"best possible {name}", (optimum.bounds or {})[name]))
        rows.append((f"gap in {name}", f"at most {decimal_text(gap, 6, 'up')}"))
    if len(optimum.criteria) == 1:
        return [
            "proven optimal" if optimum.optimal else "not proven optimal",
            *aligned(allocation_rows(optimum.best) + rows),
        ]
    heading = f"{len(optimum.designs)} designs, " + (
        "proven the whole front" if optimum.optimal else "not proven the whole front"
    )
    return [heading, *aligned(front_rows(optimum, 10)), "", *aligned(rows)]
