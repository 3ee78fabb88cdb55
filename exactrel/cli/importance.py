"""exactrel importance"""

from itertools import groupby
from typing import Any

import click

from exactrel.analysis.importance import importance
from exactrel.cli import common
from exactrel.model.model import Model
from exactrel.numbers.digits import decimal_text
from exactrel.numbers.value import Value
from exactrel.output.as_json import without_absent
from exactrel.output.as_text import aligned, heading_lines, provenance

_COLUMNS = {
    "component": "component",
    "state": "state",
    "reliability": "reliability",
    "birnbaum": "Birnbaum",
    "fussell_vesely": "Fussell-Vesely (cut sets)",
    "risk_decrease": "risk decrease",
    "risk_achievement_worth": "RAW",
    "risk_reduction_worth": "RRW",
}


@click.command("importance")
@common.model_argument
@common.demand_option
@common.time_option
@click.option(
    "--cut-sets/--no-cut-sets", default=None, help="Fussell-Vesely; by default for small systems."
)
@common.limit_options
@common.json_option
def command(model: Model, as_json: bool, **options: Any) -> int:
    """The importance of each state of each component of MODEL."""
    found = importance(model, **options)
    if as_json:
        common.print_json(
            {"results": [without_absent(**vars(each)) for each in found]}, model.notes
        )
        return common.OK
    lines = [*heading_lines(model), "rounded to 8 digits; --json has the exact values"]
    for demand, group in groupby(found, lambda each: each.demand):
        own = list(group)
        rows = [[_cell(getattr(each, key)) for key in _COLUMNS] for each in own]
        lines += ["", f"demand {demand} ({provenance(own[0].method, own[0].checked_by)})"]
        lines += aligned([list(_COLUMNS.values()), *rows])
    common.print_lines(lines)
    return common.OK


def _cell(content: object) -> str:
    if isinstance(content, Value):
        ends = {decimal_text(end, 8) for end in (content.lower, content.upper)}
        return ends.pop() if len(ends) == 1 else str(content)
    return "" if content is None else str(content)
