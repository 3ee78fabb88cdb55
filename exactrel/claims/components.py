"""The true answers to claims about one component within the system."""

from exactrel.analysis.importance import ALIKE_COPIES, importance_of
from exactrel.analysis.laws.intervals import filled
from exactrel.analysis.measures import Measured
from exactrel.analysis.study import Study
from exactrel.claims.answers import Finder, by_definition, claimed_demand
from exactrel.errors import InputError
from exactrel.model.claim import IMPORTANCE, Claim
from exactrel.model.component import Component, Intervals


def _component(study: Study, claim: Claim) -> Component:
    component = study.model.components[claim.component or 0]
    if claim.state is not None and claim.state >= len(component.performance):
        raise InputError(f"{component.name!r} has no state {claim.state}", "state")
    return component


def _extreme_case(study: Study, claim: Claim) -> Measured:
    """Sun et al., Algorithms 1 and 2."""
    component = _component(study, claim)
    if not isinstance(component.law, Intervals) or len(component.performance[0]) > 1:
        raise InputError(f"{component.name!r} needs interval probabilities and one performance")
    order = sorted(range(len(component.performance)), key=component.performance.__getitem__)
    row = filled(component.law, order if "worst" in claim.quantity else order[::-1])
    return by_definition(row[claim.state or 0])


def _importance(study: Study, claim: Claim) -> Measured:
    component = _component(study, claim)
    if component.count > 1 and study.model.system.kind not in ALIKE_COPIES:
        raise InputError("the copies of this component differ in importance; name each on its own")
    top = len(component.performance) - 1
    usual = 0 if claim.quantity in ("risk_achievement_worth", "fussell_vesely") else top
    position = sum(each.count for each in study.model.components[: claim.component])
    state = usual if claim.state is None else claim.state
    by_cuts = claim.quantity == "fussell_vesely"
    found = importance_of(study, claimed_demand(study, claim), position, state, by_cuts)
    value = getattr(found, claim.quantity)
    if value is None or isinstance(value, str):
        raise InputError(f"this measure is {value or 'not defined here'}, so no number can be it")
    return (
        Measured(value, "cut sets") if by_cuts else Measured(value, found.method, found.checked_by)
    )


FINDERS: dict[str, Finder] = {
    "worst_case_probability": _extreme_case,
    "best_case_probability": _extreme_case,
    **dict.fromkeys(IMPORTANCE, _importance),
}
