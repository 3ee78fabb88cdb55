"""A verdict on each claim of a model."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

from flint import fmpq_mpoly

from exactrel.analysis.measures import Measured
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.claims.answers import Answer, study_for, subject_of
from exactrel.claims.diagnoses import diagnose
from exactrel.claims.formulas import judge_identity, judge_range
from exactrel.claims.quantities import FINDERS
from exactrel.design.allocation import Allocation
from exactrel.display import Displayed, Results
from exactrel.errors import InputError, LimitError, at, in_file
from exactrel.methods.limits import Budget, Limits
from exactrel.model.claim import Claim, Span, Verdict
from exactrel.model.model import Model
from exactrel.model.time import time_text
from exactrel.numbers.polynomial import Formula
from exactrel.numbers.results import Outcome, affine, plus
from exactrel.numbers.value import Value

# An enclosure that leaves a claim undecided is made again with more digits.
_DIGITS = (None, 120, 500, 2000)


@dataclass(frozen=True, kw_only=True)
class Finding(Displayed):
    """What an audit found out about one claim."""

    id: str
    quantity: str
    claimed: str
    verdict: Verdict
    value: Outcome | None
    """None when a limit was reached before anything was proven."""
    found: str | None = None
    """The true answer in words, where the claim is not about a number."""
    counterexample: str | None = None
    better: Allocation | None = None
    """For a claim about a design or an optimum: the design that decides it."""
    demand: str | None = None
    time: str | None = None
    method: str | None = None
    checked_by: tuple[str, ...] = ()
    diagnosis: tuple[str, ...] = ()
    limit: str | None = None
    printed: str | None = None
    source: str | None = None
    expect: Verdict | None = None
    note: str | None = None
    casebook: str | None = None
    notes: tuple[str, ...] = ()
    """How the model was understood, where that needs saying."""


def audit(
    model: Model,
    *,
    method: str | None = None,
    cross_check: bool = False,
    limits: Limits | None = None,
) -> list[Finding]:
    """Judge every claim of the model."""
    with in_file(model.file):
        if not model.claims:
            raise InputError(
                "the model has no claim to audit; add a [[claims]] table (for XML or GraphML, in a "
                "model file that names it in `files` or `graph`)"
            )
        return judge_claims(model, Options(method, cross_check, limits or Limits()))


def judge_claims(model: Model, options: Options) -> list[Finding]:
    auditor, findings = _Auditor(options), Results[Finding]()
    for index, claim in enumerate(model.claims):
        with in_file(model.file), at("claims", index):
            findings.append(auditor.judge(model, claim))
    return findings


class _Auditor:
    """Claims about the same model at the same time share one study."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._budget = Budget(options.limits)
        self._studies: dict[Hashable, Study] = {}

    def judge(self, model: Model, claim: Claim) -> Finding:
        finding = Finding(
            id=claim.id,
            quantity=claim.quantity,
            claimed=claim.statement,
            verdict="undecided",
            value=None,
            demand=claim.demand,
            time=None if claim.time is None else time_text(claim.time),
            printed=claim.printed,
            source=claim.source,
            expect=claim.expect,
            note=claim.note,
            notes=model.notes,
        )
        for digits in _DIGITS:
            try:
                measured = self._measure(model, claim, digits)
                finding = replace(
                    finding,
                    value=measured.value,
                    method=measured.method,
                    checked_by=measured.checked_by,
                    limit=measured.limit,
                    better=measured.better,
                )
                finding = _with_verdict(finding, model, claim, measured)
            except LimitError as error:
                return replace(finding, limit=str(error))
            if finding.verdict != "undecided" or not _may_tighten(measured):
                break
        is_figure = isinstance(claim.assertion, Span) and claim.printed is not None
        if finding.verdict == "refuted" and is_figure and isinstance(finding.value, Value):
            return replace(finding, diagnosis=diagnose(model, claim, finding.value))
        return finding

    def _measure(self, model: Model, claim: Claim, digits: int | None) -> Measured:
        key = model, subject_of(claim), claim.time, digits
        if key not in self._studies:
            options = replace(self._options, digits=digits)
            self._studies[key] = study_for(model, claim, options, self._budget)
        measured = FINDERS[claim.quantity](self._studies[key], claim)
        if claim.minus is None:
            return measured
        other = self._measure(*claim.minus, digits)
        return Measured(
            plus(measured.value, affine(other.value, -1)),
            measured.method,
            tuple(name for name in measured.checked_by if name in other.checked_by),
            measured.limit or other.limit,
        )


def _may_tighten(measured: Measured) -> bool:
    value = measured.value
    return isinstance(value, Value) and value.sharp and not value.is_range and not measured.limit


def _with_verdict(finding: Finding, model: Model, claim: Claim, measured: Measured) -> Finding:
    value, assertion, counterexample = measured.value, claim.assertion, None
    verdict: Verdict
    if isinstance(assertion, fmpq_mpoly):
        verdict, counterexample = judge_identity(model, value, assertion)
    elif not isinstance(assertion, Span):
        holds = value.exact == 1
        if isinstance(measured, Answer):
            return replace(
                finding, verdict="confirmed" if holds else "refuted", found=measured.found
            )
        verdict = "confirmed" if holds == assertion else "refuted"
        finding = replace(finding, found="yes" if holds else "no")
    elif isinstance(value, Formula) or claim.for_all:
        verdict, counterexample = judge_range(model, value, assertion, claim.for_all or {})
    else:
        verdict = compare(value, assertion)
    return replace(finding, verdict=verdict, counterexample=counterexample)


def compare(value: Value, span: Span) -> Verdict:
    """Confirmed or refuted only if that holds wherever in its bounds the value lies."""
    lowest = value.lower if span.lowest is None else span.lowest
    highest = value.upper if span.highest is None else span.highest
    if lowest <= value.lower and value.upper <= highest:
        return "confirmed"
    if value.upper < lowest or highest < value.lower:
        return "refuted"
    return "undecided"
