"""The true value of each quantity that a claim can be about."""

from dataclasses import replace
from itertools import pairwise

from exactrel.analysis import measures
from exactrel.analysis.distribution import asks_for_a_least
from exactrel.analysis.evaluate import periods_of
from exactrel.analysis.laws.moments import has_one_support
from exactrel.analysis.measures import Measured
from exactrel.analysis.solver import solve
from exactrel.analysis.study import Study
from exactrel.claims import components, designs, structure
from exactrel.claims.answers import Finder, by_definition, claimed_demand
from exactrel.errors import InputError
from exactrel.model.claim import Claim
from exactrel.model.component import Performance
from exactrel.model.demand import Band, reaches
from exactrel.model.time import Period
from exactrel.model.weighted import Weighted
from exactrel.numbers.results import affine, complement
from exactrel.numbers.value import exactly


def _from_state(study: Study, claim: Claim) -> int:
    return 0 if claim.demand is None else claimed_demand(study, claim).from_state


def _measured(study: Study, claim: Claim, measure: measures.Measure) -> Measured:
    return study.measure(measure, _from_state(study, claim))


def _reliability(study: Study, claim: Claim) -> Measured:
    return study.reliability(claim.demand or "")


def _end(study: Study, claim: Claim) -> Measured:
    """The infimum or the supremum under interval probabilities."""
    measured = _reliability(study, claim)
    if measured.ends is not None:
        return replace(measured, value=measured.ends[claim.quantity == "reliability_high"])
    return measured


def _uptime(study: Study, claim: Claim) -> Measured:
    if not isinstance(claim.time, Period):
        raise InputError("the quantity 'uptime' needs a period, such as time = \"0..2\"")
    measured = _reliability(study, claim)
    return replace(measured, value=affine(measured.value, claim.time.end - claim.time.start))


def _unreliability(study: Study, claim: Claim) -> Measured:
    measured = _reliability(study, claim)
    return replace(measured, value=complement(measured.value))


def _unsupplied(study: Study, claim: Claim) -> Measured:
    demand = claimed_demand(study, claim)
    if not asks_for_a_least(demand):
        raise InputError(f"the demand {demand.name!r} has no 'at_least' or 'levels' to fall below")
    return _measured(study, claim, measures.unsupplied(demand.requirement, claim.axis))


def _over_the_profile(per_period: Finder) -> Finder:
    def find(study: Study, claim: Claim) -> Measured:
        study.require_one_structure()
        periods = periods_of(claimed_demand(study, claim))
        if periods is None:
            raise InputError(
                f"{claim.quantity!r} needs a load profile: 'levels' without 'probability'"
            )
        measured = per_period(study, claim)
        return replace(measured, value=affine(measured.value, periods))

    return find


def _utility(study: Study, claim: Claim) -> Measured:
    if study.model.utility is None:
        raise InputError("the quantity 'utility' needs a [utility] section")
    return _measured(study, claim, measures.utility(study.model.utility))


def _extreme(study: Study, claim: Claim) -> Measured:
    if not all(map(has_one_support, study.model.components)):
        raise InputError("which performances can occur depends on the symbols or the intervals")
    amounts = [each[claim.axis] for each in study.performances(_from_state(study, claim))]
    extreme = max(amounts) if claim.quantity == "highest" else min(amounts)
    solution = solve(study.structure(_from_state(study, claim)), None, study.options)
    return Measured(exactly(extreme), solution.method, solution.checked_by)


def _performance_at(study: Study, claim: Claim) -> Performance:
    study.require_one_structure()
    from_state = _from_state(study, claim)
    copies = zip(study.model.copies, claim.states, strict=True)
    outputs = [component.outputs(from_state)[state] for component, state in copies]
    return study.model.system.performance(claim.states, outputs)


def _met(study: Study, claim: Claim) -> Measured:
    requirement = claimed_demand(study, claim).requirement
    if not isinstance(requirement, Band):
        raise InputError("whether a random demand is met depends on more than the states")
    return by_definition(requirement.chance(_performance_at(study, claim)))


def _increasing(study: Study, claim: Claim) -> Measured:
    """Larsen et al., Definition I; with multipliers, Definition II."""
    system = study.model.system
    convert = (system if isinstance(system, Weighted) else Weighted()).contribution
    return by_definition(
        all(
            reaches(convert(better), convert(worse))
            for component in study.model.components
            for worse, better in pairwise(component.performance)
        )
    )


FINDERS: dict[str, Finder] = {
    "reliability": _reliability,
    "unreliability": _unreliability,
    "reliability_low": _end,
    "reliability_high": _end,
    "uptime": _uptime,
    "loss_of_load": _over_the_profile(_unreliability),
    "unsupplied": _unsupplied,
    "unsupplied_total": _over_the_profile(_unsupplied),
    "mean": lambda study, claim: _measured(study, claim, measures.mean(claim.axis)),
    "variance": lambda study, claim: _measured(study, claim, measures.Variance(claim.axis)),
    "highest": _extreme,
    "lowest": _extreme,
    "utility": _utility,
    "probability": lambda study, claim: _measured(study, claim, measures.Mass(claim.performance)),
    "state_probability": lambda study, claim: _measured(
        study, claim, measures.StateProbability(claim.states)
    ),
    "performance": lambda study, claim: by_definition(_performance_at(study, claim)[claim.axis]),
    "met": _met,
    "increasing": _increasing,
    **components.FINDERS,
    **designs.FINDERS,
    **structure.FINDERS,
}
