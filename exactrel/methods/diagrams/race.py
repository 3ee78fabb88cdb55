"""Finds an order of the components in which a circuit's diagram fits."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

from oxidd.util import DDMemoryError

from exactrel.errors import LimitError
from exactrel.limits import Budget
from exactrel.methods.diagrams.bdd import Attempt
from exactrel.methods.diagrams.diagram import Diagram
from exactrel.methods.diagrams.orders import candidate_orders
from exactrel.structures.circuit import Circuit, Gate

FIRST_CAPACITY = 100_000
# The first order gets so many times that room. In a circuit of many gates it gets less at first,
# and far more once the others have had a try.
_HEAD_START = 20
_LARGE_START, _LARGE_RETURN = 6, 100
_GROWTH = 6
_BYTES_PER_NODE = 70
_MICROSECONDS_PER_NODE = 1.5


def diagram_of_circuit(
    circuit: Circuit, root: int, stand_ins: Mapping[int, int] | None = None
) -> Diagram:
    """Tries each variable order under a cap on nodes, and raises the cap until one fits.

    A gate in `stand_ins` is taken for a two-state component at the position given.
    """
    stand_ins = stand_ins or {}
    gates = circuit.under(root, stand_ins)
    for each in gates:
        if each in stand_ins:
            gates[each] = Gate("in", stand_ins[each], states=frozenset({1}))
    limits = circuit.budget.limits
    most = max(int(min(limits.nodes, limits.megabytes * 10**6 // _BYTES_PER_NODE, 2**31 - 2)), 1)
    orders = candidate_orders(circuit, gates, root)
    was_short_of_time = False
    for attempt, capacity in _race((Attempt(circuit, gates, order) for order in orders), most):
        room = min(capacity, _room_in_time(circuit.budget, is_last=capacity == most))
        if room > attempt.failed_with:
            with suppress(DDMemoryError):
                return attempt.run(room)
            attempt.failed_with = room
        was_short_of_time |= room < capacity == most
    if was_short_of_time:
        raise circuit.budget.out_of_time()
    raise LimitError(
        f"its decision diagram needs more than {most:,} nodes (--max-nodes, --max-memory)"
    )


def _room_in_time(budget: Budget, is_last: bool) -> int:
    """One operation cannot be interrupted, so none may get more room than time allows. Before the
    last round, time must be left for the other orders too."""
    seconds = budget.seconds_left / (1 if is_last else 3)
    return max(int(seconds * 10**6 / _MICROSECONDS_PER_NODE), FIRST_CAPACITY)


def _race(attempts: Iterator[Attempt], most: int) -> Iterator[tuple[Attempt, int]]:
    """Which order to try next, and with how much room. Those that came furthest go on, fewer each
    round."""
    capacity, tried = min(FIRST_CAPACITY, most), [favourite := next(attempts)]
    if favourite.is_small:
        # Setting up more room would take longer than the whole diagram.
        yield favourite, capacity
    start = _LARGE_START if favourite.is_large else _HEAD_START
    yield favourite, min(start * capacity, most)
    for each in attempts:
        tried.append(each)
        yield each, capacity
    if favourite.is_large and favourite.failed_with < most:
        # How far an order comes in little room says nothing about the rest of a large circuit.
        yield favourite, min(_LARGE_RETURN * capacity, most)
    while capacity < most:
        capacity = min(capacity * _GROWTH, most)
        tried.sort(key=lambda each: -each.progress)
        tried = tried[: max(2, len(tried) * 3 // 5)]
        yield from ((each, capacity) for each in tried if each.failed_with < capacity)
