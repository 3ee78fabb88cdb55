"""The minimal vectors of a k-out-of-n system: every permutation of a few patterns."""

from collections import Counter
from collections.abc import Hashable
from itertools import pairwise
from math import factorial, prod

from exactrel.methods.k_out_of_n.nominal import nominal_system
from exactrel.methods.vectors.family import Family, States
from exactrel.structures.k_out_of_n import KOutOfN

Tallies = frozenset[tuple[int, ...]]


def patterns(system: KOutOfN, level: int, cuts: bool) -> list[States]:
    """Cut patterns rise and path patterns fall, as the thesis writes them.

    The nominal system's own event has one pattern (Tian 2007, eq. 3.7 and 4.1). Its complement has
    one for each k, which falls just short of that k.
    """
    nominal, n = nominal_system(system, level), system.n
    ends = [each[-1 if cuts else 0] for each in nominal.classes]
    if cuts == nominal.is_failure:
        if nominal.k and nominal.k[-1] > n:
            return []
        sizes = (high - low for low, high in pairwise((0, *nominal.k, n)))
        return [tuple(end for end, size in zip(ends, sizes, strict=True) for _ in range(size))]
    if nominal.k and nominal.k[-1] > n:
        return [(ends[0],) * n]
    return [(ends[i + 1],) * (n - k + 1) + (ends[0],) * (k - 1) for i, k in enumerate(nominal.k)]


class Permutations(Family):
    def __init__(self, patterns: list[States], system: KOutOfN) -> None:
        self.patterns = patterns
        self._states = range(system.top_state + 1)
        self.order, self.size = range(system.n), system.n
        self.start = frozenset(tuple(map(each.count, self._states)) for each in patterns)
        self.count = sum(
            factorial(system.n) // prod(map(factorial, Counter(each).values())) for each in patterns
        )

    def moves(self, layer: int, node: Tallies) -> list[tuple[int, Hashable]]:
        options = (
            (s, frozenset((*t[:s], t[s] - 1, *t[s + 1 :]) for t in node if t[s]))
            for s in self._states
        )
        return [(state, left) for state, left in options if left]
