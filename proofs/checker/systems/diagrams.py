"""Decision diagrams (Bryant 1986), from which most translators make their sweep.

A node stands for a function of the states. It is a constant, or it tests one component and has a
child for each of its states. Along any path the components are tested in the order of the sweep,
so the node that has been reached is a summary of the states seen so far.

A *condition* is a node whose function is 1 where something holds, and 0 elsewhere.
"""

from collections.abc import Container, Sequence
from fractions import Fraction
from itertools import pairwise

from ..kernel import Performance, Sweep

Node = int
FALSE: Node = 0
TRUE: Node = 1


class Diagrams:
    def __init__(self, order: Sequence[int]) -> None:
        self.depth_of_position = {position: depth for depth, position in enumerate(order)}
        self.depth_of_constants = len(order)
        self.depths: list[int] = []
        self.children: list[tuple[Node, ...]] = []
        self.constants: dict[Node, Fraction] = {}
        self.known_nodes: dict[tuple[int, tuple[Node, ...]], Node] = {}
        self.known_choices: dict[tuple[Node, Node, Node], Node] = {}
        self.constant(Fraction(0))  # FALSE
        self.constant(Fraction(1))  # TRUE

    def add_node(self, depth: int, children: tuple[Node, ...]) -> Node:
        self.depths.append(depth)
        self.children.append(children)
        return len(self.depths) - 1

    def constant(self, value: Fraction) -> Node:
        node = self.add_node(self.depth_of_constants, ())
        self.constants[node] = value
        return node

    def branch(self, depth: int, children: tuple[Node, ...]) -> Node:
        """The node that tests the component at this depth. Equal nodes are made only once."""
        if len(set(children)) == 1:
            return children[0]
        if (depth, children) not in self.known_nodes:
            self.known_nodes[depth, children] = self.add_node(depth, children)
        return self.known_nodes[depth, children]

    def test(self, position: int, holds_by_state: Sequence[bool]) -> Node:
        """A condition on one component."""
        children = tuple(TRUE if holds else FALSE for holds in holds_by_state)
        return self.branch(self.depth_of_position[position], children)

    def given(self, node: Node, depth: int, state: int) -> Node:
        """The function once the state at this depth is known. It tests nothing before that."""
        return self.children[node][state] if self.depths[node] == depth else node

    def choose(self, condition: Node, yes: Node, no: Node) -> Node:
        """The function that is `yes` where the condition holds, and `no` elsewhere."""
        if condition == TRUE or yes == no:
            return yes
        if condition == FALSE:
            return no
        if yes == TRUE and no == FALSE:
            return condition
        question = (condition, yes, no)
        if question not in self.known_choices:
            # Shannon's expansion: answer for each state of the first component that is tested.
            first = min(question, key=self.depths.__getitem__)
            depth = self.depths[first]
            children = []
            for state in range(len(self.children[first])):
                child = self.choose(
                    self.given(condition, depth, state),
                    self.given(yes, depth, state),
                    self.given(no, depth, state),
                )
                children.append(child)
            self.known_choices[question] = self.branch(depth, tuple(children))
        return self.known_choices[question]

    def count_in(self, counts: Container[int], conditions: Sequence[Node]) -> Node:
        """The condition that the number of these conditions which hold is one of the counts."""
        # answers[j] is the answer, given that j of the conditions not yet taken in hold.
        answers = [TRUE if count in counts else FALSE for count in range(len(conditions) + 1)]
        # Any order is right. It is fastest to take in the deepest first.
        for condition in sorted(conditions, key=self.depths.__getitem__, reverse=True):
            answers = [
                same if same == more else self.choose(condition, more, same)
                for same, more in pairwise(answers)
            ]
        return answers[0]

    def at_least(self, count: int, conditions: Sequence[Node]) -> Node:
        return self.count_in(range(count, len(conditions) + 1), conditions)

    def any_of(self, conditions: Sequence[Node]) -> Node:
        return self.at_least(1, conditions)

    def all_of(self, conditions: Sequence[Node]) -> Node:
        return self.at_least(len(conditions), conditions)

    def negation(self, condition: Node) -> Node:
        return self.choose(condition, FALSE, TRUE)

    def sweep_from(self, root: Node) -> Sweep:
        """The sweep whose performance is the function of this node."""

        def step(node: Node, position: int, state: int) -> Node:
            return self.given(node, self.depth_of_position[position], state)

        def performance(node: Node) -> Performance:
            return (self.constants[node],)

        self.known_choices.clear()
        return Sweep(root, step, performance)
