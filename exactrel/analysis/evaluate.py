"""The reliability of each demand."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.display import Displayed, Results
from exactrel.errors import in_file
from exactrel.formats.times import read_time
from exactrel.methods.limits import Limits
from exactrel.model.demand import Demand, RandomDemand
from exactrel.model.model import Model, select_demands
from exactrel.model.time import time_text
from exactrel.numbers.results import Outcome, affine, complement
from exactrel.parallel import Workers

Number = int | float | str | Fraction


@dataclass(frozen=True, kw_only=True)
class Result(Displayed):
    demand: str
    reliability: Outcome
    unreliability: Outcome
    method: str
    checked_by: tuple[str, ...]
    time: str | None = None
    loss_of_load: Outcome | None = None
    """For a load profile, the expected number of its periods in which the load is not met."""
    worst_case: Mapping[str, tuple[Fraction, ...]] | None = None
    best_case: Mapping[str, tuple[Fraction, ...]] | None = None
    """Under interval probabilities, the distributions that attain the two ends."""
    limit: str | None = None
    """The limit that was reached, if the values are only bounds for that reason."""
    notes: tuple[str, ...] = ()
    """How the input was understood, where that needs saying."""


def evaluate(
    model: Model,
    *,
    demand: str | None = None,
    time: Number | None = None,
    digits: int | None = None,
    method: str | None = None,
    cross_check: bool = False,
    limits: Limits | None = None,
    workers: Workers | None = None,
) -> list[Result]:
    """The probability that each demand is met, or only the one named.

    `time` is a number, "steady", or a period such as "0..2" for the average over it. With
    `digits`, the results are enclosures with that many significant digits.
    """
    options = Options(method, cross_check, limits or Limits(), digits, workers)
    with in_file(model.file):
        study = study_at(model, options, time)
        return Results(result_for(study, each) for each in select_demands(study.model, demand))


def study_at(model: Model, options: Options, time: Number | None) -> Study:
    return Study(model, options, None if time is None else read_time(time))


def result_for(study: Study, demand: Demand) -> Result:
    measured = study.reliability(demand.name)
    unreliability = complement(measured.value)
    periods = None if study.has_changes else periods_of(demand)
    worst, best = (
        {name: tuple(map(Fraction, row)) for name, row in case.items()} or None
        for case in measured.attained_by or ({}, {})
    )
    return Result(
        demand=demand.name,
        reliability=measured.value,
        unreliability=unreliability,
        method=measured.method,
        checked_by=measured.checked_by,
        time=None if study.time is None else time_text(study.time),
        loss_of_load=None if periods is None else affine(unreliability, periods),
        worst_case=worst,
        best_case=best,
        limit=measured.limit,
        notes=study.model.notes,
    )


def periods_of(demand: Demand) -> int | None:
    return demand.requirement.periods if isinstance(demand.requirement, RandomDemand) else None
