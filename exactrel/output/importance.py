"""Importance as a table: one row an event, or for several states one row a state."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from exactrel.analysis.importance import Importance
from exactrel.model.model import Model
from exactrel.numbers.digits import decimal_text
from exactrel.numbers.value import Value
from exactrel.output.as_text import aligned, demand_heading, provenance, short_text

_OF_AN_EVENT = ("event", "Birnbaum", "criticality", "diagnostic", "Fussell-Vesely", "RAW", "RRW")
_OF_A_STATE = {
    "component": "component",
    "state": "state",
    "reliability": "reliability",
    "birnbaum": "Birnbaum",
    "fussell_vesely": "Fussell-Vesely (cut sets)",
    "risk_decrease": "risk decrease",
    "risk_achievement_worth": "RAW",
    "risk_reduction_worth": "RRW",
}


def by_event(found: Sequence[Importance]) -> list[dict[str, Any]] | None:
    """Of one demand, the most critical first. None unless every component has two states."""
    if [each.state for each in found] != [0, 1] * (len(found) // 2):
        return None
    rows = [
        {
            "event": down.component,
            "birnbaum": up.birnbaum,
            "criticality": down.criticality,
            "diagnostic_importance": down.diagnostic_importance,
            "fussell_vesely": down.fussell_vesely,
            "risk_achievement_worth": down.risk_achievement_worth,
            "risk_reduction_worth": up.risk_reduction_worth,
        }
        for down, up in zip(found[::2], found[1::2], strict=True)
    ]
    return sorted(rows, key=_rank)


def _rank(row: dict[str, Any]) -> Fraction:
    """Rounded, so that events which are alike keep their order."""
    value = row["criticality"]
    return -Fraction(decimal_text(value.lower, 20)) if isinstance(value, Value) else Fraction(0)


def importance_lines(model: Model, found: Sequence[Importance], digits: int = 8) -> list[str]:
    """Of one demand."""
    events = by_event(found)
    if events is None:
        rows = [[getattr(each, key) for key in _OF_A_STATE] for each in found]
    else:
        rows = [list(each.values()) for each in events]
    header = _OF_A_STATE.values() if events is None else _OF_AN_EVENT
    how = provenance(next((each for each in found if each.not_checked), found[0]))
    cells = [[short_text(cell, digits) for cell in row] for row in rows]
    return [
        "",
        f"{demand_heading(model, found[0].demand)} ({how})",
        *aligned([list(header), *cells]),
    ]
