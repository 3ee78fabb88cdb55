"""The reliability of each demand."""

from dataclasses import dataclass

from exactrel.analysis.measures import Reliability
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.errors import in_file
from exactrel.methods.limits import Limits
from exactrel.model.demand import Demand, RandomDemand
from exactrel.model.model import Model, select_demands
from exactrel.numbers.value import Value, affine, complement


@dataclass(frozen=True, kw_only=True)
class Result:
    demand: str
    reliability: Value
    unreliability: Value
    method: str
    checked_by: tuple[str, ...]
    loss_of_load: Value | None = None
    """For a load profile, the expected number of its periods in which the load is not met."""
    limit: str | None = None
    """The limit that was reached, if the values are only bounds for that reason."""


def evaluate(
    model: Model,
    *,
    demand: str | None = None,
    method: str | None = None,
    cross_check: bool = False,
    limits: Limits | None = None,
) -> list[Result]:
    """The probability that each demand is met, or only the one named."""
    study = Study(model, Options(method, cross_check, limits or Limits()))
    with in_file(model.file):
        return [result_for(study, each) for each in select_demands(model, demand)]


def result_for(study: Study, demand: Demand) -> Result:
    measured = study.measure(Reliability(demand.requirement), demand.from_state)
    unreliability = complement(measured.value)
    periods = periods_of(demand)
    return Result(
        demand=demand.name,
        reliability=measured.value,
        unreliability=unreliability,
        method=measured.method,
        checked_by=measured.checked_by,
        loss_of_load=None if periods is None else affine(unreliability, periods),
        limit=measured.limit,
    )


def periods_of(demand: Demand) -> int | None:
    return demand.requirement.periods if isinstance(demand.requirement, RandomDemand) else None
