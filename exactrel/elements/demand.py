"""Demands on the system's performance, and the utility of that performance."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from exactrel.elements.performance import Performance, Thresholds, reaches
from exactrel.errors import InputError
from exactrel.numbers.rational import Rational


@dataclass(frozen=True)
class Band:
    """Met when every bound that is given holds. Each field has one entry a performance name."""

    at_least: Thresholds
    at_most: Thresholds
    below: Thresholds

    @classmethod
    def reaching(cls, level: Performance) -> "Band":
        unbounded = (None,) * len(level)
        return cls(level, unbounded, unbounded)

    def chance(self, performance: Performance) -> Rational:
        """1 if the performance meets the demand, else 0."""
        bounds = zip(performance, self.at_least, self.at_most, self.below, strict=True)
        return int(
            all(
                (least is None or amount >= least)
                and (most is None or amount <= most)
                and (below is None or amount < below)
                for amount, least, most, below in bounds
            )
        )

    def shortfall(self, performance: Performance, axis: int) -> Rational:
        least = self.at_least[axis]
        return 0 if least is None else max(least - performance[axis], 0)

    @property
    def bands(self) -> list[tuple["Band", Rational]]:
        return [(self, 1)]

    @property
    def is_rising(self) -> bool:
        """Whether more performance can never break the demand."""
        return all(bound is None for bound in self.at_most + self.below)


@dataclass(frozen=True, eq=False)
class RandomDemand:
    """Met when the performance reaches a level drawn independently of the components."""

    levels: tuple[Performance, ...]
    """Distinct and sorted."""
    probabilities: tuple[Rational, ...]
    periods: int | None
    """The length of the load profile, if the demand was given as one."""

    is_rising = True

    def chance(self, performance: Performance) -> Rational:
        """The probability that the performance meets the demand."""
        if len(performance) == 1:
            return self._running_probability[bisect_right(self.levels, performance)]
        return sum(q for level, q in self.draws if reaches(performance, level))

    def shortfall(self, performance: Performance, axis: int) -> Rational:
        """The mean of max(level - performance, 0) over the levels."""
        if len(performance) == 1:
            met = bisect_right(self.levels, performance)
            unmet_load = self._running_load[-1] - self._running_load[met]
            return unmet_load - performance[0] * (1 - self._running_probability[met])
        return sum(q * max(level[axis] - performance[axis], 0) for level, q in self.draws)

    @cached_property
    def draws(self) -> list[tuple[Performance, Rational]]:
        return list(zip(self.levels, self.probabilities, strict=True))

    @cached_property
    def bands(self) -> list[tuple[Band, Rational]]:
        """The demand as bands, each with the probability that it is the one drawn."""
        return [(Band.reaching(level), q) for level, q in self.draws]

    @cached_property
    def _running_probability(self) -> list[Rational]:
        return [0, *accumulate(self.probabilities)]

    @cached_property
    def _running_load(self) -> list[Rational]:
        return [0, *accumulate(q * level[0] for level, q in self.draws)]


Requirement = Band | RandomDemand


class View(NamedTuple):
    """The system as one demand sees it."""

    from_state: int = 0
    """Only components in this state or above count (Li and Zuo's Model II)."""
    top: str | None = None
    """Of a structure with several top events, the one that is meant."""
    time_share: Rational = 1
    """The share of the mission time that a phase lasts."""


WHOLE = View()


@dataclass(frozen=True)
class Demand:
    name: str
    requirement: Requirement
    terms: tuple[tuple[Rational, View], ...] = ((1, WHOLE),)
    """The unreliability is the sum of each weight times that of its view. Only the phases of a
    mission and the paths of an event tree give more than one."""
    changes: tuple[tuple[Rational, Requirement], ...] = ()

    @property
    def is_sequence(self) -> bool:
        """Of an event tree, whose top events are named INITIATOR/SEQUENCE."""
        return "/" in (self.terms[0][1].top or "")

    @property
    def is_sum(self) -> bool:
        return len(self.terms) != 1 or self.terms[0][0] != 1

    @property
    def view(self) -> View:
        if self.is_sum:
            raise InputError(
                f"the demand {self.name!r} is a weighted sum, so only its probability can be asked"
            )
        return self.terms[0][1]

    @property
    def from_state(self) -> int:
        return self.terms[0][1].from_state

    @property
    def periods(self) -> int | None:
        """The length of its load profile, if it is one."""
        return self.requirement.periods if isinstance(self.requirement, RandomDemand) else None

    @property
    def asks_for_a_least(self) -> bool:
        band = self.requirement
        return not isinstance(band, Band) or any(least is not None for least in band.at_least)


@dataclass(frozen=True)
class Utility:
    """A performance is worth the value of the highest level that it reaches, or 0 below all."""

    levels: tuple[Performance, ...]
    values: tuple[Rational, ...]

    def of(self, performance: Performance) -> Rational:
        reached = sum(reaches(performance, level) for level in self.levels)
        return self.values[reached - 1] if reached else 0
