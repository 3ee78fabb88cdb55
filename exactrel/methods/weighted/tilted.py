"""An enclosure for a large weighted system, from a product tree on numbers of a fixed length.

Each weight is multiplied by exp(tilt x value), which moves the bulk of the distribution to the
threshold, so a tail of 1e-500 needs no more bits than one of 0.1. Every product is rounded down.
The true tilted weights sum to 1, so what is missing from that sum bounds all the error at once.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import accumulate
from operator import mul
from typing import NamedTuple

from flint import arb, ctx, fmpz

from exactrel.elements.demand import Requirement
from exactrel.limits import Budget
from exactrel.methods.algorithm import Algorithm
from exactrel.methods.problem import Problem
from exactrel.methods.sums import Addend
from exactrel.methods.weighted.lattice import lattice_of
from exactrel.methods.weighted.product_tree import addends_of, as_thresholds
from exactrel.numbers.balls import enclosure
from exactrel.numbers.rational import Rational, from_flint, to_flint
from exactrel.numbers.scalar import as_whole
from exactrel.structures.weighted import Weighted

_FEW_THRESHOLDS = 4
_MAX_VALUE = 100_000


class _Weights(NamedTuple):
    """The weights of `shift`, `shift` + 1, ..., each times 2^bits, side by side in one integer."""

    shift: int
    packed: fmpz


class _Grid:
    """Weights sum to at most 1, so a slot of twice their length holds any product. One product
    of integers then multiplies two polynomials, and one shift and mask rounds the whole of it."""

    def __init__(self, bits: int, budget: Budget) -> None:
        self.bits, self._budget = bits, budget
        self._slot = (2 * bits + 8) // 8 * 8
        self._masks = [fmpz(2**bits * 2 - 1)]

    def pack(self, weights: dict[int, int]) -> _Weights:
        least = min(weights)
        return _Weights(least, fmpz(sum(w << self._slot * (v - least) for v, w in weights.items())))

    def unpack(self, weights: _Weights) -> list[int]:
        size = self._slot // 8
        data = int(weights.packed).to_bytes(weights.packed.bit_length() // 8 + 1, "little")
        return [int.from_bytes(data[at : at + size], "little") for at in range(0, len(data), size)]

    def times(self, first: _Weights, second: _Weights) -> _Weights:
        length = int(first.packed.bit_length() + second.packed.bit_length())
        self._budget.check(2 * length)
        needed = (length // self._slot).bit_length()
        while len(self._masks) <= needed:
            self._masks.append(
                self._masks[-1] | self._masks[-1] << (self._slot << len(self._masks) - 1)
            )
        product = (first.packed * second.packed >> self.bits) & self._masks[needed]
        # Far from the bulk the weights round to 0.
        empty = (product ^ (product - 1)).bit_length() - 1 if product else 0
        empty = int(empty) // self._slot
        return _Weights(first.shift + second.shift + empty, product >> empty * self._slot)

    def power(self, base: _Weights, exponent: int) -> _Weights:
        result = base
        for bit in f"{exponent:b}"[1:]:
            result = self.times(result, result)
            result = self.times(result, base) if bit == "1" else result
        return result


class Tilted(Algorithm[Requirement]):
    """To 64 bits less than the precision in force."""

    name = "tilted-product-tree"
    systems = ("weighted",)
    source = "this project"
    growth = "the spread of the sum x the digits asked for"

    def _declines(self, problem: Problem, question: Requirement) -> str | None:
        return None if _applies(problem) else "it needs one performance of modest whole steps"

    def cost(self, problem: Problem, question: Requirement) -> int:
        return lattice_of(problem).axes[0].span * ctx.prec // 100

    def answer(self, problem: Problem, question: Requirement) -> tuple[Fraction, Fraction]:
        return enclose(problem, question, max(ctx.prec - 64, 30))


def _applies(problem: Problem) -> bool:
    if not isinstance(problem.structure, Weighted) or problem.dimensions > 1:
        return False
    return max(map(max, lattice_of(problem).packed)) <= _MAX_VALUE


def enclose(problem: Problem, requirement: Requirement, bits: int) -> tuple[Fraction, Fraction]:
    """Bounds on the reliability. The precision in force must be above `bits`."""
    constant, factors = as_thresholds(problem, requirement)
    addends = [
        Addend({value: w for value, w in each.weights.items() if w}, each.count)
        for each in addends_of(problem)
    ]
    mean = sum(each.count * _tilted_moments(_logarithms(each), 0)[0] for each in addends)
    # P(sum < t) is 1 - P(sum >= t) above the mean, and P(-sum >= 1 - t) below it.
    above = {t: -factor for t, factor in factors.items() if t > mean}
    below = {1 - t: factor for t, factor in factors.items() if t <= mean}
    negated = [Addend({-v: w for v, w in a.weights.items()}, a.count) for a in addends if below]
    grid = _Grid(bits, problem.budget)
    small = enclosure(_tails(addends, above, grid) + _tails(negated, below, grid))
    whole = from_flint(constant) - sum(above.values())
    return whole + small.lower, whole + small.upper


def _tails(addends: list[Addend], factors: dict[int, Rational], grid: _Grid) -> arb:
    """The sum of factor x P(sum >= threshold)."""
    largest = sum(each.count * max(each.weights) for each in addends)
    thresholds = sorted(threshold for threshold in factors if threshold <= largest)
    if not thresholds:
        return arb(0)
    tilt, one = arb(_tilt(addends, min(thresholds[0], largest - 0.5))), 2**grid.bits
    boost = cache(lambda value: (tilt * value).exp())
    scale, leaves = arb(1), []
    for each in addends:
        tilted = {value: boost(value) * as_whole(w) for value, w in each.weights.items()}
        total = sum(tilted.values(), arb(0))
        scale *= (total / each.total) ** each.count
        unit = one / total
        leaves.append(
            grid.power(
                grid.pack({v: floor_of_least(w * unit) for v, w in tilted.items()}), each.count
            )
        )
    while len(leaves) > (2 if len(thresholds) <= _FEW_THRESHOLDS else 1):
        pairs = zip(leaves[::2], leaves[1::2], strict=False)
        leaves = [grid.times(*pair) for pair in pairs] + leaves[len(leaves) // 2 * 2 :]
    first, second = [grid.pack({0: one}), *leaves][-2:]
    left, right = grid.unpack(first)[::-1], grid.unpack(second)
    # sums[i] is the weight of the second half from i on, each divided by its boost since i.
    offsets = [t - first.shift - len(left) + 1 - second.shift for t in thresholds]
    padding, discount = max(-offsets[0], 0), floor_of_least(boost(-1) * one)
    backwards = reversed([0] * padding + right)
    sums = list(accumulate(backwards, lambda later, w: w + (later * discount >> grid.bits)))[::-1]
    # Each step of those sums loses less than 3 units in the last place.
    lost = 1 - arb(sum(left) * sum(right)) / one**2 + arb(3 * len(sums)) / one
    result = arb(0)
    for threshold, offset in zip(thresholds, offsets, strict=True):
        start = offset + padding
        share = arb(sum(map(mul, left, sums[start : start + len(left)]))) / one**2
        result += (
            scale * boost(-threshold) * share.union(share + lost) * to_flint(factors[threshold])
        )
    return result


def floor_of_least(ball: arb) -> int:
    """A whole number from 0 up that is no more than a positive number in the ball."""
    mantissa, exponent = map(int, ball.lower().man_exp())
    if exponent >= 0:
        return max(mantissa << exponent, 0)
    return max(mantissa >> min(-exponent, mantissa.bit_length() + 1), 0)


def _tilt(addends: Sequence[Addend], target: float) -> float:
    """Newton's method for the tilt that moves the mean to the target. Any tilt of 0 or more gives
    true bounds, so floats may choose it."""
    rows = [(each.count, _logarithms(each)) for each in addends]
    tilt, low, high = 0.0, 0.0, 1e6
    for _ in range(60):
        moments = [(count, *_tilted_moments(row, tilt)) for count, row in rows]
        gap = target - sum(count * mean for count, mean, _ in moments)
        variance = sum(count * spread for count, _, spread in moments)
        if gap * gap <= variance + 0.1:
            break
        low, high = (tilt, high) if gap > 0 else (low, tilt)
        tilt += gap / (variance + 1e-9)
        if not low < tilt < high:
            tilt = (low + high) / 2
    return tilt


def _logarithms(addend: Addend) -> list[tuple[int, float]]:
    return [(value, math.log(as_whole(weight))) for value, weight in addend.weights.items()]


def _tilted_moments(row: list[tuple[int, float]], tilt: float) -> tuple[float, float]:
    top = max(logarithm + tilt * value for value, logarithm in row)
    total = first = second = 0.0
    for value, logarithm in row:
        weight = math.exp(logarithm + tilt * value - top)
        total, first, second = total + weight, first + weight * value, second + weight * value**2
    return first / total, max(second / total - (first / total) ** 2, 0)


MEMBERS = (Tilted(),)
