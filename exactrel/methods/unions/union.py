"""The event that the states are at or above at least one of some vectors."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate
from math import prod
from operator import getitem, le

from exactrel.limits import Budget
from exactrel.methods.problem import Problem
from exactrel.methods.vectors.family import States
from exactrel.numbers.scalar import Scalar


@dataclass(frozen=True)
class Union:
    """Cut vectors make one too, once each component's states are reversed."""

    vectors: list[States]
    tails: list[list[Scalar]]
    """For each component, the weight of each state or above; and last a 0."""
    is_failure: bool
    budget: Budget

    def weight_above(self, vector: States) -> Scalar:
        """Tian 2007, eq. 6.2."""
        return prod(map(getitem, self.tails, vector))


def union_of(problem: Problem, vectors: Iterable[States], cuts: bool) -> Union:
    rows = [copy.weights if cuts else copy.weights[::-1] for copy in problem.copies]
    if cuts:
        vectors = (
            tuple(len(r) - 1 - s for r, s in zip(rows, each, strict=True)) for each in vectors
        )
    tails = [list(accumulate(row, initial=0))[::-1] for row in rows]
    return Union(list(vectors), tails, cuts, problem.budget)


def join(first: States, second: States) -> States:
    """The thesis's operator ⊕ (eq. 6.3)."""
    return tuple(map(max, first, second))


def simplified(vectors: list[States], budget: Budget) -> list[States]:
    """In their order, without those at or above another, which add nothing to the union."""
    kept: list[States] = []
    for vector in sorted(vectors, key=sum):
        if len(kept) > 50:
            budget.check()
        if not any(all(map(le, other, vector)) for other in kept):
            kept.append(vector)
    needed = set(kept)
    return [vector for vector in dict.fromkeys(vectors) if vector in needed]
