"""Results as lines for a terminal."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from exactrel.analysis.distribution import Distribution
from exactrel.analysis.evidence import Evidence, why_not_checked
from exactrel.claims.verdicts import Finding
from exactrel.model.model import Model
from exactrel.numbers.digits import decimal_text, exact_text, magnitude
from exactrel.numbers.results import ValueOrFormula
from exactrel.numbers.value import INFINITY, Value
from exactrel.output.designs import allocation_rows

_EXTRA_DIGITS = 3


def printable(text: str) -> str:
    """Users' text with its control characters spelt out, so it cannot forge or hide a line."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def aligned(rows: Iterable[Sequence[object]], indent: str = "  ") -> list[str]:
    """Rows in columns. A row whose last cell is None is left out."""
    cells = [[printable(str(cell)) for cell in row] for row in rows if row[-1] is not None]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return [(indent + "  ".join(map(str.ljust, row, widths))).rstrip() for row in cells]


def heading_lines(model: Model) -> list[str]:
    return [model.title or model.file or "", *(f"note: {note}" for note in model.notes)]


def demand_heading(model: Model, name: str) -> str:
    """In the words of those who use this kind of system."""
    if name not in model.demands:
        return "system"
    return model.structure.demand_words(model.demands[name])


def short_text(content: object, digits: int = 6) -> str:
    """For a table's cell: a value is rounded, and a small one is in scientific notation."""
    if isinstance(content, Value) and content.upper != INFINITY:
        ends = {decimal_text(end, digits, small=-3) for end in (content.lower, content.upper)}
        return ends.pop() if len(ends) == 1 else str(content)
    return "" if content is None else str(content)


def provenance(result: Evidence) -> str:
    """The method, what checked it, and why nothing more did."""
    words = [result.method or ""]
    if result.checked_by:
        words.append(f"checked by {', '.join(result.checked_by)}")
    if reason := why_not_checked(result):
        words.append(f"{'but not wholly' if result.checked_by else 'not'} cross-checked: {reason}")
    return ", ".join(words)


def distribution_lines(found: Distribution) -> list[str]:
    header = [*(name or "performance" for name in found.names), "probability"]
    terms = [[*map(exact_text, amounts), p] for amounts, p in found.probabilities.items()]
    by_name = [("mean", found.mean), ("variance", found.variance)]
    by_name += [(f"unsupplied {name}", amounts) for name, amounts in found.unsupplied.items()]
    summary: list[tuple[str, object]] = [
        (f"{label} ({name})" if name else label, value)
        for label, values in by_name
        for name, value in zip(found.names, values, strict=False)
    ]
    summary += [("utility", found.utility), ("method", provenance(found))]
    return ["", "distribution", *aligned([header, *terms]), "", *aligned(summary)]


def finding_lines(finding: Finding) -> list[str]:
    source = f" ({finding.source})" if finding.source else ""
    return ["", f"{finding.verdict.upper()}  {finding.id}{source}", *aligned(finding_rows(finding))]


def finding_rows(finding: Finding) -> list[tuple[str, object]]:
    return [
        ("claimed", f"{finding.subject}{':' * bool(finding.time)} {finding.claimed}"),
        ("true" if finding.truth is None else "formula", finding.found or finding.value),
        ("true", finding.truth),
        ("off by", finding.off_by),
        ("because", finding.counterexample),
        *(
            (f"design {key}", it)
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


def terms_lines(demand: str, terms: Sequence[tuple[tuple[int, ...], ValueOrFormula]]) -> list[str]:
    rows = [(f"TM{number}", *term) for number, term in enumerate(terms, 1)]
    return ["", f"terms of RSDP for demand {demand}", *aligned(rows)]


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
