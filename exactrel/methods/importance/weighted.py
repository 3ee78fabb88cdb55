"""The product tree run backwards: each node learns how the rest responds to its own sum.

With exact numbers, the way down multiplies full-length ones at each of its log n levels. Rounded
to a fixed length, with a bound on the error, the whole costs about as much as one exact evaluation.
"""

from collections.abc import Iterator
from itertools import accumulate
from math import gcd
from typing import NamedTuple

from flint import arb, fmpq, fmpz_poly

from exactrel.elements.demand import Requirement
from exactrel.limits import Budget
from exactrel.methods.problem import Problem
from exactrel.methods.sums import Addend
from exactrel.methods.weighted.lattice import lattice_of
from exactrel.methods.weighted.product_tree import addends_of, as_thresholds
from exactrel.numbers.rational import common_denominator
from exactrel.numbers.scalar import Scalar
from exactrel.structures.weighted import Weighted


class _Series(NamedTuple):
    """A distribution, whose true terms sum to at most 1; or a response, whose terms are each
    between -1 and 1."""

    numerators: fmpz_poly
    denominator: int
    error: int = 0
    """In units of 2^-bits. For a distribution it bounds the sum of the terms' errors, and for a
    response the largest."""


class _Node(NamedTuple):
    span: int
    distribution: _Series
    halves: tuple["_Node", ...] = ()
    variable: int | None = None


def is_dense(problem: Problem, bits: int | None = None) -> bool:
    if (
        not isinstance(problem.structure, Weighted)
        or problem.dimensions > 1
        or not problem.is_rational
    ):
        return False
    lattice = lattice_of(problem)
    span = lattice.axes[0].span
    return span <= 32 * lattice.distinct_sums and problem.budget.fits(
        2 * span * (problem.bits + 128 if bits is None else 4 * bits + 128)
    )


def conditional_reliabilities(
    problem: Problem, requirement: Requirement, bits: int | None = None
) -> list[list[Scalar]]:
    """For one copy of each component, by state. With `bits`, they are balls that come from
    numbers of that many binary places."""
    constant, factors = as_thresholds(problem, requirement)
    length, scale = max(factors, default=1), common_denominator(factors.values())
    # The response to a sum v is the coefficient of z^(length - 1 - v): products then shift it.
    response = list(accumulate(int(factors.get(t, 0) * scale) for t in range(length, 0, -1)))
    tree = _Tree(length, bits, problem.budget)
    leaves = []
    for variable, addend in enumerate(addends_of(problem)):
        for count, label in ((1, variable), (addend.count - 1, None)):
            if count:
                part = Addend(addend.weights, count)
                leaves.append(_Node(part.span, tree.distribution(part), variable=label))

    def given(own: _Series, index: int) -> Scalar:
        value = constant + fmpq(own.numerators[index] if index >= 0 else 0, own.denominator)
        return value if bits is None else arb(value) + arb(0, own.error) / 2**bits

    found = tree.descend(tree.ascend(leaves, True), _Series(fmpz_poly(response), scale), length - 1)
    packed = lattice_of(problem).packed
    return [[given(own, top - value) for value in packed[variable]] for variable, own, top in found]


class _Tree(NamedTuple):
    length: int
    bits: int | None
    budget: Budget

    def distribution(self, addend: Addend) -> _Series:
        count, total = addend.count, addend.total
        if self.bits is None or count == 1 or count * total.bit_length() <= self.bits:
            return _Series(addend.polynomial(self.length), total**count)
        half = self.distribution(Addend(addend.weights, count // 2))
        even = self.times(half, half, self.length)
        if count % 2 == 0:
            return even
        return self.times(even, self.distribution(Addend(addend.weights)), self.length)

    def times(self, series: _Series, distribution: _Series, length: int) -> _Series:
        self.budget.check()
        numerators = series.numerators.mul_low(distribution.numerators, length)
        denominator = series.denominator * distribution.denominator
        if self.bits is None:
            return _Series(numerators, denominator)
        # (a + da)(b + db) - ab = a db + b da + da db, and neither a nor b is above 1.
        error = (
            series.error + distribution.error - (-series.error * distribution.error >> self.bits)
        )
        one = 2**self.bits
        if denominator <= one:
            return _Series(numerators, denominator, error)
        # Each term is divided to a whole number, and so moves by less than one unit.
        common = gcd(one, denominator)
        rounded = numerators * (one // common) // (denominator // common)
        return _Series(rounded, one, error + len(numerators))

    def ascend(self, nodes: list[_Node], is_root: bool = False) -> _Node:
        if len(nodes) == 1:
            return nodes[0]
        middle = len(nodes) // 2
        left, right = self.ascend(nodes[:middle]), self.ascend(nodes[middle:])
        product = self.times(left.distribution, right.distribution, 1 if is_root else self.length)
        return _Node(left.span + right.span, product, (left, right))

    def descend(
        self, node: _Node, response: _Series, top: int
    ) -> Iterator[tuple[int, _Series, int]]:
        """The coefficient of z^(top - v) is the response to this node's sum being v. It gives
        each variable in order, with its response and its top."""
        unneeded = max(top - node.span, 0)
        response = response._replace(numerators=response.numerators.right_shift(unneeded))
        top -= unneeded
        if node.variable is not None:
            yield node.variable, response, top
        for own, other in zip(node.halves, reversed(node.halves), strict=True):
            yield from self.descend(own, self.times(response, other.distribution, top + 1), top)
