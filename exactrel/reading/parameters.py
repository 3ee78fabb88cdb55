"""The [parameters] section."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import Annotated

from exactrel.errors import InputError, at, quoted, unknown
from exactrel.numbers.expressions.parser import NAME
from exactrel.numbers.expressions.text import real_text
from exactrel.numbers.expressions.tree import Expression, Real, named, names_in
from exactrel.reading.fields import field_reader
from exactrel.reading.labels import Label, LabelSection, label_in
from exactrel.reading.reals import read_real, unbound
from exactrel.reading.scope import Scope, within
from exactrel.reading.sections import read_section


class ParameterSection(LabelSection):
    """A parameter that is written as a table, so that it can carry a label."""

    value: Annotated[object, field_reader(lambda given: given)]


@dataclass(frozen=True)
class Parameter:
    written: Real
    value: Real
    text: str | None = None
    """As it was typed, if it was."""
    is_set: bool = False
    """Whether it replaces what the model says."""
    label: Label = field(default_factory=dict)

    @property
    def expression(self) -> str:
        return self.text or real_text(self.written)

    @property
    def needs(self) -> set[str]:
        return names_in([self.written])


def check_parameter_name(name: object) -> None:
    if not isinstance(name, str) or not re.fullmatch(NAME, name):
        cause = "a parameter's name is letters, digits and _, and does not start with a digit"
        raise InputError(cause, "parameters", str(name))
    if name.lower() in ("rest", "steady"):
        raise InputError(f"{quoted(name)} is a word of the format", "parameters", name)


def read_parameters(
    given: Mapping[str, object], settings: Mapping[str, object]
) -> dict[str, Parameter]:
    """Each may use any other, whatever their order. `settings` replace some."""
    for name in settings:
        if name not in given:
            raise InputError(unknown("parameter", str(name), given), "set")
    chosen, written = {name: _value(name, it) for name, it in given.items()} | {**settings}, {}
    for name, each in chosen.items():
        with at("set" if name in settings else "parameters", name):
            written[name] = unbound(each)
    # A file may declare a parameter and give it no value. It is then a symbol.
    values: dict[str, Real] = {
        name: it for name, it in written.items() if chosen[name] is named(name)
    }
    with within(Scope(values)):
        for name in _in_order({n: it for n, it in written.items() if n not in values}):
            with at("set" if name in settings else "parameters", name):
                values[name] = read_real(chosen[name])
    return {
        name: Parameter(
            written[name],
            values[name],
            each if isinstance(each, str) else None,
            name in settings,
            label_in(given[name]),
        )
        for name, each in chosen.items()
    }


def _value(name: str, given: object) -> object:
    if not isinstance(given, Mapping):
        return given
    with at("parameters", name):
        return read_section(ParameterSection, given).value


def unused_parameters(parameters: Mapping[str, Parameter], used: set[str]) -> list[str]:
    reached = list(used)
    seen = set(used)
    for name in reached:
        new = (parameters[name].needs & parameters.keys()) - seen
        reached += new
        seen |= new
    return [name for name in parameters if name not in seen]


def _in_order(written: Mapping[str, Real]) -> list[str]:
    needs = {
        name: sorted(each.names & written.keys()) if isinstance(each, Expression) else []
        for name, each in written.items()
    }
    try:
        return list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        cycle = error.args[1][::-1]
        shown = " -> ".join(cycle if len(cycle) <= 8 else [*cycle[:7], "...", cycle[-1]])
        raise InputError(
            f"depends on itself, in a cycle: {shown}", "parameters", cycle[0]
        ) from None
