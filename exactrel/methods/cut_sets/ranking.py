"""The likeliest products first, without listing the others."""

import heapq
from collections.abc import Callable, Iterator
from itertools import count
from typing import Any

from flint import fmpq

from exactrel.methods.cut_sets.products import ONE, Event, Products, unlinked


def likeliest_first(
    products: Products, weight: Callable[[Event], fmpq]
) -> Iterator[tuple[fmpq, list[Event]]]:
    """Best-first search with an exact bound: the greatest product under each node is known, so
    every product costs one descent (Lawler 1972). The weights must not be negative."""
    best = products.values(weight, fmpq(1), max)

    def pushed(number: int, rest: Any) -> Any:
        """A linked stack of nodes, each with the best that it and those under it can give."""
        return number, rest, best[number] * (1 if rest is None else rest[2])

    tickets, start = count(), pushed(products.root, None)
    heap: list[Any] = [(-start[2], 0, fmpq(1), None, start)] if products.root else []
    while heap:
        products.budget.check(300 * len(heap))
        _, _, so_far, chosen, pending = heapq.heappop(heap)
        while pending is not None:
            number, pending, _ = pending
            node = products.nodes[number]
            if isinstance(node, Event):
                so_far, chosen = so_far * best[number], (node, chosen)
            elif number != ONE:
                choices = [pushed(a, pushed(b, pending)) for a, b in node]
                pending = max(choices, key=lambda each: each[2])
                for other in choices:
                    if other is not pending:
                        entry = -so_far * other[2], next(tickets), so_far, chosen, other
                        heapq.heappush(heap, entry)
        yield so_far, unlinked(chosen)
