"""Bounds for a weighted system: every performance rounded down, and up, to a coarse grid."""

from contextlib import suppress
from fractions import Fraction

from flint import fmpq

from exactrel.errors import LimitError
from exactrel.methods.problem import Group, Problem
from exactrel.methods.weighted.lattice import lattice_of
from exactrel.methods.weighted.product_tree import ProductTree
from exactrel.model.demand import Requirement
from exactrel.model.weighted import Weighted
from exactrel.numbers.rational import Rational


def coarse_bounds(problem: Problem, requirement: Requirement) -> tuple[fmpq, fmpq]:
    """The grid is refined until the budget ends. More performance must never hurt."""
    axis = lattice_of(problem).axes[0]
    lower, upper, cells = fmpq(0), fmpq(1), 64
    with suppress(LimitError):
        while lower < upper and cells < axis.span:
            problem.budget.check()
            step = Fraction(axis.step * axis.span, cells)
            lower = max(lower, ProductTree().reliability(_rounded(problem, step), requirement))
            upper = min(upper, ProductTree().reliability(_rounded(problem, -step), requirement))
            cells *= 4
    return fmpq(lower), fmpq(upper)


def _rounded(problem: Problem, step: Rational) -> Problem:
    """Down, or up if the step is negative. Each component's least performance stays as it is."""
    assert isinstance(problem.system, Weighted)
    groups = []
    for group in problem.groups:
        amounts = [problem.system.contribution(output)[0] for output in group.outputs]
        least = min(amounts)
        outputs = tuple((least + (amount - least) // step * step,) for amount in amounts)
        groups.append(Group(group.count, outputs, group.probabilities))
    return Problem(Weighted(), tuple(groups), problem.budget)
