"""Weighted sums by plain convolution: one component at a time, and no product of polynomials."""

from collections.abc import Sequence
from functools import partial
from itertools import product
from math import comb, gcd
from typing import NamedTuple

from exactrel.elements.performance import Performance
from exactrel.methods.allowance import Allowance
from exactrel.methods.problem import Problem
from exactrel.methods.second.arithmetic import Arithmetic, Number, Rows
from exactrel.methods.second.automata import Reading, automaton_plan
from exactrel.methods.second.capped_sums import Axis, capped_sums, cells_by_position
from exactrel.methods.second.plan import Marks, Plan, SecondMethod, unscaled, whole_amounts
from exactrel.numbers.rational import Rational
from exactrel.numbers.sizes import capped_product

# A sum in a list costs about as much as this many cells of an array.
_CELLS_A_LISTED_SUM = 200


class _Total(NamedTuple):
    """One performance, which is (least + unit x the sum along the axis) / scale."""

    axis: Axis
    least: int
    unit: int
    scale: int

    def amount(self, gained: int) -> Rational:
        return unscaled(self.least + self.unit * gained, self.scale)


class Convolution(SecondMethod):
    name = "convolution"
    systems = ("weighted",)
    source = "the definition of a sum of independent variables"
    growth = "states of all components x the sums that are still undecided"
    resembles = ("ugf", "wu-chen", "li-zuo", "unified")

    def plan(self, problem: Problem, marks: Sequence[Marks], allowance: Allowance) -> Plan:
        copies = sum(variable.count for variable in problem.variables)
        allowance.spend(10 * copies * len(marks))
        alone = [
            [
                problem.structure.performance((state,), (out,))
                for state, out in enumerate(own.outputs)
            ]
            for own in problem.variables
        ]
        totals = [
            _total(problem, [[each[index] for each in row] for row in alone], own)
            for index, own in enumerate(marks)
        ]
        cells = cells_by_position([total.axis for total in totals])
        choices = capped_product(_multisets(g.count, len(g.outputs)) for g in problem.variables)
        is_sparse = max(cells) > _CELLS_A_LISTED_SUM * min(choices, 100_000)
        return _listed(totals, allowance) if is_sparse else _dense(totals, cells, allowance)


def _multisets(copies: int, states: int) -> int:
    return comb(copies + min(states, 30) - 1, min(states, 30) - 1)


def _total(problem: Problem, amounts: list[list[Rational]], marks: Marks) -> _Total:
    by_group, scale = whole_amounts(amounts)
    unit = gcd(*(amount - row[0] for row in by_group for amount in row)) or 1
    gains, least = [], 0
    for variable, row in zip(problem.variables, by_group, strict=True):
        lowest = min(row)
        gains += [[(amount - lowest) // unit for amount in row]] * variable.count
        least += lowest * variable.count
    needed = [-((least - level) // unit) for level in marks.levels(scale)] or [0]
    return _Total(Axis(gains, needed[0] - 1, needed[-1]), least, unit, scale)


def _dense(totals: list[_Total], cells: list[int], allowance: Allowance) -> Plan:
    axes = [total.axis for total in totals]
    states = list(map(len, axes[0].gains))
    products = sum(size * (1 + own) for size, own in zip(cells, states, strict=True)) // 2
    allowance.require(products / 400)
    allowance.spend(cells[-1] / 2, 150 * cells[-1])
    amounts = [
        [total.amount(gained) for gained in range(window.first, window.last + 1)]
        for total, window in ((total, total.axis.windows[-1]) for total in totals)
    ]

    def run(arithmetic: Arithmetic, rows: Rows) -> list[Number]:
        return list(capped_sums(axes, arithmetic, rows).ravel())

    calls = 2 * sum(states) + 6 * len(states) * len(axes)
    # At each position: a probability, its product, a sum over the states, and two folds an axis.
    roundings = sum(states) + 2 * len(states) + sum(2 * (m + 1) for a in axes for m in a.most)
    return Plan(
        list(product(*amounts)),
        run,
        products,
        calls,
        3 * max(cells),
        roundings=roundings,
        takes_weights=True,
    )


def _listed(totals: list[_Total], allowance: Allowance) -> Plan:
    """For weights so uneven that most cells of an array would be empty."""
    axes = [total.axis for total in totals]

    def successors(position: int, sums: tuple[int, ...]) -> list[tuple[int, ...]]:
        columns = []
        for axis, so_far in zip(axes, sums, strict=True):
            first, last = axis.windows[position + 1]
            columns.append([min(max(so_far + gain, first), last) for gain in axis.gains[position]])
        return list(zip(*columns, strict=True))

    def performance_of(sums: tuple[int, ...]) -> Performance:
        return tuple(total.amount(own) for total, own in zip(totals, sums, strict=True))

    positions = range(len(axes[0].gains))
    readings = (Reading(at, partial(successors, at), 0.5 + len(axes)) for at in positions)
    return automaton_plan((0,) * len(axes), readings, performance_of, allowance)


MEMBERS = (Convolution(),)
