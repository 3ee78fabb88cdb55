"""A second opinion on an average over time: other laws, another quadrature, a second method."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import islice

from flint import acb, ctx

from exactrel.analysis.arithmetics.averages import pieces_of
from exactrel.analysis.arithmetics.law_checks import cost_in_mpmath, in_mpmath
from exactrel.analysis.evidence import why_not_checked
from exactrel.analysis.measures import Measure, OfDistribution, Reliability
from exactrel.analysis.setting import Setting
from exactrel.analysis.solver import Options, Solution, solve
from exactrel.elements.demand import View
from exactrel.elements.time import Period
from exactrel.errors import LimitError
from exactrel.methods.allowance import Allowance, Opinion, TooCostlyError
from exactrel.methods.problem import Masses, Problem
from exactrel.methods.second.choice import planned, rows_in, run
from exactrel.methods.second.plan import marks_of_requirement, marks_of_values
from exactrel.methods.second.points import decimals_for, fraction_of, fraction_rows
from exactrel.methods.second.quadrature import estimates_of_mean, on_grid
from exactrel.numbers.balls import enclosure
from exactrel.numbers.rational import Rational, to_flint
from exactrel.numbers.value import Value

DIGITS = 12

_SMALLEST = Fraction(1, 10**100)
_FEWEST_POINTS = 25
_FIRST_TRUSTED_ROUND, _ROUNDS = 4, 8
_SPARE_BITS = 24
_FIRST_METHOD_COST = 50
"""Microseconds for each component at each point."""

Integrand = Callable[[Problem, Period, Rational], Fraction]
"""Of the problem at a time, which lies in that piece."""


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

    def problem_at(time: Rational) -> Problem:
        allowance.spend(point_cost + 10 * len(setting.model.components))
        by_law = {}
        for law in setting.real_laws:
            row = [on_grid(p, bits) for p in in_mpmath(law, time, bits)]
            row[row.index(max(row))] += 1 - sum(row)
            by_law[law] = list(map(to_flint, row))
        return setting.fresh_problem(view, setting.rows(by_law))

    if isinstance(measure, Reliability | OfDistribution):
        name, integrand = _by_second_method(setting, measure, view, bits, allowance)
    else:
        last = pieces[-1]
        sample = problem_at(last.start + Fraction(last.length, 2))
        name, integrand = _by_first_method(setting, measure, sample, last, bits, allowance)

    def at(piece: Period, share: Fraction) -> Fraction:
        time = piece.start + share * piece.length
        return integrand(problem_at(time), piece, time) * piece.length

    words = f"tanh-sinh quadrature of {name} to {DIGITS} digits"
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


def _by_second_method(
    setting: Setting,
    measure: Reliability | OfDistribution,
    view: View,
    bits: int,
    allowance: Allowance,
) -> tuple[str, Integrand]:
    plain, unchecked = setting.plain_problem(view), replace(setting.options, checked=False)
    if isinstance(measure, Reliability):
        marks = marks_of_requirement(measure.requirement)
    else:
        marks = marks_of_values(solve(replace(plain), None, unchecked).answer)
    method, plan = planned(plain, marks, allowance)

    def integrand(problem: Problem, piece: Period, time: Rational) -> Fraction:
        masses: Masses = {}
        allowance.spend(5 * len(plan.performances))
        with decimals_for(plan, bits * 3 // 10) as decimals:
            found = run(
                plan, decimals, rows_in(decimals, problem, fraction_rows(problem)), allowance
            )
            for each, mass in zip(plan.performances, found, strict=True):
                masses[each] = masses.get(each, 0) + to_flint(Fraction(Decimal(mass) + 1) - 1)
        if isinstance(measure, OfDistribution):
            return fraction_of(measure.summarise(masses))
        chance = measure.requirement.chance
        return sum((fraction_of(p) * chance(each) for each, p in masses.items()), Fraction(0))

    return method.name, integrand


def _by_first_method(
    setting: Setting,
    measure: Measure,
    sample: Problem,
    piece: Period,
    bits: int,
    allowance: Allowance,
) -> tuple[str, Integrand]:
    """For a measure that has no plan, such as a frequency. It is checked at one time, the middle
    of the piece, for which `sample` is the problem."""

    def solved(problem: Problem, own: Period, time: Rational, options: Options) -> Solution:
        with ctx.workprec(bits + _SPARE_BITS):
            solution = measure.inside(own, acb(to_flint(time)), False).of(problem, options)
            return replace(solution, answer=enclosure(acb(solution.answer).real).lower)

    checked = solved(sample, piece, piece.start + Fraction(piece.length, 2), setting.options)
    if checked.not_checked:
        raise TooCostlyError(allowance.microseconds)
    if why_not_checked(checked):
        raise LimitError("it cannot compute what is averaged")
    unchecked = replace(setting.options, checked=False)

    def integrand(problem: Problem, own: Period, time: Rational) -> Fraction:
        allowance.spend(_FIRST_METHOD_COST * problem.size)
        return Fraction(solved(problem, own, time, unchecked).answer)

    evidence = "".join(f" ({name} at one time)" for name in checked.checked_by[-1:])
    return checked.method + evidence, integrand
