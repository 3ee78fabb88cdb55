"""RSDP on many sub-problems at once.

Every vector of a sub-problem is one of the given vectors, joined with what the sub-problem starts
from. So it is at or above another of its sub-problem just if it is at or above that one's given
vector. Tables hold those given vectors as bits, and no two vectors are ever compared.

The vectors that ask least go first (While, Bradstreet and Barone 2012): what they leave of the
later ones simplifies most. The cost is that of the terms, which are at most 2^vectors.
"""

from collections.abc import Iterator
from functools import reduce
from math import prod
from operator import and_, getitem
from typing import NamedTuple

import numpy as np

from exactrel.methods.rows import Array
from exactrel.methods.unions.tables import Tables
from exactrel.methods.unions.union import Union
from exactrel.methods.vectors.family import States
from exactrel.numbers.scalar import Scalar

# Small enough for the processor's cache, large enough to hide the interpreter.
BATCH_VECTORS = 16_000
# So few vectors seldom simplify, and their every subset is quicker to weigh than to test.
_FEW = 6
_WORKING_BYTES = 8_000_000


def weight_of_union(union: Union) -> Scalar:
    vectors = _minimal(union)
    if not vectors:
        return 0
    common = tuple(map(min, zip(*vectors, strict=True)))
    inside: Scalar = 0
    everything: Scalar = 1
    unused = set(range(len(common)))
    for members, places in _independent_parts(vectors, common):
        unused -= set(places)
        whole = prod(union.tails[place][common[place]] for place in places)
        if len(members) == 1:
            part = prod(union.tails[place][members[0][place]] for place in places)
        else:
            part = _weight_of_part(Tables(union, members, places), union)
        inside, everything = inside * whole + (everything - inside) * part, everything * whole
    return inside * prod(union.tails[place][common[place]] for place in unused)


def _minimal(union: Union) -> list[States]:
    """The distinct vectors that are above no other."""
    vectors = list(dict.fromkeys(union.vectors))
    at_most = []
    for column in zip(*vectors, strict=True):
        union.budget.check()
        owners = dict.fromkeys(sorted(set(column)), 0)
        for index, state in enumerate(column):
            owners[state] |= 1 << index
        so_far = 0
        for state, own in owners.items():
            owners[state] = so_far = so_far | own
        at_most.append(owners)
    return [
        vector
        for index, vector in enumerate(vectors)
        if reduce(and_, map(getitem, at_most, vector)) == 1 << index
    ]


def _independent_parts(
    vectors: list[States], common: States
) -> list[tuple[list[States], list[int]]]:
    """Given what all vectors ask for, groups of them that ask more of different components."""
    parts: list[tuple[list[States], set[int]]] = []
    for vector in vectors:
        members, places = [vector], {i for i, state in enumerate(vector) if state > common[i]}
        for other in [part for part in parts if part[1] & places]:
            parts.remove(other)
            members, places = other[0] + members, other[1] | places
        parts.append((members, places))
    return [(members, sorted(places)) for members, places in parts]


class _Batch(NamedTuple):
    """The vectors of several sub-problems, one sub-problem after another."""

    rows: Array
    origins: Array
    """For each row, the number of its given vector."""
    sizes: Array


def _weight_of_part(tables: Tables, union: Union) -> Scalar:
    # Once glibc has freed a block this large, it keeps twice as much for reuse (mallopt(3)).
    # Otherwise every batch would get fresh pages from the system, which doubles the time.
    np.empty(_WORKING_BYTES, np.uint8)
    count = len(tables.rows)
    few = _FEW if tables.is_whole else 1
    batch_size = max(BATCH_VECTORS // tables.bulk, 1)
    sums = {1: _Sum(tables, batch_size), -1: _Sum(tables, batch_size)}
    stack = [(1, iter([_Batch(tables.rows, np.arange(count), np.array([count]))]))]
    while stack:
        union.budget.check()
        sign, batches = stack[-1]
        batch = next(batches, None)
        if batch is None:
            stack.pop()
            continue
        batch = _simplified(batch, tables)
        for odd, even in _joins_of_the_first(batch, few):
            sums[sign].add(odd)
            sums[-sign].add(even)
        places = _places(batch.sizes)
        later = np.flatnonzero(places >= few)
        if len(later):
            sums[sign].add(batch.rows.take(later, axis=0).T)
            stack.append((-sign, _overlaps(batch, later, places[later], batch_size)))
    return sums[1].total() - sums[-1].total()


def _starts(sizes: Array) -> Array:
    starts: Array = sizes.cumsum() - sizes
    return starts


def _places(sizes: Array) -> Array:
    """For each row, how many come before it in its sub-problem."""
    starts = _starts(sizes).repeat(sizes)
    return np.arange(len(starts)) - starts


def _simplified(batch: _Batch, tables: Tables) -> _Batch:
    """Each sub-problem in order, and without the vectors at or above an earlier one."""
    rows, origins, sizes = batch
    codes, starts = tables.codes(rows.T), _starts(sizes)
    demands, firsts = tables.demands(codes), starts.repeat(sizes)
    order = (firsts * (demands.max() + 1) + demands).argsort()
    # A sub-problem's bits are distinct, so adding them sets them. Overflow cancels out.
    own = tables.bits.take(origins[order], axis=1)
    before = own.cumsum(axis=1) - own
    earlier = before - before.take(firsts, axis=1)
    is_kept = ~(tables.vectors_below(codes).take(order, axis=1) & earlier).any(axis=0)
    kept = order[is_kept]
    sizes = np.add.reduceat(is_kept, starts, dtype=np.intp)
    return _Batch(rows.take(kept, axis=0), origins[kept], sizes)


def _joins_of_the_first(batch: _Batch, few: int) -> Iterator[tuple[Array, Array]]:
    """Inclusion-exclusion on the first few vectors of each sub-problem: the joins of the odd
    subsets and of the even ones, as columns."""
    starts, sizes = _starts(batch.sizes), np.minimum(batch.sizes, few)
    for size in np.flatnonzero(np.bincount(sizes)):
        chosen = starts[sizes == size] + np.arange(size)[:, None]
        members = np.ascontiguousarray(batch.rows.take(chosen, axis=0).transpose(0, 2, 1))
        _, components, problems = members.shape
        joins = np.zeros((2, components, 2 ** (size - 1), problems), members.dtype)
        joins[0, :, 0] = members[0]
        for index, member in enumerate(members[1:]):
            # One more member turns the odd subsets even, and the even ones odd.
            done = 2**index
            np.maximum(joins[::-1, :, :done], member[:, None], out=joins[:, :, done : 2 * done])
        odd, even = joins.reshape(2, components, -1)
        yield odd, even[:, problems:]


def _overlaps(batch: _Batch, later: Array, places: Array, batch_size: int) -> Iterator[_Batch]:
    """For each of the later rows, the sub-problem of its joins with the rows before it."""
    ends, first = places.cumsum(), 0
    while first < len(later):
        last = int(ends.searchsorted(ends[first] + batch_size))
        sizes, own = places[first:last], later[first:last]
        others = (own - sizes).repeat(sizes) + _places(sizes)
        rows = np.maximum(batch.rows.take(own.repeat(sizes), 0), batch.rows.take(others, 0))
        yield _Batch(rows, batch.origins[others], sizes)
        first = last


class _Sum:
    """Of the weights of columns, which wait until they fill a batch."""

    def __init__(self, tables: Tables, batch_size: int) -> None:
        self._tables, self._batch_size = tables, batch_size
        self._waiting: list[Array] = []
        self._count = 0
        self._total: Scalar = 0

    def add(self, columns: Array) -> None:
        self._waiting.append(columns)
        self._count += columns.shape[1]
        if self._count >= self._batch_size:
            self.total()

    def total(self) -> Scalar:
        if self._count:
            columns = np.concatenate(self._waiting, axis=1)
            for part in np.array_split(columns, self._count // self._batch_size or 1, axis=1):
                self._total += self._tables.sum_of_weights(self._tables.codes(part))
        self._waiting, self._count = [], 0
        return self._total
