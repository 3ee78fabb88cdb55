"""Ranked cut sets as JSON and as lines."""

from exactrel.analysis.cut_sets import CutSets
from exactrel.model.model import Model
from exactrel.numbers.digits import integer_text
from exactrel.output.as_json import without_absent
from exactrel.output.as_text import aligned, demand_heading, provenance, short_text


def cut_sets_json(found: CutSets, count_only: bool = False) -> dict[str, object]:
    listed = [
        without_absent(events=list(each.events), probability=each.probability, share=each.share)
        for each in found.listed
    ]
    return without_absent(
        demand=found.demand,
        count=integer_text(found.count),
        counts_by_order={str(k): integer_text(n) for k, n in found.counts_by_order.items()},
        cut_sets=None if count_only else listed,
        unreliability=found.unreliability,
        lost=found.lost,
        method=found.method,
        checked_by=found.checked_by,
        not_checked=found.not_checked,
        notes=found.notes or None,
    )


def cut_sets_lines(model: Model, found: CutSets, noun: str) -> list[str]:
    how = provenance(found)
    orders = ", ".join(f"{integer_text(n)} of order {k}" for k, n in found.counts_by_order.items())
    is_whole = len(found.listed) == found.count
    summary = [
        ("by order", orders or None),
        ("probability", found.unreliability),
        ("listed", None if is_whole else len(found.listed) or None),
        ("the others add", None if is_whole else found.lost),
        *(("note", each) for each in found.notes),
    ]
    rows = [
        [*map(short_text, (each.probability, each.share)), f"{{{', '.join(each.events)}}}"]
        for each in found.listed
    ]
    table = [row[-1:] for row in rows]
    if found.unreliability is not None and rows:
        table = [["probability", "share", "events"], *rows]
    heading = f"{demand_heading(model, found.demand)}: {integer_text(found.count)} {noun} ({how})"
    return ["", heading, *aligned(summary), *[""] * bool(table), *aligned(table)]
