"""Each subsystem's configurations that no other beats, in integers."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, chain, pairwise, repeat
from math import prod
from operator import mul
from typing import NamedTuple

import numpy as np

from exactrel.design.allocation import design_of
from exactrel.design.exact.configurations import Combiner, Price, States, configurations
from exactrel.design.resources import amount, connection_factor, unit_amounts
from exactrel.laws.fixed import Fixed, rational_row
from exactrel.laws.intervals import Intervals, filled
from exactrel.limits import Budget
from exactrel.methods.rows import Array
from exactrel.model.design import RESOURCES, Counts, Design
from exactrel.model.model import Model
from exactrel.numbers.rational import Rational, common_denominator

_ROWS_BETWEEN_COPIES = 32


class Benefit(NamedTuple):
    """The sum of weight x the product over the subsystems of P(it reaches the level)."""

    levels: list[Rational]
    """Rising."""
    weights: list[Fraction]
    columns: slice


class Shortlist(NamedTuple):
    """The configurations of one subsystem."""

    counts: list[Counts]
    amounts: Array
    """For each configuration, each resource times its scale."""
    tails: Array
    """For each configuration, the weight of reaching each level of each benefit."""
    total: int


@dataclass(frozen=True)
class Space:
    subsystems: list[Shortlist]
    benefits: dict[str, Benefit]
    scales: dict[str, int]
    """By resource. An amount that holds exp or log is the lower end of its enclosure."""

    slacks: dict[str, int]
    """By resource, how near two scaled amounts must be to count as equal."""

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


def unit_states(model: Model, index: int, benefit: str) -> States:
    """Each performance with its probability: under intervals, in the worst or the best case."""
    component, design = model.components[index], design_of(model)
    from_state = 0 if benefit == "utility" else model.demands[design.demand or ""].from_state
    amounts, law = [amount for (amount,) in component.outputs(from_state)], component.law
    if isinstance(law, Intervals):
        order = sorted(
            range(len(amounts)), key=amounts.__getitem__, reverse=benefit == "reliability_high"
        )
        law = Fixed(filled(law, order))
    return list(zip(amounts, rational_row(law), strict=True))


def space_of(model: Model, budget: Budget) -> Space:
    design, benefits = design_of(model), benefits_of(model)
    priced = {
        name: _prices(model, design, name)
        for name in RESOURCES
        if name in (*design.limits, *design.compared)
    }
    subsystems = []
    for index, subsystem in enumerate(design.subsystems):
        units = {
            name: [unit_states(model, i, name) for i in subsystem.choices] for name in benefits
        }
        total = common_denominator(p for own in units.values() for states in own for _, p in states)
        combiners = [
            Combiner(units[name], each.levels, total, subsystem.combine == "sum")
            for name, each in benefits.items()
        ]
        prices = [own[index] for _, own in priced.values()]
        counts, table = configurations(subsystem, combiners, total, prices, budget)
        kept, whole = undominated(table, budget), total**subsystem.max_units
        amounts, missed = np.hsplit(table[kept], [len(prices)])
        subsystems.append(
            Shortlist(list(map(tuple, counts[kept].tolist())), amounts, whole - missed, whole)
        )
    scales = {name: scale for name, (scale, _) in priced.items()}
    return Space(
        subsystems, benefits, scales, {n: _slack(model, design, n, scales[n]) for n in scales}
    )


def _slack(model: Model, design: Design, name: str, scale: int) -> int:
    """At least the width of any design's enclosure."""
    width = Fraction(0)
    for each in design.subsystems:
        units = unit_amounts(model, design, each, name)
        for size in range(1, each.max_units + 1):
            alone = (amount(design, name, [unit], (size,)) for unit in units)
            width += sum(own.upper - own.lower for own in alone)
    return -(-width * scale // 1)


def _prices(model: Model, design: Design, name: str) -> tuple[int, list[Price]]:
    """The scale that makes every amount of this resource whole, and each subsystem's price."""
    units = [
        [each.lower for each in unit_amounts(model, design, s, name)] for s in design.subsystems
    ]
    sizes = range(1, max(each.max_units for each in design.subsystems) + 1)
    factors = [
        Fraction(1) if design.formulas == "sums" else connection_factor(name, n).lower
        for n in sizes
    ]
    unit_scale, factor_scale = common_denominator(chain(*units)), common_denominator(factors)
    by_size = [0, *(int(each * factor_scale) for each in factors)]
    prices = [Price([int(each * unit_scale) for each in row], by_size) for row in units]
    scale = unit_scale * factor_scale
    if name not in design.limits:
        return scale, prices
    least = [
        each.min_units * min(price.units) * min(by_size[each.min_units : each.max_units + 1])
        for each, price in zip(design.subsystems, prices, strict=True)
    ]
    spare = design.limits[name] * scale // 1 - sum(least)
    return scale, [
        price._replace(room=spare + own) for price, own in zip(prices, least, strict=True)
    ]


def undominated(table: Array, budget: Budget, slacks: Sequence[int] = ()) -> list[int]:
    """The rows with no other at or below them in every column; of equal ones, the first."""
    if not len(table):
        return []
    # Ranks order the rows exactly as their long integers do.
    ranks = np.empty(table.shape[::-1], np.int32)
    for own, column, slack in zip(ranks, table.T.tolist(), chain(slacks, repeat(0)), strict=False):
        values = sorted(set(column))
        rises = (high - low > slack for low, high in pairwise(values))
        places = dict(zip(values, accumulate(rises, initial=0), strict=True))
        own[:] = list(map(places.__getitem__, column))
    left = np.argsort(ranks.sum(axis=0, dtype=np.int64), kind="stable")
    ranks, kept = ranks.take(left, axis=1), []
    while len(left):
        # Copying what stays costs more than comparing, so it is done once for several rows.
        stays = np.ones(len(left), bool)
        for first in range(min(_ROWS_BETWEEN_COPIES, len(left))):
            if stays[first]:
                budget.check()
                kept.append(int(left[first]))
                stays &= (ranks < ranks[:, first, None]).any(axis=0)
        ranks, left = ranks.compress(stays, axis=1), left[stays]
    return sorted(kept)
