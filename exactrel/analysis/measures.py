"""The numbers that can be asked of a system's performance."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from math import prod

from exactrel.analysis.solver import Options, Solution, solve
from exactrel.methods.problem import Distribution, Problem
from exactrel.model.component import Performance
from exactrel.model.demand import Requirement
from exactrel.numbers.rational import Rational, to_flint
from exactrel.numbers.scalar import Scalar


class Measure(ABC):
    @abstractmethod
    def of(self, problem: Problem, options: Options) -> Solution: ...


@dataclass(frozen=True)
class Reliability(Measure):
    requirement: Requirement

    def of(self, problem: Problem, options: Options) -> Solution:
        return solve(problem, self.requirement, options)


@dataclass(frozen=True)
class StateProbability(Measure):
    """The probability of one state vector."""

    states: tuple[int, ...]

    def of(self, problem: Problem, options: Options) -> Solution:
        copies = zip(problem.copies, self.states, strict=True)
        return Solution(prod(copy.probabilities[state] for copy, state in copies), "definition")


@dataclass(frozen=True)
class StatesProbability(Measure):
    """The probability that one copy of a component is in any of these states."""

    component: int
    states: range

    def of(self, problem: Problem, options: Options) -> Solution:
        row = problem.groups[self.component].probabilities
        return Solution(sum(row[self.states.start : self.states.stop]), "definition")


class OfDistribution(Measure):
    @abstractmethod
    def summarise(self, distribution: Distribution) -> Scalar: ...

    def of(self, problem: Problem, options: Options) -> Solution:
        solution = solve(problem, None, options)
        return replace(solution, answer=self.summarise(solution.answer))


@dataclass(frozen=True)
class Expectation(OfDistribution):
    """The mean of a function of the performance."""

    function: Callable[[Performance], Rational]

    def summarise(self, distribution: Distribution) -> Scalar:
        return sum(p * to_flint(self.function(value)) for value, p in distribution.items())


@dataclass(frozen=True)
class Mass(OfDistribution):
    """The probability of one performance."""

    performance: Performance

    def summarise(self, distribution: Distribution) -> Scalar:
        return distribution.get(self.performance, 0)


@dataclass(frozen=True)
class Variance(OfDistribution):
    axis: int

    def summarise(self, distribution: Distribution) -> Scalar:
        first = mean(self.axis).summarise(distribution)
        second = Expectation(lambda value: value[self.axis] ** 2).summarise(distribution)
        return second - first * first


def mean(axis: int) -> Expectation:
    return Expectation(lambda performance: performance[axis])


def unsupplied(requirement: Requirement, axis: int) -> Expectation:
    """The mean of max(demand - performance, 0)."""
    return Expectation(lambda performance: requirement.shortfall(performance, axis))
