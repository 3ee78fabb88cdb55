"""What a sweep must remember of the links behind it. Each row of an array is one such memory."""

from collections.abc import Callable, Iterator
from typing import Any, Protocol

import numpy as np

from exactrel.limits import Budget
from exactrel.methods.networks.plan import Flows, Step, widths
from exactrel.methods.rows import Array

Outcome = tuple[Array, Any, Any]
"""The rows after a link takes some state, which of them succeed for sure, and which fail."""


class Frontier(Protocol):
    start: Array

    def advance(self, index: int, rows: Array, capacities: list[int]) -> Iterator[Outcome]:
        """One outcome for each capacity of the step's component."""


class CutFunctions:
    """For each way to put the frontier's nodes on the source's or the sink's side, the least
    capacity of a cut through the links behind. The flow is the least of all cuts."""

    def __init__(self, flows: Flows, steps: list[Step], budget: Budget) -> None:
        self._flows, self._steps, self._budget = flows, steps, budget
        largest = flows.demand * (1 + max(len(step.links) for step in steps))
        self._type = np.min_scalar_type(largest)
        budget.check(4 * sum(2**width for width in widths(steps)) * self._type.itemsize)
        self.start = np.zeros((1, 1), self._type)
        self._nodes: list[list[str]] = []
        frontier: list[str] = []
        for step in steps:
            self._nodes.append(step.entering + frontier)
            frontier = [node for node in self._nodes[-1] if node not in step.leaving]
        self._needed_at_best = self._needed(max)
        self._needed_at_worst = self._needed(min)

    def advance(self, index: int, rows: Array, capacities: list[int]) -> Iterator[Outcome]:
        step, nodes = self._steps[index], self._nodes[index]
        self._budget.check(6 * len(capacities) * rows.nbytes * 2 ** len(step.entering))
        crossing = self._crossing(index).reshape(2 ** len(step.entering), -1)
        for capacity in capacities:
            cuts = rows[:, None, :] + crossing * capacity
            # More than will do with the worst links ahead makes no difference.
            cuts = np.minimum(_least_over(cuts, nodes, step.leaving), self._needed_at_worst[index])
            succeeds = (cuts == self._needed_at_worst[index]).all(axis=1)
            yield cuts, succeeds, (cuts < self._needed_at_best[index]).any(axis=1)

    def _crossing(self, index: int) -> Array:
        """For each way to take sides, how many of the step's links cross towards the sink."""
        nodes, network = self._nodes[index], self._flows.network
        ways = np.arange(2 ** len(nodes))
        with_sink = {node: (ways >> bit) % 2 == 1 for bit, node in enumerate(reversed(nodes))}
        with_sink |= {network.source: ways < 0, network.sink: ways >= 0}
        arcs = (arc for link in self._steps[index].links for arc in link.arcs)
        counts = np.sum([~with_sink[u] & with_sink[v] for u, v in arcs], axis=0)
        return np.asarray(counts, self._type)

    def _needed(self, choose: Callable[[tuple[int, ...]], int]) -> list[Array]:
        """After each step: what each cut must have so far, if the links ahead are as chosen."""
        ahead, needed = self.start, []
        for index, step in reversed(list(enumerate(self._steps))):
            needed.append(self._flows.demand - ahead)
            nodes = self._nodes[index]
            ahead = ahead.reshape([1 if node in step.leaving else 2 for node in nodes] or [1])
            added = self._crossing(index) * choose(self._flows.capacities[step.position])
            cuts = (ahead + added.reshape([2] * len(nodes) or [1])).reshape(1, -1)
            ahead = np.minimum(
                _least_over(cuts, nodes, step.entering), self.start + self._flows.demand
            )
        return needed[::-1]


def _least_over(cuts: Array, nodes: list[str], gone: list[str]) -> Array:
    count = len(cuts)
    for axis in sorted(map(nodes.index, gone), reverse=True):
        halves = cuts.reshape(count, 2**axis, 2, -1)
        cuts = np.minimum(halves[:, :, 0], halves[:, :, 1])
    return cuts.reshape(count, -1)


class Partitions:
    """Which frontier nodes are connected, where any one path carries the demand.

    A block is labelled by the member that leaves last, so no label has to be renamed.
    """

    def __init__(self, flows: Flows, steps: list[Step]) -> None:
        self._steps = steps
        self._terminals = flows.network.source, flows.network.sink
        ranked = [*(node for step in steps for node in step.leaving), *self._terminals]
        self._labels = {node: label for label, node in enumerate(ranked)}
        self._last_step = {
            end: index
            for index, step in enumerate(steps)
            for link in step.links
            for end in (link.tail, link.head)
        }
        self._nodes: list[str] = []
        self.start = np.zeros((1, 0), np.min_scalar_type(len(ranked)))

    def advance(self, index: int, rows: Array, capacities: list[int]) -> Iterator[Outcome]:
        step = self._steps[index]
        nodes = [*self._nodes, *step.entering]
        self._nodes = [node for node in nodes if node not in step.leaving]
        # One array a node is much faster here than one a row.
        before = np.empty((len(nodes) + 2, len(rows)), rows.dtype)
        before[: rows.shape[1]] = rows.T
        nodes += self._terminals
        for place in range(rows.shape[1], len(nodes)):
            before[place] = self._labels[nodes[place]]
        for capacity in capacities:
            labels = before
            for link in step.links if capacity else ():
                ends = labels[nodes.index(link.tail)], labels[nodes.index(link.head)]
                low, high = np.minimum(*ends), np.maximum(*ends)
                labels = labels + (labels == low) * (high - low)
            kept = labels[[nodes.index(node) for node in self._nodes]]
            succeeds = labels[-1] == labels[-2]
            fails = np.zeros(len(rows), bool)
            for terminal in self._terminals:
                if self._last_step[terminal] <= index:
                    fails |= ~(kept == self._labels[terminal]).any(axis=0)
            yield kept.T, succeeds, fails & ~succeeds
