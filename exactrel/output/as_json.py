"""The objects that `--json` prints."""

from collections.abc import Sequence
from typing import TypeVar

from exactrel.analysis.distribution import Distribution
from exactrel.analysis.evaluate import Result
from exactrel.claims.verdicts import Finding
from exactrel.model.component import UNNAMED
from exactrel.numbers.digits import exact_text
from exactrel.numbers.value import Value

_Item = TypeVar("_Item")

_NOTHING_PROVEN = {"lower": "-Infinity", "upper": "Infinity", "sharp": False}


def without_absent(**fields: object) -> dict[str, object]:
    """The fields that have a value, with each `Value` as its object."""
    return {
        key: field.to_json() if isinstance(field, Value) else field
        for key, field in fields.items()
        if field is not None
    }


def result_json(result: Result) -> dict[str, object]:
    return without_absent(
        demand=result.demand,
        reliability=result.reliability,
        unreliability=result.unreliability,
        loss_of_load=result.loss_of_load,
        method=result.method,
        checked_by=list(result.checked_by),
        limit=result.limit,
    )


def distribution_json(found: Distribution) -> dict[str, object]:
    def by_name(items: Sequence[_Item]) -> _Item | dict[str, _Item]:
        return items[0] if found.names == UNNAMED else dict(zip(found.names, items, strict=True))

    def values(items: Sequence[Value]) -> object:
        return by_name([item.to_json() for item in items]) if items else None

    return without_absent(
        terms=[
            without_absent(performance=by_name(list(map(exact_text, performance))), probability=p)
            for performance, p in found.probabilities.items()
        ],
        mean=values(found.mean),
        variance=values(found.variance),
        utility=found.utility,
        unsupplied={name: values(amounts) for name, amounts in found.unsupplied.items()},
        method=found.method,
        checked_by=list(found.checked_by),
    )


def finding_json(finding: Finding) -> dict[str, object]:
    return without_absent(
        id=finding.id,
        verdict=finding.verdict,
        quantity=finding.quantity,
        claimed=finding.claimed,
        printed=finding.printed,
        value=finding.value or _NOTHING_PROVEN,
        found=finding.found,
        method=finding.method,
        checked_by=list(finding.checked_by),
        limit=finding.limit,
        source=finding.source,
        expect=finding.expect,
        note=finding.note,
        casebook=finding.casebook,
        diagnosis=list(finding.diagnosis),
    )


def terms_json(terms: Sequence[tuple[tuple[int, ...], Value]]) -> list[dict[str, object]]:
    return [without_absent(vector=vector, value=value) for vector, value in terms]
