"""The checker reads claims, works out their quantities, and decides them."""

import tomllib
from fractions import Fraction

import pytest

import exactrel
from proofs.support import (
    BASES,
    GONE,
    THREE,
    TWO,
    accepted,
    changed,
    incomplete,
    refused,
    stating,
    verdicts,
)
from tests.support import ROOT, blocks, describe

COIN = describe({"a": {"reliability": "0.125"}}, at_least=1)


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ({"printed": "0.12"}, "confirmed"),
        ({"printed": "0.13"}, "confirmed"),
        ({"printed": "0.120"}, "refuted"),
        ({"printed": "0.14"}, "refuted"),
        ({"printed": "1e-1"}, "confirmed"),
        ({"printed": "1.0e-1"}, "refuted"),
        ({"printed": "13%"}, "confirmed"),
        ({"printed": "12,6 %"}, "refuted"),
        ({"printed": "0"}, "confirmed"),
        ({"printed": "1/8"}, "confirmed"),
        ({"printed": "1/9"}, "refuted"),
        ({"at_least": "0.125"}, "confirmed"),
        ({"at_least": "0.1250001"}, "refuted"),
        ({"at_most": "0.125"}, "confirmed"),
        ({"at_most": "0.1249999"}, "refuted"),
        ({"printed": "0.15", "within": "20%"}, "confirmed"),
        ({"printed": "0.1", "within": "20%"}, "confirmed"),
        ({"printed": "0.151", "within": "20%"}, "refuted"),
        ({"printed": "0.099", "within": "20%"}, "refuted"),
        ({"printed": "0.2", "expect": "confirmed", "note": "", "source": ""}, "refuted"),
    ],
    ids=str,
)
def test_the_rounding_rule(run, claim, verdict):
    assert run.verdict(COIN, **claim) == verdict


PROFILE = describe({"a": THREE | {"performance": [0, 10, 20]}}, levels=[5, 15, 15, 25])


@pytest.mark.parametrize(
    ("claim", "expected"),
    [
        ({"quantity": "availability"}, "0.45"),
        ({"quantity": "loss_of_load"}, "2.2"),
        ({"quantity": "unsupplied"}, "5.5"),
        ({"quantity": "unsupplied_total"}, "22"),
        ({"quantity": "mean"}, "13"),
        ({"quantity": "variance"}, "61"),
        ({"quantity": "lowest"}, "0"),
        ({"quantity": "highest"}, "20"),
        ({"quantity": "utility"}, "3.4"),
        ({"quantity": "probability", "performance": 10}, "0.3"),
        ({"quantity": "state_probability", "states": [2]}, "0.5"),
        ({"quantity": "performance", "states": [1]}, "10"),
        ({"quantity": "uptime", "time": "2..6"}, "1.8"),
    ],
    ids=str,
)
def test_quantities_of_a_load_profile(run, claim, expected):
    utility = {"utility": {"levels": [1, 20], "values": [3, 5]}}
    run.finds(PROFILE | utility, Fraction(expected), **claim)


@pytest.mark.parametrize(
    ("quantity", "expected"),
    [
        ("birnbaum", "27/100"),
        ("risk_achievement_worth", "185/77"),
        ("risk_reduction_worth", "77/50"),
        ("risk_decrease", "27/77"),
        ("criticality", "27/77"),
        ("diagnostic_importance", "37/77"),
        ("fussell_vesely", "30/77"),
    ],
)
def test_importance_of_b_in_a_or_b_and_c(run, quantity, expected):
    units = {name: {"unreliability": p} for name, p in zip("abc", (0.1, 0.2, 0.3), strict=True)}
    description = describe(units, blocks({"min": ["a", {"max": ["b", "c"]}]}), at_least=1)
    run.finds(description, Fraction(expected), quantity=quantity, component="b")


UNSURE = {"probability_low": [0.1, 0.1, 0.3], "probability_high": [0.3, 0.5, 0.7]}


@pytest.mark.parametrize(
    ("unit", "demand", "least", "greatest"),
    [
        ({"count": 2}, {"at_least": 4}, "0.09", "0.49"),
        ({"count": 2, "performance": [2, 0, 1]}, {"at_least": 4}, "0.01", "0.09"),
        ({}, {"at_least": 1, "at_most": 1}, "0.1", "0.5"),
    ],
)
def test_extremes_under_intervals(run, unit, demand, least, greatest):
    description = describe({"a": UNSURE | unit}, **demand)
    run.finds(description, Fraction(least), quantity="reliability_low")
    run.finds(description, Fraction(greatest), quantity="reliability_high")
    assert run.verdict(description, at_least=least) == "confirmed"
    assert run.verdict(description, at_least=greatest) is None


def test_corners_prove_nothing_of_copies_where_the_result_is_not_monotone(run):
    """At 1/2 exactly one of two is up with probability 1/2, and at both ends with 0.18."""
    unit = {"probability_low": [0.1, 0.1], "probability_high": [0.9, 0.9], "count": 2}
    assert run.verdict(describe({"a": unit}, at_least=1, at_most=1), at_most="0.2") is None
    system = {"kind": "fault-tree", "top": "g", "gates": {"g": {"xor": ["a"]}}}
    assert run.verdict(describe({"a": unit}, system), at_least="0.8") is None


def test_the_excess_over_another_model(run):
    run.save(describe({"b": TWO}, at_least=1), "other.json")
    run.finds(COIN, Fraction("-0.775"), minus={"model": "other.json"})
    description = describe({"a": {"reliability": "p^n"}}, at_least=1)
    description |= {"parameters": {"p": 0.9, "n": 1}}
    run.finds(description, Fraction(1, 4), set={"p": 0.5}, minus={"set": {"n": 2}})
    run.finds(description, Fraction("-0.4"), set={"p": 0.5}, minus={"model": "model.json"})


def test_nothing_is_proven_of_a_difference_between_units_of_time(run):
    part = describe({"a": {"failure_rate": 0.001}}, at_least=1)
    claim = {"time": 1, "minus": {"model": "other.json"}, "at_least": -1}
    for unit, verdict in (("hours", "confirmed"), ("years", None)):
        run.save(part | {"time_unit": unit}, "other.json")
        assert run.verdict(part | {"time_unit": "hours"}, **claim) == verdict


@pytest.mark.parametrize(
    ("claim", "reason"),
    [
        ({"quantity": "coherent", "printed": "yes"}, "'coherent' is unknown or unsupported"),
        ({"formula": "1/8"}, "'formula' is unknown or unsupported"),
        ({"at_least": 0, "approximation": "mcub"}, "'approximation' is unknown or unsupported"),
        ({"at_least": 0, "component": "a"}, "'component' is unknown or unsupported"),
        ({"at_least": 0, "at_most": 1}, "exactly one of"),
        ({"at_least": 0, "within": "1%"}, "needs a figure"),
        ({"at_least": 0, "demand": "e"}, "no demand 'e'"),
        ({"at_least": 0, "minus": {"state": 1}}, "'state' is unknown"),
        ({"at_least": 0, "quantity": "loss_of_load"}, "needs a load profile"),
        ({"printed": 0.125}, "must be in quotes"),
    ],
    ids=str,
)
def test_what_is_not_understood_is_listed_by_id(run, claim, reason):
    claims = [{"id": "good", "at_least": 0}, {"id": "odd"} | claim]
    entries = [{"id": each["id"], "verdict": "confirmed"} for each in claims]
    outcome = run(COIN | {"claims": claims}, {"certificate": 2, "claims": entries})
    [line] = incomplete(outcome).splitlines()
    assert line.startswith("  claim 'odd': ")
    assert reason in line
    assert "claim 'good' is confirmed" in outcome.out


def test_a_certificate_cannot_pass_over_a_claim_or_a_demand(run):
    description = COIN | {"claims": [{"id": "a", "at_least": 0}, {"id": 7, "at_least": 1}]}
    first = {"id": "a", "verdict": "confirmed"}

    def stated(*entries):
        return run(description, {"certificate": 2, "claims": list(entries)})

    assert "claim '7'" in incomplete(stated(first))
    assert "claim '7'" in incomplete(stated(first, {"id": "7", "verdict": "undecided"}))
    assert "1 confirmed and 1 refuted" in accepted(stated(first, {"id": "7", "verdict": "refuted"}))
    refused(stated(first, first), 1, "given twice")
    refused(stated(first | {"id": "b"}), 1, "no claim 'b'")
    refused(stated(first | {"value": "1"}), 1, "'value' is unknown")
    refused(run(description, {"certificate": 2}), 1, "states nothing")
    one_of_two = changed(stating(exactrel.build(BASES["counts"])), "results 1", GONE)
    assert "demand '2'" in incomplete(run(BASES["counts"], one_of_two))


OF_VECTORS = {"path_vectors", "path_patterns", "cut_patterns", "path_vector_count"}
OF_VECTORS |= {"nominal_k", "equivalent_k", "bound_k"}


def casebook_files():
    for path in sorted((ROOT / "casebooks").glob("*/*.toml")):
        name = f"{path.parent.name}/{path.stem}"
        is_slow = name in ("oss/case-1", "sun/slz-15", "tian/3-table-3-2")
        if path.stem not in ("casebook", "layout"):
            yield pytest.param(path, id=name, marks=[pytest.mark.slow] * is_slow)


@pytest.mark.sampled
@pytest.mark.parametrize("path", list(casebook_files()))
def test_every_probability_and_expectation_of_the_casebooks_is_decided(run, path):
    claims = tomllib.loads(path.read_text(encoding="utf-8")).get("claims", [])
    entries = [{"id": each["id"], "verdict": each.get("expect", "confirmed")} for each in claims]
    if any(each.get("quantity") == "optimum" for each in claims):
        entries = verdicts(exactrel.audit(exactrel.load(path)))["claims"]
    outcome = run(path, {"certificate": 2, "claims": entries})
    assert outcome.code in (0, 3), outcome.err
    is_left = [each for each in claims if f"claim {each['id']!r} is " not in outcome.out]
    beyond = {*OF_VECTORS, "subset_size", "preference"}
    beyond |= {"cost"} if path.stem == "optimal-design" else set()
    beyond |= {"optimal"} if path.stem in ("7-fuzzy", "7-redundancy") else set()
    assert {each.get("quantity") for each in is_left} <= beyond
