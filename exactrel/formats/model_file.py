"""A whole model, from a file or from the same content as Python data."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType
from typing import Any

from exactrel.errors import InputError, at, in_file
from exactrel.formats.claims import read_claims
from exactrel.formats.components import read_components
from exactrel.formats.demands import read_demands, read_utility
from exactrel.formats.parts import Parts
from exactrel.formats.schema import FORMAT, Items, Section, Text, Whole, check_format, read_section
from exactrel.formats.systems import read_system
from exactrel.formats.text import read_data
from exactrel.model.model import Model


class ModelSection(Section):
    format: Whole = FORMAT
    title: Text = ""
    components: dict[str, Any] | None = None
    system: dict[str, Any]
    demands: dict[str, Any] | None = None
    utility: Any = None
    claims: Items[Any] | None = None


def load(path: str | os.PathLike[str]) -> Model:
    """Read a model from a TOML or JSON file, digit for digit."""
    with in_file(str(path)):
        return replace(_model(read_data(Path(path))), file=str(path))


def build(description: Mapping[str, object]) -> Model:
    """Make a model from what a model file would hold. A float means its shortest decimal."""
    return _model(description)


def _model(description: object) -> Model:
    # A later format may have other keys, so its number is the more useful complaint.
    if isinstance(description, Mapping) and type(version := description.get("format")) is int:
        check_format(version)
    section = read_section(ModelSection, description)
    check_format(section.format)
    with at("components"):
        parts = Parts(*read_components(section.components or {}))
    with at("system"):
        system = read_system(section.system, parts)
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
        MappingProxyType(demands),
        utility,
        notes=tuple(parts.notes),
    )
    return replace(model, claims=read_claims(section.claims or (), model))
