"""The true answers to claims about designs."""

from fractions import Fraction
from math import ceil

from exactrel.analysis.measures import Measured
from exactrel.analysis.study import Study
from exactrel.claims.answers import Answer, Finder
from exactrel.design.allocation import (
    Allocation,
    advantage,
    appraise,
    design_of,
    resource,
    violation,
)
from exactrel.design.component_costs import system_cost
from exactrel.design.optimum import Solver
from exactrel.design.screening import all_reliabilities, screen, subset_size
from exactrel.errors import InputError, LimitError
from exactrel.model.claim import Claim
from exactrel.numbers.value import Value, exactly
from exactrel.parallel import Workers


def _solver(study: Study) -> Solver:
    return study.remember(Solver, lambda: Solver(study))


def _claimed(study: Study, claim: Claim) -> Allocation:
    assert claim.units is not None
    return appraise(study, claim.units)


def _resource(study: Study, claim: Claim) -> Measured:
    if claim.units is not None:
        return Measured(resource(study.model, claim.units, claim.quantity), "definition")
    if claim.quantity == "cost" and study.model.component_design is not None:
        return Measured(system_cost(study, study.model.component_design), "definition")
    amounts = [(each.count, getattr(each, claim.quantity)) for each in study.model.components]
    if study.model.system.kind == "design" or any(amount is None for _, amount in amounts):
        raise InputError(
            f"needs 'units', or a system whose components all have a {claim.quantity!r}"
        )
    return Measured(exactly(sum(count * amount for count, amount in amounts)), "definition")


def _score(study: Study, claim: Claim) -> Measured:
    if design_of(study.model).criteria != (claim.quantity,):
        raise InputError(f"the design's goal is not {claim.quantity!r}")
    return Measured(_claimed(study, claim).values[claim.quantity], "definition")


def _answer(claim: Claim, objection: str | None, better: Allocation | None = None) -> Answer:
    holds = (objection is None) == claim.assertion
    found = "yes" if objection is None else f"no: {objection}"
    return Answer(exactly(holds), "exact search", found=found, better=better)


def _feasible(study: Study, claim: Claim) -> Answer:
    return _answer(claim, violation(design_of(study.model), _claimed(study, claim)))


def _criterion(study: Study, claim: Claim) -> str:
    design = design_of(study.model)
    if claim.criterion is None and len(design.criteria) > 1:
        raise InputError(f"say which 'criterion' is meant: {', '.join(design.criteria)}")
    if claim.criterion not in (None, *design.criteria, *design.benefits, *design.limits):
        raise InputError("is not one of the design's criteria or limits", "criterion")
    return claim.criterion or design.criteria[0]


def _optimal(study: Study, claim: Claim) -> Answer:
    own, criterion = _claimed(study, claim), _criterion(study, claim)
    if reason := violation(design_of(study.model), own):
        return _answer(claim, reason)
    optimum = _solver(study).solve((criterion,))
    if optimum.best is not None and advantage(optimum.best, own, criterion) > 0:
        return _answer(claim, f"another design has a better {criterion}", optimum.best)
    if optimum.limit:
        raise LimitError(optimum.limit)
    return _answer(claim, None)


def _not_dominated(study: Study, claim: Claim) -> Answer:
    own = _claimed(study, claim)
    if reason := violation(design_of(study.model), own):
        return _answer(claim, reason)
    if better := _solver(study).dominating(own):
        return _answer(claim, "another design is no worse in anything, and better in one", better)
    return _answer(claim, None)


def _optimum(study: Study, claim: Claim) -> Measured:
    criterion = _criterion(study, claim)
    optimum = _solver(study).solve((criterion,))
    if optimum.infeasible:
        raise InputError("no design is feasible, so there is no optimum")
    if not optimum.bounds:
        raise LimitError(optimum.limit or "")
    return Measured(
        optimum.bounds[criterion], "exact search", limit=optimum.limit, better=optimum.best
    )


def _screened(study: Study, claim: Claim) -> Measured:
    if claim.quantity == "screened_cost":
        best = screen(study.model, limits=study.options.limits).best
        if best is None:
            raise InputError("no design is feasible, so there is no optimum")
        return Measured(best.values["cost"], "exact screening", better=best)
    found = study.remember(
        screen, lambda: all_reliabilities(study.model, study.options.limits, Workers())
    )
    return Measured(exactly((min if "lowest" in claim.quantity else max)(found)), "exact screening")


def _subset_size(study: Study, claim: Claim) -> Measured:
    assert claim.rule is not None
    size = subset_size(*claim.rule)
    return Measured(Value(Fraction(ceil(size.lower)), Fraction(ceil(size.upper))), "definition")


FINDERS: dict[str, Finder] = {
    "cost": _resource,
    "weight": _resource,
    "membership": _score,
    "preference": _score,
    "feasible": _feasible,
    "optimal": _optimal,
    "not_dominated": _not_dominated,
    "optimum": _optimum,
    "screened_cost": _screened,
    "screened_lowest": _screened,
    "screened_highest": _screened,
    "subset_size": _subset_size,
}
