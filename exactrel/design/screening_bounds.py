"""Proven bounds on the reliability of many weighted designs, which spare most exact values.

Each design is split into two halves, and each half is built one unit at a time. Designs share
their halves, and halves share their first units. A design then costs one dot product a level.

The work is in floats, with this bound on its error. It only adds and multiplies numbers from 0 up.
So if no term meets more than k roundings, in whatever order, a result is off by at most a share
k u / (1 - k u), where u = 2^-53 (Higham 2002, lemma 3.1). Each result is a probability, so that
is also a bound on its error. A bound of k 2^-51 leaves ample room for what underflow loses.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from operator import mul
from typing import NamedTuple

import numpy as np

from exactrel.elements.demand import Requirement
from exactrel.limits import Budget
from exactrel.methods.method import as_tails
from exactrel.methods.problem import Problem
from exactrel.methods.rows import Array
from exactrel.methods.weighted.lattice import lattice_of
from exactrel.methods.weighted.product_tree import addends_of
from exactrel.model.design import Counts
from exactrel.numbers.rational import common_denominator, from_flint
from exactrel.numbers.scalar import as_whole

Unit = list[tuple[int, float]]
"""Each whole amount, with its probability."""

_PLACES = 51
_LONGEST = 100_000
_BYTES_AT_ONCE = 100_000_000


class Estimates(NamedTuple):
    """Each reliability is within error / scale of its middle / scale."""

    middles: list[int]
    error: int
    scale: int


def estimates(problem: Problem, requirement: Requirement, designs: Sequence[Counts]) -> Estimates:
    """The problem has each kind of unit once. Where the sums are too long for tables, the bounds
    are 0 and 1."""
    constant, tails = as_tails(problem, requirement)
    thresholds = _thresholds(problem, list(tails), designs)
    length = max((each for own in thresholds for each in own), default=0) + 1
    most = max(map(sum, designs), default=0)
    if length > _LONGEST or not problem.budget.fits(2 * (_BYTES_AT_ONCE + 8 * length * most)):
        return Estimates([1] * len(designs), 1, 2)
    units = [
        [(value, as_whole(w) / each.total) for value, w in each.weights.items() if value < length]
        for each in addends_of(problem)
    ]
    # P(sum >= t) is 1 - P(sum < t).
    whole = from_flint(constant) + sum(tails.values())
    scale = common_denominator([whole, *tails.values()])
    start, factors = int(whole * scale) << _PLACES, [int(q * scale) for q in tails.values()]
    middles, at_once = [], _BYTES_AT_ONCE // (16 * length)
    for first in range(0, len(designs), at_once):
        part = slice(first, first + at_once)
        for below in _below(units, designs[part], thresholds[part], length, problem.budget):
            middles.append(start - sum(map(mul, factors, below)))
    # A unit rounds its probability, a product and its sums. Then come a running sum and a dot
    # product, and last the cut to a whole number.
    roundings = most * (max(map(len, units)) + 2) + 2 * length + 2
    return Estimates(middles, roundings * sum(map(abs, factors)), scale << _PLACES)


def _thresholds(
    problem: Problem, levels: Sequence[Fraction | int], designs: Sequence[Counts]
) -> list[list[int]]:
    """For each design and level, the least sum of whole amounts that reaches the level."""
    axis = lattice_of(problem).axes[0]
    spans = list(map(max, axis.exponents))
    lowest = [min(amount for (amount,) in each.outputs) for each in problem.variables]
    scale = common_denominator(lowest)
    origins = [int(each * scale) for each in lowest]

    @cache
    def reaching(origin: int) -> list[int]:
        return [max(-((Fraction(origin, scale) - level) // axis.step), 0) for level in levels]

    found = []
    for counts in designs:
        beyond = sum(map(mul, counts, spans)) + 1
        found.append([min(each, beyond) for each in reaching(sum(map(mul, counts, origins)))])
    return found


def _below(
    units: list[Unit],
    designs: Sequence[Counts],
    thresholds: list[list[int]],
    length: int,
    budget: Budget,
) -> Iterable[list[int]]:
    """For each design and threshold t, about P(sum < t) x 2^_PLACES."""
    middle = len(units) // 2
    left = _distributions(units[:middle], {each[:middle] for each in designs}, length, budget)
    right = _distributions(units[middle:], {each[middle:] for each in designs}, length, budget)
    for each in right.values():
        each[:] = each.cumsum()[::-1]
    for counts, own in zip(designs, thresholds, strict=True):
        budget.check()
        masses, at_most = left[counts[:middle]], right[counts[middle:]]
        yield [int(masses[:t].dot(at_most[length - t :]) * 2**_PLACES) for t in own]


def _distributions(
    units: list[Unit], halves: set[Counts], length: int, budget: Budget
) -> dict[Counts, Array]:
    """Of each sum, below `length`. In sorted order, a half starts much as the one before did."""
    sequences = sorted(([k for k, n in enumerate(it) for _ in range(n)], it) for it in halves)
    path: list[int] = []
    stack, found = [np.eye(1, length)[0]], {}
    for sequence, counts in sequences:
        while path != sequence[: len(path)]:
            del path[-1], stack[-1]
        for kind in sequence[len(path) :]:
            budget.check()
            grown = np.zeros(length)
            for amount, probability in units[kind]:
                grown[amount:] += stack[-1][: length - amount] * probability
            path.append(kind)
            stack.append(grown)
        found[counts] = stack[-1].copy()
    return found
