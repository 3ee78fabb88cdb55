"""exactrel gaussian"""

from typing import Any

import click

from exactrel.analysis.gaussian import gaussian
from exactrel.cli import common
from exactrel.model.model import Model
from exactrel.output.as_json import without_absent
from exactrel.output.as_text import aligned, heading_lines


@click.command("gaussian")
@common.model_argument
@common.demand_option
@common.time_option
@common.limit_options
@common.json_option
def command(model: Model, as_json: bool, **options: Any) -> int:
    """The Gaussian approximation for MODEL, with its true error."""
    found = gaussian(model, **options)
    if as_json:
        common.print_json(
            {"results": [without_absent(**vars(each)) for each in found]}, model.notes
        )
        return common.OK
    lines = heading_lines(model)
    for each in found:
        rows = [
            ("approximation", each.approximation),
            ("reliability", each.reliability),
            ("error", each.error),
            ("Berry-Esseen bound", each.error_bound),
        ]
        lines += ["", f"demand {each.demand}", *aligned(rows)]
    common.print_lines(lines)
    return common.OK
