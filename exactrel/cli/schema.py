"""exactrel schema"""

import click

from exactrel.cli import common
from exactrel.formats.json_schema import json_schema


@click.command("schema")
def command() -> int:
    """The JSON Schema of a model file, for editors and other programs."""
    common.print_json(json_schema())
    return common.OK
