"""The JSON Schema of a model file, made from the declarations that read one."""

from collections.abc import Iterable
from typing import Any

from exactrel.dependence.registry import GROUPS
from exactrel.formats import claims, components, demands, designs, written
from exactrel.formats.tables.spelling import TablesSection
from exactrel.laws.registry import LAWS
from exactrel.quantities.registry import QUANTITIES
from exactrel.reading.parameters import ParameterSection
from exactrel.reading.schemas import definitions_of, reference
from exactrel.reading.sections import Table
from exactrel.structures.registry import STRUCTURES

_SECTIONS = {
    "components": components.ComponentSection,
    "demands": demands.DemandSection,
    "claims": claims.ClaimSection,
    "utility": demands.UtilitySection,
    "design": designs.DesignSection,
    "component_design": designs.ComponentDesignSection,
    "screening": designs.ScreeningSection,
    "tables": TablesSection,
}
_OF_OTHER_FILES = {
    "network": {"graph": {"type": "string"}},
    "fault-tree": {"files": {"type": "array", "items": {"type": "string"}}},
}
"""These bring what the system's own keys would have said."""


def json_schema() -> Table:
    """It checks keys and types, in lower case. Sums, names and lengths are left to the reader."""
    own_keys = [each.own_keys for each in QUANTITIES if each.own_keys]
    declared: list[Any] = [
        written.ModelSection,
        *_SECTIONS.values(),
        ParameterSection,
        *LAWS,
        *own_keys,
        *(each.Keys for each in (*STRUCTURES, *GROUPS)),
        *(each.Nested for each in STRUCTURES if each.Nested),
    ]
    definitions = definitions_of(declared)
    for section, more in ((components.ComponentSection, LAWS), (claims.ClaimSection, own_keys)):
        for each in more:
            definitions[section.__name__]["properties"] |= definitions[each.__name__]["properties"]
    definitions["ClaimSection"]["properties"]["quantity"] = {"enum": QUANTITIES.names}
    root: Table = definitions.pop("ModelSection")
    properties = root["properties"]
    properties |= {key: reference(section) for key, section in _SECTIONS.items()}
    parameter = {"anyOf": [{"type": ["number", "string"]}, reference(ParameterSection)]}
    properties |= {
        "system": _kinds(STRUCTURES, definitions),
        "groups": {"type": "array", "items": _kinds(GROUPS, definitions)},
        "parameters": {"type": "object", "additionalProperties": parameter},
        "components": {"type": "object", "additionalProperties": properties["components"]},
        "demands": {"type": "object", "additionalProperties": properties["demands"]},
        "claims": {"type": "array", "items": properties["claims"]},
    }
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return dialect | root | {"title": "An exactrel model file", "$defs": definitions}


def _kinds(members: Iterable[Any], definitions: Table) -> Table:
    choices = []
    for member in members:
        own, further = definitions[member.Keys.__name__], _OF_OTHER_FILES.get(member.kind, {})
        properties = own["properties"] | further | {"kind": {"const": member.kind}}
        required = sorted({"kind", *(() if further else own.get("required", ()))})
        choices.append(own | {"properties": properties, "required": required})
    return {"oneOf": choices}
