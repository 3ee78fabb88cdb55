"""What drives a model's figures: main contributors, and a curve over time.

No verdict rests on these, so one that cannot be had is left out, and the page says why. The
work is counted and not timed, so that a busy machine writes the same page.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from exactrel.analysis.curves import curves, drawn
from exactrel.analysis.cut_sets import Selection, cut_sets_for
from exactrel.analysis.importance import importance_in
from exactrel.analysis.moments import needs_time
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study, time_in
from exactrel.claims.verdicts import Finding
from exactrel.elements.time import Period
from exactrel.errors import InputError, LimitError
from exactrel.laws.tested import Tested
from exactrel.limits import Limits
from exactrel.methods.counted_budget import CountedBudget, GivenUpError
from exactrel.model.claim import SAME
from exactrel.model.model import Model
from exactrel.numbers.rational import Rational, looks_like_number, read_number
from exactrel.numbers.value import INFINITY, Value
from exactrel.output.as_text import demand_heading, short_text
from exactrel.output.report.canvas import Canvas
from exactrel.output.report.notation import in_notation
from exactrel.output.report.plots import plot
from exactrel.quantities.inquiry import Inquiry
from exactrel.quantities.registry import QUANTITIES
from exactrel.structures.safety_function import SafetyFunction, Voted

_ESTIMATED_SECONDS, _RANKED, _POINTS, _MAX_COMPONENTS = 10, 10, 41, 300


class Ranking(NamedTuple):
    caption: str
    heads: tuple[str, str]
    rows: list[tuple[str, str, int]]
    """A name, its value, and the length of its bar in percent."""


class Behaviour:
    def __init__(self, model: Model, findings: Sequence[Finding], limits: Limits) -> None:
        self._model, self._findings = model, findings
        self._limits = limits
        # The first claim says which demand and time matter most to the author.
        named = [it.demand for it in findings if it.demand and it.demand in model.demands]
        if model.documentation.event_trees and not model.claims:
            # Another tool reports every sequence, and by custom the last is the worst.
            named = [it for it in model.demands if it in named and "/" in it][-1:] or named
        self._demand = next(iter(named or model.demands), None)
        moments = (it.time for it in findings if it.demand == self._demand and it.time)
        self._time = next((each for each in moments if ".." not in each), None)
        self.omissions: list[str] = []
        self.rankings: list[Ranking] = []
        self.plots = list[Canvas]()
        if model.structure.is_built and self._demand is not None:
            self._attempt("The main contributors are", self._rank)
            if model.structure.has_top_event and not model.is_dynamic_tree:
                self._attempt("The likeliest cut sets are", self._rank_cut_sets)
            self._attempt("The curve over time is", self._trace)

    def _attempt(self, subject: str, add: Callable[[], None]) -> None:
        try:
            if len(self._model.components) > _MAX_COMPONENTS:
                raise LimitError(f"the model has more than {_MAX_COMPONENTS} components")
            add()
        except (InputError, LimitError, GivenUpError) as error:
            # Which method stopped is of no use to the reader.
            stopped = str(error).rpartition(" stopped: ")[2]
            cause = error.cause if isinstance(error, InputError) else stopped
            self.omissions.append(f"{subject} left out: {cause}.")

    def _budget(self) -> CountedBudget:
        return CountedBudget(_ESTIMATED_SECONDS, self._limits)

    def _study(self, digits: int | None = None) -> Study:
        options = Options(limits=self._limits, digits=digits)
        return Study(self._model, options, time_in(self._model, self._time), self._budget())

    def _about(self) -> str:
        time = self._time
        when = {None: "", "steady": ", in the steady state"}.get(time, f", at time {time}")
        return demand_heading(self._model, self._demand or "") + when

    def _rank(self) -> None:
        model = self._model
        if isinstance(model.structure, SafetyFunction):
            self._rank_subsystems(model.structure)
            return
        if self._time is None and needs_time(model):
            raise InputError("no claim names a time")
        found = importance_in(self._study(digits=6), self._demand, cut_sets=False)
        # The best state of each component comes last.
        shares = {each.component: each.risk_decrease for each in found}
        heads = "component", "share of the failure probability that goes if one copy never fails"
        ranked = "Components"
        if model.events.groups:
            ranked += f" outside the {'dynamic gates' if model.is_dynamic_tree else 'groups'}"
        self._add_ranking(f"{ranked}, for {self._about()}", heads, shares)

    def _rank_cut_sets(self) -> None:
        study = self._study()
        demand = study.declared.demands[self._demand or ""]
        sets = cut_sets_for(study, demand, Selection(limit=_RANKED))
        chances = {
            ", ".join(each.events) or "(no failure)": each.probability for each in sets.listed
        }
        caption = f"The likeliest of {sets.count:,} minimal cut sets, for {self._about()}"
        self._add_ranking(caption, ("events", "probability"), chances)

    def _rank_subsystems(self, function: SafetyFunction) -> None:
        asked = (each.question for each in self._model.claims if each.question.variant == SAME)
        question = next((each for each in asked if each.quantity in ("pfd_avg", "pfh")), None)
        if question is None:
            raise InputError("no claim is about pfd_avg or pfh")
        inquiry = Inquiry(Options(limits=self._limits), self._budget())
        true_value = replace(question, approximation=None)
        quantity = QUANTITIES.find(question.quantity)
        heads = "subsystem", quantity.with_unit(quantity.name, self._model)

        def alone(voted: Voted) -> object:
            events = tuple(it for own in (*voted.channels, voted.common) for it in own)
            model = replace(self._model, components=events, structure=SafetyFunction((voted,)))
            return inquiry.answer(model, true_value).value

        subsystems = function.subsystems
        wholes = {it.name: alone(it) for it in subsystems}
        scale = self._add_ranking("Each subsystem alone", heads, wholes)
        if common := {it.name: alone(it.common_causes_alone()) for it in subsystems if it.common}:
            self._add_ranking("The common causes of each subsystem alone", heads, common, scale)

    def _add_ranking(
        self,
        caption: str,
        heads: tuple[str, str],
        found: Mapping[str, object],
        scale: Fraction = Fraction(0),
    ) -> Fraction:
        """Gives the value of a full bar, which is at least `scale`."""
        values = [(name, it) for name, it in found.items() if isinstance(it, Value)]
        if not values:
            raise InputError("they have no value as numbers")
        values.sort(key=lambda each: -each[1].lower)
        largest = max(abs(values[0][1].lower), scale) or Fraction(1)
        rows = [
            (name, in_notation(short_text(it, 3)), max(round(it.lower / largest * 100), 0))
            for name, it in values[:_RANKED]
        ]
        self.rankings.append(Ranking(caption, heads, rows))
        return largest

    def _trace(self) -> None:
        model = self._model
        if not needs_time(model) or not (until := self._horizon()):
            return
        options = Options(limits=self._limits, digits=6, checked=False)
        found = drawn(curves(model, until, _POINTS, options, self._demand, budget=self._budget()))
        if len(found) > 1:
            found = dict(zip(("at most", "at least"), found.values(), strict=True))
        lines = {name: [(t, 1 - up) for t, up in points] for name, points in found.items()}
        caption = f"Unavailability over time, for {demand_heading(model, self._demand or '')}"
        across = f"time in {model.time_unit}" if model.time_unit else "time"
        self.plots.append(plot(caption, across, lines))

    def _horizon(self) -> Rational:
        """The latest time that a claim names, or two rounds of tests; or else the mean life."""
        times = [each.question.time for each in self._model.claims]
        ends = [each.end if isinstance(each, Period) else each for each in times]
        ends += [read_number(self._time)] if self._time and looks_like_number(self._time) else []
        ends += [2 * it.law.interval for it in self._model.components if isinstance(it.law, Tested)]
        lives = (each.value for each in self._findings if each.quantity == "mttf")
        life = next((it.lower for it in lives if isinstance(it, Value) and it.upper != INFINITY), 0)
        return max((it for it in ends if isinstance(it, int | Fraction)), default=round(life))
