"""A circuit in which a negation is only a sign, and an OR is a negated AND of negations.

A rule then needs stating once for both kinds of gate, and a gate is one with its dual.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Literal, NamedTuple

from exactrel.structures.circuit import TRUE, Circuit, depth_first

ALWAYS = 1
"""A literal is the number of a node, or its negative for the negation."""


class Node(NamedTuple):
    kind: Literal["test", "all", "vote", "xor"]
    inputs: tuple[int, ...] = ()
    number: int = 0
    """The k of a vote. For a test, its gate in the circuit."""


class Conjunctions:
    """Equal nodes are one, and constants are folded."""

    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self.nodes = [Node("test"), Node("test", number=TRUE)]
        self._numbers: dict[Hashable, int] = {}
        self._last_under: Sequence[int] = ()

    def read(self, root: int) -> int:
        """The literal for a gate of the circuit."""
        literals: dict[int, int] = {}
        for number, gate in self.circuit.under(root).items():
            inputs = [literals[each] for each in gate.inputs]
            if gate.operator == "at_least":
                literals[number] = self.at_least(gate.number, inputs)
            elif gate.operator == "not":
                literals[number] = -inputs[0]
            elif gate.operator == "xor":
                literals[number] = self.xor(*inputs)
            else:
                literals[number] = self._test(number)
        return literals[root]

    def written(self, root: int) -> int:
        """The gate of the circuit for a literal. A node is written with the sign that it is first
        wanted in, so a function without negations gets none."""
        numbers, signs = self.under(root), {abs(root): root > 0}
        for number in reversed(numbers):
            for each in self._inputs_for(number, signs[number]):
                signs.setdefault(abs(each), each > 0)
        gates: dict[int, int] = {}

        def gate_of(literal: int) -> int:
            if literal not in gates:
                gates[literal] = self.circuit.negation(gates[-literal])
            return gates[literal]

        for number in numbers:
            node, is_plain = self.nodes[number], signs[number]
            inputs = list(map(gate_of, self._inputs_for(number, is_plain)))
            if node.kind == "test":
                gates[number] = node.number
                continue
            if node.kind == "xor":
                gate = self.circuit.xor(*inputs)
            else:
                k = len(inputs) if node.kind == "all" else node.number
                gate = self.circuit.at_least(k if is_plain else len(inputs) - k + 1, inputs)
            gates[number if is_plain else -number] = gate
        return gate_of(root)

    def all_of(self, literals: Iterable[int]) -> int:
        distinct = dict.fromkeys(literals)
        distinct.pop(ALWAYS, None)
        if -ALWAYS in distinct or any(-each in distinct for each in distinct):
            return -ALWAYS
        if len(distinct) < 2:
            return next(iter(distinct), ALWAYS)
        return self._add(frozenset(distinct), Node("all", tuple(distinct)))

    def at_least(self, k: int, literals: Sequence[int]) -> int:
        k -= literals.count(ALWAYS)
        inputs = tuple(each for each in literals if abs(each) != ALWAYS)
        if k <= 0 or k > len(inputs):
            return ALWAYS if k <= 0 else -ALWAYS
        if k == len(inputs):
            return self.all_of(inputs)
        if k == 1:
            return -self.all_of(-each for each in inputs)
        vote = Node("vote", inputs, k)
        return self._add(vote, vote)

    def xor(self, first: int, second: int) -> int:
        if ALWAYS in (abs(first), abs(second)):
            return -first * second
        parity = Node("xor", (first, second))
        return self._add(parity, parity)

    def conjuncts(self, literal: int) -> tuple[int, ...]:
        """Empty unless the literal is a conjunction."""
        is_conjunction = literal > 0 and self.nodes[literal].kind == "all"
        return self.nodes[literal].inputs if is_conjunction else ()

    def under(self, root: int) -> Sequence[int]:
        """The numbers of its node and of those below, each after its inputs."""
        if not self._last_under or self._last_under[-1] != abs(root):
            numbers = depth_first(abs(root), lambda each: map(abs, self.nodes[each].inputs))
            self._last_under = tuple(numbers)
        return self._last_under

    def with_inputs(self, number: int, inputs: Sequence[int]) -> int:
        node = self.nodes[number]
        if tuple(inputs) == node.inputs:
            return number
        if node.kind == "xor":
            return self.xor(*inputs)
        return self.all_of(inputs) if node.kind == "all" else self.at_least(node.number, inputs)

    def mapped(self, root: int, rule: Callable[[int, Callable[[int], int]], int]) -> int:
        """From the bottom up, a rule gives the literal that replaces each node. It is given the
        node's number, and a function that looks up what replaces a literal below."""
        replacements = {ALWAYS: ALWAYS}

        def new(literal: int) -> int:
            return replacements[literal] if literal > 0 else -replacements[-literal]

        for number in self.under(root):
            replacements[number] = rule(number, new) if self.nodes[number].inputs else number
        self.circuit.budget.check(400 * len(self.nodes))
        return new(root)

    def _inputs_for(self, number: int, is_plain: bool) -> Sequence[int]:
        node = self.nodes[number]
        if is_plain:
            return node.inputs
        if node.kind == "xor":
            return node.inputs[0], -node.inputs[1]
        return [-each for each in node.inputs]

    def _test(self, gate: int) -> int:
        """A test and its opposite are one node."""
        if gate <= TRUE:
            return ALWAYS if gate == TRUE else -ALWAYS
        is_plain = 0 in self.circuit.gates[gate].states
        test = Node("test", number=gate if is_plain else self.circuit.negation(gate))
        return self._add(test, test) * (1 if is_plain else -1)

    def _add(self, key: Hashable, node: Node) -> int:
        if key not in self._numbers:
            self._numbers[key] = len(self.nodes)
            self.nodes.append(node)
        return self._numbers[key]
