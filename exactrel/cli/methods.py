"""exactrel methods"""

import click

from exactrel.cli import common
from exactrel.methods.registry import METHODS
from exactrel.output.as_text import aligned


@click.command("methods")
def command() -> int:
    """List the methods, as the Markdown table of the manual."""
    rows = [("method", "systems", "source", "cost follows"), ("---",) * 4]
    rows += [
        (f"`{method.name}`", ", ".join(method.systems) or "all", method.source, method.growth)
        for method in METHODS
    ]
    common.print_lines(aligned(([*(f"| {cell}" for cell in row), "|"] for row in rows), indent=""))
    return common.OK
