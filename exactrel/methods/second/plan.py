"""What every second method says and does."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import lcm
from typing import ClassVar

from exactrel.elements.demand import Band, Requirement
from exactrel.elements.performance import Performance
from exactrel.methods.allowance import Allowance
from exactrel.methods.problem import Problem
from exactrel.methods.second.arithmetic import Arithmetic, Number, Rows
from exactrel.numbers.rational import Rational

_MICROSECONDS_A_CALL = 2


@dataclass(frozen=True)
class Plan:
    """Sums and products that are worked out once, and run on any probabilities."""

    performances: Sequence[Performance]
    """Each stands for all those that the question does not tell from it."""
    run: Callable[[Arithmetic, Rows], Sequence[Number]]
    """The probability of each of `performances`."""
    products: int
    calls: int
    """To NumPy, in one run."""
    cells: int
    """The most numbers that a run holds at once."""
    lost_digits: int = 0
    """The terms of a result, without their signs, sum to less than 10 to this power."""
    roundings: int | None = None
    """If it never subtracts: the most that a term passes through, with its inputs' own."""
    takes_weights: bool = False
    """Whether a multiple of a row gives that multiple of the results, and small rows pay."""

    def cost(self, arithmetic: Arithmetic) -> int:
        """Of one run, in microseconds."""
        calls = self.calls + len(self.performances) // 8
        return self.products * arithmetic.nanoseconds // 1000 + calls * _MICROSECONDS_A_CALL


@dataclass(frozen=True)
class Marks:
    """The amounts of one performance at which the answer to a question can change."""

    to_reach: frozenset[Rational]
    to_exceed: frozenset[Rational]

    def levels(self, scale: int = 1) -> list[int]:
        """The same as rising levels to reach, for the performance times `scale`, a whole number."""
        reached = {-(-each.numerator * scale // each.denominator) for each in self.to_reach}
        exceeded = {each.numerator * scale // each.denominator + 1 for each in self.to_exceed}
        return sorted(reached | exceeded)


def marks_of_requirement(requirement: Requirement) -> tuple[Marks, ...]:
    """One for each performance name."""
    if not isinstance(requirement, Band):
        columns = zip(*requirement.levels, strict=True)
        return tuple(Marks(frozenset(column), frozenset()) for column in columns)
    bounds = zip(requirement.at_least, requirement.below, requirement.at_most, strict=True)
    return tuple(Marks(_given(least, below), _given(most)) for least, below, most in bounds)


def marks_of_values(performances: Iterable[Performance]) -> tuple[Marks, ...]:
    """Marks that tell each of these performances from every other, listed or not."""
    columns = map(frozenset, zip(*performances, strict=True))
    return tuple(Marks(column, column) for column in columns)


def _given(*bounds: Rational | None) -> frozenset[Rational]:
    return frozenset(bound for bound in bounds if bound is not None)


class SecondMethod(ABC):
    name: ClassVar[str]
    systems: ClassVar[tuple[str, ...]]
    source: ClassVar[str]
    growth: ClassVar[str]
    resembles: ClassVar[tuple[str, ...]] = ()
    """The first methods that are too like it for it to count as their second opinion."""

    def takes(self, problem: Problem) -> bool:
        return problem.structure.kind in self.systems

    @abstractmethod
    def plan(self, problem: Problem, marks: Sequence[Marks], allowance: Allowance) -> Plan:
        """Reads the structure and the components' outputs, but no probability."""


def whole_amounts(rows: Iterable[Sequence[Rational]]) -> tuple[list[list[int]], int]:
    """The amounts times the least scale that makes all of them whole, and that scale."""
    given = list(rows)
    scale = lcm(*{amount.denominator for row in given for amount in row})
    return [[int(amount * scale) for amount in row] for row in given], scale


def unscaled(amount: int, scale: int) -> Rational:
    return amount if scale == 1 else Fraction(amount, scale)


def from_tails(levels: Sequence[int], scale: int, reaching: Callable[[int], Plan]) -> Plan:
    """`reaching` plans one number: the probability that the performance reaches a level."""
    plans = [reaching(level) for level in levels]

    def run(arithmetic: Arithmetic, rows: Rows) -> list[Number]:
        tails = [1, *(plan.run(arithmetic, rows)[0] for plan in plans), 0]
        return [arithmetic.reduced(wider - narrower) for wider, narrower in pairwise(tails)]

    lowest = levels[0] - 1 if levels else 0
    return Plan(
        [(unscaled(level, scale),) for level in (lowest, *levels)],
        run,
        products=sum(plan.products for plan in plans),
        calls=sum(plan.calls for plan in plans),
        cells=max((plan.cells for plan in plans), default=0),
        lost_digits=max((plan.lost_digits for plan in plans), default=0) + 1,
    )


def certain(holds: bool) -> Plan:
    """The plan for a tail that is 0 or 1 whatever the states."""
    return Plan([], lambda arithmetic, rows: [int(holds)], products=0, calls=0, cells=0)
