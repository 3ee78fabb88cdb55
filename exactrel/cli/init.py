"""exactrel init"""

import json
from pathlib import Path

import click

from exactrel.cli import common
from exactrel.design.benchmark import random_problem
from exactrel.errors import InputError, in_file
from exactrel.output.files import write_whole

_TEMPLATES = {
    path.stem: path for path in sorted((Path(__file__).parents[1] / "templates").iterdir())
}


@click.command("init")
@click.argument("kind", type=click.Choice([*_TEMPLATES, "random-design"]))
@click.argument("path", metavar="[FILE]", required=False)
@click.option("--seed", default=0, help="Of a random design, as Sun et al. generate them.")
@click.option("--subsystems", type=click.IntRange(1, 1000), default=15, help="Of a random design.")
@click.option("--versions", type=click.IntRange(1, 100), default=10, help="Of a random design.")
def command(kind: str, path: str | None, **size: int) -> int:
    """A commented model to start from, printed or written to FILE."""
    if kind in _TEMPLATES:
        text, suffix = _TEMPLATES[kind].read_text(encoding="utf-8"), _TEMPLATES[kind].suffix
    else:
        text, suffix = json.dumps(random_problem(**size), indent=1) + "\n", ".json"
    if path is None:
        click.echo(text, nl=False)
        return common.OK
    with in_file(path):
        if Path(path).exists():
            raise InputError("exists already, and is left as it is")
        if Path(path).suffix.lower() != suffix:
            raise InputError(f"give it the ending {suffix}")
    write_whole(path, text)
    return common.OK
