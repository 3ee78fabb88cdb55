"""The JSON Schema of a model file, made from the declarations that read one."""

from typing import Any

from pydantic.json_schema import models_json_schema

from exactrel.formats import claims, components, demands, designs, model_file, networks, systems
from exactrel.formats.tables.spelling import TablesSection

_SYSTEMS = {
    "weighted": systems.WeightedSection,
    "blocks": systems.BlocksSection,
    "k-out-of-n": systems.KOutOfNSection,
    "network": networks.NetworkSection,
    "paths": systems.VectorsSection,
    "cuts": systems.VectorsSection,
    "fault-tree": model_file.FaultTreeSection,
}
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


def json_schema() -> dict[str, Any]:
    """It checks keys and types. Sums, names and lengths are left to the reader."""
    declared: list[Any] = [
        model_file.ModelSection,
        systems.BlockSection,
        *_SYSTEMS.values(),
        *_SECTIONS.values(),
    ]
    definitions = models_json_schema([(each, "validation") for each in declared])[1]["$defs"]

    def reference(section: type) -> dict[str, Any]:
        return {"$ref": f"#/$defs/{section.__name__}"}

    member = {"anyOf": [{"type": "string"}, reference(systems.BlockSection)]}
    definitions["BlocksSection"]["properties"]["structure"] = member
    for key in ("sum", "min", "max", "of"):
        definitions["BlockSection"]["properties"][key] = {"type": "array", "items": member}
    # A graph or a table may give the links, and a graph the rest too.
    definitions["NetworkSection"]["properties"]["graph"] = {"type": "string"}
    del definitions["NetworkSection"]["required"]
    kinds = [
        own
        | {
            "properties": own["properties"] | {"kind": {"const": kind}},
            "required": sorted({"kind", *own.get("required", ())}),
        }
        for kind, own in (
            (kind, definitions[section.__name__]) for kind, section in _SYSTEMS.items()
        )
    ]
    root: dict[str, Any] = definitions.pop("ModelSection")
    root["properties"] |= {key: reference(section) for key, section in _SECTIONS.items()}
    root["properties"] |= {
        "system": {"oneOf": kinds},
        "components": {"type": "object", "additionalProperties": root["properties"]["components"]},
        "demands": {"type": "object", "additionalProperties": root["properties"]["demands"]},
        "claims": {"type": "array", "items": root["properties"]["claims"]},
    }
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return dialect | root | {"title": "An exactrel model file", "$defs": definitions}
