"""A module of a dynamic fault tree, as a group whose members stand for its outputs."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Annotated

from exactrel.components.component import Component
from exactrel.components.parts import Parts
from exactrel.dependence.dynamic.tree import (
    TYPES,
    WITHOUT_OUTPUT,
    DynamicGate,
    DynamicTree,
    Event,
    check_gates,
)
from exactrel.dependence.group import Cause, Group, GroupKeys
from exactrel.elements.random_models import Choose, pick, rate
from exactrel.errors import InputError, at
from exactrel.laws.chain import Chain
from exactrel.laws.law import Law
from exactrel.laws.open_order import OpenOrder
from exactrel.limits import Budget
from exactrel.markov.chain import MarkovChain
from exactrel.numbers.expressions.text import real_text
from exactrel.reading.fields import Chance, Items, Name, Rate, Whole, one_of
from exactrel.reading.scope import note
from exactrel.reading.sections import Section, Table, declare, keys_of

if TYPE_CHECKING:
    from exactrel.dependence.dynamic.exploration import Behaviour

MAX_PHASES = 1000


class DynamicEventSection(Section):
    failure_rate: Rate = 0
    dormancy: Chance = 1
    phases: Whole = 1
    down_at_start: Chance = 0

    def event(self) -> Event:
        if not 1 <= self.phases <= MAX_PHASES:
            raise InputError(f"the number of phases must be from 1 to {MAX_PHASES:,}")
        return Event(self.failure_rate, self.dormancy, self.phases, self.down_at_start)


class DynamicGateSection(Section):
    type: Annotated[str, one_of(*TYPES)]
    of: Items[Name]
    k: Whole | None = None
    probability: Chance | None = None

    def gate(self) -> DynamicGate:
        for key, owner in (("k", "atleast"), ("probability", "fdep")):
            if self.given(key) and self.type != owner:
                raise InputError(f"has a meaning only for the type {owner!r}", key)
        probability = 1 if self.probability is None else self.probability
        return DynamicGate(self.type, tuple(self.of), self.k or 0, probability)


class DynamicKeys(GroupKeys):
    events: dict[str, DynamicEventSection]
    gates: dict[str, DynamicGateSection] = declare(default={})


@dataclass(frozen=True)
class Dynamic(Group):
    kind = "dynamic"
    Keys = DynamicKeys
    meaning = (
        "a module of a dynamic fault tree, with `events` and `gates` of its own and no repair. "
        "Each member is an `unquantified` component that stands for the gate or event of its name"
    )
    has_stand_ins = True

    tree: DynamicTree
    _explored: list["Behaviour"] = field(default_factory=list, compare=False, repr=False)

    @classmethod
    def read(cls, keys: DynamicKeys, members: Sequence[Component]) -> Group:
        events, gates = {}, {}
        for name, event in keys.events.items():
            with at("events", name):
                events[name] = event.event()
        for name, gate in keys.gates.items():
            with at("gates", name):
                if name in events:
                    raise InputError("an event has this name too")
                gates[name] = gate.gate()
        check_gates(events, gates)
        can_fail = {*events, *(name for name, it in gates.items() if it.type not in WITHOUT_OUTPUT)}
        for each in members:
            if each.name not in can_fail:
                raise InputError(
                    f"no event or gate that can fail is named {each.name!r}", "members"
                )
            if each.law.numbers != "unknown" or each.count != 1:
                cause = f"{each.name!r} only stands for an output: give it just unquantified = true"
                raise InputError(cause, "members")
        tree = DynamicTree(events, gates, tuple(keys.members))
        tree.check_spares()
        _explain_dormancy(tree)
        return cls(tree.outputs, tree)

    def keys(self) -> Table:
        events = {name: _event_form(each) for name, each in self.tree.events.items()}
        gates = {name: gate_form(each) for name, each in self.tree.gates.items()}
        return {"events": events, "gates": gates}

    @property
    def variable_name(self) -> str:
        return f"[{' '.join(self.members)}]"

    def prepare(self, budget: Budget) -> None:
        from exactrel.dependence.dynamic.exploration import behaviour_of

        if not self._explored:
            self._explored.append(behaviour_of(self.tree, budget))

    @property
    def behaviour(self) -> "Behaviour":
        self.prepare(Budget())
        return self._explored[0]

    @classmethod
    def causes(cls, groups: Sequence["Dynamic"], parts: Parts, lump: bool) -> list[Cause]:
        [group] = groups
        law, up = _law_of(group.behaviour)
        performance = tuple((state,) for state in range(law.states))
        variable = Component(group.variable_name, law, performance, (None,))
        positions = (parts.by_name[name].positions[0] for name in group.members)
        return [Cause(variable, list(zip(positions, zip(*up, strict=True), strict=True)))]

    @staticmethod
    def random(choose: Choose, size: int) -> Table:
        """Spare gates that share one spare, for members that are named c1, c2 and so on."""
        primaries = [f"unit{index + 1}" for index in range(size)]
        return {
            "events": {
                name: {"failure_rate": rate(choose), "dormancy": pick(choose, ("0", "0.5", "1"))}
                for name in (*primaries, "spare")
            },
            "gates": {
                f"c{index + 1}": {"type": "spare", "of": [name, "spare"]}
                for index, name in enumerate(primaries)
            },
        }


def _law_of(behaviour: "Behaviour") -> tuple[Law, list[tuple[int, ...]]]:
    """With the outputs that are up in each state. States with fewer of them come first."""
    process = behaviour.process
    if process.is_open:
        possible = sorted(set(filter(None, behaviour.up)))
        return OpenOrder(len(possible)), possible
    order = sorted(range(len(process.moves)), key=lambda state: sum(behaviour.up[state]))
    place, initial = {state: index for index, state in enumerate(order)}, dict(process.initial)
    chain = MarkovChain(
        tuple(tuple((place[to], rate) for to, rate in process.moves[state]) for state in order),
        tuple(initial.get(state, 0) for state in order),
    )
    names = tuple(behaviour.names[state] for state in order)
    return Chain(chain, names), [behaviour.up[state] for state in order]


def _explain_dormancy(tree: DynamicTree) -> None:
    spares = tree.gates_of("spare")
    for unit in dict.fromkeys(unit for gate in spares.values() for unit in gate.inputs[1:]):
        if unit in tree.awake:
            note(f"the spare {unit!r} is also part of the tree in use, so it is never dormant")
    for name, gate in spares.items():
        if tree.wakes_with.get(name) in gate.inputs:
            note(f"{name!r} is joined by other gates to its own input, so neither is ever woken")


def _event_form(event: Event) -> Table:
    pairs = zip(keys_of(DynamicEventSection), event, strict=True)
    return {key: real_text(value) for key, value in pairs}


def gate_form(gate: DynamicGate) -> Table:
    own = {"atleast": {"k": gate.k}, "fdep": {"probability": real_text(gate.probability)}}
    return {"type": gate.type, "of": list(gate.inputs), **own.get(gate.type, {})}  # type: ignore[dict-item]


MEMBERS = (Dynamic,)
