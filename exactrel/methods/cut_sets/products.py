"""A family of products of events, as a graph that can be far smaller than its list."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from flint import fmpz_poly

from exactrel.limits import Budget

NOTHING, ONE = 0, 1
"""The family with no product, and that with just the empty one."""

Terms = tuple[tuple[int, int], ...]


class Event(NamedTuple):
    """That the component at a position is in one of some states."""

    position: int
    states: range


class Products:
    """A node is one event, or a union of disjoint families, each of which joins every product of
    one node with every product of another that has no component in common with it."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.nodes: list[Terms | Event] = [(), ()]
        self.root = NOTHING
        self._numbers: dict[Terms | Event, int] = {}

    def event(self, event: Event) -> int:
        return self._add(event)

    def union(self, terms: Sequence[tuple[int, int]]) -> int:
        kept = tuple(each for each in terms if NOTHING not in each)
        if len(kept) == 1 and ONE in kept[0]:
            return max(kept[0])
        return self._add(kept) if kept else NOTHING

    def _add(self, node: Terms | Event) -> int:
        if node not in self._numbers:
            self._numbers[node] = len(self.nodes)
            self.nodes.append(node)
            if len(self.nodes) % 4096 == 0:
                self.budget.check(400 * len(self.nodes))
        return self._numbers[node]

    def values(
        self, of_event: Callable[[Event], Any], one: Any = 1, combine: Callable[..., Any] = sum
    ) -> list[Any]:
        """For each node, the sum (or with `max` the greatest) of its products."""
        values = [one * 0, one]
        for number, node in enumerate(self.nodes[2:]):
            if number % 4096 == 0:
                self.budget.check()
            if isinstance(node, Event):
                values.append(of_event(node))
            else:
                values.append(combine([values[a] * values[b] for a, b in node]))
        return values

    def total(self, of_event: Callable[[Event], Any]) -> Any:
        return self.values(of_event)[self.root]

    @property
    def count(self) -> int:
        return int(self.total(lambda event: 1))

    def counts_by_order(self) -> dict[int, int]:
        """How many products have each number of events."""
        counts = self.values(lambda event: fmpz_poly([0, 1]), fmpz_poly([1]))[self.root]
        return {order: int(count) for order, count in enumerate(counts.coeffs()) if count}

    def up_to_order(self, most: int) -> "Products":
        """Each node is split by the order of its products, so that nothing is listed."""
        shorter = Products(self.budget)
        by_order: list[dict[int, int]] = [{}, {0: ONE}]
        for node in self.nodes[2:]:
            if isinstance(node, Event):
                by_order.append({1: shorter.event(node)} if most else {})
                continue
            terms: dict[int, list[tuple[int, int]]] = {}
            for a, b in node:
                for i, first in by_order[a].items():
                    for j, second in by_order[b].items():
                        if i + j <= most:
                            terms.setdefault(i + j, []).append((first, second))
            by_order.append({order: shorter.union(own) for order, own in terms.items()})
        shorter.root = shorter.union([(ONE, each) for each in by_order[self.root].values()])
        return shorter

    def holds(self, events: set[Event]) -> bool:
        """Whether these are one of the products."""
        sizes = [-1, 0]
        for node in self.nodes[2:]:
            if isinstance(node, Event):
                sizes.append(1 if node in events else -1)
            else:
                inside = (sizes[a] + sizes[b] for a, b in node if sizes[a] >= 0 <= sizes[b])
                sizes.append(max(inside, default=-1))
        return sizes[self.root] == len(events)

    def __iter__(self) -> Iterator[list[Event]]:
        # Both lists are linked, so that the alternatives share them.
        waiting: list[tuple[Any, Any]] = [(None, (self.root, None))] if self.root else []
        while waiting:
            chosen, pending = waiting.pop()
            if pending is None:
                yield unlinked(chosen)
                continue
            number, rest = pending
            node = self.nodes[number]
            if number == ONE:
                waiting.append((chosen, rest))
            elif isinstance(node, Event):
                waiting.append(((node, chosen), rest))
            else:
                waiting += [(chosen, (a, (b, rest))) for a, b in reversed(node)]


def unlinked(chosen: Any) -> list[Event]:
    events = []
    while chosen is not None:
        event, chosen = chosen
        events.append(event)
    return sorted(events, key=lambda each: each.position)
