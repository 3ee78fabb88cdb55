"""exactrel screen"""

from typing import Any

import click

from exactrel.cli import common
from exactrel.design.screening import CURVES, screen
from exactrel.model.model import Model
from exactrel.output.as_text import aligned, heading_lines
from exactrel.output.designs import allocation_json, allocation_rows


@click.command("screen")
@common.model_argument
@click.option(
    "--alignment", type=click.IntRange(1), default=1, help="The k of the horse-racing rule."
)
@click.option("--curve", type=click.Choice(list(CURVES)), help="By default, the nearest.")
@common.limit_options
@common.worker_options
@common.json_option
def command(model: Model, as_json: bool, **options: Any) -> int:
    """The cheapest reliable one of MODEL's designs, exactly and by ordinal screening."""
    found = screen(model, **options)
    if as_json:
        designs = {"best": allocation_json(found.best), "ordinal": allocation_json(found.ordinal)}
        common.print_json(
            vars(found) | designs | {"ordinal_missed": found.ordinal_missed}, model.notes
        )
    else:
        lines = heading_lines(model)
        outcome = "misses the optimum" if found.ordinal_missed else "agrees"
        for heading, each in (
            (f"exact: {found.feasible} of {found.designs} designs are reliable enough", found.best),
            (
                f"ordinal, {found.curve} curve, {found.subset_size} designs kept: {outcome}",
                found.ordinal,
            ),
        ):
            lines += ["", heading, *aligned(allocation_rows(each) if each else [])]
        common.print_lines(lines)
    return common.OK if found.best else common.FAILED
