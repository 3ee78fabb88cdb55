"""The numbers in which a second method runs. They live in NumPy arrays, and owe FLINT nothing."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import count
from math import isqrt
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactrel.numbers.rational import Rational

Array = NDArray[Any]
Number: TypeAlias = Any
"""A residue as an `int`, or a `Decimal`."""
Rows = Sequence[Sequence[Number]]
"""For each place of a state vector, the probability of each state."""

WORD_BITS = 30
PRODUCTS_IN_A_WORD = 7
"""So many products of two residues, and one residue more, can be added in 63 bits."""
ROOM_IN_A_WORD = 2 ** (63 - WORD_BITS)
"""A residue may grow by this factor."""

_SIEVE = 2**12


class Arithmetic(ABC):
    dtype: type
    nanoseconds: int
    """About what one product and one sum take, for each cell of an array."""
    bytes: int
    """About what a cell takes."""

    @abstractmethod
    def number(self, rational: Rational) -> Number: ...

    @abstractmethod
    def reduced(self, numbers: Any) -> Any:
        """A number or an array in its short form. An array may be changed in place."""

    def reciprocal(self, whole: int) -> Number:
        return self.number(Fraction(1, whole))

    def array(self, numbers: Any) -> Array:
        return np.array(numbers, self.dtype)

    def zeros(self, shape: int | Sequence[int]) -> Array:
        return np.zeros(shape, self.dtype)


class Residues(Arithmetic):
    """Whole numbers modulo one that is prime to every denominator."""

    def __init__(self, modulus: int) -> None:
        self.modulus = modulus
        is_word = modulus.bit_length() <= WORD_BITS
        self.dtype = np.int64 if is_word else object
        self.nanoseconds, self.bytes = (3, 8) if is_word else (120, 56)
        self._inverses: dict[int, int] = {}

    def number(self, rational: Rational) -> int:
        denominator = rational.denominator
        if denominator not in self._inverses:
            self._inverses[denominator] = pow(denominator, -1, self.modulus)
        return rational.numerator * self._inverses[denominator] % self.modulus

    def reduced(self, numbers: Any) -> Any:
        if self.dtype is object or getattr(numbers, "size", 0) < 256:
            return numbers % self.modulus
        # NumPy's quotient is several times faster than its remainder.
        whole = numbers // self.modulus
        whole *= self.modulus
        numbers -= whole
        return numbers


class Decimals(Arithmetic):
    """Decimal floating point, at the precision of the `decimal` context in force."""

    dtype = object

    def __init__(self, digits: int) -> None:
        self.nanoseconds = 200 + digits * digits // 150
        self.bytes = 112 + digits // 2

    def number(self, rational: Rational) -> Decimal:
        return Decimal(rational.numerator) / rational.denominator

    def reduced(self, numbers: Any) -> Any:
        return numbers


def word_primes() -> Iterator[int]:
    """The primes below 2^30, from the largest down."""
    for window in count():
        yield from _primes_below(2**WORD_BITS - window * _SIEVE)


@cache
def _primes_below(end: int) -> list[int]:
    candidates = np.arange(end - 1, end - 1 - _SIEVE, -1)
    is_prime = np.ones(_SIEVE, bool)
    for divisor in _divisors():
        is_prime[(end - 1) % divisor :: divisor] = False
    primes: list[int] = candidates[is_prime].tolist()
    return primes


@cache
def _divisors() -> list[int]:
    """The primes up to the square root of 2^30."""
    is_prime = np.ones(2 ** (WORD_BITS // 2) + 1, bool)
    is_prime[:2] = False
    for divisor in range(2, isqrt(len(is_prime)) + 1):
        is_prime[divisor * divisor :: divisor] = False
    primes: list[int] = np.flatnonzero(is_prime).tolist()
    return primes
