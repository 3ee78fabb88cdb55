"""The [components] section."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from exactrel.components.component import Component
from exactrel.components.parts import Parts
from exactrel.elements.performance import UNNAMED, Thresholds, some_by_name
from exactrel.elements.time import read_changes
from exactrel.errors import InputError, at
from exactrel.laws.law import LawKeys
from exactrel.laws.registry import LAWS
from exactrel.numbers.rational import Rational, describe, looks_like_number
from exactrel.reading.fields import ByName, Items, Number, Whole
from exactrel.reading.labels import LabelSection
from exactrel.reading.scope import note
from exactrel.reading.sections import Section, Table, keys_of, known_keys, lower_keys, read_section

MAX_COMPONENTS = 1_000_000

Named = tuple[Component, tuple[str, ...]]
"""With the names of its performances."""


class ThresholdSection(Section):
    threshold: ByName[Number]


class ComponentSection(LabelSection):
    """The keys that a component has beside those of its law."""

    performance: ByName[Items[Number]] | None = None
    threshold: ByName[Number] | None = None
    changes: Items[Any] | None = None
    count: Whole = 1
    cost: Number | None = None
    weight: Number | None = None


def component_keys() -> list[str]:
    of_laws = (key for law in LAWS for key in keys_of(law))
    return list(dict.fromkeys([*of_laws, *keys_of(ComponentSection)]))


def read_component(name: str, given: object) -> Named:
    with at(name):
        if not isinstance(given, Mapping):
            raise InputError(f"expected a table, found {describe(given)}")
        table = {key: value for key, value in lower_keys(given).items() if value is not None}
        own = {key: table.pop(key) for key in keys_of(ComponentSection) if key in table}
        keys = read_section(_law_of(table), table)
        section, law = read_section(ComponentSection, own), keys.law(name)
        columns = keys.performance()
        if columns is None:
            columns = _columns(section, law.states)
        elif section.performance is not None:
            raise InputError(
                f"the {keys.name.replace('-', ' ')} gives this; leave it out", "performance"
            )
        # A sweep may leave a component out, but a plain 0 is more likely a slip.
        is_swept = isinstance(own.get("count"), str) and not looks_like_number(own["count"])
        if section.count > MAX_COMPONENTS or not (section.count or is_swept):
            raise InputError(f"must be from 1 to {MAX_COMPONENTS:,}", "count")
        names = tuple(columns)

        def threshold(table: object) -> Thresholds:
            least = read_section(ThresholdSection, table).threshold
            with at("threshold"):
                return some_by_name(least, names)

        has_threshold = section.threshold is not None
        return Component(
            name,
            law,
            tuple(zip(*columns.values(), strict=True)),
            threshold({"threshold": section.threshold}) if has_threshold else (None,) * len(names),
            section.count,
            section.cost,
            section.weight,
            read_changes(section.changes, threshold),
        ), names


def check_components(found: Sequence[Named]) -> Parts:
    """All get their performances in the order of the first."""
    for name in (component.name for component, _ in found if not component.count):
        note(f"{name!r} has the count 0, and is left out")
    found = [each for each in found if each[0].count]
    if not found:
        raise InputError("a model needs at least one component")
    first, names = found[0]
    components = []
    for component, own in found:
        if set(own) != set(names):
            raise InputError(
                f"has {_naming(own)}, but {first.name!r} has {_naming(names)}; "
                "every component needs the same ones",
                component.name,
                "performance",
            )
        components.append(component if own == names else _reordered(component, own, names))
    if sum(component.count for component in components) > MAX_COMPONENTS:
        raise InputError(f"a model may have at most {MAX_COMPONENTS:,} components, with copies")
    return Parts(tuple(components), names)


def _law_of(table: Table) -> type[LawKeys]:
    for law in LAWS:
        if not table.keys().isdisjoint(law.selectors) and table.keys() <= set(keys_of(law)):
            return law
    known_keys(table, component_keys())
    chosen = {key: law for law in LAWS for key in law.selectors if key in table}
    if not chosen:
        choices = ", ".join(repr(key) for law in LAWS for key in law.selectors)
        raise InputError(f"give one of {choices}")
    key, law = next(iter(chosen.items()))
    stray = next(each for each in table if each not in keys_of(law))
    if stray in chosen:
        raise InputError(f"give only one of {key!r} and {stray!r}")
    homes = " or ".join(repr(each.selectors[0]) for each in LAWS if stray in keys_of(each))
    raise InputError(f"has a meaning only beside {homes}", stray)


def _columns(section: ComponentSection, size: int) -> Mapping[str, list[Rational]]:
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
    return columns


def _reordered(component: Component, own: tuple[str, ...], names: tuple[str, ...]) -> Component:
    def ordered(row: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple(row[own.index(name)] for name in names)

    return replace(
        component,
        performance=tuple(map(ordered, component.performance)),
        threshold=ordered(component.threshold),
        changes=tuple((time, ordered(threshold)) for time, threshold in component.changes),
    )


def _naming(names: tuple[str, ...]) -> str:
    if names == UNNAMED:
        return "one performance with no name"
    return f"the performances {', '.join(map(repr, names))}"
