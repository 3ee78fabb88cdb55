"""Rigorous enclosures, with the precision raised until they have the digits asked for."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from operator import mul

from flint import acb, acb_poly, arb, ctx

from exactrel.analysis.laws import chains
from exactrel.analysis.laws.moments import balls, mpmath_agrees
from exactrel.analysis.laws.symbols import placeholder_rows
from exactrel.analysis.measures import Measure, Measured
from exactrel.analysis.setting import Rows, Setting
from exactrel.analysis.solver import Options, Solution, disagreement
from exactrel.errors import ExactrelError, LimitError
from exactrel.model.component import Chain, Lifetime
from exactrel.model.time import Period
from exactrel.numbers.balls import bits_for, enclosure, roots_of
from exactrel.numbers.rational import from_flint, to_flint
from exactrel.numbers.results import outcome_of
from exactrel.numbers.value import JSON_DIGITS, Value, exactly, is_accurate

MAX_EXTRA_BITS = 20_000
_MAX_EXTRA_BITS_OF_AVERAGE = 1500
_MAX_CHECKED_STATES, _MAX_CHECKED_BITS = 8, 600


def enclosed(setting: Setting, measure: Measure, from_state: int) -> Measured:
    """The measure at the setting's time, or its average over the setting's period."""
    digits = setting.options.digits or JSON_DIGITS
    near = (0, 1) if measure.is_probability else (0,)
    is_average = isinstance(setting.time, Period) and setting.has(Chain, Lifetime)
    bits = first = bits_for(digits) + 20
    while True:
        with ctx.workprec(bits):
            solution = (_average if is_average else _at_instant)(setting, measure, from_state)
            ball = arb(solution.answer)
            if measure.is_probability and not ball.is_finite():
                ball = arb(0, 1)
            value = enclosure(ball)
        if measure.is_probability:
            value = Value(max(value.lower, Fraction(0)), min(value.upper, Fraction(1)))
        if bits == first and (constant := _constant(setting, measure, from_state, value)):
            value = constant
        measured = Measured(value, solution.method, solution.checked_by)
        if is_accurate(value, digits, near):
            return measured
        most = first + (_MAX_EXTRA_BITS_OF_AVERAGE if is_average else MAX_EXTRA_BITS)
        if bits >= most or setting.budget.seconds_left < 0:
            limit = f"{digits} significant digits need more than {bits:,} bits, or more time"
            return replace(measured, limit=limit)
        bits = min(3 * bits, most)


def _constant(setting: Setting, measure: Measure, from_state: int, value: Value) -> Value | None:
    """The exact value, if it does not depend on the irrational probabilities at all."""
    options = replace(setting.options, checked=False)
    with suppress(LimitError), setting.budget.within(5):
        sample = measure.of(setting.structure(from_state), options)
        number = from_flint(sample.answer)
        if sample.upper is not None or not value.lower <= number <= value.upper:
            return None
        if measure.is_probability and number in (0, 1):
            return exactly(number)
        problem = setting.problem("symbols", from_state, lambda: placeholder_rows(setting.model)[0])
        general = outcome_of(measure.of(problem, replace(options, method=None)).answer)
        return general if isinstance(general, Value) else None
    return None


def _at_instant(setting: Setting, measure: Measure, from_state: int) -> Solution:
    laws = {each.law for each in setting.model.components if isinstance(each.law, Chain | Lifetime)}
    is_checked = setting.options.checked and (
        setting.options.cross_check
        or (
            ctx.prec <= _MAX_CHECKED_BITS
            and all(len(getattr(law, "rates", ())) <= _MAX_CHECKED_STATES for law in laws)
        )
    )

    def rows() -> Rows:
        by_law = {}
        for law in laws:
            setting.budget.check()
            by_law[law] = balls(law, setting.time)
            if is_checked and not mpmath_agrees(law, setting.time, ctx.prec):
                raise disagreement("Arb", "mpmath")
        return setting.rows(by_law) if laws else [tuple(map(arb, row)) for row in setting.rows({})]

    solution = measure.of(setting.problem(ctx.prec, from_state, rows), setting.options)
    return replace(
        solution, checked_by=solution.checked_by + ("mpmath",) * (is_checked and bool(laws))
    )


def _average(setting: Setting, measure: Measure, from_state: int) -> Solution:
    """Arb's rigorous quadrature. It needs the integrand off the real line, where the sums of
    exponentials stay tight however stiff the chain, and a matrix exponential does not."""
    period = setting.time
    assert isinstance(period, Period)
    laws = {each.law for each in setting.model.components if isinstance(each.law, Chain | Lifetime)}
    functions = {law: _as_function(law) for law in laws}
    options: Options = replace(setting.options, checked=False)
    last: list[Solution | ExactrelError] = []

    def integrand(time: acb, _: bool) -> acb:
        if not last or isinstance(last[0], Solution):
            rows = setting.rows({law: function(time) for law, function in functions.items()})
            try:
                setting.budget.check()
                last[:] = [solution := measure.of(setting.fresh_problem(from_state, rows), options)]
                return acb(solution.answer)
            except ExactrelError as error:
                last[:] = [error]
        return acb(0)

    start, end = (acb(to_flint(each)) for each in period)
    length = to_flint(period.end - period.start)
    tolerance = arb(2) ** -ctx.prec
    total = acb.integral(integrand, start, end, abs_tol=tolerance * length, depth_limit=10_000)
    if isinstance(last[0], ExactrelError):
        raise last[0]
    return replace(last[0], answer=total.real / length)


def _as_function(law: Chain | Lifetime) -> Callable[[acb], tuple[acb, ...]]:
    terms: list[tuple[int, acb, list[acb]]] = []
    if isinstance(law, Chain):
        for factor, power, coefficients in chains.modes(law):
            for root in roots_of(factor):
                terms.append(
                    (power, root, [acb_poly(each).evaluate([root])[0] for each in coefficients])
                )
    else:
        terms.append((0, acb(0), [acb(0), acb(1)]))
        for shape, coefficient in law.unreliability.terms:
            size = acb(to_flint(shape.offset)).exp() * to_flint(coefficient)
            terms.append((shape.power, acb(to_flint(shape.rate)), [size, -size]))

    def distribution(time: acb) -> tuple[acb, ...]:
        waves = [time**power * (rate * time).exp() for power, rate, _ in terms]
        columns = zip(*(sizes for *_, sizes in terms), strict=True)
        return tuple(sum(map(mul, column, waves), acb(0)) for column in columns)

    return distribution
