"""exactrel export"""

import click
import tomli_w

from exactrel.cli import common
from exactrel.errors import InputError, in_file
from exactrel.formats.open_psa.writing import open_psa_text
from exactrel.formats.plain import documented_form
from exactrel.model.model import Model


@click.command("export")
@common.model_argument
@click.option(
    "--format",
    "form",
    type=click.Choice(["json", "toml", "open-psa"], case_sensitive=False),
    default="json",
    help="JSON by default. Open-PSA is for fault trees.",
)
def command(model: Model, form: str) -> int:
    """MODEL in its plainest form, with every default spelt out and no claims."""
    notes: list[str] = []
    with in_file(model.file):
        if form == "json":
            common.print_json(documented_form(model))
        elif form == "toml":
            click.echo(_toml(model), nl=False)
        else:
            text, notes = open_psa_text(model)
            click.echo(text, nl=False)
    common.warn_of([*model.notes, *notes])
    return common.OK


def _toml(model: Model) -> bytes:
    """TOML is UTF-8, whatever the terminal's encoding is."""
    try:
        return tomli_w.dumps(documented_form(model, as_written=True)).encode()
    except UnicodeEncodeError:
        raise InputError("a name is not valid Unicode, so TOML cannot hold it") from None
