"""Sums the variables out of a product of tables. The steps are laid down once, for every run."""

from collections.abc import Mapping, Sequence
from math import prod
from typing import Any, NamedTuple

from exactrel.methods.second.arithmetic import WORD_BITS, Arithmetic, Array, Number, Rows
from exactrel.methods.second.factors import Factors

_RESIDUE, _WORD = 2**WORD_BITS, 2**63


class _Table(NamedTuple):
    number: int
    scope: tuple[int, ...]
    """Variables by their turn, rising."""
    cells: int
    bound: int
    """No entry is further from 0, if the numbers are residues in words."""


class _Product(NamedTuple):
    table: int
    shape: tuple[int, ...]
    """With an axis of length 1 for each variable of the bucket that the table lacks."""
    reduces: bool
    """Whether the next product, or the sum, could otherwise overflow a word."""


class Buckets:
    """Each variable's bucket has the tables in which no other comes earlier. Tables are numbered:
    those of the gates, the components' probabilities, and then what each bucket leaves."""

    def __init__(self, factors: Factors, order: Sequence[int]) -> None:
        turn_of = {variable: turn for turn, variable in enumerate(order)}
        self._sizes = [factors.sizes[variable] for variable in order]
        self._positions = factors.positions
        self._waiting: list[list[_Table]] = [[] for _ in order]
        self._count = 0
        self._of_gates = [self._of_gate(*factor, turn_of) for factor in factors.factors]
        for position in self._positions:
            self._put((turn_of[position],), _RESIDUE)
        self._steps = list(map(self._step, self._waiting))

    def run(self, arithmetic: Arithmetic, rows: Rows) -> list[Number]:
        given: list[Array] = [
            table.astype(arithmetic.dtype, copy=False) for table in self._of_gates
        ]
        given += [arithmetic.array(rows[position]) for position in self._positions]
        tables = dict(enumerate(given))
        result = 1
        for number, step in enumerate(self._steps, len(given)):
            product: Any = None
            for table, shape, reduces in step:
                spread = tables.pop(table).reshape(shape)
                product = spread if product is None else product * spread
                if reduces:
                    product = arithmetic.reduced(product)
            tables[number] = arithmetic.reduced(product.sum(axis=0))
            if product.ndim == 1:
                result = arithmetic.reduced(result * tables.pop(number))
        return [result]

    def _of_gate(self, scope: Sequence[int], table: Array, turn_of: Mapping[int, int]) -> Array:
        """Its entries are 1, 0 and -1."""
        turns = [turn_of[variable] for variable in scope]
        self._put(tuple(sorted(turns)), 1)
        return table.transpose(sorted(range(len(turns)), key=turns.__getitem__))

    def _put(self, scope: tuple[int, ...], bound: int) -> None:
        if scope:
            cells = prod(self._sizes[turn] for turn in scope)
            self._waiting[scope[0]].append(_Table(self._count, scope, cells, bound))
        self._count += 1

    def _step(self, bucket: list[_Table]) -> list[_Product]:
        """The small tables first, so that the large ones are gone through as seldom as may be."""
        bucket.sort(key=lambda table: table.cells)
        scope = tuple(sorted({turn for table in bucket for turn in table.scope}))
        next_bounds = [*(table.bound for table in bucket[1:]), self._sizes[scope[0]]]
        step, bound = [], 1
        for table, next_bound in zip(bucket, next_bounds, strict=True):
            bound *= table.bound
            if reduces := bound * next_bound + _RESIDUE >= _WORD:
                bound = _RESIDUE
            shape = tuple(self._sizes[turn] if turn in table.scope else 1 for turn in scope)
            step.append(_Product(table.number, shape, reduces))
        self._put(scope[1:], _RESIDUE)
        return step
