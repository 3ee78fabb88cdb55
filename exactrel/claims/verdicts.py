"""A verdict on each claim of a model."""

from dataclasses import dataclass, replace

from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study, component_alone
from exactrel.claims.answers import Answer
from exactrel.claims.quantities import FINDERS
from exactrel.errors import InputError, LimitError, at, in_file
from exactrel.methods.limits import Limits
from exactrel.model.claim import QUANTITIES, Claim, Span, Verdict
from exactrel.model.model import Model
from exactrel.numbers.value import Value


@dataclass(frozen=True, kw_only=True)
class Finding:
    """What an audit found out about one claim."""

    id: str
    quantity: str
    claimed: str
    verdict: Verdict
    value: Value | None
    """None when a limit was reached before anything was proven."""
    found: str | None = None
    """The true answer in words, where the claim is not about a number."""
    method: str | None = None
    checked_by: tuple[str, ...] = ()
    diagnosis: tuple[str, ...] = ()
    limit: str | None = None
    printed: str | None = None
    source: str | None = None
    expect: Verdict | None = None
    note: str | None = None
    casebook: str | None = None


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
            raise InputError("the model has no claim to audit; add a [[claims]] table")
        return judge_claims(model, Options(method, cross_check, limits or Limits()))


def judge_claims(model: Model, options: Options) -> list[Finding]:
    studies: dict[int | None, Study] = {}
    findings = []
    for index, claim in enumerate(model.claims):
        alone = claim.component if QUANTITIES[claim.quantity].isolates else None
        if alone not in studies:
            subject = model if alone is None else component_alone(model, alone)
            studies[alone] = Study(subject, options)
        with in_file(model.file), at("claims", index):
            findings.append(_judge(studies[alone], claim))
    return findings


def _judge(study: Study, claim: Claim) -> Finding:
    finding = Finding(
        id=claim.id,
        quantity=claim.quantity,
        claimed=claim.statement,
        verdict="undecided",
        value=None,
        printed=claim.printed,
        source=claim.source,
        expect=claim.expect,
        note=claim.note,
    )
    try:
        measured = FINDERS[claim.quantity](study, claim)
    except LimitError as error:
        return replace(finding, limit=str(error))
    finding = replace(
        finding,
        value=measured.value,
        method=measured.method,
        checked_by=measured.checked_by,
        limit=measured.limit,
    )
    if isinstance(claim.assertion, Span):
        return replace(finding, verdict=compare(measured.value, claim.assertion))
    holds = measured.value.exact == 1
    if isinstance(measured, Answer):
        return replace(finding, verdict="confirmed" if holds else "refuted", found=measured.found)
    verdict: Verdict = "confirmed" if holds == claim.assertion else "refuted"
    return replace(finding, verdict=verdict, found="yes" if holds else "no")


def compare(value: Value, span: Span) -> Verdict:
    """Confirmed or refuted only if that holds wherever in its bounds the value lies."""
    lowest = value.lower if span.lowest is None else span.lowest
    highest = value.upper if span.highest is None else span.highest
    if lowest <= value.lower and value.upper <= highest:
        return "confirmed"
    if value.upper < lowest or highest < value.lower:
        return "refuted"
    return "undecided"
