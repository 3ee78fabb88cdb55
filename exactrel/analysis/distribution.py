"""The whole distribution of the performance, and what follows from it."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from exactrel.analysis import measures
from exactrel.analysis.evaluate import Number, study_at
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study, component_alone
from exactrel.display import Displayed
from exactrel.errors import in_file
from exactrel.methods.limits import Limits
from exactrel.model.component import Intervals
from exactrel.model.demand import Band, Demand
from exactrel.model.model import Model, find_component, find_demand
from exactrel.numbers.results import Outcome
from exactrel.parallel import Workers


@dataclass(frozen=True, kw_only=True)
class Distribution(Displayed):
    """Every tuple has one entry for each of `names`. An ordinary performance has the name ""."""

    names: tuple[str, ...]
    probabilities: Mapping[tuple[Fraction, ...], Outcome]
    """In rising order, without the performances that cannot occur."""
    mean: tuple[Outcome, ...]
    variance: tuple[Outcome, ...]
    """Empty under interval probabilities."""
    utility: Outcome | None
    unsupplied: Mapping[str, tuple[Outcome, ...]]
    """For each demand that asks for a least performance, the mean amount by which it is missed."""
    method: str
    checked_by: tuple[str, ...]


def distribution(
    model: Model,
    *,
    demand: str | None = None,
    component: str | None = None,
    time: Number | None = None,
    digits: int | None = None,
    method: str | None = None,
    cross_check: bool = False,
    limits: Limits | None = None,
    workers: Workers | None = None,
) -> Distribution:
    """The distribution of the system's performance, or of one copy of `component`.

    With `demand`, the performance is the one that this demand sees, which differs in Model II.
    """
    with in_file(model.file):
        if component is not None:
            model = component_alone(model, find_component(model, component))
        study = study_at(
            model, Options(method, cross_check, limits or Limits(), digits, workers), time
        )
        model = study.model
        chosen = None if demand is None else find_demand(model, demand)
        demands = list(model.demands.values()) if chosen is None else [chosen]
        from_state = 0 if chosen is None else chosen.from_state
        return _distribution(study, from_state, demands, is_system=component is None)


def _distribution(
    study: Study, from_state: int, demands: list[Demand], is_system: bool
) -> Distribution:
    def value(measure: measures.Measure, from_state: int = from_state) -> Outcome:
        return study.measure(measure, from_state).value

    model = study.model
    axes = range(len(model.performance_names))
    means = [study.measure(measures.mean(axis), from_state) for axis in axes]
    return Distribution(
        names=model.performance_names,
        probabilities={
            tuple(map(Fraction, performance)): value(measures.Mass(performance))
            for performance in study.performances(from_state)
        },
        mean=tuple(mean.value for mean in means),
        variance=tuple(value(measures.Variance(axis)) for axis in axes if not study.has(Intervals)),
        utility=value(measures.utility(model.utility)) if model.utility and is_system else None,
        unsupplied={
            each.name: tuple(
                value(measures.unsupplied(each.requirement, axis), each.from_state) for axis in axes
            )
            for each in demands
            if is_system and asks_for_a_least(each)
        },
        method=means[0].method,
        checked_by=means[0].checked_by,
    )


def asks_for_a_least(demand: Demand) -> bool:
    band = demand.requirement
    return not isinstance(band, Band) or any(least is not None for least in band.at_least)
