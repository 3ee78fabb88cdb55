"""Orders of the components for a decision diagram. None is best for every circuit."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain
from typing import Any

from exactrel.structures.circuit import Circuit, Gate, depth_first, supports_of

MANY_GATES = 1000
_LOOKAHEAD = 200
# Bits that the greedy order may look at, which takes about a second.
GREEDY_WORK = 10**10


Preference = Callable[[int, int, int], Any]
"""Of a gate, one of its inputs, and how many components that would add. The least goes first."""


def candidate_orders(circuit: Circuit, gates: Mapping[int, Gate], root: int) -> Iterator[list[int]]:
    """Depth-first orders, which differ in the input that each gate visits first."""
    parents = Counter(each for gate in gates.values() for each in gate.inputs)
    support = supports_of(gates.items(), circuit.budget)
    sizes = {number: bits.bit_count() for number, bits in support.items()}
    priorities: list[Callable[[int], object]] = [
        lambda each: 0,
        lambda each: -sizes[each],
        lambda each: (sizes[each] == 1, -parents[each]),
        lambda each: sizes[each],
        lambda each: -parents[each],
    ]
    # The least share of new components; and the fewest new ones and the most seen ones.
    preferences: list[Preference] = [
        lambda _, each, new: (new / max(sizes[each], 1), sizes[each]),
        lambda _, each, new: 2 * new - sizes[each],
    ]
    orders = chain(
        [_order_of_sums(gates, root)] if circuit.has_sums and len(gates) > MANY_GATES else [],
        (greedy_order(gates, root, support, preference) for preference in preferences),
        (_order(gates, root, priority) for priority in priorities),
    )
    tried = []
    for order in orders:
        circuit.budget.check()
        if order not in tried:
            tried.append(order)
            yield order


def greedy_order(
    gates: Mapping[int, Gate], root: int, support: Mapping[int, int], preference: Preference
) -> list[int]:
    """Depth first, where the choice of the next input depends on what has been visited."""
    order, seen = [], 0
    work = sum(len(gate.inputs) for gate in gates.values()) * (1000 + support[root].bit_length())
    lookahead = min(1 + GREEDY_WORK // (work + 1), _LOOKAHEAD)

    def inputs(number: int) -> Iterator[int]:
        def rank(each: int) -> Any:
            return preference(number, each, (support[each] & ~seen).bit_count())

        waiting = list(gates[number].inputs)
        while waiting:
            waiting.remove(best := min(waiting[:lookahead], key=rank))
            yield best

    for number in depth_first(root, inputs):
        if gates[number].operator == "in" and not seen >> gates[number].number & 1:
            order.append(gates[number].number)
            seen |= support[number]
    return order


def _order(gates: Mapping[int, Gate], root: int, priority: Callable[[int], Any]) -> list[int]:
    return _visited(gates, root, lambda number: sorted(gates[number].inputs, key=priority))


def _order_of_sums(gates: Mapping[int, Gate], root: int) -> list[int]:
    """A sum's gates are nearly a diagram already, in the order of its members. The last term of
    each OR is sure to ask for its member before the rest."""

    def inputs(number: int) -> Iterable[int]:
        gate = gates[number]
        return reversed(gate.inputs) if gate.number == 1 else gate.inputs

    return _visited(gates, root, inputs)


def _visited(
    gates: Mapping[int, Gate], root: int, inputs_of: Callable[[int], Iterable[int]]
) -> list[int]:
    visits = (gates[number] for number in depth_first(root, inputs_of))
    return list(dict.fromkeys(gate.number for gate in visits if gate.operator == "in"))
