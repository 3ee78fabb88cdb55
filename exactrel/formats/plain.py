"""A model in its plainest form: JSON with every default spelt out, and no claims."""

from collections.abc import Iterable
from typing import Any

from exactrel.errors import InputError
from exactrel.formats.schema import FORMAT
from exactrel.model.blocks import Block, Blocks, Copies
from exactrel.model.component import (
    UNNAMED,
    Chain,
    Component,
    Fixed,
    Intervals,
    Symbolic,
    Thresholds,
)
from exactrel.model.demand import Band, Demand, Requirement
from exactrel.model.k_out_of_n import KOutOfN
from exactrel.model.model import Model
from exactrel.model.network import Network
from exactrel.model.unions import GivenVectors
from exactrel.model.weighted import Weighted
from exactrel.numbers.digits import exact_text
from exactrel.numbers.rational import Rational

Table = dict[str, Any]


def plain_form(model: Model) -> Table:
    if model.system.kind in ("fault-tree", "design"):
        raise InputError(f"a {model.system.kind} model has no plainer form than its own file")
    return {
        "format": FORMAT,
        **_present({"title": model.title}),
        "components": {
            each.name: component_form(each, model.output_names) for each in model.components
        },
        "system": system_form(model),
        "demands": {
            name: demand_form(each, model.performance_names) for name, each in model.demands.items()
        },
    }


def demand_form(demand: Demand, names: tuple[str, ...]) -> Table:
    changes = [{"time": exact_text(t)} | _requirement(it, names) for t, it in demand.changes]
    optional = {"from_state": demand.from_state, "changes": changes}
    return _requirement(demand.requirement, names) | _present(optional)


def texts(numbers: Iterable[Rational]) -> list[str]:
    return list(map(exact_text, numbers))


def _present(table: Table) -> Table:
    return {key: value for key, value in table.items() if value}


def _by_name(amounts: Thresholds, names: tuple[str, ...]) -> Any:
    given = {n: exact_text(a) for n, a in zip(names, amounts, strict=True) if a is not None}
    return given.get("") if names == UNNAMED else given


def component_form(component: Component, names: tuple[str, ...]) -> Table:
    law, table = component.law, dict[str, Any]()
    if isinstance(law, Fixed):
        table["probability"] = texts(law.probabilities)
    elif isinstance(law, Chain):
        table |= {"rates": list(map(texts, law.rates)), "initial": texts(law.initial)}
    elif isinstance(law, Intervals):
        table |= {"probability_low": texts(law.low), "probability_high": texts(law.high)}
    elif isinstance(law, Symbolic):
        table["probability"] = list(map(str, law.probabilities))
    columns = dict(zip(names, map(texts, zip(*component.performance, strict=True)), strict=True))
    changes = [
        {"time": exact_text(t), "threshold": _by_name(it, names)} for t, it in component.changes
    ]
    return table | _present(
        {
            "performance": columns.get("", columns),
            "threshold": _by_name(component.threshold, names),
            "changes": changes,
            "count": component.count,
        }
    )


def _requirement(requirement: Requirement, names: tuple[str, ...]) -> Table:
    if isinstance(requirement, Band):
        return _present({key: _by_name(bounds, names) for key, bounds in vars(requirement).items()})
    levels = [_by_name(level, names) for level in requirement.levels]
    return {"levels": levels, "probability": texts(requirement.probabilities)}


def system_form(model: Model) -> Table:
    system = model.system
    table: Table = {"kind": system.kind}
    if isinstance(system, Weighted):
        return table | _present(
            {"multipliers": system.multipliers and _by_name(system.multipliers, model.output_names)}
        )
    if isinstance(system, Blocks):
        return table | {"structure": _block(system.root, model)}
    if isinstance(system, KOutOfN):
        return table | {"k": list(system.k), "type": system.type, "definition": system.definition}
    if isinstance(system, GivenVectors):
        return table | {"vectors": list(map(list, system.vectors))}
    if not isinstance(system, Network):
        return table
    copies, ends = model.copies, {"source": system.source, "sink": system.sink}
    links = [
        {"from": tail, "to": head, "component": copies[position].name, "directed": directed}
        for tail, head, position, directed in system.links
    ]
    touched = {end for link in system.links for end in (link.tail, link.head)}
    table |= ends | {"directed": any(link.directed for link in system.links), "links": links}
    return table | _present({"nodes": [end for end in ends.values() if end not in touched]})


def _block(part: Block | Copies, model: Model) -> Any:
    if isinstance(part, Copies):
        return model.components[part.component].name
    members = [_block(each, model) for each in part.parts]
    return {"k": part.k, "of": members} if part.operator == "k" else {part.operator: members}
