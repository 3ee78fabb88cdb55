"""Rigorous enclosures, with the precision raised until they have the digits asked for."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

from flint import arb, ctx

from exactrel.analysis.answer import Answer
from exactrel.analysis.arithmetics.averages import average
from exactrel.analysis.arithmetics.symbols import placeholder_rows
from exactrel.analysis.measures import Measure
from exactrel.analysis.setting import Rows, Setting
from exactrel.analysis.solver import Solution, disagreement
from exactrel.elements.demand import View
from exactrel.elements.time import Time
from exactrel.errors import LimitError
from exactrel.laws.law import RealLaw
from exactrel.numbers.balls import bits_for, enclosure
from exactrel.numbers.rational import from_flint
from exactrel.numbers.results import value_of
from exactrel.numbers.scalar import as_ball
from exactrel.numbers.value import JSON_DIGITS, Value, exactly, is_accurate

MAX_EXTRA_BITS = 20_000
_MAX_EXTRA_BITS_OF_AVERAGE = 1500
_MAX_CHECKED_STATES, _MAX_CHECKED_BITS = 8, 600


def enclosed(setting: Setting, measure: Measure, view: View) -> Answer:
    """The measure at the setting's time, or its average over the setting's period."""
    digits = setting.options.digits or JSON_DIGITS
    near = (0, 1) if measure.is_probability else (0,)
    is_average = setting.period is not None
    bits = first = bits_for(digits) + 20
    while True:
        with ctx.workprec(bits):
            solution = (average if is_average else _at_instant)(setting, measure, view)
            ball = arb(solution.answer)
            if measure.is_probability and not ball.is_finite():
                ball = arb(0, 1)
            value = enclosure(ball)
        if measure.is_probability:
            value = Value(max(value.lower, Fraction(0)), min(value.upper, Fraction(1)))
        if bits == first and (constant := _constant(setting, measure, view, value)):
            value = constant
        measured = Answer(value, solution.method, solution.checked_by)
        if is_accurate(value, digits, near):
            return measured
        most = first + (_MAX_EXTRA_BITS_OF_AVERAGE if is_average else MAX_EXTRA_BITS)
        if bits >= most or setting.budget.seconds_left < 0:
            limit = f"{digits} significant digits need more than {bits:,} bits, or more time"
            return replace(measured, limit=limit)
        bits = min(3 * bits, most)


def _constant(setting: Setting, measure: Measure, view: View, value: Value) -> Value | None:
    """The exact value, if it does not depend on the irrational probabilities at all."""
    options = replace(setting.options, checked=False)
    with suppress(LimitError), setting.budget.within(5):
        sample = measure.of(setting.plain_problem(view), options)
        number = from_flint(sample.answer)
        if sample.upper is not None or not value.lower <= number <= value.upper:
            return None
        if measure.is_probability and number in (0, 1):
            return exactly(number)
        problem = setting.problem("symbols", view, lambda: placeholder_rows(setting)[0])
        general = value_of(measure.of(problem, replace(options, method=None)).answer)
        return general if isinstance(general, Value) else None
    return None


def _at_instant(setting: Setting, measure: Measure, view: View) -> Solution:
    laws, options = setting.real_laws, setting.options
    is_small = all(law.states <= _MAX_CHECKED_STATES for law in laws)
    is_checked = options.checked and (
        options.cross_check or (is_small and ctx.prec <= _MAX_CHECKED_BITS)
    )

    def rows() -> Rows:
        by_law = {}
        for law in laws:
            setting.budget.check()
            by_law[law] = law.balls(setting.time, setting.budget)
            if is_checked and not _mpmath_agrees(law, setting.time, by_law[law]):
                raise disagreement("Arb", "mpmath")
        return (
            setting.rows(by_law) if laws else [tuple(map(as_ball, row)) for row in setting.rows({})]
        )

    solution = measure.of(setting.problem(ctx.prec, view, rows), options)
    return replace(
        solution, checked_by=solution.checked_by + ("mpmath",) * (is_checked and bool(laws))
    )


def _mpmath_agrees(law: RealLaw, time: Time | None, row: Sequence[arb]) -> bool:
    slack = arb(0, arb(2) ** -ctx.prec)
    pairs = zip(row, _in_mpmath(law, time, ctx.prec), strict=True)
    return all((ours + slack).overlaps(arb(theirs)) for ours, theirs in pairs)


@lru_cache(4096)
def _in_mpmath(law: RealLaw, time: Time | None, bits: int) -> Sequence[Any]:
    import mpmath

    with mpmath.workprec(bits + 100):
        return law.second_opinion(time)
