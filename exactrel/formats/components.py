"""The [components] section."""

from collections.abc import Mapping
from typing import Any

from exactrel.errors import InputError, at
from exactrel.formats.distributions import Share, complete
from exactrel.formats.function_diagram import read_function_diagram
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
from exactrel.model.component import UNNAMED, Component, Fixed, Law
from exactrel.numbers.rational import Rational

MAX_COMPONENTS = 1_000_000

_LAWS = ("probability", "reliability", "unreliability")

Columns = Mapping[str, list[Rational]]


class ComponentSection(Section):
    probability: Items[Share] | None = None
    reliability: Probability | None = None
    unreliability: Probability | None = None
    links: dict[str, Probability] | None = None
    functions: dict[str, Any] | None = None
    performance: ByName[Items[Number]] | None = None
    threshold: ByName[Number] | None = None
    count: Whole = 1
    cost: Number | None = None
    weight: Number | None = None


def read_components(tables: Mapping[str, object]) -> tuple[tuple[Component, ...], tuple[str, ...]]:
    """The components in file order, and the names of their performances."""
    if not tables:
        raise InputError("a model needs at least one component")
    components: list[Component] = []
    names: tuple[str, ...] = ()
    for name, table in tables.items():
        with at(name):
            section = read_section(ComponentSection, table)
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
    with at("threshold"):
        threshold = some_by_name(section.threshold, names)
    performance = tuple(zip(*(columns[each] for each in names), strict=True))
    return Component(name, law, performance, threshold, section.count, section.cost, section.weight)


def _states(section: ComponentSection) -> tuple[Law, Columns]:
    if section.links is not None or section.functions is not None:
        for key in section.given(*_LAWS, "performance"):
            raise InputError("the function diagram gives this; leave it out", key)
        return read_function_diagram(section.links or {}, section.functions or {})
    law = _law(section)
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


def _law(section: ComponentSection) -> Fixed:
    with at(section.exactly_one(*_LAWS)):
        if section.reliability is not None:
            return Fixed(complete(["rest", section.reliability]))
        if section.unreliability is not None:
            return Fixed(complete([section.unreliability, "rest"]))
        return Fixed(complete(section.probability or []))


def _naming(names: tuple[str, ...]) -> str:
    if names == UNNAMED:
        return "one performance with no name"
    return f"the performances {', '.join(map(repr, names))}"
