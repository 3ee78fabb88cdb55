"""How the claimed quantities change with a parameter. No verdict rests on this."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from math import prod
from typing import NamedTuple

from exactrel.analysis.solver import Options
from exactrel.claims.verdicts import Finding
from exactrel.errors import InputError, LimitError, in_file, unknown
from exactrel.formats.model_file import bind
from exactrel.limits import Limits
from exactrel.memory import Memory
from exactrel.model.claim import SAME, Claim, Question, Span, Variant
from exactrel.model.model import Model
from exactrel.numbers.rational import Rational, looks_like_number, read_number
from exactrel.numbers.value import INFINITY, Value
from exactrel.output.as_text import short_text
from exactrel.output.report.canvas import Canvas
from exactrel.output.report.listings import Listing
from exactrel.output.report.notation import described, in_notation
from exactrel.output.report.plots import MAX_LINES, plot
from exactrel.quantities.inquiry import Inquiry
from exactrel.quantities.registry import QUANTITIES
from exactrel.reading.reals import read_rational

Values = Mapping[str, Sequence[str]]
"""Of each parameter that --sweep names. The first runs along the plots."""

_LEAST_CLAIMS, _MAX_QUESTIONS, _MAX_POINTS = 3, 6, 200


class Sweep(NamedTuple):
    plot: Canvas | None
    table: Listing


def claimed_sweeps(model: Model, findings: Sequence[Finding]) -> Iterator[Canvas]:
    """Of claims that differ only in the value that they set for one parameter."""
    sweeps = defaultdict[tuple[str, str, bool, Hashable], dict[Rational, Rational]](dict)
    for claim, finding in zip(model.claims, findings, strict=False):
        variant, value = claim.question.variant, finding.truth or finding.value
        if claim.minus or finding.found or not isinstance(value, Value):
            continue
        if value.is_range or not value.sharp or value.upper == INFINITY:
            continue
        for name, text in (it for it in variant.settings if looks_like_number(it[1])):
            others = tuple(sorted(each for each in variant.settings if each[0] != name))
            question = replace(claim.question, variant=Variant(variant.file, others))
            about = finding.subject + "".join(f", with {other} = {it}" for other, it in others)
            about += f", for demand {finding.demand}" * (len(model.demands) > 1)
            key = name, about, _takes_steps(question), _identity(question)
            sweeps[key][read_number(text)] = value.lower
    for (name, about, takes_steps, _), points in sweeps.items():
        if len(points) >= _LEAST_CLAIMS:
            caption = f"The true {about}, at each {name} that a claim sets"
            lines = {name: sorted(points.items())}
            yield plot(caption, _axis(model, name), lines, is_marked=True, in_steps=takes_steps)


def check_sweep(model: Model, values: Values) -> None:
    """Before the audit, which may take long."""
    (first, points), *others = values.items()
    with in_file(model.file):
        for name in (each for each in values if each not in model.definitions):
            raise InputError(unknown("parameter", name, model.definitions), "sweep")
        if len(points) > _MAX_POINTS or prod(len(own) for _, own in others) > MAX_LINES:
            cause = f"a plot has at most {_MAX_POINTS} values of {first!r}, and {MAX_LINES} lines"
            raise InputError(f"{cause}; for more, use `exactrel evaluate`", "sweep")
        if not _claims_to_sweep(model):
            raise InputError("it needs a claim about one number, with no `set` or `minus`", "sweep")
    for setting in _settings(values):
        _bound(model, setting)


def asked_sweeps(model: Model, values: Values, limits: Limits) -> Iterator[Sweep]:
    """For each question that the claims ask, its true value at each combination."""
    settings, shapes = _settings(values), Memory()
    found: dict[int, list[object]] = {index: [] for index in _claims_to_sweep(model)}
    for setting in settings:
        bound, inquiry = _bound(model, setting)[0], Inquiry(Options(limits=limits), None, shapes)
        for index, own in found.items():
            try:
                answer = inquiry.answer(bound, _truly(bound.claims[index].question))
                own.append(f"not found: {answer.limit}" if answer.limit else answer.value)
            except (InputError, LimitError) as error:
                own.append(f"not found: {error.cause if isinstance(error, InputError) else error}")
    for index, own in found.items():
        yield _sweep(model, values, index, own)


def _sweep(model: Model, values: Values, index: int, found: Sequence[object]) -> Sweep:
    (first, *others), settings = values, _settings(values)
    claim = model.claims[index]
    question = _truly(claim.question)
    quantity = QUANTITIES.find(question.quantity)
    noun = quantity.with_unit(quantity.noun(model, question), model)
    caption = f"The true {noun} against {first}, as in the claim {claim.id}"
    rows, lines = [], defaultdict[str, list[tuple[Rational, Rational]]](list)
    for setting, value in zip(settings, found, strict=True):
        shown = value if isinstance(value, str) else in_notation(short_text(value))
        rows.append([*map(described, setting.values()), shown])
        if isinstance(value, Value) and value.upper != INFINITY:
            words, x = [f"{name} = {setting[name]}" for name in others], _bound(model, setting)[1]
            if value.is_range or not value.sharp:
                lines[", ".join([*words, "at most"])].append((x, value.upper))
                words.append("at least")
            lines[", ".join(words) or "true"].append((x, value.lower))
    ordered = {name: sorted(points) for name, points in lines.items()}
    limits = _limits(claim, [x for points in lines.values() for x, _ in points]) if lines else {}
    drawn = partial(plot, is_marked=True, in_steps=_takes_steps(question), limits=limits)
    return Sweep(
        drawn(caption, _axis(model, first), ordered) if lines else None,
        Listing(f"Values against {first}, as in the claim {claim.id}", [*values, noun], rows, 0),
    )


def _limits(claim: Claim, xs: list[Rational]) -> dict[str, list[tuple[Rational, Rational]]]:
    """A level line at each bound of a requirement."""
    if claim.printed is not None or not isinstance(span := claim.assertion, Span):
        return {}
    ends = {"claimed at least": span.lowest, "claimed at most": span.highest}
    return {
        name: [(min(xs), end), (max(xs), end)]
        for name, end in ends.items()
        if end is not None and end != INFINITY
    }


def _settings(values: Values) -> list[dict[str, str]]:
    return [dict(zip(values, each, strict=True)) for each in product(*values.values())]


def _bound(model: Model, setting: Mapping[str, str]) -> tuple[Model, Rational]:
    """With the place of the first parameter's value along the plot."""
    try:
        with in_file(model.file), model.scope():
            return bind(model, setting), read_rational(next(iter(setting.values())))
    except InputError as error:
        error.cause += f" (with {', '.join(f'{name} = {it}' for name, it in setting.items())})"
        raise


def _claims_to_sweep(model: Model) -> list[int]:
    """The first of those that ask the same."""
    firsts: dict[Hashable, int] = {}
    for index, claim in enumerate(model.claims):
        is_number = QUANTITIES.find(claim.question.quantity).form == "number"
        if is_number and claim.question.variant == SAME and not claim.minus:
            firsts.setdefault(_identity(_truly(claim.question)), index)
    return list(firsts.values())[:_MAX_QUESTIONS]


def _takes_steps(question: Question) -> bool:
    return QUANTITIES.find(question.quantity).unit in ("band", "count")


def _truly(question: Question) -> Question:
    return replace(question, approximation=None)


def _identity(question: Question) -> Hashable:
    return repr((replace(question, own=None), question.own and vars(question.own)))


def _axis(model: Model, parameter: str) -> str:
    known = model.definitions.get(parameter)
    unit = known and known.label.get("unit")
    return f"{parameter} ({unit})" if unit else parameter
