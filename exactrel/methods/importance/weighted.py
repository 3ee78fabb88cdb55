"""The product tree run backwards: each node learns how the rest responds to its own sum."""

from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from flint import fmpq, fmpz_poly

from exactrel.elements.demand import Requirement
from exactrel.limits import Budget
from exactrel.methods.problem import Problem
from exactrel.methods.sums import Addend
from exactrel.methods.weighted.lattice import lattice_of
from exactrel.methods.weighted.product_tree import addends_of, as_thresholds
from exactrel.numbers.rational import common_denominator
from exactrel.structures.weighted import Weighted


class _Node(NamedTuple):
    span: int
    polynomial: fmpz_poly
    halves: tuple["_Node", ...] = ()
    variable: int | None = None


def is_dense(problem: Problem) -> bool:
    if (
        not isinstance(problem.structure, Weighted)
        or problem.dimensions > 1
        or not problem.is_rational
    ):
        return False
    lattice = lattice_of(problem)
    span = lattice.axes[0].span
    return span <= 32 * lattice.distinct_sums and problem.budget.fits(
        2 * span * (problem.bits + 128)
    )


def conditional_reliabilities(problem: Problem, requirement: Requirement) -> list[list[fmpq]]:
    """For one copy of each component, by state."""
    constant, factors = as_thresholds(problem, requirement)
    length, scale = max(factors, default=1), common_denominator(factors.values())
    # The response to a sum v is the coefficient of z^(length - 1 - v): products then shift it.
    response = list(accumulate(int(factors.get(t, 0) * scale) for t in range(length, 0, -1)))
    nodes = []
    for variable, addend in enumerate(addends_of(problem)):
        for count, label in ((1, variable), (addend.count - 1, None)):
            if count:
                part = Addend(addend.weights, count)
                nodes.append(_Node(part.span, part.polynomial(length), variable=label))
    found = dict(
        _descend(
            _tree(nodes, length, problem.budget, True),
            fmpz_poly(response),
            length - 1,
            problem.budget,
        )
    )
    return [
        [
            constant
            + fmpq(
                found[index][0][found[index][1] - value] if value <= found[index][1] else 0,
                scale * problem.total // variable.total,
            )
            for value in lattice_of(problem).packed[index]
        ]
        for index, variable in enumerate(problem.variables)
    ]


def _tree(nodes: list[_Node], length: int, budget: Budget, is_root: bool = False) -> _Node:
    if len(nodes) == 1:
        return nodes[0]
    middle = len(nodes) // 2
    left, right = _tree(nodes[:middle], length, budget), _tree(nodes[middle:], length, budget)
    budget.check()
    product = left.polynomial.mul_low(right.polynomial, 1 if is_root else length)
    return _Node(left.span + right.span, product, (left, right))


def _descend(
    node: _Node, response: fmpz_poly, top: int, budget: Budget
) -> Iterator[tuple[int, tuple[fmpz_poly, int]]]:
    """The coefficient of z^(top - v) is the response to this node's sum being v."""
    unneeded = max(top - node.span, 0)
    response, top = response.right_shift(unneeded), top - unneeded
    if node.variable is not None:
        yield node.variable, (response, top)
    for own, other in zip(node.halves, reversed(node.halves), strict=True):
        budget.check()
        yield from _descend(own, response.mul_low(other.polynomial, top + 1), top, budget)
