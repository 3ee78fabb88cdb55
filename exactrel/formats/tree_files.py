"""A fault tree's `files`, restated as the ordinary sections of a model file."""

from exactrel.errors import InputError, at
from exactrel.formats.open_psa.assembly import read_open_psa
from exactrel.formats.sources import Sources
from exactrel.formats.written import Places
from exactrel.reading.fields import Items, Name, Text
from exactrel.reading.sections import Section, Table, read_section


class FilesSection(Section):
    kind: Text
    files: Items[Text]
    top: Name | None = None


def with_tree_files(description: Table, sources: Sources, places: Places) -> Table:
    """The model file may add parameters and groups, and have demands of its own."""
    if description.get("components") is not None:
        raise InputError("a fault tree's files bring their own; leave them out", "components")
    with at("system"):
        section = read_section(FilesSection, description["system"])
    spelt = read_open_psa(section.files, section.top, sources, places)
    own = description.get("parameters") or {}
    for name in own.keys() & spelt["parameters"].keys():
        raise InputError(
            "the tree's files define this too; use --set to replace it", "parameters", name
        )
    if spelt["time_unit"] and str(description.get("time_unit") or "").lower() not in (
        "",
        spelt["time_unit"],
    ):
        raise InputError(f"the tree's files are in {spelt['time_unit']}", "time_unit")
    return (
        description
        | spelt
        | {
            "parameters": spelt["parameters"] | own,
            "groups": [*spelt["groups"], *(description.get("groups") or ())],
            "demands": description.get("demands") or spelt["demands"],
            "time_unit": spelt["time_unit"] or description.get("time_unit"),
        }
    )
