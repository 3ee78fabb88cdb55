"""A verdict on each claim of a model."""

from dataclasses import dataclass, replace
from functools import partial

from exactrel.analysis.answer import Answer, combined
from exactrel.analysis.evidence import why_not_checked
from exactrel.analysis.solver import Options
from exactrel.analysis.vectors import cut_set_text
from exactrel.claims.diagnoses import diagnose
from exactrel.claims.effort import (
    FIRST_DIGITS,
    SPARED,
    as_far_as_checked,
    can_diagnose,
    enclosure_pays,
)
from exactrel.claims.families import compare_families, vector_text
from exactrel.claims.formulas import judge_identity, judge_range
from exactrel.claims.margins import error_of, sides_of
from exactrel.claims.wording import notes_on_a_difference, subject_of
from exactrel.design.allocation import Allocation
from exactrel.display import Displayed, Results
from exactrel.elements.time import time_text
from exactrel.errors import LimitError, at, in_file
from exactrel.formats.assertions import printed_figure
from exactrel.model.claim import Claim, Span, Verdict
from exactrel.model.model import Model
from exactrel.numbers.formula import Formula
from exactrel.numbers.quotients import Quotient
from exactrel.numbers.results import ValueOrFormula
from exactrel.numbers.value import Value, exactly
from exactrel.quantities.inquiry import Inquiry
from exactrel.quantities.registry import QUANTITIES

# An enclosure that leaves a claim undecided is made again with more digits.
_DIGITS = (None, 120, 500, 2000)


@dataclass(frozen=True, kw_only=True)
class Finding(Displayed):
    """What an audit found out about one claim."""

    id: str
    quantity: str
    claimed: str
    verdict: Verdict
    value: ValueOrFormula | None
    """None when a limit was reached before anything was proven."""
    subject: str = ""
    """What the value is, in words, such as "availability at time 1000"."""
    truth: ValueOrFormula | None = None
    """Where the claim is about an approximation: the true value of the quantity."""
    found: str | None = None
    """The true answer in words, where the claim is not about a number."""
    counterexample: str | None = None
    off_by: str | None = None
    """For a refuted figure: how far off it is, and whether on the safe side."""
    better: Allocation | None = None
    """For a claim about a design or an optimum: the design that decides it."""
    demand: str | None = None
    time: str | None = None
    time_unit: str | None = None
    method: str | None = None
    checked_by: tuple[str, ...] = ()
    not_checked: str | None = None
    """Why it has no second opinion, and which flag would get one."""
    diagnosis: tuple[str, ...] = ()
    limit: str | None = None
    printed: str | None = None
    source: str | None = None
    expect: Verdict | None = None
    note: str | None = None
    casebook: str | None = None
    cause: str | None = None
    """In a casebook: the id of the cause under which the claim stands."""
    probe: bool | None = None
    """In a casebook: whether the claim is its author's own, and not printed in the paper."""
    remarks: tuple[str, ...] = ()
    """Those of the notes that concern this value alone."""
    notes: tuple[str, ...] = ()
    """How the model was understood and what the value means, where that needs saying."""


def judge_claims(model: Model, options: Options) -> list[Finding]:
    inquiry, findings = Inquiry(replace(options, is_audit=True)), Results[Finding]()
    for index, claim in enumerate(model.claims):
        with in_file(model.file), at("claims", index):
            findings.append(judge(inquiry, model, claim))
    return findings


def judge(inquiry: Inquiry, holder: Model, claim: Claim) -> Finding:
    question = claim.question
    model = holder.variant(question.variant)
    notes = tuple(dict.fromkeys(holder.notes + model.notes))
    finding = Finding(
        id=claim.id,
        quantity=question.quantity,
        claimed=claim.statement,
        verdict="undecided",
        value=None,
        subject=subject_of(model, question),
        demand=question.demand,
        time=None if question.time is None else time_text(question.time),
        time_unit=model.time_unit,
        printed=claim.printed,
        source=claim.source,
        expect=claim.expect,
        note=claim.note,
        notes=notes,
    )
    enough = _deciding_enclosure(inquiry, holder, claim)
    for digits in _DIGITS:
        try:
            answer = enough or _answer(inquiry, holder, claim, digits)
            finding = replace(
                with_answer(finding, answer),
                better=answer.better,
                remarks=(*notes[len(holder.notes) :], *answer.notes),
                notes=notes + answer.notes,
            )
            finding = _with_verdict(finding, model, claim, answer)
        except LimitError as error:
            return replace(finding, limit=str(error))
        if finding.verdict != "undecided" or not _may_tighten(answer):
            break
    is_figure = isinstance(claim.assertion, Span) and claim.printed is not None
    if finding.verdict == "refuted" and is_figure and isinstance(finding.value, Value):
        figure = printed_figure(claim.printed or "")[0]
        off_by = error_of(figure, finding.value, finding.truth, sides_of(model, claim))
        return replace(finding, diagnosis=diagnose(model, claim, finding.value), off_by=off_by)
    return finding


def with_answer(finding: Finding, answer: Answer) -> Finding:
    """With the value and its evidence, but no verdict yet."""
    return replace(
        finding,
        value=answer.value,
        truth=answer.truth,
        method=answer.method,
        checked_by=answer.checked_by,
        not_checked=why_not_checked(answer),
        limit=answer.limit,
    )


def _deciding_enclosure(inquiry: Inquiry, holder: Model, claim: Claim) -> Answer | None:
    """In place of a costly fraction, if it proves the verdict and its second opinion does too."""
    span, model = claim.assertion, holder.variant(claim.question.variant)
    if not isinstance(span, Span) or claim.for_all or claim.minus:
        return None
    try:
        if not enclosure_pays(inquiry, model, claim.question):
            return None
        answer = inquiry.answer(model, claim.question, FIRST_DIGITS)
    except LimitError:
        return None
    value, is_checked = answer.value, inquiry.options.checked
    if not isinstance(value, Value) or answer.limit or (is_checked and answer.not_checked):
        return None
    verdict = compare(as_far_as_checked(value) if is_checked else value, span)
    if verdict == "undecided" or (verdict == "refuted" and not can_diagnose(claim, value)):
        return None
    return replace(answer, notes=(*answer.notes, SPARED)) if value.exact is None else answer


def _answer(inquiry: Inquiry, holder: Model, claim: Claim, digits: int | None) -> Answer:
    answer = inquiry.answer(holder.variant(claim.question.variant), claim.question, digits)
    if claim.minus is None:
        return answer
    subtracted = holder.variant(claim.minus.variant)
    other = inquiry.answer(subtracted, claim.minus, digits)
    notes = notes_on_a_difference(holder, answer, subtracted, other)
    return replace(combined([(1, answer), (-1, other)]), notes=notes)


def _may_tighten(answer: Answer) -> bool:
    value = answer.value
    return isinstance(value, Value) and value.sharp and not value.is_range and not answer.limit


def _with_verdict(finding: Finding, model: Model, claim: Claim, answer: Answer) -> Finding:
    value, assertion, counterexample = answer.value, claim.assertion, None
    verdict: Verdict
    if isinstance(assertion, Quotient):
        verdict, counterexample = judge_identity(model, value, assertion)
    elif isinstance(assertion, Span):
        if isinstance(value, Formula) or claim.for_all:
            verdict, counterexample = judge_range(model, value, assertion, claim.for_all or {})
        else:
            verdict = compare(value, assertion)
    else:
        return _of_no_number(finding, model, claim, answer)
    return replace(finding, verdict=verdict, counterexample=counterexample)


def _of_no_number(finding: Finding, model: Model, claim: Claim, answer: Answer) -> Finding:
    """Where the answer comes in words, the value is whether the claim holds."""
    is_true, difference = answer.value.exact == 1, None
    holds, found = is_true == claim.assertion, answer.reason
    if answer.family is not None and isinstance(claim.assertion, tuple):
        canonical = QUANTITIES.find(claim.question.quantity).canonical or tuple
        as_sets = "cut" in claim.question.quantity and model.structure.has_top_event
        show = partial(cut_set_text, model.component_names) if as_sets else vector_text
        holds, found, difference = compare_families(canonical(claim.assertion), answer.family, show)
    return replace(
        finding,
        verdict="confirmed" if holds else "refuted",
        value=answer.value if found is None else exactly(holds),
        found=found or ("yes" if is_true else "no"),
        counterexample=difference,
    )


def compare(value: Value, span: Span) -> Verdict:
    """Confirmed or refuted only if that holds wherever in its bounds the value lies."""
    lowest = value.lower if span.lowest is None else span.lowest
    highest = value.upper if span.highest is None else span.highest
    if lowest <= value.lower and value.upper <= highest:
        return "confirmed"
    if value.upper < lowest or highest < value.lower:
        return "refuted"
    return "undecided"
