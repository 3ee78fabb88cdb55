"""The plain models that a certificate carries, for files that the checker cannot read."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from exactrel.elements.demand import Demand, RandomDemand
from exactrel.elements.performance import by_name_form
from exactrel.formats.plain import plain_form
from exactrel.formats.sources import Sources
from exactrel.model.claim import SAME, Variant
from exactrel.model.model import Model
from exactrel.numbers.digits import exact_text
from exactrel.reading.sections import Table, lower_keys, present
from exactrel.structures.weighted import Weighted


def settings_of(model: Model) -> dict[str, str]:
    return {name: each.expression for name, each in model.definitions.items() if each.is_set}


def plain_models(model: Model, variants: list[Variant]) -> list[Table]:
    """One for the model, and one for each of these others that its claims are about."""
    carried = []
    for key in [SAME, *variants]:
        inherited = settings_of(model) if key.file is None else {}
        which = present({"file": key.file, "set": inherited | dict(key.settings)})
        sections = _sections(model.variant(key))
        if key.file is None:
            sections |= present({"claims": _claims_of_tables(model)})
        carried.append(which | {"inputs": dict(model.inputs), "model": sections})
    return carried


def _sections(model: Model) -> Table:
    is_design = not model.structure.is_built
    plain = plain_form(replace(model, structure=Weighted()) if is_design else model, True)
    for key in ["format", "title", *["system"] * is_design]:
        plain.pop(key, None)
    for each in model.components if "components" in plain else ():
        amounts = {"cost": each.cost, "weight": each.weight}
        plain["components"][each.name] |= {
            key: exact_text(amount) for key, amount in amounts.items() if amount is not None
        }
    for name, demand in model.demands.items():
        _restore_profile(plain["demands"][name], demand, model.performance_names)
    return plain


def _restore_profile(table: Table, demand: Demand, names: tuple[str, ...]) -> None:
    """A load profile lists each period, so that the checker can count them."""
    load = demand.requirement
    if isinstance(load, RandomDemand) and load.periods is not None:
        del table["probability"]
        table["levels"] = [
            by_name_form(level, names)
            for level, chance in load.draws
            for _ in range(int(chance * load.periods))
        ]


def _claims_of_tables(model: Model) -> list[Table]:
    path = Path(model.file or "")
    if not model.claims:
        return []
    from exactrel.formats.tables.spelling import with_tables

    sources = Sources(path.parent)
    content: Any = sources.data(path.name)
    description = lower_keys(content)
    if "claims" not in lower_keys(description.get("tables") or {}):
        return []
    with model.scope():
        claims = with_tables(description | {"claims": []}, sources)["claims"]
    as_texts: list[Table] = json.loads(json.dumps(claims, default=str))
    return as_texts
