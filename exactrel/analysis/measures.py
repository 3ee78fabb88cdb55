"""The numbers that can be asked of a system's performance."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from math import prod
from typing import ClassVar

from flint import acb

from exactrel.analysis.solver import Options, Solution, solve
from exactrel.elements.demand import Band, Requirement, Utility
from exactrel.elements.performance import Performance
from exactrel.elements.time import Period
from exactrel.methods.problem import Masses, Problem
from exactrel.numbers.rational import Rational, to_flint
from exactrel.numbers.scalar import Scalar


class Measure(ABC):
    is_probability: ClassVar[bool] = False
    """If so, whether it is 0 or 1 depends only on which states can occur."""
    is_linear: ClassVar[bool] = False
    """Whether it is the mean of a function of the performance."""

    @abstractmethod
    def of(self, problem: Problem, options: Options) -> Solution: ...

    def trend(self, dimensions: int) -> tuple[int, ...] | None:
        """For each performance, 1 if more never lowers the measure, -1 if it never raises it, and
        0 if it makes no difference. None if that is not known."""
        return None

    def under_intervals(self) -> "Measure":
        return self

    @property
    def is_irrational(self) -> bool:
        """Whether it brings irrational numbers of its own."""
        return False

    def inside(self, piece: Period, time: acb, analytic: bool) -> "Measure":
        """As the integrand of an average, at a complex time."""
        return self


@dataclass(frozen=True)
class Reliability(Measure):
    is_probability = is_linear = True
    requirement: Requirement

    def trend(self, dimensions: int) -> tuple[int, ...] | None:
        band = self.requirement
        if not isinstance(band, Band):
            return (1,) * dimensions
        bounds = zip(band.at_least, band.at_most, band.below, strict=True)
        sides = [
            (least is not None, (most, below) != (None, None)) for least, most, below in bounds
        ]
        return None if (True, True) in sides else tuple(up - down for up, down in sides)

    def of(self, problem: Problem, options: Options) -> Solution:
        return solve(problem, self.requirement, options)


@dataclass(frozen=True)
class StateProbability(Measure):
    """The probability of one state vector."""

    is_probability = True
    states: tuple[int, ...]

    def of(self, problem: Problem, options: Options) -> Solution:
        copies = zip(problem.copies, self.states, strict=True)
        return Solution(prod(copy.probabilities[state] for copy, state in copies), "definition")


@dataclass(frozen=True)
class StatesProbability(Measure):
    """The probability that one copy of a component is in any of these states."""

    is_probability = True
    component: int
    states: range

    def of(self, problem: Problem, options: Options) -> Solution:
        row = problem.variables[self.component].probabilities
        return Solution(sum(row[self.states.start : self.states.stop]), "definition")


class OfDistribution(Measure):
    @abstractmethod
    def summarise(self, distribution: Masses) -> Scalar: ...

    def of(self, problem: Problem, options: Options) -> Solution:
        solution = solve(problem, None, options)
        return replace(solution, answer=self.summarise(solution.answer))


@dataclass(frozen=True)
class Expectation(OfDistribution):
    """The mean of a function of the performance."""

    is_linear = True
    function: Callable[[Performance], Rational]
    direction: int | None = None
    """1 if the function never falls as a performance rises, -1 if it never rises."""

    def trend(self, dimensions: int) -> tuple[int, ...] | None:
        return None if self.direction is None else (self.direction,) * dimensions

    def summarise(self, distribution: Masses) -> Scalar:
        return sum(p * to_flint(self.function(value)) for value, p in distribution.items())


@dataclass(frozen=True)
class Mass(OfDistribution):
    """The probability of one performance."""

    is_probability = True
    performance: Performance

    def under_intervals(self) -> Measure:
        return Reliability(
            Band(self.performance, self.performance, (None,) * len(self.performance))
        )

    def summarise(self, distribution: Masses) -> Scalar:
        return distribution.get(self.performance, 0)


@dataclass(frozen=True)
class Variance(OfDistribution):
    axis: int

    def summarise(self, distribution: Masses) -> Scalar:
        first = mean(self.axis).summarise(distribution)
        second = Expectation(lambda value: value[self.axis] ** 2).summarise(distribution)
        return second - first * first


def mean(axis: int) -> Expectation:
    return Expectation(lambda performance: performance[axis], 1)


def unsupplied(requirement: Requirement, axis: int) -> Expectation:
    """The mean of max(demand - performance, 0)."""
    return Expectation(lambda performance: requirement.shortfall(performance, axis), -1)


def utility(worth: Utility) -> Expectation:
    is_rising = all(low <= high for low, high in pairwise((0, *worth.values)))
    return Expectation(worth.of, 1 if is_rising else None)
