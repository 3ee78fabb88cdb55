"""The verdict on one claim, as lines and as JSON."""

import re
from collections import Counter
from collections.abc import Sequence

from exactrel.claims.verdicts import Finding
from exactrel.numbers.digits import decimal_text, magnitude
from exactrel.numbers.value import INFINITY, Value
from exactrel.output.as_json import without_absent
from exactrel.output.as_text import aligned, provenance
from exactrel.output.designs import allocation_json, allocation_rows

_EXTRA_DIGITS = 3
_NOTHING_PROVEN = {"lower": "-Infinity", "upper": "Infinity", "sharp": False}


def finding_lines(finding: Finding) -> list[str]:
    source = f" ({finding.source})" if finding.source else ""
    return ["", f"{finding.verdict.upper()}  {finding.id}{source}", *aligned(finding_rows(finding))]


def finding_rows(finding: Finding) -> list[tuple[str, object]]:
    design = "better design" if finding.found else "best found" if finding.limit else "best design"
    return [
        ("claimed", f"{finding.subject}{':' * bool(finding.time)} {finding.claimed}"),
        ("true" if finding.truth is None else "formula", finding.found or finding.value),
        ("true", finding.truth),
        ("off by", finding.off_by),
        ("because", finding.counterexample),
        *(
            (f"{design}: {key}", it)
            for key, it in (allocation_rows(finding.better) if finding.better else ())
        ),
        ("method", finding.method and provenance(finding)),
        ("limit", finding.limit),
        ("expected", finding.expect),
        ("whose", "our probe, which the paper does not print" if finding.probe else None),
        ("note", finding.note),
        *(("note", remark) for remark in finding.remarks),
        *(("possibly", cause) for cause in finding.diagnosis),
    ]


def tally(findings: Sequence[Finding]) -> str:
    counts = Counter(finding.verdict for finding in findings)
    return ", ".join(f"{counts[each]} {each}" for each in ("confirmed", "refuted", "undecided"))


def true_text(finding: Finding) -> str:
    """A few digits more than were printed."""
    value = finding.value
    if finding.found or not isinstance(value, Value) or value.upper == INFINITY:
        return finding.found or str(value or "not found")
    mantissa = re.split("[eE]", finding.printed or "0.000001")[0]
    digits = max(len(re.sub(r"\D", "", mantissa).lstrip("0")), 3) + _EXTRA_DIGITS
    if value.lower and 0 < (1 - value.upper) * 10**digits < 1:
        digits = min(_EXTRA_DIGITS - magnitude(1 - value.upper), 60)
    ends = {decimal_text(end, digits) for end in (value.lower, value.upper)}
    if len(ends) == 1 and (ends != {"1"} or value.exact == 1):
        return ends.pop()
    return (
        f"{decimal_text(value.lower, digits, 'down')} to {decimal_text(value.upper, digits, 'up')}"
    )


def finding_json(finding: Finding) -> dict[str, object]:
    return without_absent(
        id=finding.id,
        verdict=finding.verdict,
        quantity=finding.quantity,
        claimed=finding.claimed,
        printed=finding.printed,
        value=finding.value or _NOTHING_PROVEN,
        subject=finding.subject,
        truth=finding.truth,
        off_by=finding.off_by,
        found=finding.found,
        counterexample=finding.counterexample,
        design=allocation_json(finding.better),
        demand=finding.demand,
        time=finding.time,
        time_unit=finding.time and finding.time_unit,
        method=finding.method,
        checked_by=list(finding.checked_by),
        not_checked=finding.not_checked,
        limit=finding.limit,
        source=finding.source,
        expect=finding.expect,
        note=finding.note,
        casebook=finding.casebook,
        cause=finding.cause,
        probe=finding.probe,
        notes=finding.notes or None,
        diagnosis=list(finding.diagnosis),
    )
