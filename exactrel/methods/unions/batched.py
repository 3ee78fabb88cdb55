"""RSDP on many sub-problems at once.

A vector is a row of bits, one for each state that it asks a component to reach, so ⊕ is OR and
"at or above" is a test of subsets. Sub-problems with equally many vectors share one array.
"""

from collections import defaultdict
from functools import reduce
from math import prod
from operator import mul

import numpy as np

from exactrel.methods.rows import Array, objects
from exactrel.methods.unions.union import Union, simplified
from exactrel.methods.vectors.family import States
from exactrel.numbers.scalar import Scalar, as_whole

# Small enough for the processor's cache, large enough to hide the interpreter.
BATCH_VECTORS = 30_000
_BATCH_PAIRS = 400_000


def weight_of_union(union: Union) -> Scalar:
    vectors = simplified(union.vectors, union.budget)
    if not vectors:
        return 0
    common = tuple(map(min, zip(*vectors, strict=True)))
    inside: Scalar = 0
    everything: Scalar = 1
    unused = set(range(len(common)))
    for members, places in _independent_parts(vectors, common):
        unused -= set(places)
        whole = prod(union.tails[place][common[place]] for place in places)
        part = _Part(union, members, places, common).weight()
        inside, everything = inside * whole + (everything - inside) * part, everything * whole
    return inside * prod(union.tails[place][common[place]] for place in unused)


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


class _Part:
    def __init__(
        self, union: Union, vectors: list[States], places: list[int], common: States
    ) -> None:
        self._budget = union.budget
        # Each chunk holds components whose weights multiply within a machine word.
        self._chunks: list[list[tuple[Array, list[tuple[int, np.uint64]]]]] = []
        codes, used, bound = [0] * len(vectors), 0, 2**63
        for place in places:
            asked = sorted({common[place], *(vector[place] for vector in vectors)})
            for index, vector in enumerate(vectors):
                codes[index] |= (1 << asked.index(vector[place])) - 1 << used
            field = (1 << len(asked) - 1) - 1 << used
            spanned = range(used // 64, (field.bit_length() + 63) // 64)
            masks = [(word, np.uint64((field >> 64 * word) % 2**64)) for word in spanned]
            used = field.bit_length()
            tails = [union.tails[place][state] for state in asked]
            size = max(as_whole(tails[0]), 1) if all(type(each) is int for each in tails) else 2**63
            if bound * size >= 2**63:
                self._chunks.append([])
                bound = 1
            bound *= size
            self._chunks[-1].append((np.array(tails) if size < 2**63 else objects(tails), masks))
        words = range(0, used + 1, 64)
        self._start = np.array([[[(c >> at) % 2**64] for c in codes] for at in words], np.uint64)

    def weight(self) -> Scalar:
        """Arrays are indexed by word, vector and sub-problem."""
        if not self._chunks:
            return 1
        waiting: dict[tuple[int, int], list[Array]] = defaultdict(list)
        sizes: dict[tuple[int, int], int] = defaultdict(int)
        waiting[self._start.shape[1], 1].append(self._start)
        total: Scalar = 0
        unweighed: dict[int, list[Array]] = defaultdict(list)
        while waiting:
            # Small sub-problems wait until they fill a batch, which also bounds the memory.
            full = [key for key in waiting if sizes[key] >= _batch(key[0])]
            count, sign = key = min(full) if full else max(waiting)
            problems = np.concatenate(waiting.pop(key), axis=2)
            sizes[key] = max(problems.shape[2] - _batch(count), 0)
            if sizes[key]:
                waiting[key].append(problems[:, :, _batch(count) :])
            problems = _ordered(problems[:, :, : _batch(count)])
            unweighed[sign].append(problems.reshape(len(problems), -1))
            if sum(each.shape[1] for each in unweighed[sign]) >= BATCH_VECTORS // 2:
                total += sign * self._sum_of_weights(unweighed.pop(sign))
            for index in range(1, count):
                self._budget.check(10 * index * index)
                for overlaps in _simplified(problems[:, :index] | problems[:, index, None]):
                    waiting[overlaps.shape[1], -sign].append(overlaps)
                    sizes[overlaps.shape[1], -sign] += overlaps.shape[2]
        return total + sum(sign * self._sum_of_weights(own) for sign, own in unweighed.items())

    def _sum_of_weights(self, batches: list[Array]) -> Scalar:
        vectors = np.concatenate(batches, axis=1)

        def weights(tails: Array, masks: list[tuple[int, np.uint64]]) -> Array:
            counts = [np.bitwise_count(vectors[word] & mask) for word, mask in masks]
            return tails.take(counts[0] if len(counts) == 1 else np.sum(counts, axis=0, dtype=int))

        products = (reduce(mul, (weights(*each) for each in chunk)) for chunk in self._chunks)
        total: Scalar = reduce(mul, (each.astype(object) for each in products)).sum()
        return total


def _batch(count: int) -> int:
    return max(1, min(BATCH_VECTORS // count, _BATCH_PAIRS // count**2))


def _ordered(problems: Array) -> Array:
    """Vectors that ask least go first: what they leave of the later ones simplifies most."""
    if problems.shape[1] < 3:
        return problems
    order = np.argsort(np.bitwise_count(problems).sum(axis=0, dtype=np.int32), axis=0)
    return np.take_along_axis(problems, order[None], axis=1)


def _simplified(problems: Array) -> list[Array]:
    """Each without the vectors at or above another, in one array for each size that is left."""
    words, count, _ = problems.shape
    if count == 1:
        return [problems]
    beyond = problems[0][:, None] & ~problems[0]
    for word in problems[1:]:
        beyond |= word[:, None] & ~word
    below = beyond == 0
    is_earlier = np.tri(count, k=-1, dtype=bool).T[:, :, None]
    kept = ~(below & (is_earlier | ~below.transpose(1, 0, 2))).any(axis=0)
    sizes = kept.sum(axis=0)
    results = []
    for size in np.flatnonzero(np.bincount(sizes)):
        owners = np.flatnonzero(sizes == size)
        members = np.nonzero(kept[:, owners].T)[1].reshape(-1, size).T
        results.append(problems.reshape(words, -1).take(members * len(sizes) + owners, axis=1))
    return results
