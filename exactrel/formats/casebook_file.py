"""A casebook: a folder with `casebook.toml`, and model files with a paper's claims."""

from dataclasses import dataclass
from pathlib import Path

from exactrel.errors import InputError, in_file, unknown
from exactrel.formats.model_file import load
from exactrel.formats.schema import FORMAT, Items, Section, Text, Whole, check_format, read_section
from exactrel.formats.text import parse_data, read_bytes
from exactrel.model.model import Model

INDEX = "casebook.toml"


class NotCheckable(Section):
    source: Text
    what: Text
    reason: Text


class IndexSection(Section):
    format: Whole = FORMAT
    title: Text
    citation: Text
    not_checkable: Items[NotCheckable] | None = None


@dataclass(frozen=True)
class Casebook:
    name: str
    title: str
    citation: str
    models: tuple[Model, ...]
    not_checkable: tuple[NotCheckable, ...]


def shipped_casebooks() -> dict[str, Path]:
    package = Path(__file__).parents[1]
    # A wheel carries them inside the package; a checkout has them beside it.
    root = next(filter(Path.is_dir, (package / "_casebooks", package.parent / "casebooks")))
    return {index.parent.name: index.parent for index in sorted(root.glob(f"*/{INDEX}"))}


def load_casebook(name: str) -> Casebook:
    """One that ships with the package, or else the folder of that name."""
    shipped = shipped_casebooks()
    folder = shipped.get(name, Path(name))
    if not folder.is_dir():
        raise InputError(unknown("casebook", name, shipped))
    with in_file(str(folder / INDEX)):
        index = read_section(IndexSection, parse_data(read_bytes(folder / INDEX), ".toml"))
        check_format(index.format)
    files = sorted(
        path
        for path in folder.iterdir()
        if path.suffix.lower() in (".toml", ".json") and path.name != INDEX
    )
    models = tuple(map(load, files))
    _check_ids(folder, models)
    not_checkable = tuple(index.not_checkable or ())
    return Casebook(folder.resolve().name, index.title, index.citation, models, not_checkable)


def _check_ids(folder: Path, models: tuple[Model, ...]) -> None:
    seen: set[str] = set()
    for model in models:
        for index, claim in enumerate(model.claims):
            if claim.id in seen:
                with in_file(model.file):
                    cause = f"another claim of the casebook has the id {claim.id!r}"
                    raise InputError(cause, "claims", index, "id")
            seen.add(claim.id)
    if not seen:
        with in_file(str(folder)):
            raise InputError("the casebook has no claim")
