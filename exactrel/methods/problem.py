"""What a method is given: a structure, and a distribution for every component."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from math import prod
from operator import mul
from typing import TypeVar

from flint import fmpq

from exactrel.elements.performance import Outputs, Performance
from exactrel.limits import Budget
from exactrel.memory import Memory
from exactrel.numbers.scalar import Scalar, is_rational, over_one_denominator
from exactrel.numbers.sizes import capped_product
from exactrel.structures.structure import Structure

_Kind = TypeVar("_Kind", bound=Structure)

Masses = dict[Performance, Scalar]

MAX_FRACTION_DIGITS = 1_000_000


@dataclass(frozen=True, eq=False)
class Variable:
    """Independent copies of one component. Its probabilities sum to 1."""

    count: int
    outputs: tuple[Performance, ...]
    probabilities: tuple[Scalar, ...]

    def times(self, count: int) -> "Variable":
        """Another number of copies, which shares the work on the weights."""
        variable = Variable(count, self.outputs, self.probabilities)
        vars(variable)["_scaled"] = self._scaled
        return variable

    @cached_property
    def _scaled(self) -> tuple[tuple[Scalar, ...], int]:
        return over_one_denominator(self.probabilities)

    @property
    def weights(self) -> tuple[Scalar, ...]:
        """The probabilities times `total`: integers wherever the probabilities are rational."""
        return self._scaled[0]

    @property
    def total(self) -> int:
        return self._scaled[1]


@dataclass(frozen=True, eq=False)
class Problem(Memory):
    structure: Structure
    variables: tuple[Variable, ...]
    budget: Budget = field(default_factory=Budget)
    shapes: Memory = field(default_factory=Memory)
    """Shared with other problems, so that what does not depend on probabilities is built once."""

    def structure_of(self, kind: type[_Kind]) -> _Kind:
        """For a method that takes only that kind."""
        if not isinstance(self.structure, kind):
            raise TypeError(f"a method for {kind.__name__} was given {self.structure.kind}")
        return self.structure

    @cached_property
    def rows(self) -> tuple[tuple[int, Outputs], ...]:
        return tuple((variable.count, variable.outputs) for variable in self.variables)

    @cached_property
    def shape(self) -> Memory:
        """Of all problems whose variables have these counts and outputs."""
        return self.shapes.remember(self.rows, Memory)

    @cached_property
    def size(self) -> int:
        return sum(variable.count for variable in self.variables)

    @cached_property
    def copies(self) -> list[Variable]:
        """The variable at each place of a state vector."""
        return [variable for variable in self.variables for _ in range(variable.count)]

    @cached_property
    def is_rational(self) -> bool:
        return all(is_rational(p) for variable in self.variables for p in variable.probabilities)

    @cached_property
    def total(self) -> int:
        """The denominator of a sum of products of one weight from each copy."""
        return prod(variable.total**variable.count for variable in self.variables)

    @cached_property
    def running_totals(self) -> list[int]:
        """`total` for the first 0, 1, 2, ... copies."""
        self.budget.check(len(self.copies) * self.bits // 16)
        return list(accumulate((copy.total for copy in self.copies), mul, initial=1))

    @cached_property
    def bits(self) -> int:
        """About how long `total` is, without computing it."""
        return sum(variable.count * variable.total.bit_length() for variable in self.variables)

    @property
    def is_too_long(self) -> bool:
        return self.bits * 3 // 10 > MAX_FRACTION_DIGITS

    @cached_property
    def operation_cost(self) -> int:
        """Microseconds for one step of a recursion, which grow with the numbers."""
        return 1 + self.bits // 4000

    @cached_property
    def state_vectors(self) -> int:
        return capped_product(
            len(variable.outputs) ** min(variable.count, 100) for variable in self.variables
        )

    @cached_property
    def is_plainly_monotone(self) -> bool:
        """Whether the form alone shows that a better state never lowers a performance."""
        rows = [variable.outputs for variable in self.variables]
        return self.structure.is_monotone and self.structure.merits_rise(rows)

    @property
    def dimensions(self) -> int:
        """How many performances the system has."""
        return len(self.structure.performance_names(("",) * len(self.variables[0].outputs[0])))

    @cached_property
    def _step(self) -> Fraction | None:
        return self.structure.resolution([variable.outputs for variable in self.variables])

    @property
    def has_tails(self) -> bool:
        """Whether every demand is a sum of terms P(performance >= level)."""
        return self.dimensions == 1 and self._step is not None

    @property
    def resolution(self) -> Fraction:
        """A step of which every value of the performance is a multiple, where it has tails."""
        return self._step or Fraction(1)

    @cached_property
    def distinct_positions(self) -> list[int]:
        """One copy stands for all where the structure treats them alike."""
        if not self.structure.treats_copies_alike:
            return list(range(self.size))
        return list(accumulate((each.count for each in self.variables[:-1]), initial=0))

    def given(self, position: int) -> Iterator["Problem"]:
        """The problem with that position certain to be in each state in turn."""
        starts = list(accumulate((each.count for each in self.variables), initial=0))
        index = bisect_right(starts, position) - 1
        variable, before = self.variables[index], position - starts[index]
        size, after = len(variable.outputs), variable.count - before - 1
        runs = [[each.count] for each in self.variables]
        runs[index] = [count for count in (before, 1, after) if count]
        structure = self.structure.in_runs(runs) if variable.count > 1 else self.structure
        for state in range(size):
            certain = Variable(
                1, variable.outputs, tuple(fmpq(int(s == state)) for s in range(size))
            )
            parts = variable.times(before), certain, variable.times(after)
            own = (each for each in parts if each.count)
            variables = (*self.variables[:index], *own, *self.variables[index + 1 :])
            yield Problem(structure, variables, self.budget, self.shapes)
