"""What every method says and does."""

from abc import abstractmethod
from collections.abc import Mapping
from typing import Any

from flint import fmpq

from exactrel.elements.demand import Band, RandomDemand, Requirement
from exactrel.methods.algorithm import Algorithm
from exactrel.methods.problem import Masses, Problem
from exactrel.numbers.rational import Rational, to_flint
from exactrel.numbers.scalar import Scalar

Sought = Requirement | None
"""A requirement, to ask for its reliability; or None, to ask for the whole distribution."""


class Method(Algorithm[Sought]):
    """An algorithm for probabilities."""

    def answer(self, problem: Problem, question: Sought) -> Any:
        if question is None:
            return self.remembered_distribution(problem)
        return self.reliability(problem, question)

    @abstractmethod
    def distribution(self, problem: Problem) -> Masses:
        """The probability of each performance. Some may be 0."""

    def reliability(self, problem: Problem, requirement: Requirement) -> Scalar:
        return sum(
            probability * to_flint(chance)
            for performance, probability in self.remembered_distribution(problem).items()
            if (chance := requirement.chance(performance))
        )

    def remembered_distribution(self, problem: Problem) -> Masses:
        return problem.remember(self.name, lambda: self.distribution(problem))


class BandMethod(Method):
    """A method that finds the probability of a band. A random demand is a sum of those."""

    @abstractmethod
    def band(self, problem: Problem, band: Band) -> Scalar: ...

    @abstractmethod
    def band_cost(self, problem: Problem, band: Band) -> int: ...

    def declines(self, problem: Problem, question: Sought) -> str | None:
        if reason := super().declines(problem, question):
            return reason
        return "it does not give a whole distribution" if question is None else None

    def cost(self, problem: Problem, question: Sought) -> int:
        bands = [] if question is None else question.bands
        return len(bands) and len(bands) * self.band_cost(problem, bands[len(bands) // 2][0])

    def reliability(self, problem: Problem, requirement: Requirement) -> Scalar:
        return sum(self.band(problem, band) * to_flint(q) for band, q in requirement.bands)

    def distribution(self, problem: Problem) -> Masses:
        raise TypeError("the method declines this question")


class TailMethod(Method):
    """A method that finds P(performance >= level). Every other question is a sum of those."""

    @abstractmethod
    def tail(self, problem: Problem, level: Rational) -> Scalar: ...

    @abstractmethod
    def tail_cost(self, problem: Problem, level: Rational) -> int: ...

    def declines(self, problem: Problem, question: Sought) -> str | None:
        if reason := super().declines(problem, question):
            return reason
        if not problem.has_tails:
            return "it takes only one performance, with a known step"
        if question is None and not _values(problem):
            return "it does not give a whole distribution"
        return None

    def cost(self, problem: Problem, question: Sought) -> int:
        levels = _values(problem)[1:] if question is None else list(as_tails(problem, question)[1])
        sample = levels[:: 1 + len(levels) // 8]
        costs = [self.tail_cost(problem, level) for level in sample]
        return sum(costs) * len(levels) // max(len(sample), 1)

    def reliability(self, problem: Problem, requirement: Requirement) -> Scalar:
        constant, factors = as_tails(problem, requirement)
        return constant + sum(
            self._tail(problem, level) * to_flint(factor) for level, factor in factors.items()
        )

    def distribution(self, problem: Problem) -> Masses:
        values = _values(problem)
        tails = [1, *(self._tail(problem, value) for value in values[1:]), 0]
        return {(value,): tails[at] - tails[at + 1] for at, value in enumerate(values)}

    def _tail(self, problem: Problem, level: Rational) -> Scalar:
        problem.budget.check()
        return problem.remember((self.name, level), lambda: self.tail(problem, level))


def _values(problem: Problem) -> list[Rational]:
    """All that the performance can be, and perhaps more. Empty if they are not known."""
    return problem.remember(
        _values, lambda: list(problem.structure.values([it.outputs for it in problem.copies]) or ())
    )


def as_tails(
    problem: Problem, requirement: Requirement
) -> tuple[fmpq, Mapping[Rational, Rational]]:
    """The reliability as a constant plus, for each level, a factor x P(performance >= level).

    Levels are multiples of the problem's resolution. A system state has only levels 1 to M.
    """
    return problem.remember((as_tails, requirement), lambda: _tails_of(problem, requirement))


def _tails_of(problem: Problem, requirement: Requirement) -> tuple[fmpq, dict[Rational, Rational]]:
    step = problem.resolution
    terms: list[tuple[int | None, Rational]]
    if isinstance(requirement, RandomDemand):
        terms = [(-(-level[0] // step), chance) for level, chance in requirement.draws]
    else:
        least, most, below = requirement.at_least[0], requirement.at_most[0], requirement.below[0]
        start = None if least is None else -(-least // step)
        ends = [] if most is None else [most // step + 1]
        ends += [] if below is None else [-(-below // step)]
        terms = [(start, 1), (min(ends), -1)] if ends else [(start, 1)]
        if ends and start is not None and start >= min(ends):
            terms = []
    top = problem.structure.top_state
    constant: Rational = 0
    factors: dict[Rational, Rational] = {}
    for steps, factor in terms:
        if steps is None or (top is not None and steps <= 0):
            constant += factor
        elif top is None or steps <= top:
            level = steps * step if top is None else steps
            factors[level] = factors.get(level, 0) + factor
    return to_flint(constant), factors
