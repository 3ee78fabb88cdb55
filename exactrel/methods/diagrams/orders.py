"""Orders of the components for a decision diagram. None is best for every circuit."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from exactrel.methods.diagrams.circuit import Gate, depth_first


def candidate_orders(gates: Mapping[int, Gate], root: int) -> Iterator[list[int]]:
    """Depth-first orders, which differ in the input that each gate visits first."""
    parents = Counter(each for gate in gates.values() for each in gate.inputs)
    support: dict[int, int] = {}
    for number, gate in gates.items():
        support[number] = 1 << gate.number if gate.operator == "in" else 0
        for each in gate.inputs:
            support[number] |= support[each]
    sizes = {number: bits.bit_count() for number, bits in support.items()}
    priorities: list[Callable[[int], object]] = [
        lambda each: 0,
        lambda each: -sizes[each],
        lambda each: (sizes[each] == 1, -parents[each]),
        lambda each: sizes[each],
        lambda each: -parents[each],
    ]
    tried = []
    for priority in priorities:
        order = _order(gates, root, priority)
        if order not in tried:
            tried.append(order)
            yield order


def _order(gates: Mapping[int, Gate], root: int, priority: Callable[[int], Any]) -> list[int]:
    visits = depth_first(root, lambda number: sorted(gates[number].inputs, key=priority))
    leaves = (gates[number] for number in visits if gates[number].operator == "in")
    return list(dict.fromkeys(gate.number for gate in leaves))
