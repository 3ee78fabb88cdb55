"""Systems given by their minimal path vectors or their minimal cut vectors."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import ge, le

from exactrel.model.component import Performance
from exactrel.model.system import System


@dataclass(frozen=True)
class GivenVectors(System):
    vectors: tuple[tuple[int, ...], ...]

    @property
    def top_state(self) -> int:
        return 1


class Paths(GivenVectors):
    """1 if the states are at or above one of the vectors (Tian 2007, eq. 6.1)."""

    kind = "paths"

    def performance(self, states: Sequence[int], outputs: Sequence[Performance]) -> Performance:
        return (int(any(all(map(ge, states, vector)) for vector in self.vectors)),)


class Cuts(GivenVectors):
    """0 if the states are at or below one of the vectors."""

    kind = "cuts"

    def performance(self, states: Sequence[int], outputs: Sequence[Performance]) -> Performance:
        return (int(not any(all(map(le, states, vector)) for vector in self.vectors)),)
