"""What RSDP asks about a vector, looked up for several components at a time."""

from functools import reduce
from math import prod
from operator import add, and_, mul

import numpy as np

from exactrel.methods.rows import Array, objects
from exactrel.methods.unions.long_sums import FACTOR_BOUND, sum_of_products
from exactrel.methods.unions.union import Union
from exactrel.methods.vectors.family import States
from exactrel.numbers.scalar import Scalar, as_whole

# A table stays in the processor's cache, and its index fits 16 bits.
_MOST_ENTRIES = 20_000
_MOST_ENTRIES_OF_OBJECTS = 100


class Tables:
    """A component's states are renumbered, to those that some vector asks of it. The components
    form groups, and a vector's code for a group has their states as its digits."""

    def __init__(self, union: Union, vectors: list[States], places: list[int]) -> None:
        states, tails = [], []
        for place in places:
            column = [vector[place] for vector in vectors]
            numbers = {state: number for number, state in enumerate(sorted(set(column)))}
            states.append([numbers[state] for state in column])
            tails.append([union.tails[place][state] for state in numbers])
        count, words = len(vectors), -(-len(vectors) // 64)
        self._radix = max(map(len, tails))
        self.is_whole = all(type(w) is int and w < FACTOR_BOUND for row in tails for w in row)
        """Whether the weights fit machine words."""
        bounds = [max(as_whole(row[0]), 1) if self.is_whole else 1 for row in tails]
        self._width = self._group_width(count, max(bounds), len(places))
        padding = -len(places) % self._width
        states += [[0] * count] * padding
        tails += [[1]] * padding
        entries = self._radix**self._width * len(states) // self._width
        union.budget.check(16 * (entries + count) * (words + 2))
        self.bulk = 1 + words // 4 + len(states) // 200
        """How much larger than usual a vector is."""
        self._bounds = [
            prod(bounds[start : start + self._width])
            for start in range(0, len(states), self._width)
        ]

        columns, numbered = np.array(states), np.arange(count)
        self.rows = np.ascontiguousarray(columns.T, np.min_scalar_type(self._radix - 1))
        """The given vectors."""
        own_bits = np.uint64(1) << (numbered % 64).astype(np.uint64)
        self.bits = np.zeros((words, count), np.uint64)
        """By word and given vector: the set that holds just that vector."""
        self.bits[numbered // 64, numbered] = own_bits
        asking = np.zeros((len(states), words, self._radix), np.uint64)
        np.add.at(asking, (np.arange(len(states))[:, None], numbered // 64, columns), own_bits)
        at_most = asking.cumsum(axis=2)
        self._below = self._by_group(np.bitwise_and, at_most)
        self._demands = self._by_group(np.add, np.bitwise_count(at_most).sum(1, dtype=int) ** 2)
        flat = [w for row in tails for w in row + [0] * (self._radix - len(row))]
        weights = np.array(flat, np.uint64) if self.is_whole else objects(flat)
        self._weights = self._by_group(np.multiply, weights.reshape(len(tails), -1))

    def _group_width(self, count: int, heaviest: int, components: int) -> int:
        """Few vectors have too few terms to repay large tables."""
        most = _MOST_ENTRIES // -(-count // 64) if self.is_whole else _MOST_ENTRIES_OF_OBJECTS
        most, width = min(most, 2**count), 1
        while (
            width < components
            and self._radix ** (width + 1) <= most
            and heaviest ** (width + 1) < FACTOR_BOUND
        ):
            width += 1
        groups = -(-components // width)
        return -(-components // groups)

    def _by_group(self, operation: np.ufunc, by_component: Array) -> Array:
        """The first axis is the component and the last its state; they become group and code."""
        tables = by_component[self._width - 1 :: self._width]
        for digit in reversed(range(self._width - 1)):
            leading = by_component[digit :: self._width]
            tables = operation(leading[..., None], tables[..., None, :])
            tables = tables.reshape(*leading.shape[:-1], -1)
        return tables

    def codes(self, columns: Array) -> Array:
        """By group, of vectors that are the columns."""
        if self._width == 1:
            return columns.astype(np.intp, order="C")
        codes = columns[:: self._width].astype(np.uint16, order="C")
        for digit in range(1, self._width):
            codes *= self._radix
            codes += columns[digit :: self._width]
        return codes

    def vectors_below(self, codes: Array) -> Array:
        """By word and vector, the given vectors at or below it."""
        return reduce(and_, self._looked_up(self._below, codes))

    def demands(self, codes: Array) -> Array:
        """A measure of how much each vector asks, which rises with every state."""
        return reduce(add, self._looked_up(self._demands, codes))

    def sum_of_weights(self, codes: Array) -> Scalar:
        factors = self._looked_up(self._weights, codes)
        if self.is_whole:
            return sum_of_products(factors, self._bounds)
        total: Scalar = reduce(mul, factors).sum()
        return total

    @staticmethod
    def _looked_up(tables: Array, codes: Array) -> list[Array]:
        return [table.take(own, axis=-1) for table, own in zip(tables, codes, strict=True)]
