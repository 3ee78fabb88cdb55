"""Runs a pymoo algorithm on a function of genes."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from pymoo.core.problem import Problem

from exactrel.errors import LimitError
from exactrel.limits import Budget
from exactrel.methods.rows import Array
from exactrel.parallel import progress

Objectives = Callable[[list[Any]], tuple[list[float], float]]


class _Problem(Problem):  # type: ignore[misc]
    def __init__(
        self, objectives: Objectives, count: int, lowest: Sequence[float], highest: Sequence[float]
    ) -> None:
        super().__init__(
            len(lowest), count, n_ieq_constr=1, xl=np.array(lowest), xu=np.array(highest)
        )
        self._objectives = objectives

    def _evaluate(self, genes: Array, out: dict[str, Array], *_: object, **__: object) -> None:
        values, excesses = zip(*map(self._objectives, genes.tolist()), strict=True)
        out["F"], out["G"] = np.array(values), np.array(excesses)


def evolve(
    algorithm: Any,
    objectives: Objectives,
    count: int,
    ranges: Sequence[tuple[float, float]],
    generations: int,
    seed: int,
    budget: Budget,
) -> list[list[Any]]:
    """The genes of the last population's best, which are few if time runs out."""
    lowest, highest = zip(*ranges, strict=True)
    algorithm.setup(
        _Problem(objectives, count, lowest, highest), termination=("n_gen", generations), seed=seed
    )
    with suppress(LimitError):
        for _ in progress(range(generations), generations):
            algorithm.next()
            budget.check()
    best: list[list[Any]] = algorithm.opt.get("X").tolist()
    return best
