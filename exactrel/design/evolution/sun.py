"""co-SP-NSGA-II (Sun et al., Algorithms 3 to 8), and the plain NSGA-II that it is compared with.

The paper limits each version's units. A model limits each subsystem's, so the operators keep that.
"""

import random
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.sampling import Sampling
from pymoo.operators.crossover.pntx import TwoPointCrossover
from pymoo.operators.mutation.bitflip import BitflipMutation
from pymoo.operators.sampling.rnd import BinaryRandomSampling

from exactrel.design.allocation import design_of
from exactrel.design.evolution.engine import evolve
from exactrel.design.evolution.estimates import Estimator
from exactrel.design.evolution.settings import Settings
from exactrel.errors import InputError
from exactrel.limits import Budget
from exactrel.methods.rows import Array
from exactrel.model.design import Design, Units
from exactrel.model.model import Model
from exactrel.numbers.rational import common_denominator

Genes = list[int]


def _spans(design: Design) -> list[range]:
    ends = np.cumsum([0, *(len(each.choices) for each in design.subsystems)]).tolist()
    return list(map(range, ends, ends[1:]))


def _as_units(genes: Genes, spans: list[range]) -> Units:
    return tuple(tuple(genes[each.start : each.stop]) for each in spans)


class Operators:
    """They keep a design on the boundary: within the cost, with no room for one more unit."""

    def __init__(self, model: Model, seed: int) -> None:
        design = design_of(model)
        is_plain = all(each.mixing and not each.alpha for each in design.subsystems)
        if "cost" not in design.limits or design.formulas != "sums" or not is_plain:
            raise InputError("co-sp-nsga2 needs a limit on a plain sum of costs, and mixing")
        costs = [model.components[i].cost or 0 for each in design.subsystems for i in each.choices]
        scale = common_denominator([*costs, design.limits["cost"]])
        self._costs, self._limit = (
            [int(each * scale) for each in costs],
            int(design.limits["cost"] * scale),
        )
        self.spans, self._most = _spans(design), [each.max_units for each in design.subsystems]
        self._owners = [index for index, span in enumerate(self.spans) for _ in span]
        self.random = random.Random(seed)

    def initial(self) -> Genes:
        """Algorithm 6."""
        return self.repaired([self.random.randint(0, self._most[owner]) for owner in self._owners])

    def repaired(self, genes: Genes) -> Genes:
        """Algorithm 3: remove units at random until it fits, then add versions until none does."""
        for span, most in zip(self.spans, self._most, strict=True):
            for _ in range(sum(genes[span.start : span.stop]) - most):
                genes[self.random.choices(span, genes[span.start : span.stop])[0]] -= 1
        spare = self._spare(genes)
        while spare < 0 and any(genes):
            version = self.random.choices(range(len(genes)), genes)[0]
            genes[version] -= 1
            spare += self._costs[version]
        rooms = [self._room(genes, subsystem) for subsystem in range(len(self.spans))]
        fitting = list(range(len(genes)))
        while fitting := [v for v in fitting if self._costs[v] <= spare and rooms[self._owners[v]]]:
            version = self.random.choice(fitting)
            genes[version] += 1
            spare, rooms[self._owners[version]] = (
                spare - self._costs[version],
                rooms[self._owners[version]] - 1,
            )
        return genes

    def crossed(self, first: Genes, second: Genes) -> list[Genes]:
        """Algorithm 7: whole subsystems change places."""
        for span in self.random.sample(self.spans, self.random.randint(1, len(self.spans))):
            part = slice(span.start, span.stop)
            first[part], second[part] = second[part], first[part]
        return [self.repaired(first), self.repaired(second)]

    def mutated(self, genes: Genes, rate: float) -> Genes:
        """Algorithm 8, with the local search of Algorithm 4."""
        everyone = range(len(self.spans))
        chosen = [each for each in everyone if self.random.random() < rate] or [
            self.random.choice(everyone)
        ]
        self.random.shuffle(chosen)
        for subsystem in chosen:
            span = self.spans[subsystem]
            if installed := [version for version in span if genes[version]]:
                version = self.random.choice(installed)
                genes[version] -= self.random.randint(1, genes[version])
            while room := self._room(genes, subsystem):
                version = self.random.choice(span)
                fits = self._spare(genes) // self._costs[version] if self._costs[version] else room
                overshoots = subsystem != chosen[-1] and self.random.random() < 0.5
                # The paper's max(X, X0 - x) would pass the limit on units; its prose means min.
                genes[version] += max(min(fits + overshoots, room), 0)
                if self._spare(genes) <= min(self._costs[span.start : span.stop]):
                    break
        return self.repaired(genes)

    def _spare(self, genes: Genes) -> int:
        return self._limit - sum(map(int.__mul__, genes, self._costs))

    def _room(self, genes: Genes, subsystem: int) -> int:
        span = self.spans[subsystem]
        return self._most[subsystem] - sum(genes[span.start : span.stop])


def co_sp_nsga2(model: Model, settings: Settings, seed: int, budget: Budget) -> list[Units]:
    operators, estimator = Operators(model, seed), Estimator(model)

    class Initial(Sampling):  # type: ignore[misc]
        def _do(self, problem: Any, size: int, *_: object, **__: object) -> Array:
            return np.array([operators.initial() for _ in range(size)])

    class Cross(Crossover):  # type: ignore[misc]
        def _do(self, problem: Any, parents: Array, *_: object, **__: object) -> Array:
            return np.array(list(map(operators.crossed, *parents.tolist()))).swapaxes(0, 1)

    class Mutate(Mutation):  # type: ignore[misc]
        def _do(self, problem: Any, genes: Array, *_: object, **__: object) -> Array:
            return np.array([operators.mutated(each, settings.mutation) for each in genes.tolist()])

    algorithm = NSGA2(
        settings.population,
        sampling=Initial(),
        crossover=Cross(2, 2, prob=settings.crossover),
        mutation=Mutate(),
        eliminate_duplicates=False,
    )
    spans, design = operators.spans, estimator.design
    ranges = [(0, each.max_units) for each in design.subsystems for _ in each.choices]
    found = evolve(
        algorithm,
        lambda genes: estimator.objectives(_as_units(genes, spans)),
        len(design.criteria),
        ranges,
        settings.generations,
        seed,
        budget,
    )
    return [_as_units(genes, spans) for genes in found]


def nsga2(model: Model, settings: Settings, seed: int, budget: Budget) -> list[Units]:
    """Each version's count in binary; the limits are left to constrained domination.

    The paper's rates of mutation fall with the number of versions, so each is for a whole count.
    """
    estimator = Estimator(model)
    spans, design = _spans(estimator.design), estimator.design
    values = 2 ** np.arange(max(each.max_units for each in design.subsystems).bit_length())

    def decoded(bits: list[bool]) -> Units:
        return _as_units((np.reshape(bits, (-1, len(values))) @ values).tolist(), spans)

    algorithm = NSGA2(
        settings.population,
        sampling=BinaryRandomSampling(),
        crossover=TwoPointCrossover(prob=settings.crossover),
        mutation=BitflipMutation(prob_var=settings.mutation / len(values)),
        eliminate_duplicates=False,
    )
    ranges = [(0, 1)] * (spans[-1].stop * len(values))
    found = evolve(
        algorithm,
        lambda bits: estimator.objectives(decoded(bits)),
        len(design.criteria),
        ranges,
        settings.generations,
        seed,
        budget,
    )
    return list(map(decoded, found))
