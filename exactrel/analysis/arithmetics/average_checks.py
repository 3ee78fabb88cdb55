"""A second opinion on an average over time: other laws, another quadrature, a second method."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import islice

from exactrel.analysis.arithmetics.averages import pieces_of
from exactrel.analysis.arithmetics.law_checks import cost_in_mpmath, in_mpmath
from exactrel.analysis.measures import Measure, OfDistribution, Reliability
from exactrel.analysis.setting import Setting
from exactrel.analysis.solver import solve
from exactrel.elements.demand import View
from exactrel.elements.time import Period
from exactrel.errors import LimitError
from exactrel.methods.allowance import Allowance, Opinion
from exactrel.methods.problem import Masses, Problem
from exactrel.methods.second.choice import planned, rows_in, run
from exactrel.methods.second.plan import marks_of_requirement, marks_of_values
from exactrel.methods.second.points import decimals_for, fraction_of, fraction_rows
from exactrel.methods.second.quadrature import estimates_of_mean, on_grid
from exactrel.numbers.rational import to_flint
from exactrel.numbers.value import Value

DIGITS = 12

_SMALLEST = Fraction(1, 10**100)
_FEWEST_POINTS = 25
_FIRST_TRUSTED_ROUND, _ROUNDS = 4, 8
_SPARE_BITS = 24


def on_average(
    setting: Setting, measure: Measure, view: View, claimed: Value, allowance: Allowance
) -> Opinion:
    """It agrees as soon as an estimate does. It dissents only once the estimates have settled."""
    period = setting.period or Period(0, 1)
    size = min(abs(claimed.lower), 1 - claimed.upper) if measure.is_probability else claimed.lower
    tolerance = max(abs(size), _SMALLEST) / 10**DIGITS
    bits = _SPARE_BITS + max(int(1 / tolerance).bit_length(), 4 * DIGITS)
    pieces = pieces_of(setting, period)
    point_cost = 200 + sum(cost_in_mpmath(law, bits) for law in setting.real_laws)
    allowance.require(_FEWEST_POINTS * len(pieces) * point_cost)
    name, measured = _second_method(setting, measure, view, bits, allowance)

    def at(piece: Period, share: Fraction) -> Fraction:
        allowance.spend(point_cost + 10 * len(setting.model.components))
        time, by_law = piece.start + share * piece.length, {}
        for law in setting.real_laws:
            row = [on_grid(p, bits) for p in in_mpmath(law, time, bits)]
            row[row.index(max(row))] += 1 - sum(row)
            by_law[law] = list(map(to_flint, row))
        return measured(setting.fresh_problem(view, setting.rows(by_law))) * piece.length

    words = f"tanh-sinh quadrature{f' of {name}' if name else ''} to {DIGITS} digits"
    rounds = zip(*(estimates_of_mean(partial(at, each), bits) for each in pieces), strict=True)
    before = Fraction(0)
    for number, parts in enumerate(islice(rounds, _ROUNDS)):
        estimate = sum(parts, Fraction(0)) / period.length
        if claimed.lower - tolerance <= estimate <= claimed.upper + tolerance:
            return Opinion(words, agrees=True)
        if number >= _FIRST_TRUSTED_ROUND and abs(estimate - before) <= tolerance / 100:
            return Opinion(words, agrees=False)
        before = estimate
    raise LimitError("its quadrature does not settle")


def _second_method(
    setting: Setting, measure: Measure, view: View, bits: int, allowance: Allowance
) -> tuple[str | None, Callable[[Problem], Fraction]]:
    """Its name, and the measure of a rational problem by it."""
    plain, unchecked = setting.plain_problem(view), replace(setting.options, checked=False)
    if isinstance(measure, Reliability):
        marks = marks_of_requirement(measure.requirement)
    elif isinstance(measure, OfDistribution):
        marks = marks_of_values(solve(replace(plain), None, unchecked).answer)
    else:
        return None, lambda problem: fraction_of(measure.of(problem, unchecked).answer)
    method, plan = planned(plain, marks, allowance)

    def measured(problem: Problem) -> Fraction:
        masses: Masses = {}
        with decimals_for(plan, bits * 3 // 10) as decimals:
            rows = rows_in(decimals, problem, fraction_rows(problem))
            allowance.spend(5 * len(plan.performances))
            for each, mass in zip(
                plan.performances, run(plan, decimals, rows, allowance), strict=True
            ):
                masses[each] = masses.get(each, 0) + to_flint(Fraction(Decimal(mass) + 1) - 1)
        if isinstance(measure, OfDistribution):
            return fraction_of(measure.summarise(masses))
        chance = measure.requirement.chance
        return sum((fraction_of(p) * chance(each) for each, p in masses.items()), Fraction(0))

    return method.name, measured
