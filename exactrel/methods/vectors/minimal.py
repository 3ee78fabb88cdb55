"""The minimal vectors of a monotone diagram (Rauzy 1993, with several states a component)."""

from collections.abc import Hashable

from exactrel.methods.diagrams.diagram import FALSE, TRUE, Diagram
from exactrel.methods.diagrams.structure import room_to_descend
from exactrel.methods.problem import Problem
from exactrel.methods.vectors.family import Family

_EMPTY, _ZERO = 0, 1


class MinimalVectors(Family):
    """A diagram of its own, in which a level that is skipped has state 0."""

    def __init__(self, problem: Problem, diagram: Diagram, cuts: bool) -> None:
        self._budget = problem.budget
        self._nodes: list[tuple[int, tuple[int, ...]]] = [(0, ()), (0, ())]
        self._numbers: dict[tuple[int, tuple[int, ...]], int] = {}
        self._counts = [0, 1]
        with room_to_descend(diagram):
            root = self._minimise(diagram.dual() if cuts else diagram)
        self._numbers.clear()
        self.start, self.count = root, self._counts[root]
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

    def _minimise(self, diagram: Diagram) -> int:
        heights, rows = diagram.as_lists()
        nodes, make, size = self._nodes, self._node, len(rows)
        known: dict[int, int] = {}

        def without(family: int, function: int) -> int:
            """The vectors of the family for which the function is false."""
            height, children = nodes[family]
            while heights[function] > height:
                function = rows[function][0]
            if function <= TRUE:
                return family if function == FALSE else _EMPTY
            key = family * size + function
            result = known.get(key)
            if result is None:
                row = rows[function] if heights[function] == height else [function] * len(children)
                kept = [c and without(c, f) for c, f in zip(children, row, strict=False)]
                result = known[key] = make(height, kept)
                if not len(known) % 4096:
                    self._budget.check(120 * len(known) + 300 * len(nodes) + 150 * size)
            return result

        minimal = [_EMPTY, _ZERO]
        for height, row in zip(heights[2:], rows[2:], strict=True):
            # A vector that takes state s is minimal only if state s - 1 would not do.
            lower = [FALSE, *row]
            kept = [without(minimal[child], lower[state]) for state, child in enumerate(row)]
            minimal.append(make(height, kept))
        return minimal[diagram.root]

    def _node(self, height: int, children: list[int]) -> int:
        if not any(children[1:]):
            return children[0]
        node = height, tuple(children)
        number = self._numbers.get(node)
        if number is None:
            number = self._numbers[node] = len(self._nodes)
            self._nodes.append(node)
            self._counts.append(sum(map(self._counts.__getitem__, children)))
        return number
