"""The checker refuses a model that it does not wholly understand."""

import pytest

from proofs.support import (
    BASES,
    BETA,
    GONE,
    HALF,
    PLAIN,
    TWO,
    changed,
    event,
    places,
    refused,
    runner,
    true_certificates,
)
from tests.support import (
    blocks,
    gate,
)

run = pytest.fixture(runner, scope="module", name="run")
true_certificate = pytest.fixture(true_certificates, scope="module", name="true_certificate")


@pytest.mark.parametrize("base", BASES)
def test_an_unknown_key_or_wrong_container_anywhere_is_refused(run, true_certificate, base):
    for path, value in [((), BASES[base]), *places(BASES[base])]:
        if isinstance(value, dict) and path[-1:] not in [("performance",)]:
            altered = changed(BASES[base], (*path, "extra"), 1)
            refused(run(altered, true_certificate(base)), 2, "'extra'")
        if isinstance(value, dict | list):
            refused(run(changed(BASES[base], path, True), true_certificate(base)), 2)


@pytest.mark.parametrize(
    ("base", "path", "value", "message"),
    [
        ("sums", "format", 2, "format cannot be 2"),
        ("sums", "system", GONE, "'system' is missing"),
        ("sums", "system kind", "ring", "'ring' is missing or unknown"),
        ("sums", "system kind", [], "list"),
        ("sums", "components", {}, "no components"),
        ("sums", "demands", GONE, "no demand"),
        ("sums", "components a rates", [], "'rates' is unknown or unsupported"),
        ("sums", "components a reliability", 1, "exactly one of"),
        ("sums", "components a probability 0", "0.2000000000000000000001", "sum to exactly 1"),
        ("sums", "components a probability", [-1, 1, 1], "must be at least 0"),
        ("sums", "components a probability", ["rest", "rest", 0], "sum to exactly 1"),
        ("sums", "components b reliability", "p", "'p' is not a plain rational"),
        ("sums", "components b reliability", True, "True is not a plain rational"),
        ("sums", "components b reliability", "1e-999999999", "not a plain rational"),
        ("sums", "components b reliability", float("nan"), "not a plain rational"),
        ("sums", "components a count", 0, "count cannot be 0"),
        ("sums", "components a count", 1.5, "count cannot be 1.5"),
        ("sums", "components a performance", [0, 1], "must have 3 entries"),
        ("sums", "demands d", {}, "asks for nothing"),
        ("sums", "demands d from_state", 3, "from_state cannot be 3"),
        ("sums", "demands d levels", [1], "'at_least' is unknown"),
        ("named", "components b performance z", [0, 0, 0], "'z' is unknown"),
        ("named", "components b threshold", 1, "threshold must be of type dict"),
        ("named", "demands d at_least", {}, "is empty"),
        ("named", "demands d", {"levels": [{"x": 1}]}, "'y' is missing"),
        ("named", "system multipliers", {"x": 1}, "'y' is missing"),
        ("named", "system", blocks("a"), "takes one performance"),
        ("levels", "demands d probability", [1], "must have 2 entries"),
        ("levels", "demands d levels 0", {"product": [[]]}, "bad product"),
        ("levels", "demands d levels 0", {"product": [[1, 2]] * 21}, "bad product"),
        ("levels", "demands d levels 0", {"product": [1], "sum": [1]}, "'sum' is unknown"),
        ("levels", "components a count", 2, "how the copies combine"),
        ("blocks", "system structure", "c", "'c' is missing or unknown"),
        ("blocks", "system structure min", [], "a block of 0 parts"),
        ("blocks", "system structure", {"k": 0, "of": ["a"]}, "k cannot be 0"),
        ("blocks", "system structure", {"k": 2, "of": ["a"]}, "k cannot be 2"),
        ("counts", "system k", [1], "k must have 2 entries"),
        ("counts", "system k", -1, "k cannot be -1"),
        ("counts", "system type", "H", "unknown type"),
        ("counts", "system definition", "wu", "unknown type or definition"),
        ("counts", "system definition", GONE, "the definitions differ"),
        ("counts", "demands", {"d": {"at_least": 1, "from_state": 1}}, "from_state cannot be 1"),
        ("paths", "system vectors 0", [1], "a vector must have 2 entries"),
        ("paths", "system vectors 0", [1, 2], "a state cannot be 2"),
        ("network", "system sink", "s", "two of the nodes"),
        ("network", "system sink", "u", "two of the nodes"),
        ("network", "system sink", True, "two of the nodes"),
        ("network", "system links 0 to", ["m", "t"], "a node must be a name"),
        ("network", "system nodes", "st", "nodes must be of type list"),
        ("network", "system directed", "false", "model: directed must be of type bool"),
        ("network", "system links 0 directed", 0, "directed must be of type bool"),
        ("network", "system links 0 component", 0, "0 is missing or unknown"),
        ("network", "components a count", 2, "one link for each copy"),
        ("network", "components a performance", [-1, 0, 1], "negative capacity"),
        ("tree", "components", {"a": TWO}, "are its basic events"),
        ("tree", "system files", [1], "'int'"),
        ("tree", "system top", 1, "no such top gate"),
        ("tree", "system top", "A", "no such top gate"),
    ],
)
def test_each_refusal_of_a_model(run, true_certificate, base, path, value, message):
    refused(run(changed(BASES[base], path, value), true_certificate(base)), 2, message)


TENTH, REFERENCE, END = '<float value="0.1"/>', '<event name="B"/>', "</define-fault-tree>"
LOOP = '<define-parameter name="p"><parameter name="p"/></define-parameter>'
GROUP = BETA.replace('"g"', '"group"').replace('"A"', '"D"').replace('"B"', '"E"') + END


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("<opsa-mef>", '<!DOCTYPE x [<!ENTITY e "1">]><opsa-mef>', "a DTD is not supported"),
        ("<opsa-mef>", '<!DOCTYPE x SYSTEM "absent.dtd"><opsa-mef>', "a DTD is not supported"),
        ("</opsa-mef>", "", "no element found"),
        ("opsa-mef>", "model-data>", "root element"),
        ("or>", "pand>", "cannot hold <pand>"),
        ("or>", "not>", "<not> cannot hold <event><event>"),
        ("or>", "add>", "cannot hold <add>"),
        ("<or>", '<or min="2">', "'min' is unknown"),
        ("<or>", "<or>B", "contains text"),
        (TENTH, "", "cannot hold nothing"),
        (TENTH, "<exponential/>", "cannot hold <exponential>"),
        (TENTH, REFERENCE, "cannot hold <event>"),
        (TENTH, '<float value="1.5"/>', "1.5 is not a probability"),
        (TENTH, '<int value="0.5"/>', "<int> cannot be 0.5"),
        (TENTH, gate("div", TENTH, '<int value="0"/>'), "model: division by zero"),
        (REFERENCE, '<event name="b"/>', "'event b' is missing"),
        (REFERENCE, '<gate name="B"/>', "'B' is no gate"),
        (REFERENCE, '<event name="B" type="gate"/>', "'B' is no gate"),
        (REFERENCE, '<event name="top"/>', "cycle"),
        (REFERENCE, '<constant value="yes"/>', "'yes' is missing or unknown"),
        (REFERENCE, gate('atleast min="-1"', "B"), "min cannot be -1"),
        ('name="B">', 'name="A">', "given twice"),
        ('name="B">', 'name="B" role="secret">', "'secret' is missing or unknown"),
        (END, REFERENCE + END, "<define-fault-tree> cannot hold"),
        (END, LOOP + event("C", '<parameter name="p"/>') + END, "cycle"),
        (END, "<define-substitution/>" + END, "'define-substitution' is missing or unknown"),
        (' name="top"', "", "'name' is missing"),
        ("or>", "atleast>", "'min' is missing"),
        (TENTH, '<float value="0.1" unit="percent"/>', "'unit' is unknown"),
        (END, f'<define-house-event name="h">{REFERENCE}</define-house-event>{END}', "cannot hold"),
        (END, GROUP.replace("beta", "phi"), "'phi-factor' is missing or unknown"),
        (END, GROUP.replace("distribution", "neg"), "cannot hold <members><neg>"),
        (END, GROUP.replace('level="3"', 'level="2"'), "factor cannot be 2"),
        (END, GROUP.replace("</factors>", f"<factor>{HALF}</factor></factors>"), "too many"),
        (END, event("[D]", HALF) + GROUP, "'[D]' is given twice"),
    ],
)
def test_each_refusal_of_a_tree(run, true_certificate, old, new, message):
    refused(run(PLAIN.replace(old, new), true_certificate("tree")), 2, message)


@pytest.mark.parametrize(
    ("base", "path", "value"),
    [
        ("network", "system graph", "grid.graphml"),
        ("sums", "tables", {"components": []}),
        ("sums", "components a", {"links": {"x": "0.9"}, "functions": {"f": "x"}}),
        ("sums", "components a rounded", "rescale"),
    ],
)
def test_a_model_that_export_would_make_plain_gets_a_hint(run, base, path, value):
    refused(run(changed(BASES[base], path, value), {}), 2, "exactrel export")


def test_graphml_gets_the_hint_and_a_misspelt_key_does_not(run):
    refused(run(run.save("<graphml/>", "grid.graphml"), {}), 2, "exactrel export")
    assert "export" not in run(BASES["sums"] | {"titel": ""}, {}).err
