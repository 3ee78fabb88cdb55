"""The JSON Schema of a section, from the annotations by which it is read."""

from collections.abc import Iterable
from dataclasses import MISSING
from inspect import cleandoc
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from exactrel.reading.fields import NameOr
from exactrel.reading.sections import Section, Table, declarations, present

_TYPES = {str: "string", int: "integer", float: "number", bool: "boolean", NoneType: "null"}


def reference(section: type) -> Table:
    return {"$ref": f"#/$defs/{section.__name__}"}


def definitions_of(sections: Iterable[type[Section]]) -> Table:
    """By name, with those of all the sections that they hold."""
    definitions: Table = {}
    waiting = list(sections)
    for section in waiting:
        if section.__name__ not in definitions:
            definitions[section.__name__] = _definition(section, waiting)
    return dict(sorted(definitions.items()))


def _definition(section: type[Section], held: list[type[Section]]) -> Table:
    properties, required = {}, []
    for key, (_, annotation, default) in declarations(section).items():
        properties[key] = _schema(annotation, held)
        if default is MISSING:
            required.append(key)
        elif isinstance(default, str | int | None):
            properties[key]["default"] = default
    schema = {"type": "object", "title": section.__name__, "properties": properties}
    about = {"required": required, "description": cleandoc(section.__doc__ or "")}
    return schema | {"additionalProperties": False} | present(about)


def _schema(annotation: Any, held: list[type[Section]]) -> Table:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        mark = arguments[1]
        return _schema(str | mark.section() if isinstance(mark, NameOr) else mark.takes, held)
    if origin in (Union, UnionType):
        return {"anyOf": [_schema(each, held) for each in arguments]}
    if origin is Literal:
        return {"type": "string", "enum": list(arguments)}
    if origin is list:
        return {"type": "array", "items": _schema(arguments[0], held)}
    if origin is dict:
        return {"type": "object", "additionalProperties": _schema(arguments[1], held) or True}
    if annotation is Any or annotation in _TYPES:
        return present({"type": _TYPES.get(annotation)})
    held.append(annotation)
    return reference(annotation)
