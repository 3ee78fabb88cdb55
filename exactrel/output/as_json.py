"""The objects that `--json` prints."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import TypeVar

from exactrel.analysis.distribution import Distribution
from exactrel.claims.verdicts import Finding
from exactrel.elements.performance import UNNAMED
from exactrel.evaluation.evaluate import Result
from exactrel.numbers.digits import exact_text
from exactrel.numbers.results import ValueOrFormula
from exactrel.output.designs import allocation_json

_Item = TypeVar("_Item")

_NOTHING_PROVEN = {"lower": "-Infinity", "upper": "Infinity", "sharp": False}


def without_absent(**fields: object) -> dict[str, object]:
    """The fields that have a value, with each `Value` as its object."""
    return {
        key: field.to_json() if isinstance(field, ValueOrFormula) else field
        for key, field in fields.items()
        if field is not None
    }


def result_json(result: Result) -> dict[str, object]:
    return without_absent(
        demand=result.demand or None,
        set=result.set,
        time=result.time,
        time_unit=result.time and result.time_unit,
        reliability=result.reliability,
        unreliability=result.unreliability,
        loss_of_load=result.loss_of_load,
        worst_case=_distributions(result.worst_case),
        best_case=_distributions(result.best_case),
        method=result.method,
        checked_by=list(result.checked_by),
        not_checked=result.not_checked,
        limit=result.limit,
        notes=result.notes or None,
    ) | {name: _quantity(each) for name, each in (result.quantities or {}).items()}


def _quantity(found: object) -> object:
    if isinstance(found, Mapping):
        return {component: _quantity(each) for component, each in found.items()}
    return found.to_json() if isinstance(found, ValueOrFormula) else found


def _distributions(rows: Mapping[str, Sequence[Fraction]] | None) -> object:
    return rows and {name: list(map(exact_text, row)) for name, row in rows.items()}


def distribution_json(found: Distribution) -> dict[str, object]:
    def by_name(items: Sequence[_Item]) -> _Item | dict[str, _Item]:
        return items[0] if found.names == UNNAMED else dict(zip(found.names, items, strict=True))

    def values(items: Sequence[ValueOrFormula]) -> object:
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
        not_checked=found.not_checked,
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


def terms_json(terms: Sequence[tuple[tuple[int, ...], ValueOrFormula]]) -> list[dict[str, object]]:
    return [without_absent(vector=vector, value=value) for vector, value in terms]
