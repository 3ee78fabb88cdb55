"""Design problems: what may be chosen, what is wanted, and within what limits."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from exactrel.numbers.rational import Rational

BENEFITS = ("reliability", "reliability_low", "reliability_high", "utility")
RESOURCES = ("cost", "weight")
COMPROMISES = ("membership", "preference")

Counts = tuple[int, ...]
Units = tuple[Counts, ...]
"""For each subsystem, how many of each of its choices."""


@dataclass(frozen=True)
class Subsystem:
    choices: tuple[int, ...]
    combine: Literal["sum", "max"]
    min_units: int
    max_units: int
    mixing: bool
    alpha: tuple[Rational, ...] = ()
    beta: tuple[Rational, ...] = ()
    """With these, a unit's cost follows from its probabilities (Tian 2007, eq. 7.19)."""

    def allows(self, counts: Counts) -> bool:
        is_pure = sum(map(bool, counts)) <= 1
        return self.min_units <= sum(counts) <= self.max_units and (self.mixing or is_pure)


@dataclass(frozen=True, eq=False)
class Design:
    """Redundancy allocation for subsystems in series."""

    subsystems: tuple[Subsystem, ...]
    criteria: tuple[str, ...]
    """One to optimise, or several for a Pareto front."""
    demand: str | None
    limits: Mapping[str, Rational]
    at_least: Mapping[str, Rational]
    formulas: Literal["sums", "dhingra"] = "sums"
    mission_time: Rational = 0
    ranges: Mapping[str, tuple[Rational, ...]] | None = None
    """Of a compromise, from best to worst: 2 points of a membership, or 5 of a preference."""

    @property
    def compared(self) -> tuple[str, ...]:
        """The benefits and resources by which one design can be better than another."""
        return (
            tuple(self.ranges) if self.ranges and self.criteria[0] in COMPROMISES else self.criteria
        )

    @property
    def benefits(self) -> list[str]:
        return [each for each in BENEFITS if each in self.compared or each in self.at_least]


@dataclass(frozen=True)
class ComponentDesign:
    """The probabilities and performances themselves are chosen (Chen et al. 2018, section III)."""

    demand: str
    availability_feasibility: Rational
    performance_feasibility: Rational
    min_performance: Rational
    max_performance: Rational
    min_availability: Rational
    max_availability: Rational
    failure_cost: Rational
    required_reliability: Rational
    max_cost: Rational


@dataclass(frozen=True)
class Screening:
    """The cheapest of some given weighted systems that is reliable enough."""

    demand: str
    required: Rational
    designs: tuple[Counts, ...]
