"""exactrel importance"""

from itertools import groupby
from typing import Any

import click

from exactrel.analysis.importance import importance
from exactrel.cli import common
from exactrel.model.model import Model
from exactrel.output.as_json import without_absent
from exactrel.output.as_text import heading_lines
from exactrel.output.importance import by_event, importance_lines

_WITHOUT_CUT_SETS = "only small monotone systems get Fussell-Vesely without --cut-sets"


@click.command("importance")
@common.model_argument
@common.demand_option
@common.time_option
@click.option(
    "--cut-sets/--no-cut-sets", default=None, help="Fussell-Vesely; by default for small systems."
)
@common.digits_option
@common.cross_check_option
@common.limit_options
@common.json_option
def command(model: Model, as_json: bool, **options: Any) -> int:
    """The importance of each event of MODEL, or of each state of each component."""
    found = importance(model, **options)
    by_demand = [list(own) for _, own in groupby(found, lambda each: each.demand)]
    if as_json:
        events = [
            without_absent(demand=own[0].demand, **row)
            for own in by_demand
            for row in by_event(own) or ()
        ]
        results = [without_absent(**vars(each)) for each in found]
        common.print_json(without_absent(results=results, events=events or None), model.notes)
        return common.OK
    digits = options["digits"] or 8
    full = "proven bounds" if options["digits"] else "exact values"
    lines = [*heading_lines(model), f"rounded to {digits} digits; --json has the {full}"]
    if options["cut_sets"] is None and any(each.fussell_vesely is None for each in found):
        lines.append(_WITHOUT_CUT_SETS)
    common.print_lines(
        lines + [line for own in by_demand for line in importance_lines(model, own, digits)]
    )
    return common.OK
