"""Sums of independent whole numbers, as products of polynomials with integer weights.

The dense form is a FLINT product tree, whose cost follows the largest sum. The sparse form is a
table, whose cost follows the number of distinct sums; it also takes weights that are not integers.
"""

import heapq
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from math import gcd, prod
from operator import mul

from flint import fmpz, fmpz_poly

from exactrel.limits import Budget
from exactrel.numbers.scalar import Scalar, as_whole
from exactrel.numbers.sizes import capped_product, multisets

Table = dict[int, Scalar]

# With more thresholds than this, one last product is cheaper than a dot product for each.
_FEW_THRESHOLDS = 8
# FLINT's FFT needs several times the size of the product that it makes.
_FFT_ROOM = 8


@dataclass(frozen=True)
class Addend:
    """`count` independent copies of a whole number with these weights."""

    weights: Table
    count: int = 1

    @cached_property
    def span(self) -> int:
        return self.count * max(self.weights)

    @cached_property
    def distinct_sums(self) -> int:
        return min(multisets(len(self.weights), self.count), self.span + 1)

    @property
    def total(self) -> int:
        """Of one copy, if the weights are integers."""
        return as_whole(sum(self.weights.values()))

    def reflected(self) -> "Addend":
        top = max(self.weights)
        return Addend({top - value: weight for value, weight in self.weights.items()}, self.count)

    def polynomial(self, length: int) -> fmpz_poly:
        coefficients = [0] * min(max(self.weights) + 1, length)
        for value, weight in self.weights.items():
            if value < length:
                coefficients[value] = as_whole(weight)
        single = fmpz_poly(coefficients)
        return (
            single if self.count == 1 else single.pow_trunc(self.count, min(length, self.span + 1))
        )


def tabulate(pairs: Iterable[tuple[int, Scalar]]) -> Table:
    """Add up the weights of equal values."""
    table: Table = {}
    for value, weight in pairs:
        table[value] = table[value] + weight if value in table else weight
    return table


def dense_cost(length: int, bits: int) -> int:
    return length * (bits + 100) // 100


def distribution_of_sum(addends: Sequence[Addend], budget: Budget) -> Table:
    """The weight of each sum. The values must not be negative."""
    unit = gcd(*(value for addend in addends for value in addend.weights))
    if unit > 1:
        reduced = [
            Addend({value // unit: weight for value, weight in each.weights.items()}, each.count)
            for each in addends
        ]
        return {value * unit: w for value, w in distribution_of_sum(reduced, budget).items()}
    length = sum(addend.span for addend in addends) + 1
    if not _is_dense(addends, length, _distinct_sums(addends), budget):
        return _sparse_product(addends, budget)
    left, right = _dense_halves(addends, length, budget)
    return {value: int(w) for value, w in enumerate((left * right).coeffs()) if w}


def weights_below(addends: Sequence[Addend], thresholds: list[int], budget: Budget) -> list[Scalar]:
    """For each threshold, the weight of the sums below it."""
    span = sum(addend.span for addend in addends)
    if max(thresholds) <= span + 1 - min(thresholds):
        return _weights_below(addends, thresholds, budget)
    # Counting down from the largest sum makes the polynomials shorter.
    reflected = [addend.reflected() for addend in addends]
    above = _weights_below(reflected, [span + 1 - threshold for threshold in thresholds], budget)
    total = prod(sum(addend.weights.values()) ** addend.count for addend in addends)
    return [total - weight for weight in above]


def _weights_below(
    addends: Sequence[Addend], thresholds: list[int], budget: Budget
) -> list[Scalar]:
    length = max(thresholds)
    if length <= 0:
        return [0] * len(thresholds)
    halves = _split(addends)
    if _is_dense(addends, length, max(map(_distinct_sums, halves)), budget):
        return _dense_weights_below(*_dense_halves(addends, length, budget), thresholds)
    left, right = (distribution_of_sum(half, budget) for half in halves)
    values = sorted(right)
    running = [0, *accumulate(right[value] for value in values)]
    results = []
    for threshold in thresholds:
        budget.check()
        terms = (w * running[bisect_left(values, threshold - v)] for v, w in left.items())
        results.append(sum(terms))
    return results


def _dense_weights_below(left: fmpz_poly, right: fmpz_poly, thresholds: list[int]) -> list[Scalar]:
    length = max(thresholds)
    if len(thresholds) > _FEW_THRESHOLDS:
        left, right = fmpz_poly([1]), left.mul_low(right, length)
    running = [fmpz(0), *accumulate(right.coeffs())]
    running += running[-1:] * (length + 1 - len(running))
    weights = left.coeffs()
    return [
        int(sum(map(mul, weights, reversed(running[max(t - len(weights), 0) + 1 : t + 1]))))
        for t in thresholds
    ]


def _distinct_sums(addends: Sequence[Addend]) -> int:
    choices = capped_product(addend.distinct_sums for addend in addends)
    return min(choices, sum(addend.span for addend in addends) + 1)


def _bits(addends: Sequence[Addend]) -> int:
    """The length of the total weight; 0 if the weights are not integers."""
    if not all(type(w) is int for addend in addends for w in addend.weights.values()):
        return 0
    return 1 + sum(each.count * each.total.bit_length() for each in addends)


def _is_dense(addends: Sequence[Addend], length: int, distinct_sums: int, budget: Budget) -> bool:
    bits = _bits(addends)
    if not bits or length > 32 * distinct_sums:
        return False
    size = length * (bits // 8 + 16) * _FFT_ROOM
    if length <= distinct_sums and all(max(each.weights) < 1000 for each in addends):
        # Small values leave few gaps, so a table would be no smaller.
        budget.check(size)
        budget.expect(dense_cost(length, bits))
    return budget.fits(size)


def _split(addends: Sequence[Addend]) -> tuple[list[Addend], list[Addend]]:
    """Two halves with about as many distinct sums."""
    if len(addends) == 1 and (count := addends[0].count) > 1:
        weights = addends[0].weights
        return [Addend(weights, count // 2)], [Addend(weights, count - count // 2)]
    halves: tuple[list[Addend], list[Addend]] = ([], [])
    sizes = [0, 0]
    for addend in sorted(addends, key=lambda each: -each.distinct_sums):
        smaller = sizes[1] < sizes[0]
        halves[smaller].append(addend)
        sizes[smaller] += (addend.distinct_sums**4).bit_length()
    return halves


def _dense_halves(
    addends: Sequence[Addend], length: int, budget: Budget
) -> tuple[fmpz_poly, fmpz_poly]:
    """Two polynomials whose product, below degree `length`, is that of all the addends."""
    left, right = (_dense_product(half, length, budget) for half in _split(addends))
    return left, right


def _dense_product(addends: Sequence[Addend], length: int, budget: Budget) -> fmpz_poly:
    heap = [(each.span, order, each.polynomial(length)) for order, each in enumerate(addends)]
    heapq.heapify(heap)
    while len(heap) > 1:
        budget.check()
        (span, order, first), (other_span, _, second) = heapq.heappop(heap), heapq.heappop(heap)
        span += other_span
        heapq.heappush(heap, (span, order, first.mul_low(second, min(length, span + 1))))
    return heap[0][2] if heap else fmpz_poly([1])


def _sparse_product(addends: Sequence[Addend], budget: Budget) -> Table:
    entry_size = 150 + _bits(addends) // 8
    table: Table = {0: 1}
    for addend in addends:
        factors = [addend.weights] * addend.count
        if (
            addend.count > 1
            and len(addends) > 1
            and len(addend.weights) <= max(2, 99 // len(table))
        ):
            factors = [distribution_of_sum([addend], budget)]
        for factor in factors:
            grown: Table = {}
            for shift, weight in factor.items():
                budget.check((len(grown) + 2 * len(table)) * entry_size)
                for value, other in table.items():
                    key = value + shift
                    grown[key] = grown[key] + other * weight if key in grown else other * weight
            table = grown
    return table
