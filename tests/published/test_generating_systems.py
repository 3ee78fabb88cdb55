"""IEEE RTS-79, RBTS and RTS-GMLC, against independently computed exact values."""

import json
from fractions import Fraction

import pytest

import exactrel
from tests.support import (
    EXAMPLES,
    REFERENCE_DATA,
    blocks,
    describe,
    needs_reference_data,
    reference_rows,
    result,
)

pytestmark = needs_reference_data

EXPECTED = reference_rows("rts/expected.csv")


def units(name):
    found = {}
    for row in reference_rows(f"rts/{name}"):
        if "probability" in row:
            unit = found.setdefault(row["unit"], {"probability": [], "performance": []})
            unit["probability"].insert(0, row["probability"])
            unit["performance"].insert(0, row["capacity_mw"])
        elif "FOR" not in row:
            outage, capacity = row["forced_outage_rate"], row["capacity_mw"]
            found[row["unit"]] = {"unreliability": outage, "performance": [0, capacity]}
        elif Fraction(row["FOR"]):
            found[row["GEN UID"]] = {
                "unreliability": row["FOR"],
                "performance": [0, row["PMax MW"]],
            }
    return found


@pytest.mark.sampled
@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: " ".join(list(row.values())[:4]))
def test_index(row):
    if row["load"].endswith("MW"):
        loads = [row["load"].split()[0]]
    else:
        loads = [each["load_mw"] for each in reference_rows(f"rts/{row['load']}")]
    # No capacity lies within 1e-12 above a load, so this turns < into <=.
    margin = Fraction(1, 10**12) if "<=" in row["convention"] else 0
    quantity = "unsupplied_total" if "EENS" in row["quantity"] else "loss_of_load"
    description = describe(units(row["units"]), levels=[Fraction(x) + margin for x in loads])
    description["claims"] = [{"id": "index", "quantity": quantity, "at_least": 0}]
    [found] = exactrel.audit(exactrel.build(description))
    assert found.value.exact == Fraction(row["exact"])


def test_the_example_is_rts_79():
    found = exactrel.audit(exactrel.load(EXAMPLES / "ieee-rts-79.toml"))
    assert {each.value.exact for each in found} == {Fraction(row["exact"]) for row in EXPECTED[:3]}


@pytest.mark.parametrize("row", reference_rows("weighted/ozkut_tutuncu_2025.csv"))
def test_ozkut_and_tutuncu(row):
    types = {
        i: {"count": row[f"n{i}"], "reliability": row[f"p{i}"], "performance": [0, row[f"w{i}"]]}
        for i in "123"
        if row[f"n{i}"] != "0"
    }
    assert result(describe(types, at_least=row["k"])).reliability.exact == Fraction(row["exact"])


def test_three_markov_pipes():
    data = json.loads((REFERENCE_DATA / "weighted/three_pipes.json").read_text())
    pipes = {}
    for pipe in data["components"]:
        rates = {(each["from"], each["to"]): each["rate"] for each in pipe["transitions"]}
        levels = pipe["capacities"]
        matrix = [[rates.get((source, target), 0) for target in levels] for source in levels]
        pipes[pipe["name"]] = {"rates": matrix, "performance": levels}
    system = blocks({"min": [{"sum": ["pipe1", "pipe2"]}, "pipe3"]})
    found = exactrel.distribution(exactrel.build(describe(pipes, system)), time="steady")
    assert {amount: p.exact for (amount,), p in found.probabilities.items()} == {
        Fraction(row["capacity"]): Fraction(row["exact"]) for row in data["system"]
    }
