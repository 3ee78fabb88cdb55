"""Each subsystem's configurations that no other beats, in integers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import gcd, prod
from operator import mul
from typing import Any, NamedTuple

import numpy as np
from flint import fmpz_poly

from exactrel.analysis.laws.intervals import filled
from exactrel.design.allocation import design_of
from exactrel.design.resources import connection_factor, has_resource, unit_amounts
from exactrel.errors import LimitError
from exactrel.methods.limits import Budget
from exactrel.methods.rows import Array
from exactrel.model.component import Fixed, Intervals
from exactrel.model.design import RESOURCES, Counts, Design, Subsystem
from exactrel.model.model import Model
from exactrel.numbers.rational import Rational, common_denominator

_MAX_STEPS = 1_000_000


class Benefit(NamedTuple):
    """The sum of weight x the product over the subsystems of P(it reaches the level)."""

    levels: list[Rational]
    """Rising."""
    weights: list[Fraction]
    columns: slice


class Options(NamedTuple):
    counts: list[Counts]
    amounts: Array
    """For each configuration, each resource times its scale."""
    tails: Array
    """For each configuration, the weight of reaching each level of each benefit."""
    total: int


@dataclass(frozen=True)
class Space:
    subsystems: list[Options]
    benefits: dict[str, Benefit]
    scales: dict[str, int]
    """By resource. An amount that holds exp or log is the lower end of its enclosure."""

    @property
    def total(self) -> int:
        return prod(each.total for each in self.subsystems)

    def value(self, benefit: str, products: Sequence[int]) -> Fraction:
        _, weights, columns = self.benefits[benefit]
        return sum(map(mul, weights, products[columns]), Fraction(0)) / self.total


def benefits_of(model: Model) -> dict[str, Benefit]:
    design, benefits, start = design_of(model), {}, 0
    for name in design.benefits:
        if name == "utility" and model.utility is not None:
            rises = (high - low for low, high in pairwise((0, *model.utility.values)))
            pairs = [
                (level, rise) for (level,), rise in zip(model.utility.levels, rises, strict=True)
            ]
        else:
            pairs = [
                (band.at_least[0] or 0, q)
                for band, q in model.demands[design.demand or ""].requirement.bands
            ]
        levels, weights = [level for level, q in pairs if q], [Fraction(q) for _, q in pairs if q]
        benefits[name] = Benefit(
            levels or [0], weights or [Fraction(0)], slice(start, start + max(len(levels), 1))
        )
        start = benefits[name].columns.stop
    return benefits


def unit_states(model: Model, index: int, benefit: str) -> list[tuple[Rational, Rational]]:
    """Each performance with its probability: under intervals, in the worst or the best case."""
    component, design = model.components[index], design_of(model)
    from_state = 0 if benefit == "utility" else model.demands[design.demand or ""].from_state
    amounts, law = [amount for (amount,) in component.outputs(from_state)], component.law
    if isinstance(law, Intervals):
        order = sorted(
            range(len(amounts)), key=amounts.__getitem__, reverse=benefit == "reliability_high"
        )
        law = Fixed(filled(law, order))
    assert isinstance(law, Fixed)
    return list(zip(amounts, law.probabilities, strict=True))


def space_of(model: Model, budget: Budget) -> Space:
    design, benefits = design_of(model), benefits_of(model)
    names = [
        n
        for n in RESOURCES
        if n in (*design.limits, *design.compared) and has_resource(model, design, n)
    ]
    units = {
        n: [[v.lower for v in unit_amounts(model, design, s, n)] for s in design.subsystems]
        for n in names
    }
    sizes = range(1, max(each.max_units for each in design.subsystems) + 1)
    is_plain = design.formulas == "sums"
    factors = {
        n: [Fraction(0)]
        + [Fraction(1) if is_plain else connection_factor(n, size).lower for size in sizes]
        for n in names
    }
    unit_scales = {n: common_denominator(v for row in units[n] for v in row) for n in names}
    scales = {n: unit_scales[n] * common_denominator(factors[n]) for n in names}
    prices = [
        [
            _Price(
                [int(v * unit_scales[n]) for v in row],
                [int(f * scales[n] / Fraction(unit_scales[n])) for f in factors[n]],
            )
            for row in units[n]
        ]
        for n in names
    ]
    least = [
        [
            min(
                p.of(s.min_units * min(p.units), size)
                for size in range(s.min_units, s.max_units + 1)
            )
            for p, s in zip(row, design.subsystems, strict=True)
        ]
        for row in prices
    ]
    subsystems = []
    for i, subsystem in enumerate(design.subsystems):
        rooms = [
            design.limits[n] * scales[n] // 1 - sum(own) + own[i] if n in design.limits else None
            for n, own in zip(names, least, strict=True)
        ]
        builder = _Configurations(
            model, subsystem, benefits, [row[i] for row in prices], rooms, budget
        )
        subsystems.append(builder.best(design))
    return Space(subsystems, benefits, scales)


class _Price(NamedTuple):
    units: list[int]
    factors: list[int]
    """By the number of units."""

    def of(self, summed: int, size: int) -> int:
        return summed * self.factors[size]


class _Configurations:
    def __init__(
        self,
        model: Model,
        subsystem: Subsystem,
        benefits: dict[str, Benefit],
        prices: list[_Price],
        rooms: list[int | None],
        budget: Budget,
    ) -> None:
        self._subsystem, self._prices, self._rooms, self._budget = subsystem, prices, rooms, budget
        states = {
            name: [unit_states(model, i, name) for i in subsystem.choices] for name in benefits
        }
        self._total = common_denominator(
            p for rows in states.values() for row in rows for _, p in row
        )
        combiner = _Sum if subsystem.combine == "sum" else _Max
        self._combiners = [
            combiner(states[name], each.levels, self._total) for name, each in benefits.items()
        ]

    def best(self, design: Design) -> Options:
        most = self._subsystem.max_units
        powers = [self._total**size for size in range(most + 1)]
        counts = []
        rows: list[list[int]] = []
        start = (), 0, [0] * len(self._prices), [each.start for each in self._combiners]
        for own, size, amounts, states in self._grow(*start):
            self._budget.check(
                len(rows) * (300 + len(rows[0]) * (40 + powers[-1].bit_length() // 8))
                if rows
                else 0
            )
            below = (
                w
                for each, state in zip(self._combiners, states, strict=True)
                for w in each.below(state)
            )
            counts.append(own)
            rows.append([*amounts, *(w * powers[most - size] for w in below)])
        table = (
            np.array(rows, object).reshape(len(rows), -1)
            if rows
            else np.zeros((0, len(self._prices)), object)
        )
        kept = undominated(table, self._budget)
        used, missed = np.hsplit(table[kept], [len(self._prices)])
        return Options([counts[each] for each in kept], used, powers[-1] - missed, powers[-1])

    def _grow(
        self, counts: Counts, size: int, sums: list[int], states: list[Any]
    ) -> Iterator[tuple[Counts, int, list[int], list[Any]]]:
        """Every configuration that adds units of the last choice so far, or of later ones."""
        subsystem, choices = self._subsystem, len(self._subsystem.choices)
        waiting = [(counts or (0,) * choices, 0, size, sums, states)]
        while waiting:
            counts, last, size, sums, states = waiting.pop()
            for choice in range(last, choices if subsystem.mixing or not size else last + 1):
                more = [
                    own + price.units[choice] for own, price in zip(sums, self._prices, strict=True)
                ]
                if not self._fits(
                    [
                        min(p.factors[size + 1 : subsystem.max_units + 1]) * s
                        for p, s in zip(self._prices, more, strict=True)
                    ]
                ):
                    continue
                grown = (*counts[:choice], counts[choice] + 1, *counts[choice + 1 :])
                after = [
                    each.add(state, choice)
                    for each, state in zip(self._combiners, states, strict=True)
                ]
                amounts = [
                    price.of(own, size + 1) for price, own in zip(self._prices, more, strict=True)
                ]
                if size + 1 >= subsystem.min_units and self._fits(amounts):
                    yield grown, size + 1, amounts, after
                if size + 1 < subsystem.max_units:
                    waiting.append((grown, choice, size + 1, more, after))

    def _fits(self, amounts: list[int]) -> bool:
        return all(
            room is None or own <= room for own, room in zip(amounts, self._rooms, strict=True)
        )


class _Sum:
    """The generating function, cut off at the highest level."""

    def __init__(
        self, units: list[list[tuple[Rational, Rational]]], levels: list[Rational], total: int
    ) -> None:
        scale = common_denominator(amount for unit in units for amount, _ in unit)
        step = Fraction(
            gcd(*(int(amount * scale) for unit in units for amount, _ in unit)) or 1, scale
        )
        self._ends = [max(-(-level // step), 0) for level in levels]
        if self._ends[-1] > _MAX_STEPS:
            raise LimitError(
                f"the demand is more than {_MAX_STEPS:,} times the performances' common step"
            )
        self.start = fmpz_poly([1])
        self._units = []
        for unit in units:
            coefficients = [0] * (self._ends[-1] + 1)
            for amount, p in unit:
                coefficients[min(amount // step, self._ends[-1])] += int(p * total)
            self._units.append(fmpz_poly(coefficients))

    def add(self, state: fmpz_poly, choice: int) -> fmpz_poly:
        return state.mul_low(self._units[choice], self._ends[-1])

    def below(self, state: fmpz_poly) -> list[int]:
        return [int(state.truncate(end)(1)) for end in self._ends]


class _Max:
    """The best unit is below a level only if all are."""

    def __init__(
        self, units: list[list[tuple[Rational, Rational]]], levels: list[Rational], total: int
    ) -> None:
        self.start = [1] * len(levels)
        self._units = [
            [int(total * sum(p for a, p in unit if a < level)) for level in levels]
            for unit in units
        ]

    def add(self, state: list[int], choice: int) -> list[int]:
        return list(map(mul, state, self._units[choice]))

    def below(self, state: list[int]) -> list[int]:
        return state


def undominated(table: Array, budget: Budget) -> list[int]:
    """The rows with no other at or below them in every column; of equal ones, the first."""
    if not len(table):
        return []
    # Ranks order the rows exactly as their long integers do.
    ranks = np.empty(table.shape[::-1], np.int32)
    for own, column in zip(ranks, table.T.tolist(), strict=True):
        places = {value: place for place, value in enumerate(sorted(set(column)))}
        own[:] = list(map(places.__getitem__, column))
    left = np.argsort(ranks.sum(axis=0, dtype=np.int64), kind="stable")
    ranks, kept = ranks[:, left], []
    while len(left):
        budget.check()
        kept.append(int(left[0]))
        stays = (ranks < ranks[:, :1]).any(axis=0)
        ranks, left = ranks[:, stays], left[stays]
    return sorted(kept)
