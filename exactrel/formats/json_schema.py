"""The JSON Schema of a model file, made from the declarations that read one."""

from collections.abc import Iterable
from typing import Any

from pydantic.json_schema import models_json_schema

from exactrel.dependence.registry import GROUPS
from exactrel.formats import claims, components, demands, designs, written
from exactrel.formats.tables.spelling import TablesSection
from exactrel.laws.registry import LAWS
from exactrel.quantities.registry import QUANTITIES
from exactrel.reading.fields import NESTED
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
        *LAWS,
        *own_keys,
        *(each.Keys for each in (*STRUCTURES, *GROUPS)),
        *(each.Nested for each in STRUCTURES if each.Nested),
    ]
    definitions = _linked(models_json_schema([(each, "validation") for each in declared])[1])[
        "$defs"
    ]
    for section, more in ((components.ComponentSection, LAWS), (claims.ClaimSection, own_keys)):
        for each in more:
            definitions[section.__name__]["properties"] |= definitions[each.__name__]["properties"]
    definitions["ClaimSection"]["properties"]["quantity"] = {"enum": QUANTITIES.names}
    root: Table = definitions.pop("ModelSection")
    properties = root["properties"]
    properties |= {key: _reference(section.__name__) for key, section in _SECTIONS.items()}
    properties |= {
        "system": _kinds(STRUCTURES, definitions),
        "groups": {"type": "array", "items": _kinds(GROUPS, definitions)},
        "parameters": {"type": "object", "additionalProperties": {"type": ["number", "string"]}},
        "components": {"type": "object", "additionalProperties": properties["components"]},
        "demands": {"type": "object", "additionalProperties": properties["demands"]},
        "claims": {"type": "array", "items": properties["claims"]},
    }
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return dialect | root | {"title": "An exactrel model file", "$defs": definitions}


def _reference(name: str) -> Table:
    return {"$ref": f"#/$defs/{name}"}


def _kinds(members: Iterable[Any], definitions: Table) -> Table:
    choices = []
    for member in members:
        own, further = definitions[member.Keys.__name__], _OF_OTHER_FILES.get(member.kind, {})
        properties = own["properties"] | further | {"kind": {"const": member.kind}}
        required = sorted({"kind", *(() if further else own.get("required", ()))})
        choices.append(own | {"properties": properties, "required": required})
    return {"oneOf": choices}


def _linked(schema: Any) -> Any:
    """With a reference wherever a table holds another of its own sort."""
    if isinstance(schema, list):
        return list(map(_linked, schema))
    if not isinstance(schema, dict):
        return schema
    if str(schema.get("description")).startswith(NESTED):
        return _reference(schema["description"].removeprefix(NESTED))
    return {key: _linked(value) for key, value in schema.items()}
