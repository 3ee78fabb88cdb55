"""The average of a measure over a period, by Arb's rigorous quadrature."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from typing import Any

from flint import acb, arb, ctx

from exactrel.analysis.measures import Measure
from exactrel.analysis.setting import Rows, Setting
from exactrel.analysis.solver import Solution
from exactrel.elements.demand import View
from exactrel.elements.time import Period
from exactrel.limits import Budget
from exactrel.numbers.rational import to_flint
from exactrel.numbers.scalar import Scalar

Integrand = Callable[[acb, bool], Scalar]
"""Where the second argument is true, it must be non-finite unless analytic on the whole ball."""


def average(setting: Setting, measure: Measure, view: View) -> Solution:
    """At the precision in force."""
    options, last = replace(setting.options, checked=False), list[Solution]()

    def on(piece: Period) -> Integrand:
        rows = rows_in_time(setting, piece)

        def integrand(time: acb, analytic: bool) -> Scalar:
            problem = setting.fresh_problem(view, rows(time, analytic))
            last[:] = [measure.inside(piece, time, analytic).of(problem, options)]
            value: Scalar = last[0].answer
            return value

        return integrand

    mean = mean_over(setting, on)
    return replace(last[0], answer=mean)


def rows_in_time(setting: Setting, piece: Period) -> Callable[[acb, bool], Rows]:
    functions = {law: law.function(piece) for law in setting.real_laws}
    return lambda time, analytic: setting.rows(
        {law: function(time, analytic) for law, function in functions.items()}
    )


def mean_over(setting: Setting, on: Callable[[Period], Integrand]) -> arb:
    """Over the setting's period, piece by piece between the breaks of its laws."""
    period = setting.period or Period(0, 1)
    total = sum(
        (integral(on(each), each, setting.budget) for each in pieces_of(setting, period)), arb(0)
    )
    return total / to_flint(period.length)


def pieces_of(setting: Setting, period: Period) -> list[Period]:
    breaks = sorted({time for law in setting.real_laws for time in law.breaks(period)})
    return [Period(*ends) for ends in pairwise([period.start, *breaks, period.end])]


def integral(integrand: Integrand, piece: Period, budget: Budget) -> arb:
    # An error cannot pass through Arb, so it waits until the integrator returns.
    errors: list[Exception] = []

    def guarded(time: acb, analytic: bool) -> acb:
        try:
            if not errors:
                budget.check()
                value: Any = integrand(time, analytic)
                return acb(value)
        except Exception as error:
            errors.append(error)
        return acb(0)

    start, end = (acb(to_flint(each)) for each in piece)
    tolerance = arb(2) ** -ctx.prec * to_flint(piece.length)
    total = acb.integral(guarded, start, end, abs_tol=tolerance, depth_limit=10_000)
    if errors:
        raise errors[0]
    return total.real
