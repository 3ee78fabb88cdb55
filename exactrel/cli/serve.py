"""exactrel serve"""

import json
import sys

import click

from exactrel.cli import common
from exactrel.conformance.oracle import own_answer


@click.command("serve")
def command() -> int:
    """Answer the conformance protocol on standard input, as another tool's oracle."""
    for line in sys.stdin.buffer:
        if line.strip():
            click.echo(json.dumps(own_answer(line)))
    return common.OK
