"""A dynamic fault tree as it is stated, and what makes one valid."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import combinations
from typing import NamedTuple

from exactrel.errors import InputError, unknown
from exactrel.numbers.expressions.tree import Real

STATIC = ("and", "or", "atleast")
RESTRICTIONS = ("seq", "mutex")
WITHOUT_OUTPUT = (*RESTRICTIONS, "fdep")
TYPES = (*STATIC, "pand", "por", "spare", *WITHOUT_OUTPUT)


class Event(NamedTuple):
    rate: Real = 0
    """Of each phase."""
    dormancy: Real = 1
    phases: int = 1
    down: Real = 0
    """The probability that it fails at the start."""


class DynamicGate(NamedTuple):
    type: str
    inputs: tuple[str, ...]
    """Those of an `fdep` are its trigger and then its dependent events."""
    k: int = 0
    probability: Real = 1


@dataclass(frozen=True, eq=False)
class DynamicTree:
    events: Mapping[str, Event]
    gates: Mapping[str, DynamicGate]
    outputs: tuple[str, ...]
    """The events and gates whose failure is asked about. They are in use from the start."""
    in_use: tuple[str, ...] = ()
    """Others that are."""

    def gates_of(self, *types: str) -> dict[str, DynamicGate]:
        return {name: gate for name, gate in self.gates.items() if gate.type in types}

    @cached_property
    def spare_inputs(self) -> list[str]:
        inputs = (name for gate in self.gates_of("spare").values() for name in gate.inputs)
        return list(dict.fromkeys(inputs))

    @cached_property
    def awake(self) -> set[str]:
        """What is connected with an output, other than through the inputs of a spare gate."""
        return self._connected([*self.outputs, *self.in_use])

    @cached_property
    def wakes_with(self) -> dict[str, str]:
        """For each element that starts dormant, the input of a spare gate whose use wakes it."""
        owners: dict[str, str] = {}
        for unit in self.spare_inputs:
            if unit in self.awake:
                continue
            module = self._connected([unit]) - self.awake
            # Events first, since one of them is the best to name.
            for name in sorted(module, key=lambda each: (each in self.gates, each)):
                if owners.setdefault(name, unit) != unit:
                    raise InputError(_overlap(owners[name], unit, name), "gates", self._user(unit))
        return owners

    def check_spares(self) -> None:
        spares = self.gates_of("spare")
        first_of: dict[str, str] = {}
        for name, gate in spares.items():
            other = first_of.setdefault(gate.inputs[0], name)
            if other != name:
                cause = (
                    f"{gate.inputs[0]!r} is the first input of {other!r} too; only one can use it"
                )
                raise InputError(cause, "gates", name)
        is_shared = sum(len(gate.inputs) for gate in spares.values()) > len(self.spare_inputs)
        # Units that are awake may overlap, unless one failure could then start a race for a spare.
        awake = [unit for unit in self.spare_inputs if unit not in self.wakes_with]
        without_spares = {n: gate for n, gate in self.gates.items() if n not in spares}
        for one, other in combinations(awake if is_shared else (), 2):
            if both := below(without_spares, [one]) & below(without_spares, [other]):
                raise InputError(_overlap(one, other, min(both)), "gates", self._user(other))

    def _user(self, unit: str) -> str:
        return next(name for name, gate in self.gates_of("spare").items() if unit in gate.inputs)

    @cached_property
    def _neighbours(self) -> dict[str, list[str]]:
        neighbours: dict[str, list[str]] = {}
        spares = self.gates_of("spare")
        for name, gate in self.gates_of(*STATIC, "pand", "por").items():
            for each in gate.inputs:
                neighbours.setdefault(name, []).append(each)
                if each not in spares:
                    neighbours.setdefault(each, []).append(name)
        return neighbours

    def _connected(self, starts: Iterable[str]) -> set[str]:
        found, waiting = set[str](), list(starts)
        while waiting:
            if (name := waiting.pop()) not in found:
                found.add(name)
                waiting += self._neighbours.get(name, ())
        return found


def _overlap(one: str, other: str, shared: str) -> str:
    return (
        f"{one!r} and {other!r} are inputs of spare gates, and {shared!r} belongs to both; "
        "keep them apart, and state a common failure with an fdep"
    )


def below(gates: Mapping[str, DynamicGate], starts: Iterable[str]) -> set[str]:
    """These, their inputs, and so on down."""
    found, waiting = set[str](), list(starts)
    while waiting:
        if (name := waiting.pop()) not in found:
            found.add(name)
            waiting += gates[name].inputs if name in gates else ()
    return found


def inputs_first(gates: Mapping[str, DynamicGate]) -> list[str]:
    """The gates, each after those among its inputs."""
    try:
        order = list(
            TopologicalSorter({n: gate.inputs for n, gate in gates.items()}).static_order()
        )
    except CycleError as error:
        through, name = error.args[1][:2]
        raise InputError(f"it depends on itself, through {through!r}", "gates", name) from None
    return [name for name in order if name in gates]


def check_gates(events: Iterable[str], gates: Mapping[str, DynamicGate]) -> None:
    known = dict.fromkeys([*events, *gates])
    for name, gate in gates.items():
        if cause := _fault_of(gate, known, gates):
            raise InputError(cause, "gates", name)
    inputs_first(gates)


def _fault_of(
    gate: DynamicGate, known: Mapping[str, None], gates: Mapping[str, DynamicGate]
) -> str | None:
    for each in gate.inputs:
        if each not in known:
            return unknown("input", each, known)
        if each in gates and gates[each].type in WITHOUT_OUTPUT:
            return f"{each!r} never fails itself, so it cannot be an input here"
    least = 2 if gate.type in WITHOUT_OUTPUT else 1
    if len(gate.inputs) < least:
        return f"it needs at least {('one input that can fail', 'two inputs')[least - 1]}"
    if gate.type not in STATIC and len(set(gate.inputs)) < len(gate.inputs):
        return "it has the same input twice"
    if gate.type == "atleast" and not 1 <= gate.k <= len(gate.inputs):
        return f"the number of inputs that must fail has to be from 1 to {len(gate.inputs)}"
    if gate.type == "fdep" and (inner := [each for each in gate.inputs[1:] if each in gates]):
        return f"only basic events can be dependent, and {inner[0]!r} is a gate"
    return None
