"""NSGA-II on the components' own probabilities and performances (Chen et al. 2018, section IV.B).

Its front of reliability against cost, within both limits, has the answer to Problem 1 at one end
and to Problem 2 at the other.
"""

from dataclasses import replace
from fractions import Fraction

from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM

from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.design.allocation import Allocation, states_of
from exactrel.design.component_costs import system_cost
from exactrel.design.evolution.engine import evolve
from exactrel.design.evolution.settings import Settings
from exactrel.errors import ExactrelError, InputError
from exactrel.laws.fixed import Fixed
from exactrel.limits import Budget
from exactrel.model.design import ComponentDesign
from exactrel.model.model import Model
from exactrel.numbers.results import numeric

_STEPS = 10_000
_WORST_COST = 10**12


def component_nsga2(
    model: Model, settings: Settings, seed: int, budget: Budget
) -> list[Allocation]:
    design = model.component_design
    if design is None:
        raise InputError("component-nsga2 needs a [component_design] section")

    def objectives(genes: list[float]) -> tuple[list[float], float]:
        try:
            values = _appraised(_decoded(model, design, genes), design).values
        except ExactrelError:
            return [0, _WORST_COST], _WORST_COST
        reliability, cost = (
            values["reliability"].lower,
            min(values["cost"].upper, Fraction(_WORST_COST)),
        )
        excess = max(float(design.required_reliability - reliability), 0) + max(
            float(cost - design.max_cost), 0
        )
        return [-float(reliability), float(cost)], excess

    algorithm = NSGA2(
        settings.population,
        crossover=SBX(prob=settings.crossover),
        mutation=PM(prob=settings.mutation),
    )
    ranges = [(0.0, 1.0)] * sum(2 * len(each.performance) - 1 for each in model.components)
    found = evolve(algorithm, objectives, 2, ranges, settings.generations, seed, budget)
    return [
        _appraised(_decoded(model, design, genes), design)
        for genes in found
        if objectives(genes)[1] == 0
    ]


def _decoded(model: Model, design: ComponentDesign, genes: list[float]) -> Model:
    """Probabilities of four decimals that sum to 1, and whole performances that rise from 0."""
    remaining, components = iter(genes), []
    for each in model.components:
        shares = [next(remaining) + 1e-9 for _ in each.performance]
        row = [Fraction(int(share / sum(shares) * _STEPS), _STEPS) for share in shares[1:]]
        amounts = sorted(int(Fraction(next(remaining)) * design.max_performance) for _ in row)
        performance = tuple((amount,) for amount in (0, *amounts))
        components.append(replace(each, law=Fixed((1 - sum(row), *row)), performance=performance))
    return replace(model, components=tuple(components))


def _appraised(model: Model, design: ComponentDesign) -> Allocation:
    study = Study(model, Options("product-tree", checked=False))
    values = {
        "reliability": numeric(study.reliability(design.demand).value),
        "cost": system_cost(study, design),
    }
    units = {each.name: each.count for each in model.components}
    return Allocation(subsystems=(units,), values=values, states=states_of(model))
