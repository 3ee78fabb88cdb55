"""The mean time to failure of a system that cannot recover: the integral of its reliability."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from math import gcd
from typing import Any

from flint import acb, arb, ctx, fmpq

from exactrel.analysis.answer import Answer, evidenced
from exactrel.analysis.arithmetics.averages import integral, pieces_of, rows_in_time
from exactrel.analysis.dynamics.definition import with_opinion
from exactrel.analysis.measures import Reliability
from exactrel.analysis.study import Study
from exactrel.elements.demand import Demand
from exactrel.elements.time import Period
from exactrel.errors import LimitError
from exactrel.methods.allowance import Allowance, Opinion
from exactrel.numbers.balls import bits_for, enclosure
from exactrel.numbers.digits import magnitude
from exactrel.numbers.rational import common_denominator, from_flint, to_flint
from exactrel.numbers.results import affine, numeric
from exactrel.numbers.rings import ring
from exactrel.numbers.sizes import capped_product
from exactrel.numbers.value import JSON_DIGITS, exactly, is_accurate

_MAX_TERMS = 20_000
_MAX_DOUBLINGS = 2000


def by_exponentials(study: Study, demand: Demand) -> Answer | None:
    """With constant rates that are multiples of r, the reliability is a polynomial in
    x = exp(-r t), and x^k has the integral 1 / (k r). None if that does not apply, or is long."""
    chains: dict[Any, Any] = {law: law.chain() for law in study.real_laws}
    if not all(
        it and it.size == 2 and it.is_rational and not it.moves[0] for it in chains.values()
    ):
        return None
    rates = {law: dict(chain.moves[1]).get(0, 0) for law, chain in chains.items()}
    scale = common_denominator(rates.values())
    unit = Fraction(gcd(*(int(rate * scale) for rate in rates.values())) or 1, scale)
    copies = Counter[Any]()
    for each in study.model.components:
        copies[rates.get(each.law, 0) // unit] += each.count
    degree = sum(steps * count for steps, count in copies.items())
    if min(degree, capped_product(count + 1 for count in copies.values())) > _MAX_TERMS:
        return None
    [x] = ring(["x"]).gens()
    ups = {law: x ** (rates[law] // unit) * to_flint(it.initial[1]) for law, it in chains.items()}
    rows = study.rows({law: (1 - up, up) for law, up in ups.items()})
    solution = Reliability(demand.requirement).of(
        study.fresh_problem(demand.view, rows), study.options
    )
    if solution.limit:
        raise LimitError(solution.limit)
    terms = (x * 0 + solution.answer).terms()
    mean = sum((coefficient / int(power) for (power,), coefficient in terms), fmpq(0))
    answer = evidenced(exactly(from_flint(mean) / unit), solution)
    return replace(answer, method=f"integral of {solution.method}")


def by_quadrature(study: Study, demand: Demand) -> Answer:
    """Over periods that double, until the rest is negligible. The system must fail once no
    component changes any more, so the rest is at most the time for which some still will."""
    digits = study.options.digits or JSON_DIGITS
    with ctx.workprec(bits_for(digits) + 20):
        integrand = _Reliability(study, demand)
        lives = [law.time_left(0) for law in study.real_laws]
        shortest = min((enclosure(each).upper for each in lives if each > 0), default=Fraction(1))
        start, end = (
            Fraction(0),
            Fraction(2) ** (magnitude(shortest) * 10 // 3) / study.plain_problem(demand.view).size,
        )
        total = arb(0)
        for _ in range(_MAX_DOUBLINGS):
            total += integrand.over(Period(start, end), total)
            rest = sum((it.count * it.law.time_left(end) for it in study.model.components), arb(0))
            if rest <= total * arb(2) ** -ctx.prec or (
                total == 0 and rest < arb(2) ** (-10 * ctx.prec)
            ):
                break
            start, end = end, 2 * end
        value = enclosure(total + rest.union(arb(0)))
    limit = None if is_accurate(value, digits) else f"{digits} significant digits were not reached"
    answer = Answer(replace(value, digits=study.options.digits), f"integral of {integrand.method}")

    def ask(allowance: Allowance) -> Opinion:
        from exactrel.analysis.arithmetics.average_checks import on_average

        mean = numeric(affine(value, 1 / end))
        measure = Reliability(demand.requirement)
        return on_average(study.at(Period(0, end)), measure, demand.view, mean, allowance)

    return replace(answer, limit=limit) if limit else with_opinion(study, answer, ask)


class _Reliability:
    def __init__(self, study: Study, demand: Demand) -> None:
        self._study, self._demand = study.unchecked(), demand
        self.method = ""

    def over(self, period: Period, so_far: arb) -> arb:
        total = arb(0)
        for piece in pieces_of(self._study, period):
            function = self._on(piece)
            # The reliability never rises, so its value at the start bounds a piece.
            most = acb(function(acb(to_flint(piece.start)), False)).real * to_flint(piece.length)
            is_negligible = abs(most) <= so_far * arb(2) ** (10 - ctx.prec)
            total += (
                most.union(arb(0))
                if is_negligible
                else integral(function, piece, self._study.budget)
            )
        return total

    def _on(self, piece: Period) -> Callable[[acb, bool], Any]:
        study, rows = self._study, rows_in_time(self._study, piece)

        def function(time: acb, analytic: bool) -> Any:
            problem = study.fresh_problem(self._demand.view, rows(time, analytic))
            solution = Reliability(self._demand.requirement).of(problem, study.options)
            self.method = solution.method
            return solution.answer

        return function
