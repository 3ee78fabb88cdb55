"""The Gaussian approximation of the screening paper (CDA, eq. 1 to 3). It decides no verdict."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from flint import arb, ctx, fmpq

from exactrel.analysis.solver import Options
from exactrel.analysis.study import Number, Study, study_at
from exactrel.display import Displayed, Results
from exactrel.elements.demand import Demand
from exactrel.errors import InputError, in_file
from exactrel.laws.fixed import rational_row
from exactrel.laws.law import Law, RealLaw
from exactrel.limits import Limits
from exactrel.model.model import Model, select_demands
from exactrel.numbers.balls import enclosure
from exactrel.numbers.rational import to_flint
from exactrel.numbers.results import affine, numeric, plus
from exactrel.numbers.value import Value
from exactrel.structures.weighted import Weighted

# For independent summands that need not be alike (Shevtsova 2010).
_BERRY_ESSEEN = fmpq(56, 100)
_MOST_EXACT_COPIES = 200


@dataclass(frozen=True, kw_only=True)
class Gaussian(Displayed):
    demand: str
    approximation: Value
    reliability: Value
    error: Value
    """The approximation less the reliability."""
    error_bound: Value
    """Berry and Esseen's bound on the size of the error, which needs no exact result."""


def gaussian(
    model: Model,
    *,
    demand: str | None = None,
    time: Number | None = None,
    limits: Limits | None = None,
) -> list[Gaussian]:
    """The approximation 1 - Phi((demand - mean) / deviation) for a weighted system.

    Args:
        model: From `load` or `build`.
        demand: The name of one demand; by default all.
        time: As for `evaluate`.
        limits: On time and memory.

    Returns:
        For each demand, the approximation beside the true reliability and a bound on its error.

    Raises:
        InputError: The system is not a sum of one performance.
        LimitError: A limit was reached.

    >>> coins = {"coin": {"reliability": 0.5, "count": 4}}
    >>> system, demands = {"kind": "weighted"}, {"half": {"at_least": 2}}
    >>> model = exactrel.build({"components": coins, "system": system, "demands": demands})
    >>> [found] = exactrel.gaussian(model)
    >>> float(found.approximation.lower), found.reliability.exact
    (0.5, Fraction(11, 16))
    """
    with in_file(model.file):
        digits = 40 if len(model.copies) > _MOST_EXACT_COPIES else None
        study = study_at(model, Options(limits=limits or Limits(), digits=digits), time)
        study.require_time()
        with ctx.workprec(200):
            return Results(_compare(study, each) for each in select_demands(study.model, demand))


def _compare(study: Study, demand: Demand) -> Gaussian:
    system = study.model.structure
    if not isinstance(system, Weighted) or len(study.model.performance_names) > 1:
        raise InputError("the Gaussian approximation needs a 'weighted' system of one performance")
    if not demand.requirement.is_rising:
        raise InputError("the Gaussian approximation needs 'at_least' or 'levels' alone")
    mean = variance = third = arb(0)
    for each in study.model.components:
        amounts = [to_flint(system.contribution(it)[0]) for it in each.outputs(demand.from_state)]
        states = list(zip(_row(study, each.law), amounts, strict=True))
        own = sum(p * amount for p, amount in states)
        mean += each.count * own
        variance += each.count * sum(p * (amount - own) * (amount - own) for p, amount in states)
        third += each.count * sum(p * abs(amount - own) ** 3 for p, amount in states)
    if not variance > 0:
        raise InputError("the performance does not vary, so it has no Gaussian approximation")
    total = arb(0)
    for band, chance in demand.requirement.bands:
        distance = (to_flint(band.at_least[0] or 0) - mean) / (2 * variance).sqrt()
        total += distance.erfc() / 2 * to_flint(chance)
    approximation = enclosure(total)
    reliability = replace(numeric(study.reliability(demand.name).value), digits=None)
    return Gaussian(
        demand=demand.name,
        approximation=approximation,
        reliability=reliability,
        error=plus(approximation, affine(reliability, -1)),
        error_bound=enclosure(third / (variance * variance.sqrt()) * _BERRY_ESSEEN),
    )


def _row(study: Study, law: Law) -> Sequence[Any]:
    if law.numbers == "rational":
        return list(map(to_flint, rational_row(law)))
    if isinstance(law, RealLaw) and law.numbers == "real" and study.period is None:
        return law.balls(study.time, study.budget)
    raise InputError("the Gaussian approximation needs one distribution a component")
