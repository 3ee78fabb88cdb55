"""What finding the truth about a claim gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from exactrel.analysis.measures import Measured
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study, component_alone
from exactrel.design.allocation import built
from exactrel.methods.limits import Budget
from exactrel.model.claim import OF_DESIGNS, QUANTITIES, Claim
from exactrel.model.demand import Demand
from exactrel.model.design import Units
from exactrel.model.model import Model
from exactrel.numbers.rational import Rational
from exactrel.numbers.value import exactly


@dataclass(frozen=True, kw_only=True)
class Answer(Measured):
    """For a claim that is not about a number. The value is 1 if it holds, else 0."""

    found: str


Finder = Callable[[Study, Claim], Measured]


def subject_of(claim: Claim) -> tuple[int | None, Units | None]:
    """The component that is taken alone, and the design that is built, if the claim has one."""
    alone = claim.component if QUANTITIES[claim.quantity].isolates else None
    return alone, None if claim.quantity in OF_DESIGNS else claim.units


def study_for(model: Model, claim: Claim, options: Options, budget: Budget) -> Study:
    alone, units = subject_of(claim)
    if units is not None:
        model = built(model, units)
    return Study(
        model if alone is None else component_alone(model, alone), options, claim.time, budget
    )


def claimed_demand(study: Study, claim: Claim) -> Demand:
    return study.model.demands[claim.demand or ""]


def by_definition(number: Rational) -> Measured:
    return Measured(exactly(number), "definition")


def listing(
    claim: Claim,
    vectors: Sequence[tuple[int, ...]],
    method: str,
    checked_by: tuple[str, ...] = (),
    count: int = 0,
) -> Answer:
    """`vectors` are the true ones, or some of `count` if there are more than were claimed."""
    assert isinstance(claim.assertion, tuple)
    found = ", ".join(f"({', '.join(map(str, each))})" for each in vectors) or "none"
    more = f", ... ({count} in all)" if count > len(vectors) else ""
    holds = sorted(claim.assertion) == sorted(vectors)
    return Answer(exactly(holds), method, checked_by, found=found + more)
