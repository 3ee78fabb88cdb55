"""An exact sum of many long products, in arrays of machine words.

A long number is a list of digits of 24 bits. A digit times a factor, with its carry, then fits 64
bits; and so do 2^16 products of two digits.
"""

from collections.abc import Sequence
from functools import reduce
from math import prod
from operator import mul

import numpy as np

from exactrel.methods.rows import Array

FACTOR_BOUND = 2**40

_DIGIT_BITS = 24
_DIGIT_MASK = 2**_DIGIT_BITS - 1
_MOST_TERMS = 2**16
# With fewer terms for each factor, Python's own integers are quicker.
_TERMS_A_FACTOR = 40


def sum_of_products(factors: Sequence[Array], bounds: Sequence[int]) -> int:
    """The sum over i of the product of every factor[i]. Each array of factors is unsigned, and at
    most its bound, which is from 1 up and below FACTOR_BOUND."""
    merged = [(factors[0], bounds[0])]
    for factor, bound in zip(factors[1:], bounds[1:], strict=True):
        if merged[-1][1] * bound < FACTOR_BOUND:
            merged[-1] = merged[-1][0] * factor, merged[-1][1] * bound
        else:
            merged.append((factor, bound))
    terms, middle = len(factors[0]), len(merged) // 2
    if not middle:
        merged, middle = [(np.ones(terms, np.uint64), 1), *merged], 1
    if terms < _TERMS_A_FACTOR * len(merged):
        return int(reduce(mul, (factor.astype(object) for factor, _ in merged)).sum())
    left, right = _digits_of_product(merged[:middle]), _digits_of_product(merged[middle:])
    total = 0
    for start in range(0, terms, _MOST_TERMS):
        part = slice(start, start + _MOST_TERMS)
        sums = np.einsum("it,jt->ij", left[:, part], right[:, part]).tolist()
        for i, row in enumerate(sums):
            total += sum(each << _DIGIT_BITS * (i + j) for j, each in enumerate(row))
    return total


def _digits_of_product(factors: Sequence[tuple[Array, int]]) -> Array:
    """By digit, from the lowest, and by term."""
    digits = np.empty((_length(prod(b for _, b in factors)), len(factors[0][0])), np.uint64)
    used, so_far = 0, 1
    for factor, bound in factors:
        so_far *= bound
        digits[:used] *= factor
        carry = digits[0] if used else factor
        for place in range(_length(so_far)):
            if 0 < place < used:
                carry += digits[place]
            whole, carry = carry, carry >> _DIGIT_BITS
            np.bitwise_and(whole, _DIGIT_MASK, out=digits[place])
        used = _length(so_far)
    return digits


def _length(number: int) -> int:
    return -(-number.bit_length() // _DIGIT_BITS)
