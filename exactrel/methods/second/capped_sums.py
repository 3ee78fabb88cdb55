"""The joint distribution of sums, one component at a time, in an array with an axis for each."""

from collections.abc import Sequence
from itertools import accumulate
from math import prod
from typing import NamedTuple

from exactrel.methods.second.arithmetic import PRODUCTS_IN_A_WORD, Arithmetic, Array, Rows

Gains = Sequence[Sequence[int]]
"""For each position, what each state adds to one sum: 0 or more."""


class Window(NamedTuple):
    """The sums that are told apart. Those below count as the first, those above as the last."""

    first: int
    last: int

    @property
    def size(self) -> int:
        return self.last - self.first + 1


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


def cells_by_position(axes: Sequence[Axis]) -> list[int]:
    return [prod(axis.room(at) for axis in axes) for at in range(len(axes[0].gains))]


def capped_sums(axes: Sequence[Axis], arithmetic: Arithmetic, rows: Rows) -> Array:
    """The probability of each combination of the sums in the last windows."""
    table = arithmetic.zeros([1] * len(axes)) + 1
    for position, row in enumerate(rows):
        wider = arithmetic.zeros([axis.room(position) for axis in axes])
        for state, probability in enumerate(row):
            starts = (axis.gains[position][state] for axis in axes)
            place = tuple(
                slice(at, at + size) for at, size in zip(starts, table.shape, strict=True)
            )
            wider[place] += table * probability
            if (state + 1) % PRODUCTS_IN_A_WORD == 0:
                wider = arithmetic.reduced(wider)
        table = arithmetic.reduced(wider)
        for index, axis in enumerate(axes):
            before, after = axis.windows[position : position + 2]
            kept = Window(after.first - before.first, after.last - before.first)
            table = _folded(table, index, kept, arithmetic)
    return table


def _folded(table: Array, axis: int, kept: Window, arithmetic: Arithmetic) -> Array:
    """What lies beyond either end of the window is added to that end."""
    lines = table.swapaxes(0, axis)
    if kept.last + 1 < len(lines):
        lines[kept.last] = arithmetic.reduced(lines[kept.last :].sum(axis=0))
    if kept.first > 0:
        lines[kept.first] = arithmetic.reduced(lines[: kept.first + 1].sum(axis=0))
    return lines[kept.first : kept.last + 1].swapaxes(0, axis)
