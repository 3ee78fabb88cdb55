"""Second opinions on minimal vectors, and on the probability of a union of some of them."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from random import Random
from typing import Any

import numpy as np

from exactrel.elements.demand import Band
from exactrel.errors import LimitError
from exactrel.methods.allowance import Allowance, Opinion
from exactrel.methods.problem import Problem
from exactrel.methods.second.antichains import count_minimal
from exactrel.methods.second.arithmetic import Number, Residues
from exactrel.methods.second.choice import PRIMES, fields, planned_mean
from exactrel.methods.second.circuits import has_circuit, reaching
from exactrel.methods.second.gates import Logic
from exactrel.methods.second.opinion import on_reliability
from exactrel.methods.second.plan import marks_of_requirement
from exactrel.numbers.scalar import agree
from exactrel.structures.unions import Cuts, Paths

States = tuple[int, ...]

_IS_UP = Band.reaching((1,))
# With a way to count at hand, the vectors themselves are checked only if that is this quick.
_QUICK_MICROSECONDS = 300_000


def on_vectors(
    problem: Problem,
    band: Band,
    cuts: bool,
    vectors: Iterable[States],
    count: int,
    allowance: Allowance,
) -> Opinion:
    if not (has_circuit(problem) and band.is_rising and band.at_least[0] is not None):
        return _by_their_union(problem, band, cuts, vectors, count, allowance)
    if problem.structure.is_monotone:
        quick = Allowance(min(_QUICK_MICROSECONDS, allowance.left / 2), allowance.budget)
        with suppress(LimitError):
            return _by_their_union(problem, band, cuts, vectors, count, quick)
        allowance.spend(quick.spent)
    logic, [marks] = Logic(allowance), marks_of_requirement(band)
    is_met = reaching(logic, problem, min(marks.to_reach))
    state_counts = [len(copy.outputs) for copy in problem.copies]
    found = count_minimal(logic, -is_met if cuts else is_met, state_counts, cuts, allowance)
    return Opinion("antichains (the count)", found == count)


def _by_their_union(
    problem: Problem,
    band: Band,
    cuts: bool,
    vectors: Iterable[States],
    count: int,
    allowance: Allowance,
) -> Opinion:
    """Vectors are the minimal ones if none is above another and their union is the event itself.
    Two events are the same if their probabilities are, as polynomials."""
    size = len(problem.copies)
    allowance.require(min(count, 10**9) ** 2 * size // 1000)
    allowance.spend(count * (count * size / 1000 + size + 5), 50 * count * size)
    listed = list(vectors)
    # Each copy gets a row of its own, so no method may take the copies as identical.
    apart = tuple(copy.times(1) for copy in problem.copies)
    own = planned_mean(Problem(problem.structure, apart, problem.budget), band, allowance)
    union = planned_mean(_union(problem, listed, cuts), _IS_UP, allowance) if listed else None
    agrees = len(listed) == count and _is_antichain(listed)
    for field in fields(set(), PRIMES):
        rows = _random_rows(problem, field)
        theirs = union.at(field, rows, allowance) if union else int(cuts)
        agrees = agrees and theirs == own.at(field, rows, allowance)
    return Opinion(f"{own.method.name} at a random point", agrees)


def _union(problem: Problem, vectors: Sequence[States], cuts: bool) -> Problem:
    return Problem((Cuts if cuts else Paths)(tuple(vectors)), problem.variables, problem.budget)


def _is_antichain(vectors: list[States]) -> bool:
    columns = np.array(vectors, np.int32).T.copy()
    return all((columns <= own[:, None]).all(axis=0).sum() == 1 for own in columns.T)


def _random_rows(problem: Problem, field: Residues) -> list[list[Number]]:
    random, rows = Random(field.modulus), []
    for copy in problem.copies:
        row = [random.randrange(field.modulus) for _ in copy.outputs[1:]]
        rows.append([*row, field.reduced(1 - sum(row))])
    return rows


def on_cut_union(
    problem: Problem, vectors: Sequence[States], claimed: Any, allowance: Allowance
) -> Opinion:
    """On the probability that the states are at or below one of the vectors."""
    if not vectors:
        return Opinion("definition", agree(claimed, 0))
    return on_reliability(_union(problem, vectors, cuts=True), _IS_UP, 1 - claimed, allowance)
