"""Importance measures, by state."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Literal

from flint import fmpq

from exactrel.analysis.evaluate import Number, study_at
from exactrel.analysis.measures import Measure, Measured
from exactrel.analysis.solver import Options, Solution, disagreement, solve
from exactrel.analysis.study import Study
from exactrel.display import Displayed, Results
from exactrel.errors import InputError, LimitError, in_file
from exactrel.methods.importance import weighted
from exactrel.methods.importance.cut_sets import cut_probability
from exactrel.methods.limits import Limits
from exactrel.methods.problem import Group, Problem
from exactrel.methods.registry import ENUMERATION, METHODS
from exactrel.model.blocks import Blocks
from exactrel.model.component import Intervals
from exactrel.model.demand import Band, Demand, Requirement
from exactrel.model.model import Model, select_demands
from exactrel.model.time import Period
from exactrel.numbers.rational import to_flint
from exactrel.numbers.results import Outcome, complement, numeric
from exactrel.numbers.scalar import Scalar, agree
from exactrel.numbers.value import Value

Ratio = Value | Literal["infinite", "undefined"] | None
"""None where the probabilities are symbols."""

ALIKE_COPIES = ("weighted", "blocks", "k-out-of-n")
_CHEAP_STATE_VECTORS = 100_000
_CHECK_COST = 200_000


@dataclass(frozen=True, kw_only=True)
class Importance(Displayed):
    """Of one copy of a component in one state. U is the unreliability, U_s that given the state."""

    demand: str
    component: str
    state: int
    reliability: Outcome
    """1 - U_s."""
    birnbaum: Outcome | None
    """U_(s-1) - U_s; None for state 0."""
    risk_achievement_worth: Ratio
    """U_s / U. The usual measure is that of state 0."""
    risk_reduction_worth: Ratio
    """U / U_s. The usual measure is that of the best state."""
    risk_decrease: Ratio
    """(U - U_s) / U, which some tools call Fussell-Vesely."""
    fussell_vesely: Ratio
    """By cut sets: the probability that the states are at or below a minimal cut vector that has
    the component in this state, over U. None for the best state, and if it was not computed."""
    method: str
    checked_by: tuple[str, ...]
    """Of every measure but `fussell_vesely`, which nothing checks."""


def importance(
    model: Model,
    *,
    demand: str | None = None,
    time: Number | None = None,
    cut_sets: bool | None = None,
    limits: Limits | None = None,
) -> list[Importance]:
    """`fussell_vesely` costs an evaluation for each state, so unless `cut_sets` says otherwise it
    is given only for small monotone systems."""
    with in_file(model.file):
        study = study_at(model, Options(limits=limits or Limits()), time)
        return Results(
            importance_of(study, each, position, state, cut_sets)
            for each in select_demands(study.model, demand)
            for position in _positions(study.structure())
            for state in range(len(study.structure().copies[position].outputs))
        )


def importance_of(
    study: Study, demand: Demand, position: int, state: int, cut_sets: bool | None
) -> Importance:
    if study.has(Intervals) or isinstance(study.time, Period):
        raise InputError("importance needs one distribution: no intervals, and no period")
    problem, band = study.structure(demand.from_state), demand.requirement

    def measured(measure: Measure) -> Measured:
        return study.measure(measure, demand.from_state)

    given = measured(_Given(band, position, state))
    risk, own = complement(measured(_Given(band, position, None)).value), complement(given.value)
    if cut_sets is None:
        is_small = problem.state_vectors <= _CHEAP_STATE_VECTORS
        cut_sets = (
            is_small and problem.is_plainly_monotone and band.is_rising and isinstance(band, Band)
        )
    by_cuts = None
    if cut_sets and state < len(problem.copies[position].outputs) - 1:
        if not isinstance(band, Band):
            raise InputError("a random demand has no minimal cut vectors")
        by_cuts = _ratio(measured(_InCut(band, position, state)).value, risk)
    achievement = _ratio(own, risk)
    is_alike = problem.system.kind in ALIKE_COPIES
    names = problem.remember(
        "names",
        lambda: (
            [each.name for each in study.model.copies] if is_alike else study.model.component_names
        ),
    )
    return Importance(
        demand=demand.name,
        component=names[position],
        state=state,
        reliability=given.value,
        birnbaum=measured(_Step(band, position, state)).value if state else None,
        risk_achievement_worth=achievement,
        risk_reduction_worth=_ratio(risk, own),
        risk_decrease=numeric(complement(achievement))
        if isinstance(achievement, Value)
        else achievement and "undefined",
        fussell_vesely=by_cuts,
        method=given.method,
        checked_by=given.checked_by,
    )


def _ratio(above: Outcome, below: Outcome) -> Ratio:
    """Of two probabilities."""
    if not isinstance(above, Value) or not isinstance(below, Value):
        return None
    if below.upper == 0:
        return "undefined" if above.upper == 0 else "infinite"
    if below.lower == 0:
        raise LimitError("an unreliability is too small to divide by")
    lower = above.lower / below.upper
    is_exact = above.exact is not None and below.exact is not None
    return Value(lower, lower if is_exact else above.upper / below.lower)


def _positions(problem: Problem) -> list[int]:
    """One copy stands for all where the system treats them alike."""
    if problem.system.kind not in ALIKE_COPIES:
        return list(range(len(problem.copies)))
    return list(accumulate((group.count for group in problem.groups[:-1]), initial=0))


@dataclass(frozen=True)
class _Given(Measure):
    is_probability = True
    requirement: Requirement
    position: int
    state: int | None
    """None for the reliability itself."""

    def of(self, problem: Problem, options: Options) -> Solution:
        table = problem.remember(
            (_Given, self.requirement), lambda: _table(problem, self.requirement, options)
        )
        if self.state is not None:
            return replace(table, answer=table.answer[self.position][self.state])
        pairs = zip(problem.copies[0].probabilities, table.answer[0], strict=True)
        return replace(
            table,
            answer=problem.remember(
                (Importance, self.requirement), lambda: sum(p * r for p, r in pairs)
            ),
        )


@dataclass(frozen=True)
class _Step(Measure):
    requirement: Requirement
    position: int
    state: int

    def of(self, problem: Problem, options: Options) -> Solution:
        worse, own = (
            _Given(self.requirement, self.position, state).of(problem, options)
            for state in (self.state - 1, self.state)
        )
        return replace(own, answer=own.answer - worse.answer)


@dataclass(frozen=True)
class _InCut(Measure):
    is_probability = True
    band: Band
    position: int
    state: int

    def of(self, problem: Problem, options: Options) -> Solution:
        return Solution(cut_probability(problem, self.band, self.position, self.state), "cut sets")


def _table(problem: Problem, requirement: Requirement, options: Options) -> Solution:
    """For each position and state, the reliability given that state."""
    positions, table = _positions(problem), {}
    if weighted.is_dense(problem):
        method = "product-tree"
        table = dict(
            zip(positions, weighted.conditional_reliabilities(problem, requirement), strict=True)
        )
    elif _suits_a_diagram(problem, requirement):
        method, table = "decision-diagram", _by_diagram(problem, requirement, positions)
    else:
        method = "conditioning"
        for position in positions:
            solutions = [
                solve(each, requirement, replace(options, checked=False))
                for each in _fixed(problem, position)
            ]
            if limit := next((each.limit for each in solutions if each.limit), None):
                raise LimitError(limit)
            table[position] = [each.answer for each in solutions]
    cost = ENUMERATION.cost(problem, requirement) * sum(len(row) for row in table.values())
    if cost > _CHECK_COST or not options.checked:
        return Solution(table, method)
    for position, row in table.items():
        expected = (
            ENUMERATION.reliability(each, requirement) for each in _fixed(problem, position)
        )
        if not all(map(agree, row, expected)):
            raise disagreement(method, ENUMERATION.name)
    return Solution(table, method, (ENUMERATION.name,))


def _suits_a_diagram(problem: Problem, requirement: Requirement) -> bool:
    """Unless evaluating once for each state of each component is cheaper."""
    if problem.system.kind not in ALIKE_COPIES:
        return True
    costs = {
        m.name: m.cost(problem, requirement)
        for m in METHODS
        if m.declines(problem, requirement) is None
    }
    states = sum(len(group.outputs) for group in problem.groups)
    return "decision-diagram" in costs and costs["decision-diagram"] < states * min(costs.values())


def _by_diagram(
    problem: Problem, requirement: Requirement, positions: list[int]
) -> dict[int, list[Scalar]]:
    from exactrel.methods.importance.diagrams import reliability_and_shifts

    table: dict[int, list[Scalar]] = {at: [0] * len(problem.copies[at].outputs) for at in positions}
    for band, chance in requirement.bands:
        reliability, shifts = reliability_and_shifts(problem, band)
        for position, row in table.items():
            for state, shift in enumerate(shifts.get(position, [0] * len(row))):
                row[state] += (reliability + shift) * to_flint(chance)
    return table


def _fixed(problem: Problem, position: int) -> Iterator[Problem]:
    """The problem with that position certain to be in each state in turn."""
    system, starts = problem.system, list(accumulate((g.count for g in problem.groups), initial=0))
    index = bisect_right(starts, position) - 1
    group, start = problem.groups[index], starts[index]
    before, after = position - start, start + group.count - position - 1
    if isinstance(system, Blocks) and after:
        system = system.with_first_copy_apart(index)
    for state in range(len(group.outputs)):
        certain = Group(
            1, group.outputs, tuple(fmpq(int(s == state)) for s in range(len(group.outputs)))
        )
        parts = replace(group, count=before), certain, replace(group, count=after)
        groups = (
            *problem.groups[:index],
            *(each for each in parts if each.count),
            *problem.groups[index + 1 :],
        )
        yield Problem(system, groups, problem.budget)
