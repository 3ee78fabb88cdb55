"""One model at one time under one set of options, and the problems that it gives the methods."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm
from typing import Any

from flint import fmpq

from exactrel.analysis.moments import in_force_at, with_laws_at
from exactrel.analysis.solver import Options
from exactrel.components.component import Component
from exactrel.elements.demand import WHOLE, View
from exactrel.elements.performance import Outputs
from exactrel.elements.time import Period, Time
from exactrel.laws.fixed import rational_row
from exactrel.laws.law import Law, Numbers, RealLaw
from exactrel.limits import Budget
from exactrel.memory import Memory
from exactrel.methods.problem import Problem, Variable
from exactrel.model.model import Model
from exactrel.numbers.rational import simplest, to_flint
from exactrel.numbers.scalar import Scalar
from exactrel.structures.structure import Structure

Rows = list[tuple[Scalar, ...]]
"""For each component, the probability of each state."""


class Setting(Memory):
    def __init__(
        self,
        model: Model,
        options: Options,
        time: Time | None = None,
        budget: Budget | None = None,
        shapes: Memory | None = None,
    ) -> None:
        self.original = model
        self.declared = model if time is None else in_force_at(model, time)
        """With the thresholds and demands of that time, and its groups as they were."""
        self.options = options
        self.time = time
        self.budget = budget or Budget(options.limits, options.workers)
        self.shapes = shapes or Memory()

    @cached_property
    def model(self) -> Model:
        """Of independent variables, each with the simplest law that holds at the time."""
        for group in self.declared.groups:
            group.prepare(self.budget)
        independent = self.declared.independent
        return independent if self.time is None else with_laws_at(independent, self.time)

    @cached_property
    def numbers(self) -> set[Numbers]:
        """The kinds of number among the probabilities."""
        return {each.law.numbers for each in self.model.components}

    @cached_property
    def real_laws(self) -> list[RealLaw]:
        laws = (each.law for each in self.model.components)
        return list(dict.fromkeys(law for law in laws if isinstance(law, RealLaw)))

    @cached_property
    def period(self) -> Period | None:
        """That over which laws are averaged. Where they repeat themselves, the long run is the
        average over their common cycle."""
        if not any(law.varies for law in self.real_laws):
            return None
        if isinstance(self.time, Period):
            return self.time
        cycles = [Fraction(law.cycle) for law in self.real_laws if law.cycle]
        if self.time != "steady" or not cycles:
            return None
        above, below = (lcm(*(c.numerator for c in cycles)), gcd(*(c.denominator for c in cycles)))
        return Period(0, simplest(Fraction(above, below)))

    def rows(self, by_law: Mapping[Any, Sequence[Scalar]]) -> Rows:
        return rows_of(self.model.components, by_law)

    def plain_problem(self, view: View = WHOLE) -> Problem:
        """The problem itself if it is rational, else one in which the same states can occur."""
        laws = (each.law for each in self.model.components if each.law.numbers != "rational")
        return self.problem(None, view, lambda: self.rows({law: stand_in(law) for law in laws}))

    def problem(self, key: Hashable, view: View, rows: Callable[[], Rows]) -> Problem:
        """Kept under the key, so that questions share their work."""
        return self.remember(
            (key, view), lambda: self.fresh_problem(view, self.remember((rows_of, key), rows))
        )

    def fresh_problem(self, view: View, rows: Rows) -> Problem:
        def seen() -> tuple[Structure, list[Outputs]]:
            self.model.structure.require_built()
            outputs = [each.outputs(view.from_state) for each in self.model.components]
            return self.model.structure.seen_by(view), outputs

        structure, outputs = self.remember(view, seen)
        counts = (each.count for each in self.model.components)
        variables = tuple(map(Variable, counts, outputs, rows))
        return Problem(structure, variables, self.budget, self.shapes)


def rows_of(components: Sequence[Component], by_law: Mapping[Any, Sequence[Scalar]]) -> Rows:
    """`by_law` has a row for every law that is not rational."""
    return [
        tuple(map(to_flint, rational_row(law)) if law.numbers == "rational" else by_law[law])
        for law in (each.law for each in components)
    ]


def stand_in(law: Law) -> tuple[fmpq, ...]:
    """A rational distribution in which just the same states can occur."""
    shares = [can * (2 * state + 3) for state, can in enumerate(law.possible())]
    whole = sum(shares)
    return tuple(fmpq(share, whole) for share in shares)
