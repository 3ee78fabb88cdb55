"""exactrel checker"""

import click

from exactrel.certificates.source import checker_source
from exactrel.cli import common


@click.command("checker")
def command() -> int:
    """Print the independent checker of certificates: one Python file."""
    click.echo(checker_source().encode(), nl=False)
    return common.OK
