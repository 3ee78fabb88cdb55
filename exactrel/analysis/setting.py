"""One model at one time under one set of options, and the problems that it gives the methods."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any

from exactrel.analysis.laws.moments import model_at, stand_in
from exactrel.analysis.solver import Options
from exactrel.methods.limits import Budget
from exactrel.methods.problem import Group, Memory, Problem
from exactrel.model.component import Component, Fixed
from exactrel.model.design import Undesigned
from exactrel.model.model import Model
from exactrel.model.time import Time
from exactrel.numbers.rational import to_flint
from exactrel.numbers.scalar import Scalar

Rows = list[tuple[Scalar, ...]]
"""For each component, the probability of each state."""


class Setting(Memory):
    def __init__(
        self, model: Model, options: Options, time: Time | None = None, budget: Budget | None = None
    ) -> None:
        self.original = model
        self.model = model if time is None else model_at(model, time)
        self.options = options
        self.time = time
        self.budget = budget or Budget(options.limits, options.workers)

    def has(self, *laws: type) -> bool:
        return any(issubclass(each, laws) for each in self._kinds_of_law)

    @cached_property
    def _kinds_of_law(self) -> set[type]:
        return {type(each.law) for each in self.model.components}

    def rows(self, by_law: Mapping[Any, tuple[Scalar, ...]]) -> Rows:
        return rows_of(self.model.components, by_law)

    def structure(self, from_state: int = 0) -> Problem:
        """The problem itself if it is rational, else one in which the same states can occur."""
        components = self.model.components
        return self.problem(
            None,
            from_state,
            lambda: self.rows(
                {each.law: stand_in(each) for each in components if not isinstance(each.law, Fixed)}
            ),
        )

    def problem(self, key: Hashable, from_state: int, rows: Callable[[], Rows]) -> Problem:
        """Kept under the key, so that questions share their work."""
        return self.remember((key, from_state), lambda: self.fresh_problem(from_state, rows()))

    def fresh_problem(self, from_state: int, rows: Rows) -> Problem:
        if isinstance(self.model.system, Undesigned):
            self.model.system.refuse()
        pairs = zip(self.model.components, rows, strict=True)
        groups = tuple(Group(each.count, each.outputs(from_state), row) for each, row in pairs)
        return Problem(self.model.system, groups, self.budget)


def rows_of(components: Sequence[Component], by_law: Mapping[Any, tuple[Scalar, ...]]) -> Rows:
    """`by_law` has a row for every law that is not fixed."""
    return [
        tuple(map(to_flint, law.probabilities)) if isinstance(law, Fixed) else by_law[law]
        for law in (each.law for each in components)
    ]
