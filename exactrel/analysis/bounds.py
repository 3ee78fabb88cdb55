"""The thesis's bounds for k-out-of-n systems, from only some entries of k (section 3.2)."""

from dataclasses import dataclass, replace

from exactrel.analysis.answer import Answer
from exactrel.analysis.measures import Reliability
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Number, Study, study_at
from exactrel.display import Displayed, Results
from exactrel.elements.demand import Band, Demand
from exactrel.errors import InputError, in_file
from exactrel.limits import Limits
from exactrel.methods.k_out_of_n.nominal import Nominal, nominal_system
from exactrel.methods.vectors.find import asked_level
from exactrel.model.model import Model, select_demands
from exactrel.numbers.results import ValueOrFormula, complement
from exactrel.structures.k_out_of_n import KOutOfN


@dataclass(frozen=True, kw_only=True)
class Bounds(Displayed):
    demand: str
    quantity: str
    """What is bounded: the unreliability under Huang's definition, the reliability under Tian's."""
    terms: int
    upper: ValueOrFormula
    """Equation 3.31."""
    lower: ValueOrFormula
    """Equation 3.29."""
    second_lower: ValueOrFormula
    """Equation 3.32."""


def bounds(
    model: Model,
    *,
    demand: str | None = None,
    terms: int | None = None,
    time: Number | None = None,
    cross_check: bool = False,
    limits: Limits | None = None,
) -> list[Bounds]:
    """Tian's bounds for a multi-state k-out-of-n system of identical components.

    Args:
        model: From `load` or `build`.
        demand: The name of one demand; by default all.
        terms: How many terms to keep; by default each number in turn, up to the exact value.
        time: As for `evaluate`.
        cross_check: Whether every method that applies and is affordable must agree.
        limits: On time and memory.

    Returns:
        The bounds for each demand and number of terms.

    Raises:
        InputError: The system is of another kind, or `terms` is out of range.
        LimitError: A limit was reached.
        DisagreementError: Two methods disagree, so there is no result.

    >>> pumps = {"pump": {"reliability": 0.9, "count": 3}}
    >>> model = exactrel.build({"components": pumps, "system": {"kind": "k-out-of-n", "k": 2}})
    >>> [found] = exactrel.bounds(model)
    >>> found.quantity, found.upper.exact
    ('unreliability', Fraction(7, 250))
    """
    found = Results[Bounds]()
    with in_file(model.file):
        study = study_at(model, Options(None, cross_check, limits or Limits()), time)
        for each in select_demands(study.model, demand):
            nominal = nominal_for(study, each)
            for number in range(1, max(len(nominal.k), 1) + 1) if terms is None else [terms]:
                found.append(
                    Bounds(
                        demand=each.name,
                        quantity="unreliability" if nominal.is_failure else "reliability",
                        terms=number,
                        upper=bound(study, each, "upper", number).value,
                        lower=bound(study, each, "lower", number).value,
                        second_lower=bound(study, each, "second_lower", number).value,
                    )
                )
    return found


def k_out_of_n_in(model: Model) -> KOutOfN:
    if model.structure.kind == "grouped":
        raise InputError("this needs a 'k-out-of-n' system of independent components")
    if not isinstance(model.structure, KOutOfN):
        raise InputError(f"this needs a 'k-out-of-n' system, not a {model.structure.kind!r} one")
    return model.structure


def nominal_for(study: Study, demand: Demand) -> Nominal:
    study.require_one_structure()
    system, band = k_out_of_n_in(study.model), demand.requirement
    level = asked_level(study.plain_problem(), band) if isinstance(band, Band) else None
    if level is None:
        cause = f"this needs a demand that is just 'at_least' a level from 1 to {system.top_state}"
        raise InputError(cause, "demands", demand.name)
    return nominal_system(system, int(level))


def bounding_k(k: tuple[int, ...], series: str, terms: int) -> tuple[int, ...]:
    """`k` with only `terms` distinct entries. Asking for less gives an upper bound."""
    if terms < 1:
        raise InputError("a bound needs at least one term")
    if terms >= len(k):
        return k
    if series == "upper":
        return k[:terms] + (k[terms - 1],) * (len(k) - terms)
    if series == "lower":
        return k[: terms - 1] + (k[-1],) * (len(k) - terms + 1)
    return (k[-terms],) * (len(k) - terms) + k[-terms:]


def bound(study: Study, demand: Demand, series: str, terms: int) -> Answer:
    system, nominal = k_out_of_n_in(study.model), nominal_for(study, demand)
    asked = dict(zip(nominal.levels, bounding_k(nominal.k, series, terms), strict=True))
    k = tuple(asked.get(level, 0) for level in range(1, system.top_state + 1))
    simpler = replace(system, k=k, type="F" if nominal.is_failure else "G")
    measured = study.of(replace(study.original, structure=simpler)).measure(
        Reliability(demand.requirement)
    )
    return replace(measured, value=complement(measured.value)) if nominal.is_failure else measured
