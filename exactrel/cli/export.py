"""exactrel export"""

import click

from exactrel.cli import common
from exactrel.errors import in_file
from exactrel.formats.plain import plain_form
from exactrel.model.model import Model


@click.command("export")
@common.model_argument
def command(model: Model) -> int:
    """MODEL as plain JSON, with every default spelt out and no claims."""
    with in_file(model.file):
        common.print_json(plain_form(model))
    common.warn_of(model.notes)
    return common.OK
