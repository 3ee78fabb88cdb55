"""A Boolean function as a product of small tables, whose sum over all variables is 1 or 0."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import count
from typing import NamedTuple

import numpy as np

from exactrel.methods.allowance import Allowance
from exactrel.methods.second.arithmetic import Array
from exactrel.methods.second.gates import Gate, Test
from exactrel.methods.second.rewriting import Nodes

Truths = tuple[int, ...]

_STRICT_AND_OUTPUT = np.array([[1, 0], [-1, 1]])


class Factor(NamedTuple):
    scope: tuple[int, ...]
    table: Array
    """One axis for each variable of the scope."""


class Factors:
    """Variables are numbers. Those of the components come first, and are their positions."""

    def __init__(
        self, nodes: Nodes, root: int, state_counts: Sequence[int], allowance: Allowance
    ) -> None:
        self.factors: list[Factor] = []
        self.sizes = {n.position: state_counts[n.position] for n in _tests(nodes)}
        self.positions = list(self.sizes)
        self.signed_gates = 0
        self._nodes, self._allowance = nodes, allowance
        self._free = count(len(state_counts))
        gates = {number: node for number, node in nodes.items() if isinstance(node, Gate)}
        self._outputs = {number: self._variable(2) for number in gates}
        adders = {"all": self._add_conjunction, "odd": self._add_parity, "vote": self._add_vote}
        for number, gate in gates.items():
            allowance.spend(8 * len(gate.inputs) + 8)
            adders[gate.kind](gate, self._outputs[number])
        variable, truth = self._read(root)
        self._add((variable,), np.array(truth))

    def _add_conjunction(self, gate: Gate, output: int) -> None:
        """Díez and Galán 2003. False is anything minus all true, so one more variable, which says
        whether all inputs must be true, keeps the inputs out of each other's tables."""
        is_strict = self._variable(2)
        self._add((is_strict, output), _STRICT_AND_OUTPUT)
        for variable, truth in map(self._read, gate.inputs):
            self._add((is_strict, variable), _strict_and_input(truth))
        self.signed_gates += 1

    def _add_parity(self, gate: Gate, output: int) -> None:
        first, second = map(self._copy, gate.inputs)
        self._add((first, second, output), _one_hot(np.array([[0, 1], [1, 0]]), 2))

    def _add_vote(self, gate: Gate, output: int) -> None:
        """A chain of variables counts the true inputs, up to k."""
        counter = self._variable(1)
        for variable, truth in map(self._read, gate.inputs):
            counts = np.minimum(np.add.outer(np.arange(self.sizes[counter]), truth), gate.k)
            size = int(counts.max()) + 1
            self._allowance.spend(
                counts.size * size / 100, 8 * counts.size * size * len(gate.inputs)
            )
            following = self._variable(size)
            self._add((counter, variable, following), _one_hot(counts, size))
            counter = following
        is_reached = np.arange(self.sizes[counter]) == gate.k
        self._add((counter, output), _one_hot(is_reached, 2))

    def _copy(self, literal: int) -> int:
        """A variable of its own, since two literals may read the same one."""
        variable, truth = self._read(literal)
        copy = self._variable(2)
        self._add((variable, copy), _one_hot(np.array(truth), 2))
        return copy

    def _read(self, literal: int) -> tuple[int, Truths]:
        """The variable that decides a literal, and for each of its values 1 or 0."""
        node = self._nodes[abs(literal)]
        if isinstance(node, Test):
            variable, least = node.position, node.state
        else:
            variable, least = self._outputs[abs(literal)], 1
        return variable, _truths(self.sizes[variable], least, literal > 0)

    def _variable(self, size: int) -> int:
        variable = next(self._free)
        self.sizes[variable] = size
        return variable

    def _add(self, scope: tuple[int, ...], table: Array) -> None:
        self.factors.append(Factor(scope, table.astype(np.int64, copy=False)))


def _truths(values: int, least: int, is_plain: bool) -> Truths:
    return tuple(int((value >= least) == is_plain) for value in range(values))


@lru_cache(64)
def _strict_and_input(truths: Truths) -> Array:
    return np.array([[1] * len(truths), truths])


def _tests(nodes: Nodes) -> list[Test]:
    return [node for node in nodes.values() if isinstance(node, Test)]


def _one_hot(values: Array, size: int) -> Array:
    """With a last axis more, which has a 1 at each value."""
    return np.asarray(values[..., None] == np.arange(size))
