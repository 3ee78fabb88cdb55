"""What a sweep must remember where there are many terminals, or nodes that fail.

Terminals enter and leave the frontier as other nodes do. A loop among a step's links stands for
a node that the step's component carries.
"""

from collections.abc import Callable, Iterator
from math import prod

import numpy as np

from exactrel.limits import Budget
from exactrel.methods.networks.frontiers import Outcome
from exactrel.methods.networks.plan import Step
from exactrel.methods.rows import Array
from exactrel.structures.general_network import GeneralNetwork

_DOWN = 0
_NEAR, _FAR, _CUT = range(3)


class MarkedPartitions:
    """Which frontier nodes are connected, and which of those blocks hold a terminal.

    A label is twice the rank of the block's member that leaves last, plus 1 if the block holds a
    terminal. The state of a node must be read in the step in which it enters.
    """

    def __init__(self, network: GeneralNetwork, steps: list[Step]) -> None:
        self._steps, self._terminals = steps, set(network.terminals)
        ranked = [node for step in steps for node in step.leaving]
        self._labels = {
            node: 2 * rank + (node in self._terminals) for rank, node in enumerate(ranked, 1)
        }
        self._all_in_view = max(
            index for index, step in enumerate(steps) if self._terminals & set(step.entering)
        )
        self._nodes: list[str] = []
        self.start = np.zeros((1, 0), np.min_scalar_type(2 * len(ranked) + 1))

    def advance(self, index: int, rows: Array, capacities: list[int]) -> Iterator[Outcome]:
        step = self._steps[index]
        nodes = [*self._nodes, *step.entering]
        self._nodes = [node for node in nodes if node not in step.leaving]
        before = np.empty((len(nodes), len(rows)), rows.dtype)
        before[: rows.shape[1]] = rows.T
        for node in step.entering:
            before[nodes.index(node)] = self._labels[node]
        carried = [link.tail for link in step.links if link.tail == link.head]
        for capacity in capacities:
            labels = before.copy()
            if not capacity:
                labels[list(map(nodes.index, carried))] = _DOWN
            for link in step.links if capacity else ():
                labels = _joined(labels, nodes.index(link.tail), nodes.index(link.head))
            is_marked = labels % 2 == 1
            is_one_block = (~is_marked | (labels == (labels * is_marked).max(axis=0))).all(axis=0)
            has_lost_a_terminal = not capacity and not self._terminals.isdisjoint(carried)
            succeeds = is_one_block & (index >= self._all_in_view and not has_lost_a_terminal)
            fails = np.full(len(rows), has_lost_a_terminal)
            for node in step.leaving:
                # A block that holds a terminal is closed off with its last member.
                fails |= labels[nodes.index(node)] == self._labels[node] | 1
            yield labels[list(map(nodes.index, self._nodes))].T, succeeds, fails & ~succeeds


def _joined(labels: Array, first: int, second: int) -> Array:
    low, high = np.minimum(labels[first], labels[second]), np.maximum(labels[first], labels[second])
    is_affected = ((labels == low) | (labels == high)) & (low != _DOWN)
    return np.where(is_affected, high | low % 2, labels)


class SeparatingCuts:
    """For each way to place the frontier's nodes, the least capacity of a cut through all behind.

    A node is near the first terminal or far from it, or, if it has a component, in the cut itself.
    The performance is the least cut that separates: one in which some terminal is not near. So a
    table has an axis for whether one has been met yet, and then an axis for each node.
    """

    def __init__(
        self,
        network: GeneralNetwork,
        steps: list[Step],
        capacities: list[tuple[int, ...]],
        demand: int,
        budget: Budget,
    ) -> None:
        self._steps, self._capacities, self._demand = steps, capacities, demand
        self._budget, self._terminals = budget, set(network.terminals)
        self._type = np.min_scalar_type(demand * (1 + max(len(step.links) for step in steps)))
        self._places = {node: [_NEAR, _FAR] for step in steps for node in step.entering}
        self._places[network.terminals[0]] = [_NEAR]
        for node, _ in network.node_positions:
            self._places.get(node, []).append(_CUT)
        self._nodes: list[list[str]] = []
        frontier: list[str] = []
        for step in steps:
            self._nodes.append(frontier + step.entering)
            frontier = [node for node in self._nodes[-1] if node not in step.leaving]
        budget.check(8 * sum(prod(self._shape(it)) for it in self._nodes) * self._type.itemsize)
        # A cut of the whole demand is as good as none.
        self.start = np.array([[0, demand]], self._type)
        self._needed_at_best = self._needed(max)
        self._needed_at_worst = self._needed(min)

    def advance(self, index: int, rows: Array, capacities: list[int]) -> Iterator[Outcome]:
        step, nodes = self._steps[index], self._nodes[index]
        self._budget.check(6 * len(capacities) * rows.nbytes * prod(self._shape(step.entering)))
        cuts = rows.reshape(len(rows), 2, -1)
        for node in step.entering:
            cuts = np.repeat(cuts[..., None], len(self._places[node]), axis=3)
            for place in self._separating(node):
                cuts[:, 1, :, place] = cuts[..., place].min(axis=1)
                cuts[:, 0, :, place] = self._demand
            cuts = cuts.reshape(len(rows), 2, -1)
        leaving = tuple(2 + nodes.index(node) for node in step.leaving)
        crossing, enough = self._crossing(index), self._needed_at_worst[index]
        for capacity in capacities:
            after = cuts.reshape(len(rows), 2, *crossing.shape) + crossing * capacity
            after = np.minimum(after.min(axis=leaving).reshape(len(rows), -1), enough)
            fails = (after < self._needed_at_best[index]).any(axis=1)
            yield after, (after == enough).all(axis=1), fails

    def _shape(self, nodes: list[str]) -> list[int]:
        return [len(self._places[node]) for node in nodes]

    def _separating(self, node: str) -> range:
        """The numbers of the node's places that make a cut separate."""
        return range(1, len(self._places[node]) if node in self._terminals else 0)

    def _crossing(self, index: int) -> Array:
        """For each way to place the nodes, how many of the step's links and nodes are cut."""
        nodes = self._nodes[index]
        places = dict(zip(nodes, np.ix_(*(self._places[node] for node in nodes)), strict=True))
        counts = np.zeros(self._shape(nodes), int)
        for link in self._steps[index].links:
            if link.tail == link.head:
                counts += places[link.tail] == _CUT
            else:
                counts += sum((places[u] == _NEAR) & (places[v] == _FAR) for u, v in link.arcs)
        return counts.astype(self._type)

    def _needed(self, choose: Callable[[tuple[int, ...]], int]) -> list[Array]:
        """After each step: what each cut must have so far, if the states ahead are as chosen."""
        ahead, needed = np.array([self._demand, 0], self._type), []
        for index, step in reversed(list(enumerate(self._steps))):
            self._budget.check()
            needed.append(self._demand - ahead.ravel())
            nodes = self._nodes[index]
            shape = [1 if node in step.leaving else len(self._places[node]) for node in nodes]
            added = self._crossing(index) * choose(self._capacities[step.position])
            ahead = np.minimum(ahead.reshape(2, *shape) + added, self._demand)
            for node in reversed(step.entering):
                for place in self._separating(node):
                    ahead[0, ..., place] = ahead[1, ..., place]
                ahead = ahead.min(axis=-1)
        return needed[::-1]
