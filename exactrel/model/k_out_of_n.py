"""Multi-state k-out-of-n systems, by Huang's and by Tian's definition."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from exactrel.model.component import Performance
from exactrel.model.system import System


@dataclass(frozen=True)
class KOutOfN(System):
    """The system state, 0 to M. A level holds in a G system if at least its k components reach
    it, and in an F system unless at least its k components are below it.

    Huang (Tian 2007, Definitions 3.4 and 3.5): the highest level that holds.
    Tian (Definitions 4.9 and 4.11): the highest level up to which all hold.
    """

    kind = "k-out-of-n"
    n: int
    k: tuple[int, ...]
    type: Literal["G", "F"]
    definition: Literal["huang", "tian"]

    def performance(self, states: Sequence[int], outputs: Sequence[Performance]) -> Performance:
        holds = [
            sum(state >= level for state in states) >= k
            if self.type == "G"
            else sum(state < level for state in states) < k
            for level, k in enumerate(self.k, 1)
        ]
        if self.definition == "huang":
            return (max(level for level, held in enumerate([True, *holds]) if held),)
        return ([*holds, False].index(False),)

    @property
    def top_state(self) -> int:
        return len(self.k)

    def k_as(self, type_: Literal["G", "F"]) -> tuple[int, ...]:
        """The k vector of the same system written as G or F: k' = n - k + 1, within 0 to n + 1."""
        within = (min(k, self.n + 1) for k in self.k)
        return tuple(k if type_ == self.type else self.n - k + 1 for k in within)

    @property
    def definitions_agree(self) -> bool:
        """Where k rises as G, a level that holds implies those below it."""
        return all(low <= high for low, high in pairwise(self.k_as("G")))
