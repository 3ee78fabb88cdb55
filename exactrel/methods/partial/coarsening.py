"""Bounds for a weighted system: every performance rounded down, and up, to a coarse grid."""

from contextlib import suppress
from fractions import Fraction

from flint import fmpq

from exactrel.elements.demand import Requirement
from exactrel.errors import LimitError
from exactrel.methods.problem import Problem, Variable
from exactrel.methods.weighted.lattice import lattice_of
from exactrel.methods.weighted.product_tree import ProductTree
from exactrel.numbers.rational import Rational
from exactrel.numbers.scalar import as_rational
from exactrel.structures.weighted import Weighted


def coarse_bounds(problem: Problem, requirement: Requirement) -> tuple[fmpq, fmpq]:
    """The grid is refined until the budget ends. More performance must never hurt."""
    axis = lattice_of(problem).axes[0]
    lower, upper, cells = fmpq(0), fmpq(1), 64
    with suppress(LimitError):
        while lower < upper and cells < axis.span:
            problem.budget.check()
            step = Fraction(axis.step * axis.span, cells)
            down, up = (
                ProductTree().reliability(_rounded(problem, s), requirement) for s in (step, -step)
            )
            lower, upper = max(lower, as_rational(down)), min(upper, as_rational(up))
            cells *= 4
    return fmpq(lower), fmpq(upper)


def _rounded(problem: Problem, step: Rational) -> Problem:
    """Down, or up if the step is negative. Each component's least performance stays as it is."""
    variables = []
    for variable in problem.variables:
        amounts = [amount for (amount,) in problem.structure.merits(variable.outputs)]
        least = min(amounts)
        outputs = tuple((least + (amount - least) // step * step,) for amount in amounts)
        variables.append(Variable(variable.count, outputs, variable.probabilities))
    return Problem(Weighted(), tuple(variables), problem.budget)
