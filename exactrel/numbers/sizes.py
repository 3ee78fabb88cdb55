"""Counts for estimates of cost, which stop growing once they are beyond any computer."""

from collections.abc import Iterable
from math import comb

ENORMOUS = 10**30


def capped_product(factors: Iterable[int]) -> int:
    size = 1
    for factor in factors:
        size = min(size * factor, ENORMOUS)
    return size


def multisets(states: int, count: int) -> int:
    """The ways in which `count` copies can spread over `states` states."""
    if min(states - 1, count) > 100:
        return ENORMOUS
    return min(comb(count + states - 1, count), ENORMOUS)
