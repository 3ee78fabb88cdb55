"""Each claim as the report words it."""

from typing import NamedTuple

from exactrel.claims.margins import Sides, how_far_off, sides_of
from exactrel.claims.reports.figures import sides_of_figure
from exactrel.claims.verdicts import Finding
from exactrel.model.claim import Claim, Span
from exactrel.model.model import Model
from exactrel.numbers.digits import decimal_text, exact_text, fraction_text
from exactrel.numbers.value import INFINITY, Value
from exactrel.output.as_text import provenance, short_text
from exactrel.output.findings import finding_rows, true_text
from exactrel.output.report.notation import in_notation

_MAX_FRACTION = 400
_OF_FIGURES = ("claimed", "true", "formula", "off by", "margin")


class Row(NamedTuple):
    finding: Finding
    subject: str
    claimed: str
    true: str
    error: str
    """How far off it is, and on which side; or why that is not known."""
    method: str
    details: list[tuple[str, str]]


def row_of(model: Model, finding: Finding, claim: Claim | None) -> Row:
    """A figure of another tool's report has no `claim`."""
    true = true_text(finding)
    if finding.truth is not None:
        true = f"{short_text(finding.truth)}; by the formula {true}"
    error = _error(finding, claim, _sides(model, finding, claim)) or finding.counterexample or ""
    method = provenance(finding) if finding.method else ""
    demand = finding.demand if len(model.demands) > 1 else None
    # The id of another tool's figure says what it is.
    subject = "" if claim is None else finding.subject + f", for {demand}" * (demand is not None)
    figures = in_notation(finding.claimed), in_notation(true)
    return Row(finding, subject, *figures, error, method, _details(finding, claim, demand))


def _sides(model: Model, finding: Finding, claim: Claim | None) -> Sides:
    if claim is not None:
        return sides_of(model, claim)
    demand = model.demands.get(finding.demand or "")
    return sides_of_figure(finding.quantity, demand is not None and demand.is_sequence)


def _error(finding: Finding, claim: Claim | None, sides: Sides) -> str | None:
    value, truth = finding.value, finding.truth
    if finding.verdict == "undecided":
        return f"not known: {finding.limit or 'the proven bounds allow both verdicts'}"
    if not isinstance(value, Value) or finding.found:
        return None
    if finding.off_by:
        return in_notation(finding.off_by)
    if isinstance(truth, Value):
        differs = short_text(truth) != short_text(value)
        off = how_far_off(value.lower, truth, sides) if differs else None
        return in_notation(f"the formula is {off}" if off else "")
    if finding.verdict == "confirmed":
        return ""
    if claim is None or not isinstance(span := claim.assertion, Span):
        return None
    missed = span.lowest if span.lowest is not None and value.upper < span.lowest else span.highest
    words = None if missed is None else how_far_off(missed, value, sides)
    if words is None:
        return None
    words = words.replace("too low", "below the truth").replace("too high", "above the truth")
    return in_notation(f"the bound is {words}")


def _details(finding: Finding, claim: Claim | None, demand: str | None) -> list[tuple[str, str]]:
    rows, value = finding_rows(finding), finding.value
    if (
        claim is not None
        and isinstance(value, Value)
        and isinstance(claim.assertion, Span)
        and INFINITY not in (value.upper, claim.assertion.lowest)
    ):
        rows.insert(2, ("margin", _margin(value, claim.assertion, finding.verdict)))
        if (
            value.exact is not None
            and 20 < len(fraction := fraction_text(value.exact)) <= _MAX_FRACTION
            and fraction not in str(value)
        ):
            rows.insert(2, ("exactly", fraction))
    rows += [("demand", demand), ("source", finding.source)]
    ours = set(finding.remarks)
    return [
        (
            name,
            in_notation(content) if name in _OF_FIGURES or str(content) in ours else str(content),
        )
        for name, content in rows
        if content is not None
    ]


def _margin(value: Value, span: Span, verdict: str) -> str:
    ends = (("from", span.lowest), ("up to", span.highest))
    accepted = " ".join(f"{word} {exact_text(end)}" for word, end in ends if end is not None)
    inside = [] if span.lowest is None else [(value.lower - span.lowest, value.upper - span.lowest)]
    inside += (
        [] if span.highest is None else [(span.highest - value.upper, span.highest - value.lower)]
    )
    if verdict == "undecided":
        return f"the bounds lie on both sides of an end of the accepted values, {accepted}"
    side, size = (
        ("inside", min(a for a, _ in inside))
        if verdict == "confirmed"
        else ("outside", -min(b for _, b in inside))
    )
    return f"{decimal_text(size, 4, 'down')} {side} the accepted values, {accepted}"
