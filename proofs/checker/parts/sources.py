"""The independent sources of chance in a model: single components, and groups of them."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from .laws import Chances, Law
from .markov import Chain
from .times import Moment, Period

JointChances = dict[tuple[int, ...], Fraction]
"""For each combination of the members' states, its probability, exactly or rounded down."""


class Source(ABC):
    def __init__(self, positions: Sequence[int], changes_with_time: bool, words: str = "") -> None:
        self.positions = tuple(positions)
        self.changes_with_time = changes_with_time
        self.words = words

    @abstractmethod
    def chances(self, moment: Moment, digits: int) -> JointChances: ...

    @abstractmethod
    def breaks(self, period: Period) -> set[Fraction]:
        """The times at which a state may jump, such as those of tests."""

    @abstractmethod
    def chain_from(self, start: Fraction, digits: int) -> Chain:
        """The Markov chain that it follows from this time to its next break."""


class Single(Source):
    """One copy of a component that is in no group."""

    def __init__(self, position: int, law: Law) -> None:
        super().__init__([position], law.changes_with_time)
        self.law = law

    def chances(self, moment: Moment, digits: int) -> JointChances:
        return as_joint(remembered_chances(self.law, moment, digits))

    def breaks(self, period: Period) -> set[Fraction]:
        return self.law.breaks(period)

    def chain_from(self, start: Fraction, digits: int) -> Chain:
        return self.law.chain_from(start, digits)


@lru_cache(maxsize=1024)
def remembered_chances(law: Law, moment: Moment, digits: int) -> Chances:
    return law.chances(moment, digits)


def as_joint(chances: Chances) -> JointChances:
    return {(state,): chance for state, chance in enumerate(chances)}
