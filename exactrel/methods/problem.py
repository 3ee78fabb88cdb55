"""What a method is given: a structure, and a distribution for every component."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise
from math import prod
from operator import mul
from typing import Any, TypeVar

from exactrel.methods.limits import Budget
from exactrel.model.component import Performance
from exactrel.model.demand import reaches
from exactrel.model.system import System
from exactrel.model.weighted import Weighted
from exactrel.numbers.rational import common_denominator
from exactrel.numbers.scalar import Scalar, is_rational, over_one_denominator

_Result = TypeVar("_Result")

Distribution = dict[Performance, Scalar]

ENORMOUS = 10**30
MAX_FRACTION_DIGITS = 1_000_000


@dataclass(frozen=True, eq=False)
class Group:
    """Independent copies of one component. Its probabilities sum to 1."""

    count: int
    outputs: tuple[Performance, ...]
    probabilities: tuple[Scalar, ...]

    def times(self, count: int) -> "Group":
        """Another number of copies, which shares the work on the weights."""
        group = Group(count, self.outputs, self.probabilities)
        vars(group)["_scaled"] = self._scaled
        return group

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


class Memory:
    @cached_property
    def _memory(self) -> dict[Hashable, Any]:
        return {}

    def remember(self, key: Hashable, compute: Callable[[], _Result]) -> _Result:
        """Share work between the questions that are asked of one thing."""
        if key not in self._memory:
            self._memory[key] = compute()
        remembered: _Result = self._memory[key]
        return remembered


@dataclass(frozen=True, eq=False)
class Problem(Memory):
    system: System
    groups: tuple[Group, ...]
    budget: Budget = field(default_factory=Budget)

    @cached_property
    def copies(self) -> list[Group]:
        """The group at each place of a state vector."""
        return [group for group in self.groups for _ in range(group.count)]

    @cached_property
    def is_rational(self) -> bool:
        return all(is_rational(p) for group in self.groups for p in group.probabilities)

    @cached_property
    def total(self) -> int:
        """The denominator of a sum of products of one weight from each copy."""
        return prod(group.total**group.count for group in self.groups)

    @cached_property
    def running_totals(self) -> list[int]:
        """`total` for the first 0, 1, 2, ... copies."""
        self.budget.check(len(self.copies) * self.bits // 16)
        return list(accumulate((copy.total for copy in self.copies), mul, initial=1))

    @cached_property
    def bits(self) -> int:
        """About how long `total` is, without computing it."""
        return sum(group.count * group.total.bit_length() for group in self.groups)

    @property
    def is_too_long(self) -> bool:
        return self.bits * 3 // 10 > MAX_FRACTION_DIGITS

    @cached_property
    def operation_cost(self) -> int:
        """Microseconds for one step of a recursion, which grow with the numbers."""
        return 1 + self.bits // 4000

    @cached_property
    def state_vectors(self) -> int:
        return capped_product(len(group.outputs) ** min(group.count, 100) for group in self.groups)

    @cached_property
    def is_plainly_monotone(self) -> bool:
        """Whether the form alone shows that a better state never lowers a performance."""
        system = self.system
        if system.top_state is not None:
            return system.is_monotone
        rows = [group.outputs for group in self.groups]
        if isinstance(system, Weighted):
            rows = [tuple(map(system.contribution, row)) for row in rows]
        return all(reaches(better, worse) for row in rows for worse, better in pairwise(row))

    @property
    def dimensions(self) -> int:
        """How many performances the system has."""
        return len(self.system.performance_names(("",) * len(self.groups[0].outputs[0])))

    @cached_property
    def resolution(self) -> Fraction:
        """A step of which every value of the system's performance is a multiple."""
        if self.system.top_state is not None:
            return Fraction(1)
        outputs = (output for group in self.groups for output in group.outputs)
        if isinstance(self.system, Weighted):
            outputs = (self.system.contribution(output) for output in outputs)
        return Fraction(1, common_denominator(amount for output in outputs for amount in output))


def capped_product(factors: Iterable[int]) -> int:
    """A product of sizes, which stops growing once it is beyond any computer."""
    size = 1
    for factor in factors:
        size = min(size * factor, ENORMOUS)
    return size
