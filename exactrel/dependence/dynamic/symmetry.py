"""Exchanges of like subtrees that leave a dynamic tree as it is.

Colour refinement proposes each exchange, and it is used only once it is verified. One that is
missed costs time, and never changes a result.
"""

from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import pairwise
from operator import itemgetter

from exactrel.dependence.dynamic.nodes import Node, Nodes, State
from exactrel.limits import Budget

Colours = list[int]

_MOST_ROUNDS = 40


class Symmetry:
    def __init__(self, nodes: Nodes, budget: Budget) -> None:
        graph = _Graph(nodes, budget)
        found = (graph.exchange(one, other) for one, other in graph.like_siblings())
        self._exchanges = [
            itemgetter(*images, *(nodes.claims[images[unit]] for unit in nodes.units))
            for images in dict.fromkeys(filter(None, found))
        ]

    def least(self, state: State) -> State:
        """An equivalent state that no exchange makes smaller."""
        before = None
        while before is not state:
            before = state
            for exchange in self._exchanges:
                if (other := exchange(state)) < state:
                    state = other
        return state


def _role(node: Node, index: int) -> int:
    """Inputs of the same role can be exchanged."""
    return {"atleast": 0, "mutex": 0, "por": min(index, 1)}.get(node.kind, index)


def _numbered(*rows: Sequence[Hashable]) -> list[Colours]:
    numbers: dict[Hashable, int] = {}
    return [[numbers.setdefault(each, len(numbers)) for each in row] for row in rows]


class _Graph:
    def __init__(self, nodes: Nodes, budget: Budget) -> None:
        self._nodes, self._budget = nodes.all, budget
        self._edges: list[list[tuple[int, int]]] = [[] for _ in nodes.all]
        for number, node in enumerate(nodes.all):
            for index, each in enumerate(node.inputs):
                self._edges[number].append((_role(node, index), each))
                self._edges[each].append((-1 - _role(node, index), number))
        labels = [
            (
                node.kind,
                node.k,
                node.probability,
                node.event,
                number in nodes.outputs and number + 1,
            )
            for number, node in enumerate(nodes.all)
        ]
        [self._colours] = self._refined(labels)

    def like_siblings(self) -> list[tuple[int, int]]:
        classes: dict[tuple[int, int, int], set[int]] = {}
        for number, node in enumerate(self._nodes):
            for index, each in enumerate(node.inputs):
                key = number, _role(node, index), self._colours[each]
                classes.setdefault(key, set()).add(each)
        return sorted({pair for each in classes.values() for pair in pairwise(sorted(each))})

    def exchange(self, one: int, other: int) -> tuple[int, ...] | None:
        """The image of each node, if an automorphism is found that exchanges these two. A node is
        to go to one that has on the right the colour that it has on the left."""
        left, right = self._colours.copy(), self._colours.copy()
        while True:
            left[one], left[other], right[other], right[one] = -1, -2, -1, -2
            left, right = self._refined(left, right)
            unmoved = [number for number, colour in enumerate(left) if right[number] == colour]
            for number in unmoved:
                left[number] = right[number] = -3 - number
            left, right = self._refined(left, right)
            sizes = Counter(left)
            if sizes != Counter(right):
                return None
            undecided = [number for number, colour in enumerate(left) if sizes[colour] > 1]
            if not undecided:
                images = tuple(map(right.index, left))
                return images if self._is_automorphism(images) else None
            one, other = undecided[0], right.index(left[undecided[0]])

    def _refined(self, *rows: Sequence[Hashable]) -> list[Colours]:
        """Until nodes of one colour have neighbours of the same colours."""
        colourings, count = _numbered(*rows), -1
        for _ in range(_MOST_ROUNDS):
            if count == (count := max(map(max, colourings))):
                break
            self._budget.check()
            colourings = _numbered(*map(self._surroundings, colourings))
        return colourings

    def _surroundings(self, colours: Colours) -> list[Hashable]:
        return [
            (colour, *sorted((role, colours[each]) for role, each in edges))
            for colour, edges in zip(colours, self._edges, strict=True)
        ]

    def _is_automorphism(self, images: Sequence[int]) -> bool:
        return all(
            self._colours[number] == self._colours[image]
            and sorted((role, images[each]) for role, each in self._edges[number])
            == sorted(self._edges[image])
            for number, image in enumerate(images)
        )
