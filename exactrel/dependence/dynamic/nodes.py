"""A dynamic tree in numbers: each element is a node, and has one place in a state."""

from dataclasses import dataclass, field

from exactrel.dependence.dynamic.tree import DynamicTree, Event
from exactrel.numbers.expressions.tree import Real

State = tuple[int, ...]
"""An entry for each node, and then one for the claim on each input of a spare gate.

A node that can still fail has 0, or the phase that an event is in, or the index of the input that
a spare gate uses."""

FAILED, SAFE, IRRELEVANT = -1, -2, -3
"""A safe node will never fail. A link that has acted counts as failed."""

FREE, TAKEN, ACTIVE = 0, 1, 2
"""A claim. What a dormant spare gate has taken stays dormant."""


@dataclass
class Node:
    kind: str
    """`event`, `atleast`, `pand`, `por`, `spare`, `seq`, `mutex`, or `link`: a dependency of one
    event. A link's inputs are that event, and the trigger unless it acts at the start."""
    name: str = ""
    inputs: tuple[int, ...] = ()
    k: int = 0
    probability: Real = 1
    event: Event = field(default_factory=Event)
    parents: list[int] = field(default_factory=list)
    owner: int | None = None
    """The input of a spare gate that wakes it, if it starts dormant."""


class Nodes:
    """Every gate comes after its inputs, and subtrees of one shape are numbered alike."""

    def __init__(self, tree: DynamicTree) -> None:
        self.all: list[Node] = []
        self._numbers: dict[str, int] = {}
        for name in (*tree.outputs, *tree.gates, *tree.events):
            self._number(tree, name)
        self._add_links(tree)
        self.outputs = [self._numbers[name] for name in tree.outputs]
        self.units = sorted(self._numbers[name] for name in tree.spare_inputs)
        self.claims = {unit: place for place, unit in enumerate(self.units, len(self.all))}
        for name, unit in tree.wakes_with.items():
            self.all[self._numbers[name]].owner = self._numbers[unit]
        for number, node in enumerate(self.all):
            for each in dict.fromkeys(node.inputs):
                self.all[each].parents.append(number)

    def of_kind(self, *kinds: str) -> list[int]:
        return [number for number, node in enumerate(self.all) if node.kind in kinds]

    def parents(self, number: int, *kinds: str) -> list[int]:
        return [each for each in self.all[number].parents if self.all[each].kind in kinds]

    def above(self, number: int) -> list[int]:
        """The gates and restrictions that its failure can reach at once, the lowest first."""
        found, waiting = set[int](), [number]
        while waiting:
            for parent in self.all[waiting.pop()].parents:
                if parent not in found and self.all[parent].kind != "link":
                    found.add(parent)
                    waiting.append(parent)
        return sorted(found)

    def _push(self, node: Node) -> int:
        self.all.append(node)
        return len(self.all) - 1

    def _number(self, tree: DynamicTree, start: str) -> None:
        waiting = [start]
        while waiting:
            name = waiting.pop()
            gate = tree.gates.get(name)
            if name in self._numbers or (gate and gate.type == "fdep"):
                continue
            if gate is None:
                self._numbers[name] = self._push(Node("event", name, event=tree.events[name]))
            elif missing := [each for each in gate.inputs if each not in self._numbers]:
                waiting += [name, *reversed(missing)]
            else:
                inputs = tuple(self._numbers[each] for each in gate.inputs)
                k = {"and": len(inputs), "or": 1}.get(gate.type, gate.k)
                self._numbers[name] = self._push(
                    Node("atleast" if k else gate.type, name, inputs, k)
                )

    def _add_links(self, tree: DynamicTree) -> None:
        for name, event in tree.events.items():
            if event.down != 0:
                self._push(Node("link", inputs=(self._numbers[name],), probability=event.down))
        for name, gate in tree.gates_of("fdep").items():
            trigger, *dependents = (self._numbers[each] for each in gate.inputs)
            probability = gate.probability
            if probability != 1 and len(dependents) > 1:
                # One toss decides for all the dependent events.
                toss = self._push(Node("event", name))
                self._push(Node("link", inputs=(toss, trigger), probability=probability))
                trigger, probability = toss, 1
            for each in dependents if probability != 0 else ():
                self._push(Node("link", inputs=(each, trigger), probability=probability))
