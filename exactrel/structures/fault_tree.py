"""Fault trees. Each basic event is a component, in state 0 once the event has occurred."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from typing import ClassVar

from exactrel.components.parts import Parts
from exactrel.elements.demand import Band, Demand, View
from exactrel.elements.performance import Outputs, Performance
from exactrel.elements.random_models import Choose, component, model, pick, some
from exactrel.errors import InputError, at, unknown
from exactrel.numbers.rational import Rational
from exactrel.reading.fields import Name
from exactrel.reading.sections import Section, Table
from exactrel.structures.gates import (
    Argument,
    Connective,
    Gate,
    GateSection,
    Numbering,
    Term,
    in_dependency_order,
    names_under,
    read_term,
    renamed,
    term_form,
)
from exactrel.structures.inputs import Inputs, Source
from exactrel.structures.structure import Structure

EVERY_TOP = "*"


class FaultTreeSection(Section):
    gates: dict[str, Argument]
    top: Name | None = None


def _random(choose: Choose) -> Table:
    events = some(choose, lambda: component(choose, range(2), pick(choose, (1, 1, 1, 2))), 1, 5)
    counts = {f"c{index + 1}": each["count"] for index, each in enumerate(events)}
    gates: Table = {}
    for number in range(choose(1, 4), 0, -1):
        arguments = some(choose, lambda: pick(choose, [*gates, *counts]), 1, 4)
        size = sum(counts.get(each, 1) for each in arguments)
        operator = pick(choose, ("or", "and", "of", "or", "and", "xor"))
        gate = ({"atleast": choose(1, size)} if operator == "of" else {}) | {operator: arguments}
        gates[f"g{number}"] = {"not": gate} if choose(0, 7) == 7 else gate
    system = {"kind": "fault-tree", "top": "g1", "gates": gates}
    return model(events, system, [{"at_least": "1"}])


@dataclass(frozen=True)
class FaultTree(Structure):
    """1 while the top event, which is the last connective, has not occurred."""

    kind = "fault-tree"
    Keys = FaultTreeSection
    Nested = GateSection
    meaning = (
        "1 while the `top` event has not occurred. Each of the named `gates` is `{ or = [...] }`, "
        "`and`, `not`, `xor` or `{ atleast = 2, of = [...] }`, nested. A component's name is the "
        "event that it is down"
    )
    families: ClassVar = {"fault-tree": _random}
    top_state = 1
    treats_copies_alike = True
    call_cost = 3
    has_top_event = True

    connectives: tuple[Connective, ...]
    top: str
    gates: Mapping[str, Term] = field(compare=False)
    parts: Parts = field(compare=False)
    tops: tuple[str, ...] = ()
    """If none was chosen among several: the gates that no other uses."""

    @classmethod
    def read(cls, keys: FaultTreeSection, parts: Parts) -> Structure:
        parts.require_two_states(cls.kind)
        parts.use_states_alone(cls.kind)
        gates = {}
        for name, given in keys.gates.items():
            with at("gates", name):
                if name in parts.by_name:
                    raise InputError("a component has this name too")
                gates[name] = read_term(given)
        if not gates:
            raise InputError("give at least one gate", "gates")
        top = None if keys.top == EVERY_TOP else keys.top
        if top is not None and top not in gates:
            raise InputError(unknown("top event", top, gates), "top")
        inner = {name for term in gates.values() for name in names_under(term)}
        tops = tuple(name for name in gates if name not in inner)
        in_dependency_order(gates, gates)  # Refuses a cycle, wherever it is.
        if tops != (top or tops[0],):
            # Numbering them all finds unknown names outside the top event too.
            Numbering(gates, parts, gates)
        tree = cls.under(top or tops[0], gates, parts)
        parts.note_unused()
        return replace(tree, tops=tops if top is None and len(tops) > 1 else ())

    @classmethod
    def under(cls, top: str, gates: Mapping[str, Term], parts: Parts) -> "FaultTree":
        numbering = Numbering(gates, parts, [top])
        # A gate may be just another name for an event, and the top must be the last connective.
        last = Connective("at_least", (numbering.numbers[top],), 1)
        return cls((*numbering.connectives, last), top, gates, parts)

    def keys(self, parts: Parts) -> Table:
        chosen = {} if self.tops else {"top": self.top}
        return chosen | {"gates": {name: term_form(term) for name, term in self.gates.items()}}

    def performance(self, states: Sequence[int], outputs: Sequence[Performance]) -> Performance:
        occurred = [state == 0 for state in states]
        for operator, inputs, k in self.connectives:
            count = sum(occurred[each] for each in inputs)
            if operator == "at_least":
                occurred.append(count >= k)
            else:
                occurred.append(count == 0 if operator == "not" else count % 2 == 1)
        return (int(not occurred[-1]),)

    @cached_property
    def is_monotone(self) -> bool:
        return all(each.operator == "at_least" for each in self.connectives)

    def circuit_work(self, rows: Sequence[tuple[int, Outputs]]) -> int:
        return len(self.connectives)

    def reaches(self, inputs: Inputs, level: Rational) -> int:
        circuit = inputs.circuit
        gates = [inputs.state_in(position, [0]) for position in range(len(inputs.outputs))]
        for operator, arguments, k in self.connectives:
            own = [gates[each] for each in arguments]
            if operator == "at_least":
                gates.append(circuit.at_least(k, own))
            elif operator == "not":
                gates.append(circuit.negation(*own))
            else:
                gates.append(reduce(circuit.xor, own))
        return circuit.negation(gates[-1])

    def check_view(self, view: View) -> None:
        if view.top is None and self.tops:
            names = ", ".join(map(repr, self.tops[:10]))
            raise InputError(f"has {len(self.tops)} top events ({names}); choose one with 'top'")
        if view.top is not None and view.top not in self.gates:
            raise InputError(unknown("top event", view.top, self.gates), "top")

    def seen_by(self, view: View) -> Structure:
        self.check_view(view)
        if view.top is None or view.top == self.top:
            return self
        return self.under(view.top, self.gates, self.parts)

    @property
    def default_demands(self) -> Mapping[str, Table]:
        return {name: {"top": name} for name in self.tops} or super().default_demands

    def rewired(self, sources: Sequence[Sequence[Source]], parts: Parts) -> Structure | None:
        """An event that has several causes becomes a gate of its own name."""
        if any(source.states != (0, 1) for own in sources for source in own):
            return None
        gates, copies = {}, {}
        for each in self.parts.components:
            if each.name not in parts.by_name:
                copies[each.name] = each.copy_names
                positions = self.parts.by_name[each.name].positions
                for name, position in zip(each.copy_names, positions, strict=True):
                    causes = (parts.copies[source.position].name for source in sources[position])
                    gates[name] = Gate("or", tuple(causes))
        own = {n: renamed(term, lambda it: copies.get(it, [it])) for n, term in self.gates.items()}
        return replace(self.under(self.top, own | gates, parts), tops=self.tops)

    def demand_words(self, demand: Demand) -> str:
        if demand.requirement != Band.reaching((1,)):
            return super().demand_words(demand)
        if demand.terms[0][1].top is None:
            return f"top event {self.top}"
        return f"{'sequence' if demand.is_sequence else 'top event'} {demand.name}"


MEMBERS = (FaultTree,)
