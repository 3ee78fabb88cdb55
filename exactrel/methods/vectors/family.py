"""A family of state vectors as a layered automaton, which can be far smaller than its list."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from exactrel.elements.demand import Band
from exactrel.methods.cut_sets.products import NOTHING, ONE, Event, Products
from exactrel.methods.problem import Problem

States = tuple[int, ...]


class Wanted(NamedTuple):
    band: Band
    cuts: bool
    """The greatest vectors that miss the band, in place of the least that meet it."""


class Family(ABC):
    order: Sequence[int]
    """The position that each layer decides."""
    start: Hashable
    count: int
    size: int
    """The length of a vector."""
    keeps_order = False
    """Whether the order in which it lists its vectors means something."""

    @abstractmethod
    def moves(self, layer: int, node: Any) -> list[tuple[int, Hashable]]:
        """Each state that leads on to some vector, with the node that it leads to."""

    def __iter__(self) -> Iterator[States]:
        states = [0] * len(self.order)
        stack = [iter(self.moves(0, self.start))] if self.count else []
        while stack:
            move = next(stack[-1], None)
            if move is None:
                stack.pop()
                continue
            states[self.order[len(stack) - 1]] = move[0]
            if len(stack) == len(states):
                yield tuple(states)
            else:
                stack.append(iter(self.moves(len(stack), move[1])))

    def holds(self, states: Sequence[int]) -> bool:
        node = self.start if self.count else None
        for layer, position in enumerate(self.order):
            if node is not None:
                node = dict(self.moves(layer, node)).get(states[position])
        return node is not None

    def products(self, problem: Problem) -> Products:
        """Of cut vectors: each as the events that its components are no better than it says."""
        products = Products(problem.budget)
        layers: list[dict[Hashable, list[tuple[int, Hashable]]]] = [
            {self.start: []} if self.count else {}
        ]
        for layer in range(self.size):
            problem.budget.check(300 * sum(map(len, layers[-2:])) * len(layers))
            layers[-1] = {node: self.moves(layer, node) for node in layers[-1]}
            layers.append({child: [] for moves in layers[-1].values() for _, child in moves})
        numbers = dict.fromkeys(layers.pop(), ONE)
        for position, nodes in zip(reversed(self.order), reversed(layers), strict=True):
            best = len(problem.copies[position].outputs) - 1
            events = [*(products.event(Event(position, range(s + 1))) for s in range(best)), ONE]
            numbers = {
                node: products.union([(events[state], numbers[child]) for state, child in moves])
                for node, moves in nodes.items()
            }
        products.root = numbers.get(self.start, NOTHING)
        return products


class Listed(Family):
    """A node is a run of the sorted vectors that agree so far."""

    def __init__(self, vectors: list[States], size: int, keep_order: bool = False) -> None:
        self._listed, self.keeps_order = vectors, keep_order
        self._vectors = sorted(vectors)
        self.order, self.size = range(size), size
        self.count = len(vectors)
        self.start = range(self.count)

    def __iter__(self) -> Iterator[States]:
        return iter(self._listed if self.keeps_order else self._vectors)

    def moves(self, layer: int, node: range) -> list[tuple[int, Hashable]]:
        runs = ((s, list(run)) for s, run in groupby(node, lambda i: self._vectors[i][layer]))
        return [(state, range(run[0], run[-1] + 1)) for state, run in runs]
