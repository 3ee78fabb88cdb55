"""The joint distribution of sums, one component at a time, in an array with an axis for each."""

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from math import prod
from typing import Any, NamedTuple

import numpy as np

from exactrel.methods.second.arithmetic import (
    PRODUCTS_IN_A_WORD,
    ROOM_IN_A_WORD,
    Arithmetic,
    Array,
    Number,
    Rows,
)

Gains = Sequence[Sequence[int]]
"""For each position, what each state adds to one sum: 0 or more."""


class Window(NamedTuple):
    """The sums that are told apart. Those below count as the first, those above as the last."""

    first: int
    last: int

    @property
    def size(self) -> int:
        return self.last - self.first + 1


class Step(NamedTuple):
    """What one position does to one sum."""

    room: int
    places: list[slice]
    """Where in that room each state puts the sums so far."""
    kept: Window
    """The part of the room that is told apart afterwards."""


class Axis:
    """One sum, of which only the values from `floor` to `cap` matter in the end."""

    def __init__(self, gains: Gains, floor: int, cap: int) -> None:
        self.gains = gains
        self.most = [max(row) for row in gains]
        reachable = list(accumulate(self.most, initial=0))
        total = reachable[-1]
        cap = min(max(cap, 0), total)
        floor = min(max(floor, 0), cap)
        # A sum that cannot pass the floor, even with all that is to come, is as good as any lower.
        self.windows = [Window(max(floor - (total - up), 0), min(up, cap)) for up in reachable]

    def room(self, position: int) -> int:
        return self.windows[position].size + self.most[position]

    @cached_property
    def steps(self) -> list[Step]:
        steps = []
        for position, (before, after) in enumerate(pairwise(self.windows)):
            size = before.size
            places = [slice(gain, gain + size) for gain in self.gains[position]]
            kept = Window(after.first - before.first, after.last - before.first)
            steps.append(Step(self.room(position), places, kept))
        return steps


def cells_by_position(axes: Sequence[Axis]) -> list[int]:
    return [prod(axis.room(at) for axis in axes) for at in range(len(axes[0].gains))]


def capped_sums(axes: Sequence[Axis], arithmetic: Arithmetic, rows: Rows) -> Array:
    """The probability of each combination of the sums in the last windows.

    Residues are reduced only when a word could overflow, so rows of small weights are quicker.
    """
    table, growth = arithmetic.zeros([1] * len(axes)) + 1, 1
    for row, *steps in zip(rows, *(axis.steps for axis in axes), strict=True):
        growth *= (whole := sum(row))
        if growth > ROOM_IN_A_WORD:
            table, growth = arithmetic.reduced(table), whole
        table = _widened(table, row, steps, arithmetic)
        for index, step in enumerate(steps):
            table = _folded(table, index, step.kept, arithmetic)
    reduced: Array = arithmetic.reduced(table)
    return reduced


def _widened(
    table: Array, row: Sequence[Number], steps: list[Step], arithmetic: Arithmetic
) -> Array:
    wider = arithmetic.zeros([step.room for step in steps])
    places = list(zip(*(step.places for step in steps), strict=True))
    np.multiply(table, row[0], out=wider[places[0]])
    for state in range(1, len(row)):
        if state % PRODUCTS_IN_A_WORD == 0:
            wider = arithmetic.reduced(wider)
        wider[places[state]] += table * row[state]
    return wider


def _folded(table: Array, axis: int, kept: Window, arithmetic: Arithmetic) -> Array:
    """What lies beyond either end of the window is added to that end."""

    def total(part: Array) -> Any:
        return arithmetic.reduced(arithmetic.reduced(part).sum(axis=0))

    lines = table.swapaxes(0, axis)
    if kept.last + 1 < len(lines):
        lines[kept.last] = total(lines[kept.last :])
    if kept.first > 0:
        lines[kept.first] = total(lines[: kept.first + 1])
    return lines[kept.first : kept.last + 1].swapaxes(0, axis)
