"""exactrel methods"""

import click

from exactrel.cli import common
from exactrel.output.manual import algorithms_table, methods_table, second_methods_table


@click.command("methods")
@click.option(
    "--all",
    "show_all",
    is_flag=True,
    help="Also those for vectors, importance, bounds and second opinions.",
)
def command(show_all: bool) -> int:
    """List the methods, as the Markdown table of the manual."""
    more = ["", *algorithms_table(), "", *second_methods_table()] if show_all else []
    common.print_lines(methods_table() + more)
    return common.OK
