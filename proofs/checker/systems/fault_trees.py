"""Fault trees: the performance is 1 while the top event has not occurred."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from ..expressions import Scope
from ..kernel import Sweep
from ..parts.components import UNNAMED, Inventory
from ..reading import (
    Refusal,
    Rejection,
    Table,
    confirm,
    only_key,
    read_keys,
    read_list,
    read_name,
    read_names,
    read_table,
    require,
)
from .diagrams import Diagrams, Node
from .system import Request, System


@dataclass(frozen=True, eq=False)
class Gate:
    """It has occurred if the number of its inputs that have occurred is one of the counts."""

    counts: range
    inputs: Sequence["Event"]


Event = int | Gate
"""A whole number stands for the event that the component at that position is in state 0."""


def gate_of(connective: str, inputs: Sequence[Event]) -> Gate:
    size = len(inputs)
    counts = {
        "and": range(size, size + 1),
        "or": range(1, size + 1),
        "nand": range(size),
        "nor": range(1),
        "not": range(1),
        "xor": range(1, size + 1, 2),  # an odd number have occurred
        "iff": range(size, -1, -2),  # an even number have not
    }
    return Gate(counts[connective], inputs)


class FaultTree(System):
    top_state = 1

    def __init__(
        self, inventory: Inventory, gates: Mapping[str, Event], name: str, lines: list[str]
    ) -> None:
        super().__init__(inventory)
        self.names = UNNAMED
        self.gates = gates
        self.tops = [name]
        self.top = gates[name]
        self.lines += lines
        self.lines.append(f"system: 1 unless the top event {name!r} has occurred, else 0")
        self.events: dict[Event, None] = {}
        self.collect(self.top)
        used_gates = [event for event in self.events if isinstance(event, Gate)]
        self.is_monotone = all(is_never_undone(gate) for gate in used_gates)

    def under(self, name: str) -> "FaultTree":
        """The same tree with another of its gates as the top event."""
        require(name in self.gates, f"there is no gate {name!r}")
        return FaultTree(self.inventory, self.gates, name, [])

    def collect(self, event: Event) -> None:
        """Lists the events under this one, depth first."""
        if event not in self.events:
            self.events[event] = None
            if isinstance(event, Gate):
                for each in event.inputs:
                    self.collect(each)

    def natural_order(self) -> list[int]:
        return [event for event in self.events if isinstance(event, int)]

    def sweep(self, request: Request) -> Sweep:
        diagrams = Diagrams(request.order)

        @cache
        def has_occurred(event: Event) -> Node:
            if isinstance(event, int):
                return diagrams.test(event, [True, False])
            return diagrams.count_in(event.counts, [has_occurred(each) for each in event.inputs])

        return diagrams.sweep_from(diagrams.negation(has_occurred(self.top)))


class Forest(FaultTree):
    """Several top events, of which each demand names one."""

    def __init__(
        self, inventory: Inventory, gates: Mapping[str, Event], tops: list[str], lines: list[str]
    ) -> None:
        super().__init__(inventory, gates, tops[0], [])
        self.tops = tops
        self.lines = [*lines, "system: 1 unless the top event of the demand has occurred, else 0"]

    def default_demands(self) -> dict[str, dict[str, int | str]]:
        return {name: {"top": name} for name in self.tops}

    def sweep(self, request: Request) -> Sweep:
        raise Refusal("it is not said which top event is meant")


def is_never_undone(gate: Gate) -> bool:
    """Whether a gate that has occurred stays so when one more input occurs."""
    return all(count + 1 in gate.counts for count in gate.counts if count < len(gate.inputs))


def tree_of(
    inventory: Inventory, gates: Mapping[str, Event], tops: list[str], lines: list[str]
) -> FaultTree:
    if len(tops) == 1:
        return FaultTree(inventory, gates, tops[0], lines)
    return Forest(inventory, gates, tops, lines)


def with_chosen_top(system: System | None, name: str) -> FaultTree:
    """A certificate may choose among the model's top events, and no other gate."""
    if not isinstance(system, FaultTree):
        raise Rejection("'top' goes with a fault tree")
    confirm(name in system.tops, f"the top event must be one of {system.tops}")
    if len(system.tops) == 1:
        return system
    note = f"NOTE: the certificate chose {name!r} among the top events {system.tops}"
    return FaultTree(system.inventory, system.gates, name, [*system.lines[:-1], note])


class GateReader:
    """Reads the gates of a tree that is written in TOML or JSON."""

    def __init__(self, formulas: Table, inventory: Inventory, scope: Scope) -> None:
        self.formulas = formulas
        self.inventory = inventory
        self.scope = scope
        self.gates: dict[str, Event] = {}
        self.begun: set[str] = set()
        self.used: set[str] = set()
        self.lines: list[str] = []

    def named(self, name: str) -> Sequence[Event]:
        """A gate, or all the copies of a component."""
        if name not in self.formulas:
            return self.inventory.positions_of(name)
        require(name not in self.inventory.positions, f"{name!r} is a gate and a component")
        if name not in self.gates:
            require(name not in self.begun, f"the gate {name!r} is in a cycle")
            self.begun.add(name)
            events, words = self.formula(self.formulas[name])
            require(len(events) == 1, f"the gate {name!r} does not say how the copies combine")
            self.gates[name] = events[0]
            self.lines.append(f"gate {name!r} = {words}")
        return [self.gates[name]]

    def formula(self, value: Any) -> tuple[Sequence[Event], str]:
        """Its events, and the same in words."""
        if isinstance(value, bool):
            return [gate_of("and" if value else "or", [])], str(value).lower()
        if not isinstance(value, dict):
            name = read_name(value, "an input of a gate")
            self.used.add(name)
            return self.named(name), repr(name)
        keys = read_keys(value, "a gate")
        connective = only_key(keys, ["and", "or", "not", "xor", "atleast"], "a gate")
        read_table(keys, "a gate", ["atleast", "of"] if connective == "atleast" else [connective])
        entries = keys["of"] if connective == "atleast" else keys[connective]
        if connective == "not" and not isinstance(entries, list):
            entries = [entries]
        inputs: list[Event] = []
        texts = []
        for entry in read_list(entries, "the inputs of a gate"):
            events, text = self.formula(entry)
            inputs += events
            texts.append(text)
        words = ", ".join(texts)
        if connective == "atleast":
            least = self.scope.whole(keys["atleast"], "atleast")
            return [Gate(range(least, len(inputs) + 1), inputs)], f"atleast({least}, {words})"
        require(connective != "not" or len(inputs) == 1, "'not' takes one input")
        return [gate_of(connective, inputs)], f"{connective}({words})"


def read_fault_tree(keys: Table, inventory: Inventory, scope: Scope) -> System:
    read_table(keys, "system", ["kind", "gates"], ["top"])
    require(set(inventory.state_counts) == {2}, "the components of a fault tree have two states")
    reader = GateReader(read_names(keys["gates"], "gates"), inventory, scope)
    for name in reader.formulas:
        reader.named(name)
    remark = "in a gate, a component's name stands for each of its copies being in state 0"
    lines = [remark, *reader.lines]
    tops = [name for name in reader.formulas if name not in reader.used]
    if keys.get("top", "*") != "*":
        tops = [read_name(keys["top"], "the top event")]
    require(tops and tops[0] in reader.gates, "there is no such top gate")
    return tree_of(inventory, reader.gates, tops, lines)
