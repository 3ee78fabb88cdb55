"""The thesis's genetic algorithm (Tian 2007, section 7.1.2.3), with one version a subsystem."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np
from pymoo.algorithms.base.genetic import GeneticAlgorithm
from pymoo.core.mutation import Mutation
from pymoo.core.selection import Selection
from pymoo.core.survival import Survival
from pymoo.operators.crossover.pntx import SinglePointCrossover
from pymoo.operators.sampling.rnd import IntegerRandomSampling

from exactrel.design.allocation import design_of
from exactrel.design.evolution.engine import evolve
from exactrel.design.evolution.estimates import Estimator
from exactrel.design.evolution.settings import Settings
from exactrel.errors import InputError
from exactrel.laws.fixed import Fixed
from exactrel.limits import Budget
from exactrel.methods.rows import Array
from exactrel.model.design import Units
from exactrel.model.model import Model

_SELECTION_PRESSURE = 0.3
_STEPS = 10_000

Candidate = tuple[Model, Units]


def _penalised(population: Any) -> Any:
    """The thesis does not say how limits are kept. Here every infeasible design ranks last."""
    values, excesses = population.get("F")[:, 0], population.get("G")[:, 0]
    feasible = values[excesses <= 0]
    worst, spread = (feasible.max(), np.ptp(feasible) or 1) if len(feasible) else (0, 1)
    return np.where(excesses <= 0, values, worst + spread * (1 + np.tanh(excesses)))


class _Roulette(Selection):  # type: ignore[misc]
    def _do(
        self,
        problem: Any,
        population: Any,
        pairs: int,
        parents: int,
        *_: object,
        random_state: Any,
        **__: object,
    ) -> Any:
        values = _penalised(population)
        fitness = values.max() - values + _SELECTION_PRESSURE * (np.ptp(values) or 1)
        return random_state.choice(len(values), (pairs, parents), p=fitness / fitness.sum())


class _EvenMutation(Mutation):  # type: ignore[misc]
    def __init__(self, rate: float) -> None:
        super().__init__()
        self._rate = rate

    def _do(self, problem: Any, genes: Array, *_: object, random_state: Any, **__: object) -> Array:
        drawn = random_state.integers(problem.xl, problem.xu + 1, genes.shape)
        return np.where(random_state.random(genes.shape) < self._rate, drawn, genes)


class _KeepTheBest(Survival):  # type: ignore[misc]
    """The children take over, but the best so far takes the first place."""

    def _do(self, problem: Any, population: Any, *_: object, n_survive: int, **__: object) -> Any:
        places = np.arange(len(population))[-n_survive:]
        if (best := _penalised(population).argmin()) not in places:
            places[0] = best
        return population[places]


def ga(model: Model, settings: Settings, seed: int, budget: Budget) -> list[Candidate]:
    subsystems, estimator = design_of(model).subsystems, Estimator(model)

    def decoded(genes: tuple[int, ...]) -> tuple[Estimator, Candidate]:
        chosen = zip(subsystems, genes, genes[len(subsystems) :], strict=False)
        units = tuple(
            tuple(n * (i == h) for i in range(len(each.choices))) for each, h, n in chosen
        )
        return estimator, (model, units)

    return _run(
        model, decoded, [(0, len(each.choices) - 1) for each in subsystems], settings, seed, budget
    )


def joint_ga(model: Model, settings: Settings, seed: int, budget: Budget) -> list[Candidate]:
    """Section 7.2: each subsystem's one component gets its probabilities too, to four decimals."""
    subsystems = design_of(model).subsystems
    places = [each.choices[0] for each in subsystems]
    if not all(each.alpha and len(each.choices) == 1 for each in subsystems) or len(
        set(places)
    ) < len(places):
        raise InputError(
            "joint-ga needs 'alpha', 'beta' and one choice of its own in each subsystem"
        )

    def decoded(genes: tuple[int, ...]) -> tuple[Estimator, Candidate]:
        components, remaining = list(model.components), iter(genes)
        for place, each in zip(places, subsystems, strict=True):
            # Each gene is the r_k of eq. 7.18, so that any genes give a distribution.
            left, row = _STEPS, []
            for below in range(len(each.alpha), 0, -1):
                row.append(min(max(left * next(remaining) // _STEPS, 1), left - below))
                left -= row[-1]
            law = Fixed(tuple(Fraction(steps, _STEPS) for steps in (left, *reversed(row))))
            components[place] = replace(components[place], law=law)
        varied = replace(model, components=tuple(components))
        return Estimator(varied), (varied, tuple((n,) for n in remaining))

    return _run(
        model,
        decoded,
        [(1, _STEPS - 1) for each in subsystems for _ in each.alpha],
        settings,
        seed,
        budget,
    )


def _run(
    model: Model,
    decoded: Callable[[tuple[int, ...]], tuple[Estimator, Candidate]],
    ranges: list[tuple[int, int]],
    settings: Settings,
    seed: int,
    budget: Budget,
) -> list[Candidate]:
    design = design_of(model)
    if len(design.criteria) > 1:
        raise InputError("this method takes one criterion, not a front")

    @lru_cache(100_000)
    def objectives(genes: tuple[int, ...]) -> tuple[list[float], float]:
        estimator, (_, units) = decoded(genes)
        return estimator.objectives(units)

    algorithm = GeneticAlgorithm(
        settings.population,
        sampling=IntegerRandomSampling(),
        selection=_Roulette(),
        crossover=SinglePointCrossover(prob=settings.crossover),
        mutation=_EvenMutation(settings.mutation),
        survival=_KeepTheBest(filter_infeasible=False),
        eliminate_duplicates=False,
        advance_after_initial_infill=True,
    )
    ranges = ranges + [(each.min_units, each.max_units) for each in design.subsystems]
    found = evolve(
        algorithm,
        lambda genes: objectives(tuple(map(int, genes))),
        1,
        ranges,
        settings.generations,
        seed,
        budget,
    )
    return [decoded(tuple(map(int, genes)))[1] for genes in found]
