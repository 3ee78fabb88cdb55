"""exactrel init"""

import json
import random
import textwrap
from pathlib import Path

import click
import tomli_w

from exactrel.cli import common
from exactrel.design.benchmark import random_problem
from exactrel.errors import InputError, in_file
from exactrel.output.files import write_whole
from exactrel.reading.fields import format_word
from exactrel.structures.registry import STRUCTURES
from exactrel.structures.structure import Structure

_FOLDER = Path(__file__).parents[1] / "templates"
# Of two forms of one template, the last in this order is the default.
_TEMPLATES = {path.stem: path for path in sorted(_FOLDER.iterdir())}


@click.command("init")
@click.argument("kind", metavar="KIND")
@click.argument("path", metavar="[FILE]", required=False)
@click.option("--seed", default=0, help="Of a random design, as Sun et al. generate them.")
@click.option("--subsystems", type=click.IntRange(1, 1000), default=15, help="Of a random design.")
@click.option("--versions", type=click.IntRange(1, 100), default=10, help="Of a random design.")
def command(kind: str, path: str | None, **size: int) -> int:
    """A commented model to start from, printed or written to FILE.

    KIND is a kind of system, or another template; an unknown one lists them all. A fault tree is
    Open-PSA, or TOML if FILE ends in .toml.
    """
    structures = {each.kind: each for each in STRUCTURES if each.families}
    kind = format_word(
        kind, list(dict.fromkeys([*_TEMPLATES, *structures, "random-design"])), "kind"
    )
    if kind in _TEMPLATES:
        asked = _FOLDER / (kind + Path(path or "").suffix.lower())
        template = asked if asked.is_file() else _TEMPLATES[kind]
        text, suffix = template.read_text(encoding="utf-8"), template.suffix
    elif kind in structures:
        text, suffix = _generated(structures[kind]), ".toml"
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


def _generated(kind: type[Structure]) -> str:
    """For a structure that has no template of its own."""
    make, generator = next(iter(kind.families.values())), random.Random(1)
    comment = textwrap.wrap(f"The performance is {kind.meaning}.", 98)
    return "".join(f"# {line}\n" for line in comment) + tomli_w.dumps(make(generator.randint))
