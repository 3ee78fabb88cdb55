"""The keys that say what a quantity is about, in a claim or on the command line."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any

from exactrel.components.component import Component, copies_of
from exactrel.components.parts import check_states
from exactrel.elements.performance import UNNAMED, all_by_name
from exactrel.elements.time import read_time
from exactrel.errors import InputError, at, unknown
from exactrel.model.claim import Question
from exactrel.model.model import Model, find_component, find_demand
from exactrel.quantities.quantity import Quantity
from exactrel.quantities.registry import QUANTITIES
from exactrel.reading.fields import (
    ByName,
    Items,
    Name,
    Number,
    Text,
    Whole,
    field_reader,
    is_list,
    one_of,
)
from exactrel.reading.sections import Section, keys_of, lower_keys, read_section


class RuleSection(Section):
    curve: Text
    alignment: Whole
    designs: Whole


class UnitsSection(Section):
    units: Items[dict[str, Whole]]


class QuestionSection(Section):
    quantity: Text = "reliability"
    time: Annotated[Any, field_reader(read_time)] = None
    demand: Name | None = None
    name: Text | None = None
    component: Name | None = None
    performance: ByName[Number] | None = None
    states: Items[Whole] | None = None
    events: Items[Name] | None = None
    state: Whole | None = None
    series: Annotated[str, one_of("upper", "lower", "second_lower")] | None = None
    terms: Whole | None = None
    term: Whole | None = None
    units: Any = None
    criterion: Text | None = None
    rule: RuleSection | None = None
    approximation: Text | None = None


def quantity_in(table: Mapping[str, Any]) -> Quantity:
    name = lower_keys(table).get("quantity")
    with at("quantity"):
        return QUANTITIES.find("reliability" if name is None else name)


def question_keys(quantity: Quantity) -> tuple[str, ...]:
    return keys_of(QuestionSection) + (keys_of(quantity.own_keys) if quantity.own_keys else ())


def read_question(given: Mapping[str, Any], model: Model) -> Question:
    """In the scope of the model's parameters."""
    quantity, table = quantity_in(given), lower_keys(given)
    own = None
    if quantity.own_keys is not None:
        keys = table.keys() & set(keys_of(quantity.own_keys))
        own = read_section(quantity.own_keys, {key: table.pop(key) for key in keys})
    section = read_section(QuestionSection, table)
    _check_keys(section, quantity)
    rule = section.rule
    question = Question(
        quantity.name,
        time=None if quantity.is_timeless else section.time,
        state=section.state,
        criterion=section.criterion and section.criterion.lower(),
        rule=None if rule is None else (rule.curve.lower(), rule.alignment, rule.designs),
        series=section.series,
        terms=section.terms or 0,
        term=section.term or 0,
        approximation=section.approximation and section.approximation.lower(),
        own=own,
    )
    return _resolved(question, section, quantity, model)


def _check_keys(section: QuestionSection, quantity: Quantity) -> None:
    if section.events is not None and section.states is not None:
        raise InputError("give only one of 'states' and 'events'")
    given = {
        "states" if key == "events" else key: key
        for key in section.given(*keys_of(QuestionSection))
    }
    for key, written in given.items():
        if key not in ("quantity", "time", *quantity.needs, *quantity.takes):
            raise InputError(f"has no meaning for the quantity {quantity.name!r}", written)
    if quantity.is_timeless and section.time not in (None, "steady"):
        raise InputError(f"has no meaning for the quantity {quantity.name!r}", "time")
    for key in quantity.needs:
        if key != "demand" and key not in given:
            raise InputError(f"the quantity {quantity.name!r} needs the key {key!r}")


def _resolved(
    question: Question, section: QuestionSection, quantity: Quantity, model: Model
) -> Question:
    if section.demand is not None or "demand" in quantity.needs:
        question = replace(question, demand=find_demand(model, section.demand).name)
    if section.units is not None:
        from exactrel.formats.designs import read_units

        is_one = not is_list(section.units)
        listed = {"units": [section.units] if is_one else section.units}
        tables = read_section(UnitsSection, listed).units
        with at("units"):
            if section.component is not None:
                raise InputError("give only one of 'units' and 'component'")
            question = replace(question, units=read_units(tables[0] if is_one else tables, model))
    subjects = model.events.components
    if section.component is not None:
        named = model if section.component in model.parts.by_name else model.events
        with at("component"):
            subjects = (
                replace(named.components[find_component(named, section.component)], count=1),
            )
        question = replace(question, component=section.component)
    if "name" in quantity.takes:
        with at("name"):
            question = replace(question, axis=_axis(section.name, model.performance_names))
    if section.performance is not None:
        with at("performance"):
            performance = all_by_name(section.performance, model.performance_names)
        question = replace(question, performance=performance)
    if section.events is not None:
        with at("events"):
            return replace(question, states=states_of_events(section.events, subjects))
    if section.states is not None:
        with at("states"):
            check_states(section.states, copies_of(subjects))
        return replace(question, states=tuple(section.states))
    return question


def states_of_events(events: Sequence[str], components: Sequence[Component]) -> tuple[int, ...]:
    """Those named are in state 0, and all others at their best."""
    best = {name: len(each.performance) - 1 for each in components for name in each.copy_names}
    for name in events:
        if name not in best:
            raise InputError(unknown("event", name, best))
    if len(set(events)) < len(events):
        raise InputError("an event is named twice")
    return tuple((best | dict.fromkeys(events, 0)).values())


def _axis(name: str | None, names: tuple[str, ...]) -> int:
    if name is None:
        if len(names) > 1:
            raise InputError(f"say which performance is meant: {', '.join(map(repr, names))}")
        return 0
    if name not in names:
        raise InputError(unknown("performance", name, () if names == UNNAMED else names))
    return names.index(name)
