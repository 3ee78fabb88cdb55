"""One model under one set of options: supplies the distributions, and turns answers into values."""

from dataclasses import dataclass, replace

from exactrel.analysis.measures import Measure
from exactrel.analysis.solver import Options, solve
from exactrel.methods.limits import Budget
from exactrel.methods.problem import Group, Problem
from exactrel.model.component import Performance
from exactrel.model.model import Model
from exactrel.model.weighted import Weighted
from exactrel.numbers.rational import from_flint, to_flint
from exactrel.numbers.value import Value


@dataclass(frozen=True)
class Measured:
    value: Value
    method: str
    checked_by: tuple[str, ...] = ()
    limit: str | None = None
    """The limit that was reached, if the value is only bounds for that reason."""


class Study:
    def __init__(self, model: Model, options: Options) -> None:
        self.model = model
        self.options = options
        self.budget = Budget(options.limits)
        self._problems: dict[int, Problem] = {}

    def of(self, model: Model) -> "Study":
        """A study of a related model, within the same limits."""
        study = Study(model, self.options)
        study.budget = self.budget
        return study

    def structure(self, from_state: int = 0) -> Problem:
        """The problem for questions in which the probabilities play no part."""
        return self.problem(from_state)

    def problem(self, from_state: int = 0) -> Problem:
        if from_state not in self._problems:
            groups = tuple(
                Group(
                    each.count,
                    each.outputs(from_state),
                    tuple(map(to_flint, each.law.probabilities)),  # type: ignore[union-attr]
                )
                for each in self.model.components
            )
            self._problems[from_state] = Problem(self.model.system, groups, self.budget)
        return self._problems[from_state]

    def measure(self, measure: Measure, from_state: int = 0) -> Measured:
        solution = measure.of(self.problem(from_state), self.options)
        lower = from_flint(solution.answer)
        upper = lower if solution.upper is None else from_flint(solution.upper)
        value = Value(lower, upper, sharp=lower == upper)
        return Measured(value, solution.method, solution.checked_by, solution.limit)

    def performances(self, from_state: int = 0) -> list[Performance]:
        """The performances that have a probability above 0, in rising order."""
        distribution = solve(self.problem(from_state), None, self.options).answer
        return sorted(performance for performance, p in distribution.items() if p != 0)


def component_alone(model: Model, index: int) -> Model:
    """One copy of a component as a system of its own, with the same weighted-sum conversion."""
    system = model.system if isinstance(model.system, Weighted) else Weighted()
    component = replace(model.components[index], count=1)
    return replace(model, components=(component,), system=system, claims=())
