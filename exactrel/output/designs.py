"""Designs as JSON, text and CSV."""

from exactrel.design.allocation import Allocation, units_text
from exactrel.design.optimum import Optimum
from exactrel.elements.performance import texts
from exactrel.numbers.digits import decimal_text
from exactrel.numbers.value import exactly


def allocation_json(allocation: Allocation | None) -> dict[str, object] | None:
    if allocation is None:
        return None
    content: dict[str, object] = {
        "units": allocation.units,
        "subsystems": list(map(dict, allocation.subsystems)),
    }
    if allocation.states:
        content["components"] = {
            name: {k: texts(row) for k, row in own.items()}
            for name, own in allocation.states.items()
        }
    return content | {name: value.to_json() for name, value in allocation.values.items()}


def allocation_rows(allocation: Allocation) -> list[tuple[str, object]]:
    rows: list[tuple[str, object]] = [("units", units_text(allocation.subsystems))]
    for name, own in (allocation.states or {}).items():
        rows += [(f"{name} {key}", ", ".join(texts(row))) for key, row in own.items()]
    return [*rows, *allocation.values.items()]


def optimum_json(optimum: Optimum) -> dict[str, object]:
    content: dict[str, object] = {
        "front": list(map(allocation_json, optimum.designs)) if len(optimum.criteria) > 1 else None,
        "bounds": optimum.bounds
        and {name: each.to_json() for name, each in optimum.bounds.items()},
        "gaps": {name: exactly(gap).to_json() for name, gap in optimum.gaps.items()} or None,
        "limit": optimum.limit,
        "checked_by": list(optimum.checked_by),
        "not_checked": optimum.not_checked,
    }
    fixed = {
        "best": allocation_json(optimum.best),
        "optimal": optimum.optimal,
        "infeasible": optimum.infeasible,
    }
    return (
        fixed
        | {"method": optimum.method}
        | {key: it for key, it in content.items() if it is not None}
    )


def front_rows(optimum: Optimum, digits: int) -> list[list[str]]:
    rows = [[*optimum.criteria, "units"]]
    for each in optimum.designs:
        states = "".join(
            f"; {key} {row}"
            for key, row in allocation_rows(each)[1 : 1 + 2 * len(each.states or ())]
        )
        rows.append(
            [
                *(decimal_text(each.values[name].lower, digits) for name in optimum.criteria),
                units_text(each.subsystems) + states,
            ]
        )
    return rows
