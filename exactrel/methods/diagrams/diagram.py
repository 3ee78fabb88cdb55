"""Reduced multi-valued decision diagrams as arrays, and their probability."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from exactrel.limits import Budget
from exactrel.methods.problem import Variable
from exactrel.methods.rows import distinct_rows, objects
from exactrel.numbers.scalar import Scalar

FALSE, TRUE = 0, 1

Nodes = NDArray[np.int32]


class Level(NamedTuple):
    position: int
    children: Nodes
    """A row for each node, and in it a child for each state."""


@dataclass(frozen=True, eq=False)
class Diagram:
    """Nodes are numbered from the bottom: FALSE, TRUE, then level by level."""

    levels: Sequence[Level]
    root: int

    @cached_property
    def heights(self) -> Nodes:
        """For each node, the number of its level from 1; 0 for the constants."""
        sizes = [2, *(len(level.children) for level in self.levels)]
        return np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)

    def as_lists(self) -> tuple[list[int], list[list[int]]]:
        """The height and the children of each node, for a walk in Python."""
        rows = [row for level in self.levels for row in level.children.tolist()]
        return self.heights.tolist(), [[], [], *rows]

    def dual(self) -> "Diagram":
        """The complement, with each component's states in reverse."""
        levels = [
            Level(position, (children ^ (children <= TRUE))[:, ::-1])
            for position, children in self.levels
        ]
        return Diagram(levels, self.root ^ (self.root <= TRUE))


class Builder:
    """Stacks levels from the bottom, and reduces each."""

    def __init__(self) -> None:
        self.levels: list[Level] = []
        self._size = 2

    def add(self, position: int, children: Nodes) -> Nodes:
        """The node that stands for each row."""
        nodes = children[:, 0].copy()
        matters = np.flatnonzero((children != children[:, :1]).any(axis=1))
        if len(matters):
            distinct, numbers = distinct_rows(children[matters])
            nodes[matters] = numbers + self._size
            self.levels.append(Level(position, distinct))
            self._size += len(distinct)
        return nodes


def reduced(layers: list[tuple[int, Nodes]], budget: Budget) -> Diagram:
    """From layers listed from the top, whose children count from 2 in the layer below."""
    builder, nodes = Builder(), np.array([FALSE, TRUE], np.int32)
    while layers:
        budget.check()
        position, children = layers.pop()
        nodes = np.concatenate([nodes[:2], builder.add(position, nodes[children])])
    return Diagram(builder.levels, int(nodes[2]))


def but_not(first: Diagram, second: Diagram, order: list[int], budget: Budget) -> Diagram:
    """True where the first is and the second is not. Both follow `order` from the top."""
    pairs = np.array([[first.root, second.root]], np.int32)
    if pairs.max() <= TRUE:
        return Diagram([], int(first.root > second.root))
    layers = []
    for position in order:
        sides = [_children(each, pairs[:, i], position) for i, each in enumerate((first, second))]
        below = np.stack(np.broadcast_arrays(*sides), axis=2)
        budget.check(10 * below.nbytes)
        children = (below[:, :, 0] > below[:, :, 1]).astype(np.int32)
        is_open = below.max(axis=2) > TRUE
        pairs, numbers = distinct_rows(below[is_open])
        children[is_open] = numbers + 2
        layers.append((position, children))
    return reduced(layers, budget)


def _children(diagram: Diagram, nodes: Nodes, position: int) -> Nodes:
    for height, level in enumerate(diagram.levels, 1):
        if level.position == position:
            own = diagram.heights[nodes] == height
            rows = np.repeat(nodes[:, None], level.children.shape[1], axis=1)
            rows[own] = level.children[nodes[own] - np.searchsorted(diagram.heights, height)]
            return rows
    return nodes[:, None]


def weigh(
    diagram: Diagram, copies: Sequence[Variable] | Mapping[int, Variable], budget: Budget
) -> tuple[Scalar, int]:
    """The weight of reaching TRUE, and the total that it is out of."""
    values, totals = node_weights(diagram, copies, budget, keep=False)
    return values[diagram.root], totals[diagram.heights[diagram.root]]


def node_weights(
    diagram: Diagram,
    copies: Sequence[Variable] | Mapping[int, Variable],
    budget: Budget,
    keep: bool,
) -> tuple[NDArray[Any], list[int]]:
    """The weight of each node, and the total at each height. Unless they are kept, the weights
    are dropped as soon as their last parent is done."""
    heights = diagram.heights
    last_use = np.zeros(len(heights), np.int32)
    for height, level in enumerate(diagram.levels, 1):
        last_use[level.children] = height
    values = np.empty(len(heights), object)
    values[:2] = 0, 1
    totals, start, held = [1], 2, 0
    for height, (position, children) in enumerate(diagram.levels, 1):
        held += len(children)
        budget.check((held + 3 * len(children)) * (60 + totals[-1].bit_length() // 8))
        copy, below = copies[position], heights[children]
        # A child that skips levels is out of a smaller total.
        present = np.flatnonzero(np.bincount(below.ravel()))
        skipped = [totals[-1] // totals[each] for each in present]
        factors = np.empty(height, object)
        total = None
        for state, weight in enumerate(copy.weights):
            factors[present] = objects([weight * each for each in skipped])
            term = values[children[:, state]] * factors[below[:, state]]
            total = term if total is None else total + term
        values[start : start + len(children)] = total
        start += len(children)
        totals.append(totals[-1] * copy.total)
        if not keep:
            done = children[(last_use[children] == height) & (children > TRUE)]
            values[done] = None
            held = max(held - len(done), 0)
    return values, totals
