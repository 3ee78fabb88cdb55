"""Splits a dynamic fault tree into static gates and the independent modules that need a chain."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter

from exactrel.dependence.dynamic.tree import STATIC, DynamicGate, below, inputs_first

Gates = dict[str, DynamicGate]


@dataclass
class Module:
    names: set[str]
    """Of its events and gates."""
    outputs: list[str] = field(default_factory=list)


class Split:
    """`gates` are all of them, and `static` those under `top` that are in no module. A dependency
    outside the modules has become gates, and a probabilistic one an event in `tosses` too."""

    def __init__(
        self, events: Collection[str], gates: Gates, top: str, phased: Iterable[str]
    ) -> None:
        self._taken = {*events, *gates}
        self.tosses: Gates = {}
        dynamic = _dynamic_part(gates, phased)
        self.gates, self.top = self._without_static_dependencies(gates, top, dynamic)
        outside = {name: gate for name, gate in self.gates.items() if name not in dynamic}
        in_use = below(outside, [self.top])
        self.gates = {n: gate for n, gate in self.gates.items() if n in dynamic or n in in_use}
        self.modules = _independent_parts(self.gates, dynamic)
        self._module_of = {name: module for module in self.modules for name in module.names}
        for name in inputs_first(self.gates):
            if name not in dynamic:
                self._absorb(name)
        self.static = {n: gate for n, gate in self.gates.items() if n not in self._module_of}
        seen = (each for gate in self.static.values() for each in gate.inputs)
        for name in dict.fromkeys([self.top, *seen]):
            if name in self._module_of:
                self._module_of[name].outputs.append(name)

    def fresh(self, name: str) -> str:
        while name in self._taken:
            name += "'"
        self._taken.add(name)
        return name

    def _without_static_dependencies(
        self, gates: Gates, top: str, dynamic: set[str]
    ) -> tuple[Gates, str]:
        """Where no order matters, a dependent event is down if it or a trigger has failed."""
        kept: Gates = {}
        causes: dict[str, list[str]] = {}
        for name, gate in gates.items():
            if gate.type != "fdep" or name in dynamic:
                kept[name] = gate
                continue
            cause, *dependents = gate.inputs
            if gate.probability != 1:
                self.tosses[name] = gate
                both, cause = DynamicGate("and", (cause, name)), self.fresh(f"{name} acts")
                kept[cause] = both
            for each in dependents:
                causes.setdefault(each, []).append(cause)
        new = {event: self.fresh(f"{event} or its trigger") for event in causes}

        def renamed(names: Iterable[str]) -> tuple[str, ...]:
            return tuple(new.get(each, each) for each in names)

        kept = {name: gate._replace(inputs=renamed(gate.inputs)) for name, gate in kept.items()}
        for event, own in causes.items():
            kept[new[event]] = DynamicGate("or", (event, *renamed(own)))
        return kept, new.get(top, top)

    def _absorb(self, name: str) -> None:
        """A static gate over the outputs of one module joins it, and so does such a part of an
        `and` or an `or`. The module then has fewer outputs to tell apart, and so fewer states."""
        gate = self.gates[name]
        modules = {id(it): it for each in gate.inputs if (it := self._module_of.get(each))}
        for module in modules.values():
            inside = tuple(each for each in gate.inputs if each in module.names)
            if inside == gate.inputs:
                joining = name
            elif len(inside) > 1 and gate.type != "atleast":
                joining = self.fresh(f" {gate.type} ".join(inside))
                outside = (each for each in gate.inputs if each not in module.names)
                self.gates[joining] = gate._replace(inputs=inside)
                gate = self.gates[name] = gate._replace(inputs=(joining, *outside))
            else:
                continue
            module.names.add(joining)
            self._module_of[joining] = module


def _dynamic_part(gates: Gates, phased: Iterable[str]) -> set[str]:
    """All under a dynamic gate, with the dependencies that touch it or are in a cycle."""
    seeds = [name for name, gate in gates.items() if gate.type not in (*STATIC, "fdep")]
    dynamic = below(gates, [*seeds, *phased])
    waiting = {name: below(gates, [name]) for name, gate in gates.items() if gate.type == "fdep"}
    while joining := (
        [name for name, under in waiting.items() if not under.isdisjoint(dynamic)]
        or _in_a_cycle(gates, waiting)
    ):
        for name in joining:
            dynamic |= waiting.pop(name)
    return dynamic


def _in_a_cycle(gates: Gates, dependencies: Collection[str]) -> list[str]:
    needs = TopologicalSorter({n: gate.inputs for n, gate in gates.items() if gate.type in STATIC})
    for name in dependencies:
        trigger, *dependents = gates[name].inputs
        needs.add(name, trigger)
        for each in dependents:
            needs.add(each, name)
    try:
        needs.prepare()
    except CycleError as error:
        return [name for name in dependencies if name in error.args[1]]
    return []


def _independent_parts(gates: Mapping[str, DynamicGate], dynamic: set[str]) -> list[Module]:
    parts = {name: {name} for name in sorted(dynamic)}
    for name in dynamic & gates.keys():
        for each in gates[name].inputs:
            if parts[each] is not parts[name]:
                smaller, larger = sorted((parts[each], parts[name]), key=len)
                larger |= smaller
                parts.update(dict.fromkeys(smaller, larger))
    return [Module(names) for names in {id(each): each for each in parts.values()}.values()]
