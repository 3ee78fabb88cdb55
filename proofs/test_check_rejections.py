"""The checker accepts no false result, however a certificate or its model is altered."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactrel
from exactrel.conformance.strategies import models
from proofs.support import (
    BASES,
    GONE,
    TWO,
    accepted,
    certify,
    changed,
    claimed,
    links,
    places,
    refused,
    runner,
    true_certificates,
    truth,
)
from tests.formats.test_open_psa import trees
from tests.support import (
    describe,
)

run = pytest.fixture(runner, scope="module", name="run")
true_certificate = pytest.fixture(true_certificates, scope="module", name="true_certificate")


def near(value):
    """Values of the same type, which a sloppy checker could take for the right one."""
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, int):
        return [value + 1, value - 1, 0, 1]
    if isinstance(value, list):
        return [value[::-1], value[1:] + value[:1], value[:-1], value + value[-1:]]
    if isinstance(value, dict):
        swapped = {"from": "to", "to": "from", "at_least": "below", "min": "max", "sum": "min"}
        return [{swapped.get(key, key): each for key, each in value.items()}]
    try:
        x = Fraction(value)
    except ValueError:
        words = {"G": "F", "huang": "tian", "paths": "cuts", "c1": "c2", "s": "a", "t": "a"}
        return [(words | {b: a for a, b in words.items()}).get(value, "c1")]
    return [str(each) for each in (x + 1, x - 1, 1 - x, x / 2, x + Fraction(1, 10**30))]


@settings(max_examples=settings().max_examples // 2)
@given(trees(), st.sampled_from([("or>", "and>"), ("nand>", "nor>"), ('"2"', '"1"'), ("e0", "e1")]))
def test_a_tree_is_accepted_and_an_altered_one_only_if_the_result_holds(run, tree, edit):
    certificate = exactrel.certificate(exactrel.load(run.save(tree.xml, "t.xml"), top="top"))
    accepted(run(tree.xml, certificate))
    old, new = edit
    altered = tree.xml.replace(f"<{old}", f"<{new}").replace(f"</{old}", f"</{new}")
    altered = altered.replace(f"min={old}", f"min={new}").replace(f'"{old}"/', f'"{new}"/')
    if run(altered, certificate).code == 0:
        assert claimed(certificate) == truth(exactrel.load(run.save(altered, "t.xml"), top="top"))


@given(models(), st.randoms(use_true_random=True))
def test_an_altered_certificate_never_proves_a_false_result(run, description, rng):
    certificate, expected = certify(description), truth(exactrel.build(description))
    for path, value in rng.choices(list(places(certificate)), k=4):
        altered = changed(certificate, path, rng.choice([GONE, *near(value)]))
        outcome = run(description, altered)
        assert outcome.code == 1 or (outcome.code, claimed(altered)) == (0, expected)


@given(models(), st.randoms(use_true_random=True))
def test_a_certificate_fits_an_altered_model_only_if_its_results_hold(run, description, rng):
    certificate = certify(description)
    for path, value in rng.choices(list(places(description)), k=4):
        altered = changed(description, path, rng.choice([GONE, *near(value)]))
        if run(altered, certificate).code == 0:
            assert claimed(certificate) == truth(exactrel.build(altered))


@pytest.mark.parametrize("base", ["sums", "counts", "blocks", "tree"])
def test_every_wrong_type_missing_key_and_unknown_key_is_rejected(run, true_certificate, base):
    certificate = true_certificate(base)
    for path, value in [((), certificate), *places(certificate)]:
        if isinstance(value, dict):
            refused(run(BASES[base], changed(certificate, (*path, "x"), 1)), 1, "'x' is unknown")
            wrong = [list(value.items()), *(changed(value, [key], GONE) for key in value)]
        elif isinstance(value, list):
            wrong = [dict.fromkeys(map(str, value))]
        elif isinstance(value, int):
            wrong = [float(value), str(value), bool(value)]
        else:
            wrong = [float(Fraction(value)) if value[0].isdigit() else [value]]
        for each in wrong:
            refused(run(BASES[base], changed(certificate, path, each)), 1)


@pytest.mark.parametrize(
    ("base", "path", "value", "message"),
    [
        ("sums", "certificate", 2, "unknown version"),
        ("sums", "results", [], "results must have 1 entries"),
        ("sums", "results 0 demand", "e", "unknown or repeated demand 'e'"),
        ("counts", "results 1 demand", "1", "unknown or repeated demand '1'"),
        ("sums", "results 0 reliability", "1/2", "wrong reliability"),
        ("sums", "results 0 reliability", "1/0", "not a plain rational"),
        ("sums", "results 0 proofs", [-1], "an index is out of range"),
        ("sums", "results 0 proofs", [0, 0], "needs one proof"),
        ("sums", "proofs 0 form", "counts", "needs one proof"),
        ("sums", "proofs 0 from_state", 1, "wrong from_state"),
        ("sums", "proofs 0 tables 1", GONE, "tables must have 2 entries"),
        ("sums", "proofs 0 tables 0 0", GONE, "a table must have 5 entries"),
        ("sums", "proofs 0 tables 0 0 1", GONE, "a row must have 2 entries"),
        ("sums", "proofs 0 tables 0 0 1", "1/7", "the table for 'a' does not follow"),
        ("counts", "proofs 0 tables 1", GONE, "tables must have 2 entries"),
        ("counts", "proofs 0 tables 0 0", GONE, "a table must have 3 entries"),
        ("counts", "proofs 0 tables 0 0 2", GONE, "a row must have 3 entries"),
        ("counts", "proofs 0 tables 0 0 2", "1/7", "table 0 does not follow"),
        ("blocks", "proofs 0 form", "counts", "one 'diagram' for each level"),
        ("levels", "results 0 proofs", [0], "one 'diagram' for each level"),
        ("levels", "results 0 proofs", [1, 0], "disagrees with the structure"),
        ("blocks", "proofs 0 order", [0, 0], "not listed once"),
        ("blocks", "proofs 0 root", 1, "disagrees with the structure"),
        ("blocks", "proofs 0 root", -1, "the root is out of range"),
        ("blocks", "proofs 0 nodes 0", [0, [0, 1, 1], 0], "a node must have 2 entries"),
        ("blocks", "proofs 0 nodes 0", [-1, [0, 1]], "position is out of range"),
        ("blocks", "proofs 0 nodes 0", [0, [0, 1]], "children must have 3 entries"),
        ("blocks", "proofs 0 nodes 0", [1, [0, 2]], "a child is out of range"),
        ("blocks", "proofs 0 nodes", [[1, [0, 1]], [1, [0, 2]]], "breaks the order"),
        ("tree", "events", ["A"], "a position is out of range"),
        ("tree", "events", ["A", "(no basic event)"], "lacks a basic event under the top"),
        ("tree", "events", ["A", "B", "g"], "'g' is missing or unknown"),
        ("tree", "events", ["A", "B", "A"], "not listed once"),
        ("tree", "events", ["A", "A"], "not listed once"),
    ],
)
def test_each_rejection(run, true_certificate, base, path, value, message):
    refused(run(BASES[base], changed(true_certificate(base), path, value)), 1, message)


def test_rejections_that_need_more_than_one_change(run):
    certificate = certify(BASES["sums"])
    unlike = changed(BASES["counts"], "components b probability", ["0.5", "0.3", "0.2"])
    refused(run(unlike, certify(BASES["counts"])), 1, "identical components")
    star = [("s", str(i)) for i in range(21)] + [("t", "t")]
    wide = describe({"a": TWO}, links(*[(*each, "a") for each in star]), at_least=1)
    proof = {"form": "diagram", "order": [0], "nodes": [], "root": 0}
    refused(run(wide, certificate | {"proofs": [proof]}), 1, "too many nodes open")
