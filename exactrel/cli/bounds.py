"""exactrel bounds"""

from itertools import groupby
from typing import Any

import click

from exactrel.analysis.bounds import bounds
from exactrel.cli import common
from exactrel.model.model import Model
from exactrel.output.as_json import without_absent
from exactrel.output.as_text import aligned, heading_lines

_HEADER = ("terms", "upper (3.31)", "lower (3.29)", "second lower (3.32)")


@click.command("bounds")
@common.model_argument
@click.option("--terms", type=click.IntRange(1), help="Only the bounds with this many terms.")
@common.demand_option
@common.time_option
@common.cross_check_option
@common.limit_options
@common.json_option
def command(model: Model, as_json: bool, **options: Any) -> int:
    """Tian's bounds for the k-out-of-n system of MODEL."""
    found = bounds(model, **options)
    if as_json:
        common.print_json(
            {"results": [without_absent(**vars(each)) for each in found]}, model.notes
        )
        return common.OK
    lines = heading_lines(model)
    for (demand, quantity), group in groupby(found, lambda each: (each.demand, each.quantity)):
        rows = [(each.terms, each.upper, each.lower, each.second_lower) for each in group]
        lines += ["", f"demand {demand}: bounds on the {quantity}", *aligned([_HEADER, *rows])]
    common.print_lines(lines)
    return common.OK
