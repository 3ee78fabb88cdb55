"""Components: a law, and a performance in each state."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..expressions import Scope
from ..kernel import Performance
from ..reading import Refusal, Table, only_key, read_keys, read_names, read_table, require, row_text
from .function_diagrams import read_function_diagram
from .laws import (
    Law,
    read_intervals,
    read_probability,
    read_rates,
    read_two_states,
)
from .lifetimes import read_exponential, read_tested, read_weibull
from .times import Moment, Schedule, read_schedule

LAWS = {
    "probability": (read_probability, ["rounded"]),
    "reliability": (read_two_states, []),
    "unreliability": (read_two_states, []),
    "probability_low": (read_intervals, ["probability_high"]),
    "rates": (read_rates, ["initial"]),
    "failure_rate": (read_exponential, ["repair_rate", "initial"]),
    "weibull": (read_weibull, []),
    "tested": (read_tested, []),
}
"""For the key that names each law, its reader and its further keys."""

UNNAMED = ("",)
"""The names of the performances, where there is only one and it has no name."""

RESOURCES: tuple[str, ...] = ("cost", "weight")
LABELS = ("description", "unit", "source")

Outputs = tuple[Performance, ...]
"""What one copy of a component contributes in each state."""


@dataclass(frozen=True, eq=False)
class Component:
    name: str
    law: Law
    performances: Outputs
    outputs: Schedule[Outputs]
    """The performances, with 0 for each that is below its threshold."""
    count: int
    resources: dict[str, Fraction]
    """Its cost and its weight, where they are given."""

    def outputs_at(self, moment: Moment, from_state: int) -> Outputs:
        outputs = list(self.outputs.at(moment))
        for state, performance in enumerate(outputs[:from_state]):
            outputs[state] = (Fraction(0),) * len(performance)
        return tuple(outputs)

    def describe(self) -> list[str]:
        heading = f"component {self.name!r} x {self.count}: {self.law.describe()}"
        for resource, amount in self.resources.items():
            heading += f"; {resource} {row_text([amount])}"
        return [heading, *self.outputs.lines(self.describe_outputs)]

    def describe_outputs(self, outputs: Outputs) -> str:
        if outputs == self.performances:
            return f"  performance {row_text(outputs)}"
        return f"  performance after its threshold {row_text(outputs)}"


def two_state_component(name: str, law: Law) -> Component:
    outputs: Outputs = ((Fraction(0),), (Fraction(1),))
    return Component(name, law, outputs, Schedule(outputs), 1, {})


class Inventory:
    """The components of a model, and the position of each copy."""

    def __init__(self, components: Sequence[Component], names: tuple[str, ...] = UNNAMED) -> None:
        self.components = components
        self.names = names
        self.copies: list[Component] = []
        self.labels: list[str] = []
        self.positions: dict[str, list[int]] = {}
        for component in components:
            for copy in range(1, component.count + 1):
                self.positions.setdefault(component.name, []).append(len(self.copies))
                self.labels.append(component.name + (f"#{copy}" if component.count > 1 else ""))
                self.copies.append(component)
        self.state_counts = [copy.law.state_count for copy in self.copies]

    def describe(self) -> list[str]:
        lines = [] if self.names == UNNAMED else [f"performances are listed as {list(self.names)}"]
        for component in self.components:
            lines += component.describe()
        return lines

    def positions_of(self, name: Any) -> list[int]:
        is_known = type(name) in (str, int) and str(name) in self.positions
        require(is_known, f"there is no component {name!r}")
        return self.positions[str(name)]

    def named(self, name: Any) -> Component:
        return self.copies[self.positions_of(name)[0]]


def read_amounts(value: Any, names: Sequence[str], what: str, scope: Scope) -> dict[int, Fraction]:
    """Amounts for some of the performances, each under the index of its name."""
    if not isinstance(value, dict):
        require(len(names) == 1, f"{what} must be a table by the names of the performances")
        return {0: scope.rational(value, what)}
    require(value, f"{what} is empty")
    amounts = {}
    for name, amount in value.items():
        require(name in names, f"{what}: there is no performance {name!r}")
        amounts[names.index(name)] = scope.rational(amount, what)
    return amounts


def read_performance(value: Any, names: Sequence[str], what: str, scope: Scope) -> Performance:
    amounts = read_amounts(value, names, what, scope)
    for index, name in enumerate(names):
        require(index in amounts, f"{what}: {name!r} is missing")
    return tuple(amounts[index] for index in range(len(names)))


def read_states(keys: Table, scope: Scope) -> tuple[Law, dict[str, list[Fraction]]]:
    """The law, and under the name of each performance its amount in each state."""
    common = ["threshold", "changes", "count", *RESOURCES, *LABELS]
    if "links" in keys:
        read_table(keys, "a function diagram", ["links", "functions"], common)
        return read_function_diagram(keys, scope)
    key = only_key(keys, LAWS, "the law")
    read_law, further_keys = LAWS[key]
    read_table(keys, f"beside {key!r}", [key], [*further_keys, "performance", *common])
    law = read_law(keys, scope)

    given = keys.get("performance", list(range(law.state_count)))
    columns = given if isinstance(given, dict) else {"": given}
    require(columns, "performance is empty")
    size = law.state_count
    return law, {name: scope.rationals(columns[name], "performance", size) for name in columns}


def read_component(
    name: str, keys: Table, names: tuple[str, ...], scope: Scope
) -> tuple[Component, tuple[str, ...]]:
    """The component, and the names of its performances. They must be `names`, if it has any."""
    law, columns = read_states(keys, scope)
    names = names or tuple(columns)
    require(set(columns) == set(names), f"its performances are {list(columns)}, not {list(names)}")

    def above(thresholds: dict[int, Fraction]) -> Outputs:
        outputs = []
        for state in range(law.state_count):
            amounts = [columns[each][state] for each in names]
            for index, threshold in thresholds.items():
                if amounts[index] < threshold:
                    amounts[index] = Fraction(0)
            outputs.append(tuple(amounts))
        return tuple(outputs)

    def read_threshold(table: Table) -> Outputs:
        threshold = read_table(table, "a change", ["threshold"])["threshold"]
        return above(read_amounts(threshold, names, "threshold", scope))

    first = read_threshold({"threshold": keys["threshold"]}) if "threshold" in keys else above({})
    outputs = read_schedule(first, keys.get("changes", []), read_threshold, scope)
    count = scope.whole(keys.get("count", 1), "count", 1, 10**6)
    resources = {key: scope.rational(keys[key], key) for key in RESOURCES if key in keys}
    return Component(name, law, above({}), outputs, count, resources), names


def read_components(value: Any, scope: Scope) -> Inventory:
    components = []
    names: tuple[str, ...] = ()
    for name, given in read_names(value, "components").items():
        try:
            component, names = read_component(name, read_keys(given, "it"), names, scope)
        except Refusal as refusal:
            raise Refusal(f"component {name!r}: {refusal}") from None
        components.append(component)
    require(components, "the model has no components")
    return Inventory(components, names)
