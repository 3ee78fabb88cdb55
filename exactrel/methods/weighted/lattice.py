"""A weighted system restated in whole numbers that start from 0."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import gcd, prod

from exactrel.elements.demand import Band
from exactrel.elements.performance import Performance
from exactrel.methods.problem import Problem, Variable
from exactrel.numbers.rational import Rational, common_denominator, simplest
from exactrel.numbers.sizes import capped_product, multisets
from exactrel.structures.weighted import Weighted


@dataclass(frozen=True)
class Axis:
    """One performance: its value is origin + step x (the sum of the components' exponents)."""

    origin: Rational
    step: Rational
    exponents: list[tuple[int, ...]]
    """For each variable, one a state; the least is 0."""
    span: int
    """The largest sum."""

    def value(self, exponent: int) -> Rational:
        return simplest(self.origin + self.step * exponent)

    def first_reaching(self, level: Rational) -> int:
        """The least sum whose value is at least `level`, kept within 0 to span + 1."""
        return self._clamped(-((self.origin - level) // self.step))

    def first_above(self, level: Rational) -> int:
        return self._clamped((level - self.origin) // self.step + 1)

    def window(self, band: Band, index: int) -> range:
        """The sums that meet the band on this axis, which is its `index`-th."""
        least, most, below = band.at_least[index], band.at_most[index], band.below[index]
        return range(
            0 if least is None else self.first_reaching(least),
            min(
                self.span + 1 if most is None else self.first_above(most),
                self.span + 1 if below is None else self.first_reaching(below),
            ),
        )

    def _clamped(self, exponent: int) -> int:
        return max(0, min(exponent, self.span + 1))


@dataclass(frozen=True)
class Lattice:
    variables: tuple[Variable, ...]
    axes: list[Axis]

    @cached_property
    def packed(self) -> list[tuple[int, ...]]:
        """For each variable and state, its exponents as the digits of one mixed-radix integer."""
        packed = self.axes[0].exponents
        for axis in self.axes[1:]:
            packed = [
                tuple(high * (axis.span + 1) + low for high, low in zip(*rows, strict=True))
                for rows in zip(packed, axis.exponents, strict=True)
            ]
        return packed

    def unpack(self, packed: int) -> Performance:
        values = []
        for axis in reversed(self.axes):
            packed, exponent = divmod(packed, axis.span + 1)
            values.append(axis.value(exponent))
        return tuple(reversed(values))

    @cached_property
    def distinct_sums(self) -> int:
        """An upper bound on the number of values of the performance."""
        alike: Counter[frozenset[int]] = Counter()
        for variable, exponents in zip(self.variables, self.packed, strict=True):
            alike[frozenset(exponents)] += variable.count
        choices = capped_product(multisets(len(values), count) for values, count in alike.items())
        return min(choices, prod(axis.span + 1 for axis in self.axes))

    @cached_property
    def terms(self) -> int:
        """The number of states of all copies together."""
        return sum(variable.count * len(variable.outputs) for variable in self.variables)

    def per_copy(self, axis: int = 0) -> list[tuple[int, ...]]:
        rows = zip(self.variables, self.axes[axis].exponents, strict=True)
        return [exponents for variable, exponents in rows for _ in range(variable.count)]


def lattice_of(problem: Problem) -> Lattice:
    def build() -> Lattice:
        contribution = problem.structure_of(Weighted).contribution
        rows = [list(map(contribution, variable.outputs)) for variable in problem.variables]
        axes = [
            _axis(problem.variables, [[output[index] for output in row] for row in rows])
            for index in range(problem.dimensions)
        ]
        return Lattice(problem.variables, axes)

    return problem.remember(Lattice, build)


def _axis(variables: tuple[Variable, ...], rows: list[list[Rational]]) -> Axis:
    scale = common_denominator(amount for row in rows for amount in row)
    least = list(map(min, rows))
    gains = [
        [int((amount - low) * scale) for amount in row]
        for row, low in zip(rows, least, strict=True)
    ]
    unit = gcd(*(gain for row in gains for gain in row)) or 1
    exponents = [tuple(gain // unit for gain in row) for row in gains]
    origin = sum(variable.count * low for variable, low in zip(variables, least, strict=True))
    span = sum(
        variable.count * max(row) for variable, row in zip(variables, exponents, strict=True)
    )
    return Axis(origin, simplest(Fraction(unit, scale)), exponents, span)
