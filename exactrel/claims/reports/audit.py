"""A claim and a verdict for each figure of a report of SCRAM."""

import os
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial

from exactrel.analysis.answer import Answer, by_definition
from exactrel.analysis.moments import needs_time
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.claims.reports.figures import Judge
from exactrel.claims.reports.names import DOWN, Literal, Names
from exactrel.claims.reports.truth import Truth
from exactrel.claims.verdicts import Finding
from exactrel.display import Results as ListOfResults
from exactrel.elements.demand import Demand
from exactrel.elements.time import HOURS_IN, Time, time_text
from exactrel.errors import InputError, in_file
from exactrel.formats.scram_report import (
    Initiator,
    Listing,
    Results,
    ScramReport,
    Settings,
    read_report,
)
from exactrel.methods.cut_sets.products import Event
from exactrel.model.model import Model
from exactrel.numbers.digits import exact_text
from exactrel.numbers.rational import Rational, simplest
from exactrel.numbers.results import complement
from exactrel.structures.fault_tree import FaultTree

_MEASURES = {
    "MIF": "birnbaum",
    "CIF": "criticality",
    "DIF": "diagnostic_importance",
    "RAW": "risk_achievement_worth",
    "RRW": "risk_reduction_worth",
}
_APPROXIMATIONS = {
    None: "exact probabilities",
    "rare-event": "the rare-event sum, at most 1",
    "mcub": "the min cut upper bound",
}
_MAX_NAMED = 10


def audit_report(model: Model, path: str | os.PathLike[str], options: Options) -> list[Finding]:
    if not isinstance(model.structure, FaultTree):
        raise InputError("a report of SCRAM is about a fault tree or an event tree")
    return ListOfResults(_Audit(model, model.structure, read_report(path), options).findings())


class _Audit:
    def __init__(self, model: Model, tree: FaultTree, report: ScramReport, options: Options):
        settings, others = report.settings, [it for it in model.groups if not it.gives_events]
        self._report, self._unit = report, model.time_unit
        judged = model if settings.common_causes else replace(model, groups=tuple(others))
        self._names = Names(judged, tree)
        self._study = Study(judged, options, self._time(settings.hours))
        self._whole = self._study.of(model) if len(judged.groups) < len(model.groups) else None
        self._demands = {}
        for target, results in report.results.items():
            try:
                self._demands[target] = self._names.demand(target)
            except InputError as error:
                with in_file(report.file):
                    raise InputError(f"line {results.line}: {error.cause}") from None
        self._notes = (*_notes(model, settings), *report.notes, *self._unreported(model))

    def _time(self, hours: Rational | None) -> Rational | None:
        return hours and simplest(Fraction(hours, HOURS_IN[self._unit or "hours"]))

    def _unreported(self, model: Model) -> list[str]:
        reported = {each.name for each in self._demands.values()}
        names = [n for n, each in model.demands.items() if n not in reported and not each.is_sum]
        shown = ", ".join(names[:_MAX_NAMED] + ["..."] * (len(names) > _MAX_NAMED))
        return [f"the report has no figure for {shown}"] if names else []

    def findings(self) -> Iterator[Finding]:
        for initiator in self._report.initiators:
            yield from self._of_initiator(initiator)
        for target, results in self._report.results.items():
            demand = self._demands[target]
            name = demand.name if target.phase or target.initiator else target.name
            judge = Judge(name, demand.name, self._notes, demand.is_sequence)
            listed = len(results.products.rows) if results.products else 0
            truth = Truth(self._study, demand, self._report.settings, listed)
            for place, figure in results.probabilities:
                probability = partial(self._probability, truth, demand, self._study.time)
                yield self._timed(judge.number(place, "unreliability", figure, probability))
            yield from self._of_curve(judge, demand, results)
            # The long listing comes last, so that it takes no time from the rest.
            if results.products is not None:
                yield from self._of_family(judge, truth, results.products)
            if results.importance is not None:
                yield from self._of_importance(judge, truth, results.importance)
            if results.products is not None:
                yield from self._of_products(replace(judge, notes=()), truth, results.products)

    def _timed(self, finding: Finding) -> Finding:
        """With the mission time, if the value depends on it."""
        time = self._study.time
        if time is None or not needs_time(self._study.original):
            return finding
        return replace(finding, time=time_text(time), time_unit=self._unit)

    def _probability(self, truth: Truth, demand: Demand, time: Time | None) -> Answer:
        """If the report leaves out the common causes, the true value still has them."""
        answer = truth.probability()
        if self._whole is None:
            return answer
        whole = self._whole.at(time).reliability(demand.name)
        return replace(answer, truth=complement(whole.value))

    def _of_initiator(self, initiator: Initiator) -> Iterator[Finding]:
        target, true = initiator.target, self._names.sequences(initiator.target)
        about = "/".join(filter(None, [target.name, target.alignment, target.phase]))
        judge, answer = Judge(about, notes=self._notes), by_definition(len(true))
        yield judge.counts("number of sequences", "count", initiator.size, lambda: answer)
        listed = initiator.sequences, initiator.size.line
        yield judge.members("sequences", "list", listed, lambda: (true, answer), str)

    def _of_curve(self, judge: Judge, demand: Demand, results: Results) -> Iterator[Finding]:
        """Its times are those within the phase."""
        for hours, figure in results.curve:
            study = self._study.at(self._time(Fraction(hours, demand.view.time_share)))
            truth = Truth(study, demand, self._report.settings, 0)
            label = f"probability at {exact_text(hours)} h"
            probability = partial(self._probability, truth, demand, study.time)
            yield judge.number(label, "unreliability", figure, probability)

    def _of_family(self, judge: Judge, truth: Truth, listing: Listing) -> Iterator[Finding]:
        products = "prime implicants" if self._report.settings.prime_implicants else "cut sets"
        counts = {
            "products": (f"number of {products}", truth.count),
            "distribution": (f"{products} by order", truth.distribution),
            "basic-events": (f"number of events in {products}", lambda: truth.events()[1]),
        }
        for name, figure in listing.figures.items():
            yield judge.counts(counts[name][0], "count", figure, counts[name][1])
        claimed = [self._product(list(map(self._names.literal, it.events))) for it in listing.rows]
        yield judge.members(
            products, "list", (claimed, listing.line), truth.products, self._names.product_text
        )

    def _product(self, literals: list[Literal]) -> frozenset[Literal]:
        """One that repeats an event is no product of the model."""
        twice = {f"{self._names.text(it)} again" for it in literals if literals.count(it) > 1}
        return frozenset([*literals, *twice])

    def _of_products(self, judge: Judge, truth: Truth, listing: Listing) -> Iterator[Finding]:
        for events, figures in listing.rows:
            literals = list(map(self._names.literal, events))
            name, chance = (
                self._names.product_text(literals),
                cache(partial(truth.chance, literals)),
            )
            if "order" in figures:
                order = partial(by_definition, max(len(literals), 1))
                yield judge.counts(f"order of {name}", "product_order", figures["order"], order)
            if "probability" in figures:
                label = f"probability of {name}"
                yield judge.number(label, "product_probability", figures["probability"], chance)
            if "contribution" in figures:
                label, share = f"contribution of {name}", partial(truth.contribution, chance)
                yield judge.number(label, "contribution", figures["contribution"], share)

    def _of_importance(self, judge: Judge, truth: Truth, listing: Listing) -> Iterator[Finding]:
        events = [self._names.literal(row.events[0]) for row in listing.rows]
        for figure in listing.figures.values():
            label = "number of events with importance"
            yield judge.counts(label, "count", figure, lambda: truth.events()[1])
        yield judge.members(
            "events with importance",
            "list",
            (events, listing.line),
            lambda: ({Event(at, DOWN): None for at in truth.events()[0]}, truth.events()[1]),
            self._names.text,
        )
        for event, row in zip(events, listing.rows, strict=True):
            for name, figure in row.figures.items():
                label = f"{name} of {self._names.text(event)}"
                if name == "occurrence":
                    yield judge.counts(label, "count", figure, partial(truth.occurrence, event))
                elif name == "probability":
                    chance = partial(truth.chance, [event])
                    yield judge.number(label, "event_probability", figure, chance)
                else:
                    measure = partial(truth.importance, event, name)
                    yield judge.number(label, _MEASURES[name], figure, measure)


def _notes(model: Model, settings: Settings) -> list[str]:
    products = "prime implicants" if settings.prime_implicants else "cut sets"
    stated = [
        settings.hours is not None and f"a mission time of {exact_text(settings.hours)} hours",
        settings.hours is not None and _APPROXIMATIONS[settings.approximation],
        products + ("" if settings.max_order is None else f" up to order {settings.max_order}"),
        settings.cutoff and f"a cut-off of {exact_text(settings.cutoff)}",
    ]
    notes = [*model.notes, f"the report's settings: {'; '.join(each for each in stated if each)}"]
    if not settings.common_causes and any(each.gives_events for each in model.groups):
        notes.append(
            "the report leaves out the model's common causes. Its figures are judged by the "
            "formula without them, and only the true probability of a top event has them"
        )
    if settings.hours and model.time_unit not in (None, "hours"):
        notes.append(f"the model is in {model.time_unit}; SCRAM takes every rate for an hourly one")
    return notes
