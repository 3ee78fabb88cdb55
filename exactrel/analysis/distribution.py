"""The whole distribution of the performance, and what follows from it."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from exactrel.analysis import measures
from exactrel.analysis.evidence import why_not_checked
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Number, Study, component_alone, study_at
from exactrel.display import Displayed
from exactrel.elements.demand import WHOLE, Demand, View
from exactrel.errors import in_file
from exactrel.limits import Limits
from exactrel.model.model import Model, find_demand
from exactrel.numbers.results import ValueOrFormula
from exactrel.parallel import Workers


@dataclass(frozen=True, kw_only=True)
class Distribution(Displayed):
    """Every tuple has one entry for each of `names`. An ordinary performance has the name ""."""

    names: tuple[str, ...]
    probabilities: Mapping[tuple[Fraction, ...], ValueOrFormula]
    """In rising order, without the performances that cannot occur."""
    mean: tuple[ValueOrFormula, ...]
    variance: tuple[ValueOrFormula, ...]
    """Empty under interval probabilities."""
    utility: ValueOrFormula | None
    unsupplied: Mapping[str, tuple[ValueOrFormula, ...]]
    """For each demand that asks for a least performance, the mean amount by which it is missed."""
    method: str
    checked_by: tuple[str, ...]
    not_checked: str | None = None
    """Why it has no second opinion, and which flag would get one."""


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
    """The distribution of the system's performance.

    Args:
        model: From `load` or `build`.
        demand: Takes the performance that this demand sees, which differs in Model II.
        component: The name of a component, to take one copy of it as the system.
        time: As for `evaluate`.
        digits: Gives a proven enclosure with that many significant digits, in place of a fraction.
        method: The name of a method; by default the cheapest that applies.
        cross_check: Whether every method that applies and is affordable must agree.
        limits: On time and memory.
        workers: The cores or the cluster to use.

    Returns:
        The probability of each performance, with the mean, the variance, the expected utility and
        the unsupplied demand.

    Raises:
        InputError: A name is unknown, or a time is needed.
        LimitError: A limit was reached.
        DisagreementError: Two methods disagree, so there is no result.

    >>> model = exactrel.load("examples/pumping-station.toml")
    >>> [mean] = exactrel.distribution(model, component="standby").mean
    >>> mean.exact
    Fraction(57, 1)
    """
    with in_file(model.file):
        if component is not None:
            model = component_alone(model, component)
        study = study_at(
            model, Options(method, cross_check, limits or Limits(), digits, workers), time
        )
        model = study.declared
        chosen = None if demand is None else find_demand(model, demand)
        demands = list(model.demands.values()) if chosen is None else [chosen]
        view = WHOLE if chosen is None else chosen.view
        return _distribution(study, view, demands, is_system=component is None)


def _distribution(study: Study, view: View, demands: list[Demand], is_system: bool) -> Distribution:
    def value(measure: measures.Measure, view: View = view) -> ValueOrFormula:
        return study.measure(measure, view).value

    model = study.model
    axes = range(len(model.performance_names))
    means = [study.measure(measures.mean(axis), view) for axis in axes]
    return Distribution(
        names=model.performance_names,
        probabilities={
            tuple(map(Fraction, performance)): value(measures.Mass(performance))
            for performance in study.performances(view)
        },
        mean=tuple(mean.value for mean in means),
        variance=tuple(
            value(measures.Variance(axis)) for axis in axes if "interval" not in study.numbers
        ),
        utility=value(measures.utility(model.utility)) if model.utility and is_system else None,
        unsupplied={
            each.name: tuple(
                value(measures.unsupplied(each.requirement, axis), each.view) for axis in axes
            )
            for each in demands
            if is_system and each.asks_for_a_least
        },
        method=means[0].method,
        checked_by=means[0].checked_by,
        not_checked=why_not_checked(means[0]),
    )
