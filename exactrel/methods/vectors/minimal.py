"""The minimal vectors of a diagram (Rauzy 1993, with several states a component)."""

from collections.abc import Hashable

from exactrel.limits import Budget
from exactrel.methods.diagrams.diagram import Diagram
from exactrel.methods.diagrams.structure import room_to_descend
from exactrel.methods.problem import Problem
from exactrel.methods.vectors.family import Family

_EMPTY, _ZERO = 0, 1


class Minimised:
    """The least vectors at which a diagram is true, as a diagram of their own, in which a level
    that is skipped has state 0. A function that is not monotone must have two states a level."""

    def __init__(self, diagram: Diagram, is_monotone: bool, budget: Budget) -> None:
        self._budget = budget
        self.nodes: list[tuple[int, tuple[int, ...]]] = [(0, ()), (0, ())]
        self._numbers: dict[tuple[int, tuple[int, ...]], int] = {}
        self.counts = [0, 1]
        with room_to_descend(diagram):
            self.root = self._minimise(diagram, is_monotone)
        self._numbers.clear()

    def under_the_root(self) -> list[int]:
        """The inner nodes that the family uses, each after its children."""
        used = {self.root}
        for number in range(self.root, _ZERO, -1):
            if number in used:
                used.update(self.nodes[number][1])
        return sorted(used - {_EMPTY, _ZERO})

    def _minimise(self, diagram: Diagram, is_monotone: bool) -> int:
        heights, rows = diagram.as_lists()
        nodes, make, size = self.nodes, self._node, len(rows)
        known: dict[int, int] = {}

        def without(family: int, others: int) -> int:
            """The family less the vectors at or above one of the others. For a monotone function
            only equal ones need go: a lower one would have been in the family in its place."""
            height, children = nodes[family]
            while nodes[others][0] > height:
                others = nodes[others][1][0]
            if others == _EMPTY:
                return family
            if family in (_EMPTY, others):
                return _EMPTY
            key = family << 32 | others
            result = known.get(key)
            if result is None:
                row = nodes[others][1] if nodes[others][0] == height else (others,)
                kept = [without(c, o) for c, o in zip(children, row, strict=False)]
                kept += children[len(row) :]
                if not is_monotone:
                    kept[1] = without(kept[1], row[0])
                result = known[key] = make(height, kept)
                if not len(known) % 4096:
                    self._budget.check(120 * len(known) + 300 * len(nodes) + 150 * size)
            return result

        minimal = [_EMPTY, _ZERO]
        for height, row in zip(heights[2:], rows[2:], strict=True):
            # A vector that takes state s is minimal only if state s - 1 would not do.
            own = [minimal[child] for child in row]
            minimal.append(make(height, list(map(without, own, [_EMPTY, *own]))))
        return minimal[diagram.root]

    def _node(self, height: int, children: list[int]) -> int:
        if not any(children[1:]):
            return children[0]
        node = height, tuple(children)
        number = self._numbers.get(node)
        if number is None:
            number = self._numbers[node] = len(self.nodes)
            self.nodes.append(node)
            self.counts.append(sum(map(self.counts.__getitem__, children)))
        return number


class MinimalVectors(Family):
    def __init__(self, problem: Problem, diagram: Diagram, cuts: bool, is_monotone: bool) -> None:
        least = Minimised(diagram.dual() if cuts else diagram, is_monotone, problem.budget)
        self._nodes, self.start, self.count = least.nodes, least.root, least.counts[least.root]
        self.size = problem.size
        relevant = [level.position for level in reversed(diagram.levels)]
        self.order = sorted(set(range(len(problem.copies))) - set(relevant)) + relevant
        self._tops = [len(problem.copies[at].outputs) - 1 for at in self.order] if cuts else None

    def moves(self, layer: int, node: int) -> list[tuple[int, Hashable]]:
        height, children = self._nodes[node]
        return [
            (self._tops[layer] - state if self._tops else state, child)
            for state, child in enumerate(
                children if height == len(self.order) - layer else (node,)
            )
            if child != _EMPTY
        ]
