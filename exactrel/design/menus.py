"""Every configuration of a subsystem, in floats and from the definitions, for a second search."""

from bisect import bisect_left
from collections.abc import Sequence
from math import comb
from typing import NamedTuple

import numpy as np

from exactrel.components.component import Component
from exactrel.design.allocation import design_of
from exactrel.design.resources import amount, unit_amounts
from exactrel.elements.demand import Band
from exactrel.laws.fixed import rational_row
from exactrel.laws.intervals import Intervals
from exactrel.methods.allowance import Allowance
from exactrel.methods.second.arithmetic import Array
from exactrel.methods.second.rivals import Menu
from exactrel.model.design import Subsystem
from exactrel.model.model import Model
from exactrel.numbers.rational import Rational
from exactrel.numbers.value import exactly

States = list[tuple[Rational, Rational]]
"""Each performance of one unit, with its probability."""


class Worth(NamedTuple):
    """A benefit: what each level adds to it, when every subsystem reaches that level."""

    name: str
    rises: list[tuple[Rational, Rational]]
    from_state: int


def worth_of(model: Model, name: str) -> Worth:
    if name == "utility" and model.utility is not None:
        values = zip(
            model.utility.levels, model.utility.values, (0, *model.utility.values), strict=False
        )
        return Worth(name, [(level, value - less) for (level,), value, less in values], 0)
    demand = model.demands[design_of(model).demand or ""]
    asked = demand.requirement
    if isinstance(asked, Band):
        return Worth(name, [(asked.at_least[0] or 0, 1)], demand.from_state)
    return Worth(name, [(level, chance) for (level,), chance in asked.draws], demand.from_state)


def menu_of(
    model: Model,
    subsystem: Subsystem,
    worths: Sequence[Worth],
    resources: Sequence[str],
    allowance: Allowance,
) -> tuple[Array, Menu]:
    """How many units of each choice each configuration has, and the menu."""
    choices, most = len(subsystem.choices), subsystem.max_units
    size = comb(choices + most, most) if subsystem.mixing else choices * most
    allowance.spend(min(size, 10**12) / 2 + 50 * choices * most, 16 * choices * size)
    counts, growth = _configurations(subsystem)
    columns = [np.empty((len(counts), 0))]
    tails = [_tails(model, subsystem, worth, growth, allowance) for worth in worths]
    amounts = [_amounts(model, subsystem, name, counts) for name in resources]
    allowed = counts.sum(axis=1) >= subsystem.min_units
    menu = Menu(*(np.column_stack(columns + own)[allowed] for own in (tails, amounts)))
    return counts[allowed], menu


def _configurations(subsystem: Subsystem) -> tuple[Array, list[tuple[int, Array]]]:
    """The counts, from none up. And how they grew: a choice, and the rows that got one more."""
    choices = len(subsystem.choices)
    counts, growth = np.zeros((1, choices), int), []
    for choice in range(choices):
        rows = np.arange(len(counts) if subsystem.mixing else 1)
        while len(rows := rows[counts[rows].sum(axis=1) < subsystem.max_units]):
            growth.append((choice, rows))
            grown = counts[rows] + (np.arange(choices) == choice)
            rows = np.arange(len(counts), len(counts) + len(grown))
            counts = np.concatenate((counts, grown))
    return counts, growth


def _tails(
    model: Model,
    subsystem: Subsystem,
    worth: Worth,
    growth: list[tuple[int, Array]],
    allowance: Allowance,
) -> Array:
    """One more unit is one step of a Markov chain on the subsystem's performance."""
    units = [_states(model.components[index], worth) for index in subsystem.choices]
    top = max(0, *(level for level, _ in worth.rises))

    def joined(value: Rational, more: Rational) -> Rational:
        return min(value + more if subsystem.combine == "sum" else max(value, more), top)

    values: set[Rational] = {0}
    outputs = {output for states in units for output, _ in states}
    for _ in range(subsystem.max_units):
        allowance.spend(len(values) * len(outputs))
        values |= {joined(value, output) for value in values for output in outputs}
    rising, size = sorted(values), 1 + sum(len(rows) for _, rows in growth)
    allowance.spend(
        len(rising) * (size * max(map(len, units)) / 200 + len(outputs)), 24 * len(rising) * size
    )
    # A value that is not listed follows only on one that has all the units there may be.
    moves = {
        output: np.unique(
            [min(bisect_left(rising, joined(value, output)), len(rising) - 1) for value in rising],
            return_index=True,
        )
        for output in outputs
    }
    masses, filled = np.zeros((size, len(rising))), 1
    masses[0, 0] = 1
    for choice, rows in growth:
        before, after = masses[rows], masses[filled : filled + len(rows)]
        for output, probability in units[choice]:
            targets, starts = moves[output]
            after[:, targets] += float(probability) * np.add.reduceat(before, starts, axis=1)
        filled += len(rows)
    firsts = (bisect_left(rising, level) for level, _ in worth.rises)
    return np.column_stack([masses[:, first:].sum(axis=1) for first in firsts])


def _states(component: Component, worth: Worth) -> States:
    law, outputs = component.law, [output for (output,) in component.outputs(worth.from_state)]
    if not isinstance(law, Intervals):
        return list(zip(outputs, rational_row(law), strict=True))
    # The first states can hold no more than their upper ends, nor than what the others leave.
    order = sorted(zip(outputs, law.low, law.high, strict=True))
    order = order[::-1] if worth.name == "reliability_high" else order
    held = [
        min(sum(high for *_, high in order[:n]), 1 - sum(low for _, low, _ in order[n:]))
        for n in range(len(order) + 1)
    ]
    return [(output, held[n + 1] - held[n]) for n, (output, *_) in enumerate(order)]


def _amounts(model: Model, subsystem: Subsystem, name: str, counts: Array) -> Array:
    """A resource is the units' total, times a factor that depends only on their number."""
    design = design_of(model)
    prices = [float(each.lower) for each in unit_amounts(model, design, subsystem, name)]
    sizes = range(1, subsystem.max_units + 1)
    factors = [float(amount(design, name, [exactly(1)], (size,)).lower / size) for size in sizes]
    return np.asarray(counts @ prices * np.array([0, *factors])[counts.sum(axis=1)])
