"""Boolean functions of the components' states, as conjunctions, parities and votes."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from exactrel.methods.allowance import Allowance

TRUE, FALSE = 1, -1
"""A literal is the number of a node, or its negative for the negation."""


class Test(NamedTuple):
    """That the component at a position is in this state or a better one."""

    position: int
    state: int


class Gate(NamedTuple):
    kind: Literal["all", "odd", "vote"]
    inputs: tuple[int, ...]
    k: int = 0


class Logic:
    """Nodes by number, each after its inputs. Constants never reach a gate."""

    def __init__(self, allowance: Allowance) -> None:
        self.nodes: dict[int, Test | Gate] = {}
        self._numbers: dict[Test | Gate, int] = {}
        self._allowance = allowance

    def reaches(self, position: int, state: int, states: int) -> int:
        if not 0 < state < states:
            return TRUE if state <= 0 else FALSE
        return self._number(Test(position, state))

    def all_of(self, literals: Iterable[int]) -> int:
        distinct = set(literals) - {TRUE}
        if FALSE in distinct or any(-each in distinct for each in distinct):
            return FALSE
        if len(distinct) < 2:
            return distinct.pop() if distinct else TRUE
        return self._number(Gate("all", tuple(sorted(distinct))))

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of(-each for each in literals)

    def odd(self, literals: Iterable[int]) -> int:
        result = FALSE
        for each in literals:
            low, high = sorted((result, each), key=abs)
            is_constant = abs(low) == TRUE
            result = -low * high if is_constant else self._number(Gate("odd", (low, high)))
        return result

    def at_least(self, k: int, literals: Iterable[int]) -> int:
        given = list(literals)
        k -= given.count(TRUE)
        inputs = sorted(each for each in given if abs(each) != TRUE)
        if not 0 < k <= len(inputs):
            return TRUE if k <= 0 else FALSE
        if k == len(inputs):
            return self.all_of(inputs)
        if 2 * k > len(inputs) + 1:
            # Counting the inputs that are false needs fewer states.
            return -self.at_least(len(inputs) - k + 1, (-each for each in inputs))
        return self.any_of(inputs) if k == 1 else self._number(Gate("vote", tuple(inputs), k))

    def needed_by(self, root: int) -> dict[int, Test | Gate]:
        """The nodes on which a literal depends, each after its inputs."""
        wanted = {abs(root)}
        for number, node in reversed(self.nodes.items()):
            if number in wanted and isinstance(node, Gate):
                wanted.update(map(abs, node.inputs))
        return {number: node for number, node in self.nodes.items() if number in wanted}

    def _number(self, node: Test | Gate) -> int:
        if node not in self._numbers:
            self._allowance.spend(5 + len(getattr(node, "inputs", ())), 400 * len(self.nodes))
            self._numbers[node] = len(self.nodes) + 2
            self.nodes[self._numbers[node]] = node
        return self._numbers[node]
