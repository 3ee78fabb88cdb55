"""The audit of another tool's report on one screen: how much holds, and what does not."""

from collections import Counter
from collections.abc import Sequence

from exactrel.claims.verdicts import Finding
from exactrel.model.claim import Verdict
from exactrel.output.as_text import aligned, short_text
from exactrel.output.audit_text import gravity, unchecked_lines
from exactrel.output.findings import tally, true_text

_MAX_FAILURES, _MAX_APPROXIMATED = 8, 3
_VERDICTS: tuple[Verdict, ...] = ("confirmed", "refuted", "undecided")
_KINDS = {
    "unreliability": "top events and sequences",
    "list": "lists",
    "count": "counts",
    "event_probability": "probabilities of events",
    "product_probability": "figures of cut sets",
    "product_order": "figures of cut sets",
    "contribution": "figures of cut sets",
}
"""By quantity, the gravest first. Any other is a measure of importance."""
_IMPORTANCE = "importance measures"
_GRAVEST_FIRST = list(dict.fromkeys([*_KINDS.values(), _IMPORTANCE]))


def report_lines(findings: Sequence[Finding]) -> list[str]:
    counts = Counter((_kind(each), each.verdict) for each in findings)
    rows = [[kind, *(counts[kind, verdict] for verdict in _VERDICTS)] for kind in _GRAVEST_FIRST]
    lines = [
        tally(findings),
        *aligned([["", *_VERDICTS], *(row for row in rows if any(row[1:]))]),
        *(f"note: {note}" for note in findings[0].notes),
        *_approximations(findings),
        *unchecked_lines(findings),
    ]
    failed = [each for each in findings if each.verdict != "confirmed"]
    failed.sort(key=gravity_of_figure)
    lines += [line for each in failed[:_MAX_FAILURES] for line in _failure(each)]
    if len(failed) > _MAX_FAILURES:
        lines += ["", f"... and {len(failed) - _MAX_FAILURES:,} more; --all shows every claim"]
    return lines


def gravity_of_figure(finding: Finding) -> tuple[int, int]:
    return gravity(finding), _GRAVEST_FIRST.index(_kind(finding))


def _kind(finding: Finding) -> str:
    return _KINDS.get(finding.quantity, _IMPORTANCE)


def _approximations(findings: Sequence[Finding]) -> list[str]:
    """A confirmed approximation may still be far from the truth."""
    approximated = (each for each in findings if each.truth and each.subject == "probability")
    found = [each for each in approximated if short_text(each.truth) != short_text(each.value)]
    notes = [
        f"note: {each.id} is {short_text(each.value)} by the formula, and truly "
        f"{short_text(each.truth)}"
        for each in found[:_MAX_APPROXIMATED]
    ]
    more = len(found) - len(notes)
    return notes + [f"note: {more:,} more approximations differ from the truth"] * (more > 0)


def _failure(finding: Finding) -> list[str]:
    right = "true" if finding.truth is None else "by the formula"
    remark = f" ({finding.off_by})" if finding.off_by else ""
    return [
        "",
        f"{finding.verdict.upper()}  {finding.id} ({finding.source})",
        f"  reported: {finding.claimed}{remark}; {right}: {true_text(finding)}",
        *(f"  {reason}" for reason in (finding.counterexample, finding.limit) if reason),
        *(f"  possibly: {cause}" for cause in finding.diagnosis),
    ]
