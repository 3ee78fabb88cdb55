"""A whole model, from a file or from the same content as Python data."""

import os
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import Field

from exactrel.errors import InputError, at, in_file
from exactrel.formats.claims import read_claims
from exactrel.formats.components import read_components
from exactrel.formats.demands import read_demands, read_utility
from exactrel.formats.graphs import with_graph
from exactrel.formats.parts import Parts
from exactrel.formats.schema import FORMAT, Items, Section, Text, Whole, check_format, read_section
from exactrel.formats.sources import Sources
from exactrel.formats.systems import read_system
from exactrel.model.design import Undesigned
from exactrel.model.model import Model
from exactrel.model.system import System


class ModelSection(Section):
    format: Whole = FORMAT
    title: Text = ""
    components: dict[str, Any] | None = None
    system: dict[str, Any] = Field(default_factory=dict)
    demands: dict[str, Any] | None = None
    utility: Any = None
    claims: Items[Any] | None = None
    design: Any = None
    component_design: Any = None
    screening: Any = None
    tables: Any = None


class FaultTreeSection(Section):
    kind: Text
    files: Items[Text]
    top: Text | None = None


def load(
    path: str | os.PathLike[str], *more: str | os.PathLike[str], top: str | None = None
) -> Model:
    """Read a model from a TOML, JSON, GraphML or Open-PSA file, digit for digit.

    A fault tree may be spread over `more` files, and `top` chooses its top event.
    """
    file = Path(path)
    sources, suffix = Sources(file.parent), file.suffix.lower()
    description: object
    with in_file(str(path)):
        if suffix in (".xml", ".opsa"):
            files = [file.name, *(os.path.relpath(each, file.parent) for each in more)]
            description = {"system": {"kind": "fault-tree", "files": files, "top": top}}
        elif more or top is not None:
            raise InputError("further files and a top event are only for an Open-PSA (.xml) file")
        elif suffix == ".graphml":
            description = {"system": {"kind": "network", "graph": file.name}}
        else:
            description = sources.data(file.name)
        return replace(_model(description, sources), file=str(path))


def build(description: Mapping[str, object]) -> Model:
    """Make a model from what a model file would hold. A float means its shortest decimal."""
    return _model(description, Sources(Path()))


def _structure(section: ModelSection, sources: Sources) -> tuple[Parts, System]:
    if section.system.get("kind") == "fault-tree":
        from exactrel.formats.open_psa.trees import read_fault_tree

        if section.components is not None:
            raise InputError("a fault tree brings its own; leave them out", "components")
        with at("system"):
            tree = read_section(FaultTreeSection, section.system)
        return read_fault_tree(tree.files, tree.top, sources)
    with at("components"):
        parts = Parts(*read_components(section.components or {}, sources.notes))
    if not section.system:
        return parts, Undesigned()
    with at("system"):
        return parts, read_system(section.system, parts)


def _with_designs(model: Model, section: ModelSection) -> Model:
    for key in section.given("design", "component_design", "screening"):
        from exactrel.formats import designs

        with at(key):
            model = replace(
                model, **{key: getattr(designs, f"read_{key}")(getattr(section, key), model)}
            )
    return model


def _model(description: Any, sources: Sources) -> Model:
    # A later format may have other keys, so its number is the more useful complaint.
    if isinstance(description, Mapping) and type(version := description.get("format")) is int:
        check_format(version)
    section = read_section(ModelSection, description)
    check_format(section.format)
    if not section.system and not section.given("design", "screening"):
        raise InputError("the key 'system' is missing")
    has_tables = section.tables is not None
    if has_tables:
        from exactrel.formats.tables.spelling import with_tables

        description = with_tables(description, sources)
        section = read_section(ModelSection, description)
    has_graph = section.system.get("kind") == "network" and "graph" in section.system
    if has_graph:
        section = read_section(ModelSection, with_graph(description, sources))
    parts, system = _structure(section, sources)
    names = system.performance_names(parts.performance_names)
    with at("demands"):
        demands = read_demands(section.demands or {}, system, names)
    highest_state = max(len(each.performance) for each in parts.components) - 1
    for demand in demands.values():
        if demand.from_state > highest_state:
            cause = f"no component has a state above {highest_state}"
            raise InputError(cause, "demands", demand.name, "from_state")
    with at("utility"):
        utility = None if section.utility is None else read_utility(section.utility, names)
    model = Model(
        section.title,
        parts.components,
        system,
        names,
        demands,
        utility,
        notes=tuple(dict.fromkeys(sources.notes + parts.notes)),
        output_names=parts.performance_names,
        is_derived=has_tables
        or has_graph
        or any(
            "links" in each or "rounded" in each for each in (section.components or {}).values()
        ),
    )
    model = _with_designs(model, section)

    @cache
    def other(name: str) -> Model:
        file = sources.path(name)
        inner = Sources(file.parent)
        with in_file(str(file)):
            content = sources.data(name)
            found = _model(
                content | {"claims": None} if isinstance(content, dict) else content, inner
            )
        sources.digests |= {
            (Path(name).parent / each).as_posix(): digest for each, digest in inner.digests.items()
        }
        return replace(found, file=str(file))

    claims = read_claims(section.claims or (), model, other)
    return replace(model, claims=claims, inputs=tuple(sources.digests.items()))
