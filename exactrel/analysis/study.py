"""Turns a measure into a value, by whatever the components' laws call for."""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from exactrel.analysis.laws.enclosures import enclosed
from exactrel.analysis.laws.intervals import extremes
from exactrel.analysis.laws.moments import change_times, needs_time
from exactrel.analysis.laws.rounding import rounded
from exactrel.analysis.laws.symbols import symbolic_rows
from exactrel.analysis.measures import Measure, Measured, Reliability, measured_from
from exactrel.analysis.setting import Setting
from exactrel.analysis.solver import solve
from exactrel.errors import InputError
from exactrel.model.component import Chain, Intervals, Lifetime, Performance, Symbolic
from exactrel.model.model import Model
from exactrel.model.time import Period
from exactrel.model.weighted import Weighted
from exactrel.numbers.results import affine, plus
from exactrel.numbers.value import Value, exactly


class Study(Setting):
    def of(self, model: Model) -> "Study":
        """A study of a related model, at the same time and within the same limits."""
        return Study(model, self.options, self.time, self.budget)

    def measure(self, measure: Measure, from_state: int = 0) -> Measured:
        self.require_time()
        if len(self._pieces()) > 1:
            raise InputError(
                "only the reliability can be averaged over a period with changes in it"
            )
        measured = self._measure(measure, from_state)
        if isinstance(measured.value, Value) and self.options.digits:
            return replace(measured, value=replace(measured.value, digits=self.options.digits))
        return measured

    def reliability(self, demand: str) -> Measured:
        """Over a period, the average of its pieces between changes."""
        chosen, pieces = self.model.demands[demand], self._pieces()
        if len(pieces) < 2:
            return self.measure(Reliability(chosen.requirement), chosen.from_state)
        parts = [
            Study(self.original, self.options, p, self.budget).reliability(demand) for p in pieces
        ]
        length, total = pieces[-1].end - pieces[0].start, exactly(0)
        for piece, part in zip(pieces, parts, strict=True):
            total = plus(affine(part.value, Fraction(piece.end - piece.start, length)), total)
        limit = next((part.limit for part in parts if part.limit), None)
        return Measured(total, parts[0].method, limit=limit)

    def performances(self, from_state: int = 0) -> list[Performance]:
        """The performances that can have a probability above 0, in rising order."""
        self.require_time()
        self.require_one_structure()
        distribution = solve(self.structure(from_state), None, self.options).answer
        return sorted(performance for performance, p in distribution.items() if p != 0)

    def require_time(self) -> None:
        if self.time is None and self.remember(needs_time, lambda: needs_time(self.model)):
            raise InputError(
                "the model changes with time, so say when: a time, steady, or a period such as "
                "0..2 (--time, or 'time' in a claim)"
            )

    @property
    def has_changes(self) -> bool:
        return bool(change_times(self.model)) or len(self._pieces()) > 1

    def require_one_structure(self) -> None:
        if self.has_changes:
            raise InputError("this needs thresholds and demands that do not change, or one time")

    def _pieces(self) -> list[Period]:
        if not isinstance(self.time, Period):
            return []
        start, end = self.time
        inside = [time for time in change_times(self.original) if start < time < end]
        return [Period(*ends) for ends in pairwise([start, *inside, end])]

    def _measure(self, measure: Measure, from_state: int) -> Measured:
        if self.has(Symbolic):
            problem = self.problem(
                Symbolic, from_state, lambda: symbolic_rows(self.model.components)
            )
            return measured_from(measure.of(problem, self.options))
        if self.has(Intervals):
            measure = measure.under_intervals()
            return extremes(
                self, measure, from_state, lambda m: self.of(m).measure(measure, from_state)
            )
        if self.has(Chain, Lifetime):
            return enclosed(self, measure, from_state)
        if self.options.digits:
            return rounded(self, measure, from_state)
        return measured_from(measure.of(self.structure(from_state), self.options))


def component_alone(model: Model, index: int) -> Model:
    """One copy of a component as a system of its own, with the same weighted-sum conversion."""
    system = model.system if isinstance(model.system, Weighted) else Weighted()
    component = replace(model.components[index], count=1)
    return replace(model, components=(component,), system=system, claims=())
