"""Rigorous enclosures, with the precision raised until they have the digits asked for."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial

from flint import arb, ctx

from exactrel.analysis.answer import Answer, evidenced
from exactrel.analysis.arithmetics.averages import average
from exactrel.analysis.arithmetics.law_checks import on_balls
from exactrel.analysis.arithmetics.symbols import placeholder_rows
from exactrel.analysis.evidence import why_not_checked
from exactrel.analysis.measures import Measure
from exactrel.analysis.setting import Rows, Setting
from exactrel.analysis.solver import Checks, Solution, second_opinion
from exactrel.elements.demand import View
from exactrel.errors import LimitError
from exactrel.laws.law import RealLaw
from exactrel.methods.allowance import Allowance, Opinion
from exactrel.numbers.balls import bits_for, enclosure
from exactrel.numbers.rational import from_flint
from exactrel.numbers.results import numeric, value_of
from exactrel.numbers.scalar import as_ball
from exactrel.numbers.value import JSON_DIGITS, Value, exactly, is_accurate

MAX_EXTRA_BITS = 20_000
_MAX_EXTRA_BITS_OF_AVERAGE = 1500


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
        answer = evidenced(value, solution)
        if is_accurate(value, digits, near):
            break
        most = first + (_MAX_EXTRA_BITS_OF_AVERAGE if is_average else MAX_EXTRA_BITS)
        if bits >= most or setting.budget.seconds_left < 0:
            limit = f"{digits} significant digits need more than {bits:,} bits, or more time"
            answer = replace(answer, limit=limit)
            break
        bits = min(3 * bits, most)
    return _with_checked_average(setting, measure, view, answer) if is_average else answer


def _constant(setting: Setting, measure: Measure, view: View, value: Value) -> Value | None:
    """The exact value, if it does not depend on the irrational probabilities at all."""
    if measure.is_irrational:
        return None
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
    laws, time = setting.real_laws, setting.time

    def balls() -> dict[RealLaw, Sequence[arb]]:
        by_law = {}
        for law in laws:
            setting.budget.check()
            by_law[law] = law.balls(time, setting.budget)
        return by_law

    by_law = setting.remember((RealLaw, ctx.prec), balls)

    def rows() -> Rows:
        return (
            setting.rows(by_law) if laws else [tuple(map(as_ball, row)) for row in setting.rows({})]
        )

    ask = partial(on_balls, by_law, time)
    of_laws = setting.remember(
        (Checks, ctx.prec), lambda: _asked(setting, ask) if laws else Checks()
    )
    solution = measure.of(setting.problem(ctx.prec, view, rows), setting.options)
    return replace(
        solution,
        checked_by=solution.checked_by + of_laws.checked_by,
        not_checked=why_not_checked(solution) or of_laws.not_checked,
    )


def _with_checked_average(setting: Setting, measure: Measure, view: View, answer: Answer) -> Answer:
    def ask(allowance: Allowance) -> Opinion:
        from exactrel.analysis.arithmetics.average_checks import on_average

        return on_average(setting, measure, view, numeric(answer.value), allowance)

    if answer.limit is not None:
        return replace(answer, not_checked="the first method fell short of the digits asked for")
    checked_by, not_checked, _ = _asked(setting, ask)
    return replace(answer, checked_by=checked_by, not_checked=not_checked)


def _asked(setting: Setting, ask: Callable[[Allowance], Opinion]) -> Checks:
    return second_opinion(ask, "Arb", setting.options, setting.budget, setting.shapes)
