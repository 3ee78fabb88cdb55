"""The [components] section."""

from collections.abc import Mapping
from typing import Any

from exactrel.errors import InputError, at
from exactrel.formats.function_diagram import read_function_diagram
from exactrel.formats.laws import LawSection, read_law, with_rounding_repaired
from exactrel.formats.schema import (
    ByName,
    Items,
    Number,
    Probability,
    Section,
    Whole,
    read_section,
    some_by_name,
)
from exactrel.formats.times import read_changes
from exactrel.model.component import UNNAMED, Chain, Component, Intervals, Law, Thresholds
from exactrel.numbers.rational import Rational

MAX_COMPONENTS = 1_000_000

Columns = Mapping[str, list[Rational]]


class ThresholdSection(Section):
    threshold: ByName[Number]


class ComponentSection(LawSection):
    links: dict[str, Probability] | None = None
    functions: dict[str, Any] | None = None
    performance: ByName[Items[Number]] | None = None
    threshold: ByName[Number] | None = None
    changes: Items[Any] | None = None
    count: Whole = 1
    cost: Number | None = None
    weight: Number | None = None


def read_components(
    tables: Mapping[str, object], notes: list[str]
) -> tuple[tuple[Component, ...], tuple[str, ...]]:
    """The components in file order, and the names of their performances."""
    if not tables:
        raise InputError("a model needs at least one component")
    components: list[Component] = []
    names: tuple[str, ...] = ()
    for name, table in tables.items():
        with at(name):
            section = read_section(ComponentSection, table)
            if section.rounded is not None:
                section, note = with_rounding_repaired(section)
                notes += [f"the probabilities of {name!r} {note}"] if note else []
            law, columns = _states(section)
            names = names or tuple(columns)
            if set(columns) != set(names):
                raise InputError(
                    f"has {_naming(tuple(columns))}, but {components[0].name!r} has "
                    f"{_naming(names)}; every component needs the same ones",
                    "performance",
                )
            components.append(_component(name, section, law, columns, names))
    if sum(component.count for component in components) > MAX_COMPONENTS:
        raise InputError(f"a model may have at most {MAX_COMPONENTS:,} components, with copies")
    return tuple(components), names


def _component(
    name: str, section: ComponentSection, law: Law, columns: Columns, names: tuple[str, ...]
) -> Component:
    if not 1 <= section.count <= MAX_COMPONENTS:
        raise InputError(f"must be from 1 to {MAX_COMPONENTS:,}", "count")

    def threshold(table: object) -> Thresholds:
        given = read_section(ThresholdSection, table).threshold
        with at("threshold"):
            return some_by_name(given, names)

    return Component(
        name,
        law,
        tuple(zip(*(columns[each] for each in names), strict=True)),
        (None,) * len(names)
        if section.threshold is None
        else threshold({"threshold": section.threshold}),
        section.count,
        section.cost,
        section.weight,
        read_changes(section.changes, threshold),
    )


def _states(section: ComponentSection) -> tuple[Law, Columns]:
    if section.links is not None or section.functions is not None:
        for key in section.given(*LawSection.model_fields, "performance"):
            raise InputError("the function diagram gives this; leave it out", key)
        return read_function_diagram(section.links or {}, section.functions or {})
    law = read_law(section)
    if isinstance(law, Chain | Intervals):
        size = len(law.rates if isinstance(law, Chain) else law.low)
    else:
        size = len(law.probabilities)
    given = list(range(size)) if section.performance is None else section.performance
    columns = given if isinstance(given, dict) else {"": list(given)}
    if isinstance(given, dict) and (not given or "" in given):
        raise InputError("each performance in a table needs a name", "performance")
    for name, column in columns.items():
        if len(column) != size:
            raise InputError(
                f"has {len(column)} entries for {size} states; give one a state",
                "performance",
                *filter(None, [name]),
            )
    return law, columns


def _naming(names: tuple[str, ...]) -> str:
    if names == UNNAMED:
        return "one performance with no name"
    return f"the performances {', '.join(map(repr, names))}"
