"""Orders of the components for a decision diagram. None is best for every circuit."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from exactrel.limits import Budget
from exactrel.structures.circuit import Gate, depth_first, supports_of

_LOOKAHEAD = 200
# Bits that the greedy order may look at, which takes about a second.
GREEDY_WORK = 10**10


def candidate_orders(gates: Mapping[int, Gate], root: int, budget: Budget) -> Iterator[list[int]]:
    """Depth-first orders, which differ in the input that each gate visits first."""
    parents = Counter(each for gate in gates.values() for each in gate.inputs)
    support = supports_of(gates.items(), budget)
    sizes = {number: bits.bit_count() for number, bits in support.items()}
    priorities: list[Callable[[int], object]] = [
        lambda each: 0,
        lambda each: -sizes[each],
        lambda each: (sizes[each] == 1, -parents[each]),
        lambda each: sizes[each],
        lambda each: -parents[each],
    ]
    tried = [_greedy_order(gates, root, support)]
    yield tried[0]
    for priority in priorities:
        order = _order(gates, root, priority)
        if order not in tried:
            tried.append(order)
            yield order


def _greedy_order(gates: Mapping[int, Gate], root: int, support: Mapping[int, int]) -> list[int]:
    """Each gate next visits the input with the fewest new components and the most seen ones."""
    order, seen = [], 0
    work = sum(len(gate.inputs) for gate in gates.values()) * (1000 + support[root].bit_length())
    lookahead = min(1 + GREEDY_WORK // (work + 1), _LOOKAHEAD)

    def novelty(number: int) -> int:
        return support[number].bit_count() - 2 * (support[number] & seen).bit_count()

    def inputs(number: int) -> Iterator[int]:
        waiting = list(gates[number].inputs)
        while waiting:
            waiting.remove(best := min(waiting[:lookahead], key=novelty))
            yield best

    for number in depth_first(root, inputs):
        if gates[number].operator == "in" and not seen >> gates[number].number & 1:
            order.append(gates[number].number)
            seen |= support[number]
    return order


def _order(gates: Mapping[int, Gate], root: int, priority: Callable[[int], Any]) -> list[int]:
    visits = depth_first(root, lambda number: sorted(gates[number].inputs, key=priority))
    leaves = (gates[number] for number in visits if gates[number].operator == "in")
    return list(dict.fromkeys(gate.number for gate in leaves))
