"""What the tests share."""

import csv
from itertools import product
from pathlib import Path

import pytest

import exactrel

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "examples"
REFERENCE_DATA = ROOT.parent / "shared" / "outside"

needs_reference_data = pytest.mark.skipif(
    not REFERENCE_DATA.is_dir(), reason="the public reference data is not beside the checkout"
)


def reference_rows(name):
    """The rows of a reference table; none where the data is absent."""
    if not REFERENCE_DATA.is_dir():
        return []
    with (REFERENCE_DATA / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def two_state(**reliabilities):
    return {name: {"reliability": p} for name, p in reliabilities.items()}


def describe(components, system=None, **demand):
    demands = {"demands": {"d": demand}} if demand else {}
    return {"components": components, "system": system or {"kind": "weighted"}} | demands


def blocks(structure):
    return {"kind": "blocks", "structure": structure}


def result(description, **options):
    [only] = exactrel.evaluate(exactrel.build(description), **options)
    return only


def reliability(description):
    """The result, on which every affordable method has agreed."""
    return result(description, cross_check=True).reliability.exact


def finding(description, **claim):
    [only] = exactrel.audit(exactrel.build(description | {"claims": [{"id": "c"} | claim]}))
    return only


def k_out_of_n(k, type_="G", definition="huang"):
    return {"kind": "k-out-of-n", "k": k, "type": type_, "definition": definition}


def is_met(model, demand, states):
    """By the definition of the structure alone."""
    outputs = [each.outputs()[state] for each, state in zip(model.copies, states, strict=True)]
    return bool(model.demands[demand].requirement.chance(model.system.performance(states, outputs)))


def state_vectors(model):
    return list(product(*(range(len(each.performance)) for each in model.copies)))
