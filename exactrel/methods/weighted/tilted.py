"""An enclosure for a large weighted system, from a product tree on numbers of a fixed length.

Each weight is multiplied by exp(tilt x value), which moves the bulk of the distribution to the
threshold, so a tail of 1e-500 needs no more bits than one of 0.1. Every product is rounded down.
The true tilted weights sum to 1, so what is missing from that sum bounds all the error at once.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from operator import mul
from typing import NamedTuple

from flint import arb, fmpz, fmpz_poly

from exactrel.methods.limits import Budget
from exactrel.methods.problem import Problem
from exactrel.methods.sums import Addend
from exactrel.methods.weighted.lattice import lattice_of
from exactrel.methods.weighted.product_tree import addends_of, as_thresholds
from exactrel.model.demand import Requirement
from exactrel.model.weighted import Weighted
from exactrel.numbers.balls import enclosure
from exactrel.numbers.rational import Rational, from_flint, to_flint

_FEW_THRESHOLDS = 4
_MAX_VALUE = 100_000


class _Fixed(NamedTuple):
    """z^shift x polynomial / 2^bits."""

    shift: int
    polynomial: fmpz_poly


def pays(problem: Problem, bits: int) -> bool:
    if (
        not isinstance(problem.system, Weighted)
        or problem.dimensions > 1
        or problem.bits < 4 * bits
    ):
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
    negated = [Addend({-v: w for v, w in each.weights.items()}, each.count) for each in addends]
    budget = problem.budget
    small = enclosure(_tails(addends, above, bits, budget) + _tails(negated, below, bits, budget))
    whole = from_flint(constant) - sum(above.values())
    return whole + small.lower, whole + small.upper


def _tails(addends: list[Addend], factors: dict[int, Rational], bits: int, budget: Budget) -> arb:
    """The sum of factor x P(sum >= threshold)."""
    largest = sum(each.count * max(each.weights) for each in addends)
    factors = {threshold: factor for threshold, factor in factors.items() if threshold <= largest}
    if not factors:
        return arb(0)
    tilt = arb(_tilt(addends, min(min(factors), largest - 0.5)))
    scale, leaves = arb(1), []
    for each in addends:
        tilted = {value: (tilt * value).exp() * w for value, w in each.weights.items()}
        total, least = sum(tilted.values(), arb(0)), min(tilted)
        scale *= (total / sum(each.weights.values())) ** each.count
        coefficients = [fmpz(0)] * (max(tilted) - least + 1)
        unit = 2**bits / total
        for value, weight in tilted.items():
            coefficients[value - least] = max(_floor(weight * unit), fmpz(0))
        leaves.append(_power(_Fixed(least, fmpz_poly(coefficients)), each.count, bits, budget))
    while len(leaves) > (2 if len(factors) <= _FEW_THRESHOLDS else 1):
        pairs = zip(leaves[::2], leaves[1::2], strict=False)
        leaves = [_times(*pair, bits, budget) for pair in pairs] + leaves[len(leaves) // 2 * 2 :]
    left, right = [_Fixed(0, fmpz_poly([2**bits])), *leaves][-2:]
    lost = 1 - arb(left.polynomial(1) * right.polynomial(1)) / 4**bits
    sums = _discounted_sums(left, right, sorted(factors), _floor((-tilt).exp() * 2**bits), bits)
    # Each step of a discounted sum loses less than 3 units in the last place.
    lost += (
        arb(
            3
            * (
                len(right.polynomial)
                + len(left.polynomial)
                + max(right.shift + left.shift - min(factors), 0)
            )
        )
        / 2**bits
    )
    result = arb(0)
    for threshold, found in zip(sorted(factors), sums, strict=True):
        share = arb(found) / 4**bits
        result += (
            scale
            * (-tilt * threshold).exp()
            * share.union(share + lost)
            * to_flint(factors[threshold])
        )
    return result


def _discounted_sums(
    left: _Fixed, right: _Fixed, thresholds: list[int], discount: fmpz, bits: int
) -> list[int]:
    """For each t, the sum over v >= t of weight(v) x discount^(v - t), times 4^bits, from below."""
    start = thresholds[0] - left.shift - len(left.polynomial) + 1
    padding = max(right.shift - start, 0)
    running, rate, sums = 0, int(discount), []
    for weight in reversed([0] * padding + list(map(int, right.polynomial.coeffs()))):
        running = weight + (running * rate >> bits)
        sums.append(running)
    sums.reverse()
    weights = list(map(int, reversed(left.polynomial.coeffs())))
    offsets = (start + t - thresholds[0] - right.shift + padding for t in thresholds)
    return [sum(map(mul, weights, sums[at : at + len(weights)])) for at in offsets]


def _floor(ball: arb) -> fmpz:
    mantissa, exponent = map(int, ball.lower().man_exp())
    if exponent >= 0:
        return fmpz(mantissa << exponent)
    return fmpz(mantissa >> min(-exponent, mantissa.bit_length() + 1))


def _times(first: _Fixed, second: _Fixed, bits: int, budget: Budget) -> _Fixed:
    budget.check((len(first.polynomial) + len(second.polynomial)) * 2 * bits)
    product = first.polynomial * second.polynomial // (fmpz(1) << bits)
    # Far from the bulk the weights round to 0; FLINT drops those at the top by itself.
    low = (
        bisect_left(range(len(product)), True, key=lambda n: not product.truncate(n + 1).is_zero())
        if product[0] == 0 and len(product) > 500
        else 0
    )
    return _Fixed(first.shift + second.shift + low, product.right_shift(low))


def _power(base: _Fixed, exponent: int, bits: int, budget: Budget) -> _Fixed:
    result = base
    for bit in f"{exponent:b}"[1:]:
        result = _times(result, result, bits, budget)
        result = _times(result, base, bits, budget) if bit == "1" else result
    return result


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
    return [(value, math.log(weight)) for value, weight in addend.weights.items()]


def _tilted_moments(row: list[tuple[int, float]], tilt: float) -> tuple[float, float]:
    top = max(logarithm + tilt * value for value, logarithm in row)
    total = first = second = 0.0
    for value, logarithm in row:
        weight = math.exp(logarithm + tilt * value - top)
        total, first, second = total + weight, first + weight * value, second + weight * value**2
    return first / total, max(second / total - (first / total) ** 2, 0)
