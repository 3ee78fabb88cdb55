"""A report of SCRAM, in the report layer of Open-PSA: its settings, and its figures as printed."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from exactrel.errors import InputError, unknown
from exactrel.formats.sources import Sources
from exactrel.formats.xml_tree import Element, read_xml
from exactrel.numbers.rational import Rational, read_number
from exactrel.reading.fields import read_probability, read_whole

IMPORTANCE_FIGURES = ("occurrence", "probability", "MIF", "CIF", "DIF", "RAW", "RRW")
NOT_FINITE = re.compile(r"[+-]?(inf|nan)", re.IGNORECASE)

_APPROXIMATIONS = ("none", "rare-event", "mcub")
_COUNTS = ("sequences", "products", "basic-events", "distribution", "order", "occurrence")
_OF_A_TARGET = ("name", "initiating-event", "alignment", "phase", "description", "warning")
_NOT_JUDGED = {
    "measure": "its Monte Carlo estimates are random, and are not judged",
    "safety-integrity-levels": "its safety integrity figures are not judged",
}


@dataclass(frozen=True)
class Settings:
    hours: Rational | None
    approximation: str | None
    max_order: int | None
    cutoff: Rational | None
    prime_implicants: bool
    common_causes: bool


class Target(NamedTuple):
    """A top event, or a sequence, perhaps in one phase."""

    name: str
    initiator: str | None
    alignment: str | None
    phase: str | None


class Figure(NamedTuple):
    text: str
    line: int


class ReportedEvent(NamedTuple):
    members: tuple[str, ...]
    """One basic event, or those that a common cause fails."""
    group: str | None = None
    is_negated: bool = False


class Row(NamedTuple):
    """A product, or the importance of an event."""

    events: tuple[ReportedEvent, ...]
    figures: dict[str, Figure]


class Listing(NamedTuple):
    figures: dict[str, Figure]
    rows: list[Row]
    line: int


@dataclass
class Results:
    """All that the report says of one target."""

    line: int
    probabilities: list[tuple[str, Figure]] = field(default_factory=list)
    """Each with the word for its place in the report."""
    curve: list[tuple[Rational, Figure]] = field(default_factory=list)
    products: Listing | None = None
    importance: Listing | None = None


class Initiator(NamedTuple):
    target: Target
    size: Figure
    sequences: list[str]


@dataclass
class ScramReport:
    file: str
    settings: Settings
    initiators: list[Initiator] = field(default_factory=list)
    results: dict[Target, Results] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def results_of(self, target: Target, element: Element) -> Results:
        return self.results.setdefault(target, Results(element.line))


def read_report(path: str | os.PathLike[str]) -> ScramReport:
    """What it does not know is refused, so that no figure goes unjudged in silence."""
    sources = Sources(Path())
    root = read_xml(path, sources)
    if root.tag != "report":
        root.refuse("a report of SCRAM starts with <report>")
    parts = {tag: _children(root, tag) for tag in ("information", "results")}
    if len(parts["information"]) != 1 or len(root.children) != 1 + len(parts["results"]):
        root.refuse("needs one <information>, and then <results>")
    report = ScramReport(root.file, _settings(parts["information"][0]), notes=sources.notes)
    for element in (each for results in parts["results"] for each in results.children):
        _add(report, element)
    if not report.results:
        root.refuse("has no result to audit")
    return report


def _children(element: Element, tag: str) -> list[Element]:
    return [each for each in element.children if each.tag == tag]


def _settings(information: Element) -> Settings:
    quantities = {it.required("name"): it for it in _children(information, "calculated-quantity")}
    limits: dict[str, Rational] = {}
    for limit in _limits(information):
        read = {"product-order": read_whole, "cut-off": read_probability}.get(limit.tag, _hours)
        if limit.tag in ("product-order", "cut-off", "mission-time"):
            try:
                value = read(read_number(limit.text))
            except InputError as error:
                limit.refuse(error.cause)
            if limits.setdefault(limit.tag, value) != value:
                limit.refuse("the report states another value for this too")
    approximation = "none"
    if (analysis := quantities.get("Probability Analysis")) is not None:
        approximation = analysis.attributes.get("approximation", "none")
        if approximation not in _APPROXIMATIONS:
            analysis.refuse(unknown("approximation", approximation, _APPROXIMATIONS))
        if approximation != "none" and "Prime Implicants" in quantities:
            analysis.refuse("SCRAM makes no approximation from prime implicants")
    return Settings(
        hours=limits.get("mission-time"),
        approximation=None if approximation == "none" else approximation,
        max_order=int(limits["product-order"]) if "product-order" in limits else None,
        cutoff=limits.get("cut-off") or None,
        prime_implicants="Prime Implicants" in quantities,
        common_causes="Common Cause Failure Analysis" in quantities,
    )


def _limits(element: Element) -> Iterator[Element]:
    for child in element.children:
        yield from child.children if child.tag == "limits" else _limits(child)


def _hours(number: Rational) -> Rational:
    if number < 0:
        raise InputError("a time cannot be negative")
    return number


def _add(report: ScramReport, element: Element) -> None:
    if element.tag in _NOT_JUDGED:
        report.notes += {f"of the report, {_NOT_JUDGED[element.tag]}"} - set(report.notes)
    elif element.tag == "initiating-event":
        _add_sequences(report, element)
    elif element.tag == "curve":
        report.results_of(_target(element), element).curve += map(_point, element.children)
    elif element.tag in ("sum-of-products", "importance"):
        _add_listing(report.results_of(_target(element), element), element)
    else:
        element.refuse("this kind of result is not supported")


def _add_sequences(report: ScramReport, element: Element) -> None:
    target, names = _target(element), []
    for sequence in element.children:
        _require_tag(sequence, "sequence")
        names.append(sequence.required("name"))
        own = target._replace(name=names[-1], initiator=target.name)
        value = _figures(sequence, ("value",), others=("name",), required="value")["value"]
        report.results_of(own, sequence).probabilities.append(("sequence", value))
    count = _figures(element, ("sequences",), _OF_A_TARGET, required="sequences")["sequences"]
    report.initiators.append(Initiator(target, count, names))


def _add_listing(results: Results, element: Element) -> None:
    if results.importance if element.tag == "importance" else results.products:
        element.refuse(f"{element.required('name')!r} has one already")
    if element.tag == "importance":
        rows = [Row((_event(it),), _of_an_event(it)) for it in element.children]
        figures = _figures(element, ("basic-events",), _OF_A_TARGET)
        results.importance = Listing(figures, rows, element.line)
        return
    counts = ("products", "basic-events", "distribution")
    figures = _figures(element, ("probability", *counts), _OF_A_TARGET)
    if "probability" in figures:
        results.probabilities.append(("probability", figures.pop("probability")))
    results.products = Listing(figures, list(map(_product, element.children)), element.line)


def _target(element: Element) -> Target:
    return Target(element.required("name"), *map(element.attributes.get, _OF_A_TARGET[1:4]))


def _point(point: Element) -> tuple[Rational, Figure]:
    _require_tag(point, "point")
    figure = _figures(point, ("Y",), others=("X",), required="Y")["Y"]
    time = point.required("X")
    try:
        return _hours(read_number(time)), figure
    except InputError as error:
        point.refuse(f"X: {error.cause}")


def _product(product: Element) -> Row:
    _require_tag(product, "product")
    figures = _figures(product, ("order", "probability", "contribution"))
    return Row(tuple(map(_literal, product.children)), figures)


def _literal(element: Element) -> ReportedEvent:
    if element.tag == "not" and len(element.children) == 1:
        return _event(element.children[0])._replace(is_negated=True)
    return _event(element)


def _event(element: Element) -> ReportedEvent:
    if element.tag == "ccf-event":
        members = tuple(each.required("name") for each in element.children)
        return ReportedEvent(members, element.required("ccf-group"))
    _require_tag(element, "basic-event")
    return ReportedEvent((element.required("name"),))


def _of_an_event(element: Element) -> dict[str, Figure]:
    return _figures(element, IMPORTANCE_FIGURES, ("name", "ccf-group", "order", "group-size"))


def _figures(
    element: Element, names: tuple[str, ...], others: tuple[str, ...] = (), required: str = ""
) -> dict[str, Figure]:
    element.allow(*names, *others)
    given = [name for name in names if name in element.attributes or name == required]
    for name in given:
        text = element.required(name)
        try:
            if name in _COUNTS:
                for word in text.split():
                    read_whole(read_number(word))
            elif not NOT_FINITE.fullmatch(text):
                read_number(text)
        except InputError as error:
            element.refuse(f"{name}: {error.cause}")
    return {name: Figure(element.attributes[name], element.line) for name in given}


def _require_tag(element: Element, tag: str) -> None:
    if element.tag != tag:
        element.refuse(f"expected <{tag}>")
