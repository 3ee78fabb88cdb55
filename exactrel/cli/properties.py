"""exactrel properties"""

from dataclasses import asdict
from typing import Any

import click

from exactrel.analysis.properties import properties
from exactrel.cli import common
from exactrel.model.model import Model
from exactrel.output.as_text import aligned, heading_lines


@click.command("properties")
@common.model_argument
@common.demand_option
@common.limit_options
@common.json_option
def command(model: Model, as_json: bool, **options: Any) -> int:
    """Whether MODEL is monotone and coherent, with a witness if not."""
    found = properties(model, **options)
    if as_json:
        common.print_json(
            {"monotone": found.monotone, "coherent": found.coherent} | asdict(found), model.notes
        )
        return common.OK
    witness = found.witness
    monotone = "yes"
    if witness is not None:
        monotone = (
            f"no: {witness.met} meets demand {witness.demand}, "
            f"but {witness.missed}, with {witness.component} one state better, does not"
        )
    rows = [
        ("monotone", monotone),
        ("irrelevant", ", ".join(found.irrelevant) or "none"),
        ("coherent", "yes" if found.coherent else "no"),
    ]
    common.print_lines([*heading_lines(model), "", *aligned(rows)])
    return common.OK
