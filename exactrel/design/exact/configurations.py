"""Every configuration of one subsystem, grown one unit at a time in arrays."""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd
from typing import NamedTuple

import numpy as np

from exactrel.limits import Budget
from exactrel.methods.rows import Array
from exactrel.model.design import Subsystem
from exactrel.numbers.rational import Rational, common_denominator

States = list[tuple[Rational, Rational]]
"""A unit's performances, each with its probability."""


class Price(NamedTuple):
    """An amount is the sum over the units, times a factor for their number."""

    units: list[int]
    factors: list[int]
    room: int | None = None
    """What the limit leaves once every other subsystem has its least."""


class Combiner:
    """Follows the weight with which a subsystem stays below each of some amounts."""

    def __init__(
        self, units: list[States], levels: list[Rational], total: int, is_sum: bool
    ) -> None:
        scale = common_denominator(amount for unit in units for amount, _ in unit)
        step = Fraction(gcd(*(int(a * scale) for unit in units for a, _ in unit)) or 1, scale)
        self._is_sum, self._levels = is_sum, [max(-(-level // step), 0) for level in levels]
        self.width = self._levels[-1] + 1 if is_sum else len(levels)
        self._units = [
            [(min(amount // step, self._levels[-1]), int(p * total)) for amount, p in unit]
            for unit in units
        ]

    def start(self) -> Array:
        """A sum needs every whole amount up to the highest level; a maximum only the levels."""
        return np.array([[0] + [1] * (self.width - 1) if self._is_sum else [1] * self.width])

    def add(self, before: Array, choice: int, kind: type, only_levels: bool) -> Array:
        unit = self._units[choice]
        if not self._is_sum:
            below = [sum(w for amount, w in unit if amount < level) for level in self._levels]
            return before.astype(kind) * np.array(below, kind)
        amounts = np.array(self._levels) if only_levels else np.arange(self.width)
        terms: list[Array] = [
            before[:, np.maximum(amounts - amount, 0)].astype(kind) * w for amount, w in unit
        ]
        return sum(terms[1:], terms[0])


def configurations(
    subsystem: Subsystem,
    combiners: Sequence[Combiner],
    total: int,
    prices: Sequence[Price],
    budget: Budget,
) -> tuple[Array, Array]:
    """The counts of those that fit; and for each its amounts, then its weights below the levels
    out of total^max_units."""
    choices, most = len(subsystem.choices), subsystem.max_units
    counts, last = np.zeros((1, choices), int), np.zeros(1, int)
    width, found_counts, found_rows = sum(each.width for each in combiners), [], []
    entry = 40 + (total**most).bit_length() // 8
    budget.check(width * entry)
    below, held = [each.start() for each in combiners], 0
    for size in range(1, most + 1):
        kind = np.int64 if total**size < 2**62 else object
        grown = []
        for choice in range(choices):
            # Units are added in the order of the choices, so each configuration arises once.
            parents = np.flatnonzero(
                last <= choice if subsystem.mixing or size == 1 else last == choice
            )
            own = counts[parents] + (np.arange(choices) == choice)
            sums = [own.dot(np.array(each.units, object)) for each in prices]
            hopeful = _fit(
                prices,
                [s * min(p.factors[size : most + 1]) for s, p in zip(sums, prices, strict=True)],
                len(own),
            )
            parents, own = parents[hopeful], own[hopeful]
            amounts = [
                s[hopeful] * each.factors[size] for s, each in zip(sums, prices, strict=True)
            ]
            held += len(own)
            budget.check((held * (choices + 8) + 4 * choices * len(own) * width) * entry)
            pairs = [(each, rows[parents]) for each, rows in zip(combiners, below, strict=True)]
            missed = np.hstack([each.add(rows, choice, kind, True) for each, rows in pairs])
            kept = _fit(prices, amounts, len(own)) & (size >= subsystem.min_units)
            found_counts.append(own[kept])
            found_rows.append(
                np.column_stack([*amounts, missed.astype(object) * total ** (most - size)])[kept]
            )
            if size < most:
                grown.append(
                    (
                        own,
                        np.full(len(own), choice),
                        *(each.add(rows, choice, kind, False) for each, rows in pairs),
                    )
                )
        if grown:
            counts, last, *below = map(np.concatenate, zip(*grown, strict=True))
    return np.concatenate(found_counts), np.concatenate(found_rows)


def _fit(prices: Sequence[Price], amounts: Sequence[Array], count: int) -> Array:
    fits = np.ones(count, bool)
    for price, own in zip(prices, amounts, strict=True):
        fits &= price.room is None or own <= price.room
    return fits
