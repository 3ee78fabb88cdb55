"""The mean time to failure of a system that cannot recover: the integral of its reliability."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from math import factorial, gcd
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
from exactrel.markov.acyclic import Terms, exponential_terms
from exactrel.methods.allowance import Allowance, Opinion
from exactrel.numbers.balls import bits_for, enclosure
from exactrel.numbers.digits import magnitude
from exactrel.numbers.rational import common_denominator, from_flint, to_flint
from exactrel.numbers.results import affine, numeric
from exactrel.numbers.rings import ring
from exactrel.numbers.sizes import capped_product, multisets
from exactrel.numbers.value import JSON_DIGITS, exactly, is_accurate

_MAX_TERMS = 20_000
_MAX_STATES = 1000
_MAX_SUMMED_COPIES = 200
_MAX_DOUBLINGS = 2000


def by_exponentials(study: Study, demand: Demand) -> Answer | None:
    """With constant rates that are multiples of r, the reliability is a polynomial in t and
    x = exp(-r t), and t^j x^k has the integral j! / (k r)^(j + 1). None if that does not apply, or
    is long."""
    by_law: dict[Any, Any] = {}
    for law in study.real_laws:
        chain = law.chain()
        by_law[law] = chain and chain.size <= _MAX_STATES and exponential_terms(chain, study.budget)
        if not by_law[law]:
            return None
    rates = {law: {rate for terms in row for rate, _ in terms} for law, row in by_law.items()}
    every = set[Any]().union(*rates.values())
    scale = common_denominator(every)
    unit = Fraction(gcd(*(int(rate * scale) for rate in every)) or 1, scale)
    copies = Counter[frozenset[int]]()
    for each in study.model.components:
        copies[frozenset(rate // unit for rate in rates.get(each.law, [0]))] += each.count
    degree = sum(max(steps) * count for steps, count in copies.items())
    if degree > _MAX_TERMS and not _has_few_sums(copies):
        return None
    polynomials = ring(["t", "x"])

    def polynomial(terms: Terms) -> Any:
        return polynomials.from_dict({(j, rate // unit): c for (rate, j), c in terms.items()})

    rows = study.rows({law: list(map(polynomial, row)) for law, row in by_law.items()})
    solution = Reliability(demand.requirement).of(
        study.fresh_problem(demand.view, rows), study.options
    )
    if solution.limit:
        raise LimitError(solution.limit)
    terms = (polynomial({}) + solution.answer).terms()
    mean = sum((c * factorial(j) / (k * to_flint(unit)) ** (j + 1) for (j, k), c in terms), fmpq(0))
    answer = evidenced(exactly(from_flint(mean)), solution)
    return replace(answer, method=f"integral of {solution.method}")


def _has_few_sums(copies: Counter[frozenset[int]]) -> bool:
    """Of one exponent from each copy."""
    if capped_product(multisets(len(it), count) for it, count in copies.items()) <= _MAX_TERMS:
        return True
    if copies.total() > _MAX_SUMMED_COPIES:
        return False
    sums = {0}
    for steps in copies.elements():
        sums = {so_far + step for so_far in sums for step in steps}
        if len(sums) > _MAX_TERMS:
            return False
    return True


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
