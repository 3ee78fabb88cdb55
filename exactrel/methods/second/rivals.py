"""Lists every design that might reach some floors within some caps, by dynamic programming.

The first method bounds a sum of logarithms by chords, over configurations that no other beats.
Here no configuration is left out. A table gives, for each level apart, the most that the remaining
subsystems can do on what is left to spend (Bellman and Dreyfus 1958), and a partial design is
dropped once that is too little. Floats only drop designs, with a margin far above their rounding
errors. Each design that is left must be judged exactly.
"""

from collections.abc import Iterator, Sequence
from math import inf, prod
from operator import ge, gt
from typing import NamedTuple

import numpy as np

from exactrel.errors import LimitError
from exactrel.methods.allowance import Allowance
from exactrel.methods.second.arithmetic import Array

MARGIN = 1e-11

_MOST_STEPS = {0: 1, 1: 4096, 2: 256}
_FEW_DESIGNS, _TOO_MANY_DESIGNS = 10**6, 10**30
_CELLS_AT_ONCE = 2**19
_CELLS_A_MICROSECOND = 60


class Menu(NamedTuple):
    """A row for each configuration of one subsystem."""

    tails: Array
    """The probability that it reaches each level."""
    amounts: Array
    """Of each resource that has a cap."""


def rivals(
    menus: Sequence[Menu], weights: Array, floors: Array, caps: Array, allowance: Allowance
) -> Iterator[tuple[int, ...]]:
    """Each as a row of each menu. Benefit b is the sum over the levels of `weights[level, b]` times
    the product of the subsystems' tails."""
    caps = caps * (1 + MARGIN)
    if (caps < 0).any():
        return
    floors = floors * (1 - MARGIN) - 1e-290
    numbers = _hopeful_rows(menus, weights, floors, caps, allowance)
    menus = [
        Menu(menu.tails[rows], menu.amounts[rows])
        for menu, rows in zip(menus, numbers, strict=True)
    ]
    for picks in _search(menus, weights, floors, caps, allowance):
        yield tuple(int(rows[pick]) for rows, pick in zip(numbers, picks, strict=True))


def _hopeful_rows(
    menus: Sequence[Menu], weights: Array, floors: Array, caps: Array, allowance: Allowance
) -> list[Array]:
    """The rows that could do with the best of all other subsystems. Each row that is struck out
    lowers that best for the others, so this goes round while it gains much."""
    grid, numbers = _Grid(caps, menus), [np.arange(len(menu.tails)) for menu in menus]

    def narrow(start: int, stop: int, outside: Array) -> None:
        if stop - start == 1:
            tails, amounts = (column[numbers[start]] for column in menus[start])
            left = caps - amounts
            hopes = (tails * outside[tuple(grid.cells_within(left.clip(0)).T)]) @ weights
            numbers[start] = numbers[start][(left >= 0).all(axis=1) & (hopes >= floors).all(axis=1)]
            return
        halves = (start, (start + stop) // 2), ((start + stop) // 2, stop)
        for own, other in (halves, halves[::-1]):
            best = outside
            for index in range(*other):
                menu = Menu(*(column[numbers[index]] for column in menus[index]))
                best = _best_with(menu, best, grid, allowance)
            narrow(*own, best)

    before = inf
    while (size := prod(map(len, numbers))) > _FEW_DESIGNS and 2 * size < before:
        narrow(0, len(menus), np.ones((*grid.shape, len(weights))))
        before = size
    if size > _TOO_MANY_DESIGNS:
        raise LimitError("too many designs come too close to the best")
    return numbers


def _search(
    menus: Sequence[Menu], weights: Array, floors: Array, caps: Array, allowance: Allowance
) -> Iterator[tuple[int, ...]]:
    grid = _Grid(caps, menus)
    prospects = [np.ones((*grid.shape, len(weights)))]
    for menu in reversed(menus[1:]):
        prospects.insert(0, _best_with(menu, prospects[0], grid, allowance))

    start = np.empty((1, 0), int), np.ones((1, len(weights))), caps[None]
    waiting = [start]
    while waiting:
        picks, products, left = waiting.pop()
        if (depth := picks.shape[1]) == len(menus):
            yield from map(tuple, picks.tolist())
            continue
        tails, amounts = menus[depth]
        allowance.spend(40 + len(picks) * (tails.size + amounts.size) / _CELLS_A_MICROSECOND)
        before, pick = np.nonzero((amounts <= left[:, None]).all(axis=2))
        products, left = products[before] * tails[pick], left[before] - amounts[pick]
        hopes = (products * prospects[depth][tuple(grid.cells_within(left).T)]) @ weights
        kept = np.flatnonzero((hopes >= floors).all(axis=1))
        size = max(_CELLS_AT_ONCE // (menus[(depth + 1) % len(menus)].tails.size + 1), 1)
        for part in (kept[first : first + size] for first in range(0, len(kept), size)):
            longer = np.column_stack((picks[before[part]], pick[part]))
            waiting.append((longer, products[part], left[part]))


def corners_of(
    points: Sequence[tuple[int, ...]], criteria: int, allowance: Allowance
) -> list[tuple[int, ...]]:
    """Whatever is at or below none of the points is above one of these corners in every place.
    The points are ranks from 0, and a corner has -1 where it asks for nothing."""
    corners = {(-1,) * criteria}
    for point in points:
        passed = {corner for corner in corners if all(map(gt, point, corner))}
        raised = {(*it[:i], point[i], *it[i + 1 :]) for it in passed for i in range(criteria)}
        corners = (corners - passed) | raised
        allowance.spend(len(corners) * (1 + len(raised)) / 2)
        corners -= {
            it for it in raised if any(it != own and all(map(ge, it, own)) for own in corners)
        }
    return sorted(corners)


class _Grid:
    """Resources in whole steps. A step is a power of two, so whole amounts lose nothing."""

    def __init__(self, caps: Array, menus: Sequence[Menu]) -> None:
        # A fine grid pays only where there are many designs to drop.
        designs = min(prod(len(menu.tails) for menu in menus), _TOO_MANY_DESIGNS)
        steps = min(_MOST_STEPS[len(caps)], 4 + (designs**0.4) ** (1 / max(len(caps), 1)))
        self._steps = 2 ** np.ceil(np.log2(np.maximum(caps, 1e-290) / steps))
        self.shape = tuple(self.cells_within(caps) + 1)

    def cells_within(self, amounts: Array) -> Array:
        return np.asarray(np.minimum(amounts / self._steps, 2**30), int)


def _best_with(menu: Menu, later: Array, grid: _Grid, allowance: Allowance) -> Array:
    """For each budget and level, the best product of this subsystem and the later ones."""
    best = np.zeros_like(later)
    for cell, tails in _worthwhile(menu, grid):
        allowance.spend(5 + best.size / (10 * _CELLS_A_MICROSECOND), 24 * best.size)
        after = best[tuple(slice(spent, None) for spent in cell)]
        rest = later[tuple(map(slice, after.shape))]
        np.maximum(after, rest * tails, out=after)
    return best


def _worthwhile(menu: Menu, grid: _Grid) -> Iterator[tuple[tuple[int, ...], Array]]:
    """The budgets at which this subsystem can do better at some level than with less."""
    cells = grid.cells_within(menu.amounts)
    fits = (cells < grid.shape).all(axis=1)
    strides = np.array([prod(grid.shape[axis + 1 :]) for axis in range(len(grid.shape))], int)
    flat = np.zeros((prod(grid.shape), menu.tails.shape[1]))
    np.maximum.at(flat, cells[fits] @ strides, menu.tails[fits])
    best = flat.reshape(*grid.shape, menu.tails.shape[1])
    is_better = best > 0
    for axis in range(len(grid.shape)):
        best = np.maximum.accumulate(best, axis)
    for axis in range(len(grid.shape)):
        lines = best.swapaxes(0, axis)
        is_better.swapaxes(0, axis)[1:] &= lines[1:] > lines[:-1]
    for cell in map(tuple, np.argwhere(is_better.any(axis=-1)).tolist()):
        yield cell, best[cell]
