"""Restates what a model takes from tables as the ordinary sections of a model file."""

from collections.abc import Iterator, Mapping
from typing import Any

from exactrel.errors import InputError, at, unknown
from exactrel.formats.claims import ClaimSection
from exactrel.formats.components import ComponentSection, component_keys, read_component
from exactrel.formats.sources import Sources
from exactrel.formats.tables.header import read_table
from exactrel.formats.tables.selection import TableSection
from exactrel.formats.tables.table import Columns, Row
from exactrel.reading.fields import Items, Text, is_list
from exactrel.reading.sections import Section, keys_of, lower_keys, read_section
from exactrel.structures.links import LinkSection

_TEXTS = {
    "description",
    "unit",
    "name",
    "from",
    "to",
    "component",
    "id",
    "demand",
    "quantity",
    "source",
    "note",
    "expect",
    "formula",
    "series",
    "criterion",
    "approximation",
    "rounded",
}
_WORDS_OF_THE_FORMAT = {"quantity", "expect", "series", "rounded"}
_PROBABILITIES = {
    "probability",
    "probability_low",
    "probability_high",
    "reliability",
    "unreliability",
    "initial",
}
_NEVER_EMPTY = {"name", "from", "to", "performance", "failure_rate", *_PROBABILITIES}
_ASSERTIONS = {"printed", "at_least", "at_most", "formula"}
_LINK_KEYS = ("from", "to", "component", "directed")
_TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


class ColumnsSection(TableSection):
    columns: dict[str, Any]
    """A key's text names a column; a number stands for itself; lists and tables nest."""
    constants: dict[str, Any] | None = None


class LevelsSection(TableSection):
    demand: Text
    levels: Any
    probability: Text | None = None


class TablesSection(Section):
    components: Items[ColumnsSection] | None = None
    links: Items[ColumnsSection] | None = None
    levels: Items[LevelsSection] | None = None
    claims: Items[ColumnsSection] | None = None


def with_tables(description: Mapping[str, Any], sources: Sources) -> dict[str, Any]:
    spelt = {key: description[key] for key in description if key != "tables"}
    components = spelt["components"] = dict(spelt.get("components") or {})
    with at("tables"):
        tables = read_section(TablesSection, description["tables"])
        own_keys = component_keys()
        for row, record in _records("components", tables.components, ["name", *own_keys], sources):
            _add_component(row, record.pop("name", f"row {row.line}"), record, components)
        for row, record in _records("links", tables.links, [*_LINK_KEYS, *own_keys], sources):
            link = {key: record.pop(key) for key in _LINK_KEYS if key in record}
            if record:
                unnamed = f"{link.get('from')}-{link.get('to')} (row {row.line})"
                _add_component(row, link.setdefault("component", unnamed), record, components)
            _check_row(row, LinkSection, link)
            system = spelt["system"] = dict(spelt.get("system") or {})
            system["links"] = _extended(system.get("links"), link)
        for index, section in enumerate(tables.levels or ()):
            with at("levels", index):
                spelt["demands"] = _with_levels(section, dict(spelt.get("demands") or {}), sources)
        for row, record in _records("claims", tables.claims, list(keys_of(ClaimSection)), sources):
            record.setdefault("id", f"row {row.line}")
            _check_row(row, ClaimSection, record)
            spelt["claims"] = _extended(spelt.get("claims"), record)
    return spelt


def _check_row(row: Row, section: type[Section], record: dict[str, Any], name: str = "") -> None:
    """The one place where a row's values and constants are parsed, so that an error names the row.

    The record stays as it is, and is read again with the rest of the model.
    """
    with row.place():
        if section is ComponentSection:
            read_component(name, record)
        else:
            read_section(section, record)


def _extended(items: Any, item: object) -> list[object]:
    if items is not None and not is_list(items):
        raise InputError("a table adds to a list, and the model file has something else there")
    return [*(items or ()), item]


def _add_component(row: Row, name: Any, record: dict[str, Any], components: dict[str, Any]) -> None:
    if not isinstance(name, str) or name in components:
        row.refuse(f"another component has the name {name!r}")
    _check_row(row, ComponentSection, record, name)
    components[name] = record


def _with_levels(
    section: LevelsSection, demands: dict[str, Any], sources: Sources
) -> dict[str, Any]:
    if section.demand in demands:
        raise InputError(f"another demand has the name {section.demand!r}", "demand")
    templates = {key: getattr(section, key) for key in section.given("levels", "probability")}
    names, shares = list(_columns(templates)), section.probability
    if not names:
        raise InputError("name at least one column", "levels")
    wanted = Columns(
        names, never_empty=names, probabilities=[shares] if shares else [], shares=shares
    )
    rows = read_table(section, wanted, sources).rows
    demand = {
        key: [_filled(template, row, key) for row in rows] for key, template in templates.items()
    }
    return demands | {section.demand: demand}


def _records(
    what: str, sections: list[ColumnsSection] | None, keys: list[str], sources: Sources
) -> Iterator[tuple[Row, dict[str, Any]]]:
    """An empty cell leaves its key out."""
    for index, written in enumerate(sections or ()):
        with at(what, index, "columns"):
            tables = {
                key: lower_keys(getattr(written, key) or {}) for key in ("columns", "constants")
            }
            section = written.replaced(**tables)
            for key in section.columns.keys() - keys:
                raise InputError(unknown("key", key, keys))
            names = list(_columns(section.columns))
            if not names:
                raise InputError("name at least one column")
        wanted = Columns(
            names,
            labels=_columns_of(section, {*_TEXTS, "directed"}),
            never_empty=_columns_of(section, _never_empty(section)),
            probabilities=_columns_of(section, _PROBABILITIES),
            # A claim about a total is a claim like any other.
            may_have_totals=what != "claims",
        )
        for row in read_table(section, wanted, sources).rows:
            name = section.columns.get("name")
            if what == "components" and isinstance(name, str) and not row.text(name):
                row.refuse("is empty", name)
            given = {
                k: t for k, t in section.columns.items() if not isinstance(t, str) or row.text(t)
            }
            record = (section.constants or {}) | {k: _filled(t, row, k) for k, t in given.items()}
            if (asserting := _columns_of(section, _ASSERTIONS)) and not _ASSERTIONS & record.keys():
                row.refuse("is empty, so the row claims nothing", asserting[0])
            yield row, record


def _never_empty(section: ColumnsSection) -> set[str]:
    """A constant stands in for an empty cell, and of two laws a row gives only one."""
    laws = section.columns.keys() & {"reliability", "unreliability", "failure_rate"}
    return _NEVER_EMPTY - set(section.constants or ()) - (laws if len(laws) > 1 else set())


def _columns_of(section: ColumnsSection, keys: set[str]) -> list[str]:
    return list(_columns({key: each for key, each in section.columns.items() if key in keys}))


def _columns(template: Any, depth_left: int = 5) -> Iterator[str]:
    if depth_left == 0:
        raise InputError("is nested too deeply")
    if isinstance(template, Mapping) or is_list(template):
        for each in template.values() if isinstance(template, Mapping) else template:
            yield from _columns(each, depth_left - 1)
    elif isinstance(template, str) and template != "rest":
        yield template


def _filled(template: Any, row: Row, key: str) -> Any:
    if isinstance(template, Mapping):
        return {name: _filled(each, row, key) for name, each in template.items()}
    if is_list(template):
        return [_filled(each, row, key) for each in template]
    if not isinstance(template, str) or template == "rest":
        return template
    text = row.text(template)
    with row.place(template):
        if key == "directed":
            if text.lower() not in _TRUTHS:
                raise InputError(unknown("value", text, _TRUTHS))
            return _TRUTHS[text.lower()]
        if key == "printed" and not isinstance(row.cell(template), str):
            raise InputError("a workbook's number loses its last zeros; type the figure as text")
    if key in _TEXTS:
        return text.lower() if key in _WORDS_OF_THE_FORMAT else text
    if text.lower() in ("rest", "steady", "yes", "no"):
        return text.lower()
    return row.digits(template) if key in ("printed", "time") else row.number(template)
