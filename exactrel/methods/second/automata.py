"""Reads the components one by one, and follows the probability of each thing remembered."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from exactrel.elements.performance import Performance
from exactrel.methods.allowance import Allowance
from exactrel.methods.second.arithmetic import Arithmetic, Array, Number, Rows
from exactrel.methods.second.plan import Plan


class Reading(NamedTuple):
    position: int | None
    """None for a step that reads no component."""
    successors: Callable[[Any], Sequence[Hashable]]
    """What is remembered next, for each state of the component."""
    microseconds: float
    """For one successor."""


class Moves(NamedTuple):
    position: int | None
    targets: Array
    """For each memory and state, the number of the next memory."""
    memories: int


def automaton_plan(
    start: Hashable,
    readings: Iterable[Reading],
    performance_of: Callable[[Any], Performance],
    allowance: Allowance,
) -> Plan:
    memories, layers, products = [start], [], 0
    for position, successors, microseconds in readings:
        moves = len(memories) * len(successors(memories[0]))
        products += moves
        allowance.spend(10 + moves * microseconds, 4 * products + 200 * moves)
        numbers: dict[Hashable, int] = {}
        targets = [
            numbers.setdefault(each, len(numbers))
            for memory in memories
            for each in successors(memory)
        ]
        shaped = np.array(targets, np.int32).reshape(len(memories), -1)
        layers.append(Moves(position, shaped, len(numbers)))
        memories = list(numbers)
    return moves_plan(layers, list(map(performance_of, memories)))


def moves_plan(layers: list[Moves], performances: list[Performance]) -> Plan:
    return Plan(
        performances,
        partial(_run, layers),
        products=4 * sum(layer.targets.size for layer in layers),
        calls=6 * len(layers),
        cells=2 * max((layer.targets.size for layer in layers), default=1),
    )


def _run(layers: list[Moves], arithmetic: Arithmetic, rows: Rows) -> list[Number]:
    weights = arithmetic.array([1])
    for position, targets, memories in layers:
        row = arithmetic.array([1] if position is None else rows[position])
        weights = gathered(np.multiply.outer(weights, row), targets, memories, arithmetic)
    return list(weights)


def gathered(products: Array, targets: Array, size: int, arithmetic: Arithmetic) -> Array:
    """For each target, the sum of the products that go to it."""
    sums = arithmetic.zeros(size)
    np.add.at(sums, targets.ravel(), arithmetic.reduced(products).ravel())
    reduced: Array = arithmetic.reduced(sums)
    return reduced
