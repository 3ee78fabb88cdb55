"""The checker refuses a model that it does not wholly understand."""

import pytest

from proofs.support import (
    BASES,
    BETA,
    GONE,
    HALF,
    PLAIN,
    RELEASED,
    TWO,
    changed,
    event,
    places,
    refused,
)
from tests.support import blocks, gate


@pytest.mark.parametrize("base", BASES)
def test_an_unknown_key_or_wrong_container_anywhere_is_refused(run, base):
    for path, value in [((), BASES[base]), *places(BASES[base])]:
        if isinstance(value, dict) and path[-1:] not in [("performance",)]:
            altered = changed(BASES[base], (*path, "extra"), 1)
            refused(run(altered, RELEASED[base]), 2, "'extra'")
        if isinstance(value, dict | list):
            refused(run(changed(BASES[base], path, True), RELEASED[base]), 2)


@pytest.mark.parametrize(
    ("base", "path", "value", "message"),
    [
        ("sums", "format", 2, "format cannot be 2"),
        ("sums", "system", GONE, "'system' is missing"),
        ("sums", "system kind", "ring", "'ring' is unknown"),
        ("sums", "system kind", [], "unknown"),
        ("sums", "components", {}, "no components"),
        ("sums", "components a rates", [], "exactly one of"),
        ("sums", "components a reliability", 1, "exactly one of"),
        ("sums", "components a probability 0", "0.2000000000000000000001", "sum to exactly 1"),
        ("sums", "components a probability", [-1, 1, 1], "must be at least 0"),
        ("sums", "components a probability", ["rest", "rest", 0], "sum to exactly 1"),
        ("sums", "components b reliability", "p", "'p' is no parameter"),
        ("sums", "components b reliability", True, "must be a number"),
        ("sums", "components b reliability", "1e-999999999", "too large or too small"),
        ("sums", "components b reliability", float("nan"), "must be a number"),
        ("sums", "components a count", 0, "count cannot be 0"),
        ("sums", "components a count", 1.5, "count cannot be 1.5"),
        ("sums", "components a performance", [0, 1], "must have 3 entries"),
        ("sums", "demands d", {}, "asks for nothing"),
        ("sums", "demands d from_state", 3, "from_state cannot be 3"),
        ("sums", "demands d levels", [1], "'at_least' is unknown"),
        ("named", "components b performance z", [0, 0, 0], "its performances are"),
        ("named", "components b threshold", 1, "must be a table"),
        ("named", "demands d at_least", {}, "is empty"),
        ("named", "demands d", {"levels": [{"x": 1}]}, "'y' is missing"),
        ("named", "system multipliers", {"x": 1}, "'y' is missing"),
        ("named", "system", blocks("a"), "takes one performance"),
        ("levels", "demands d probability", [1], "must have 2 entries"),
        ("levels", "demands d levels 0", {"product": [[]]}, "no level, or too many"),
        ("levels", "demands d levels 0", {"product": [[1, 2]] * 21}, "no level, or too many"),
        ("levels", "demands d levels 0", {"product": [1], "sum": [1]}, "'sum' is unknown"),
        ("levels", "components a count", 2, "how the copies combine"),
        ("blocks", "system structure", "c", "no component 'c'"),
        ("blocks", "system structure min", [], "no parts"),
        ("blocks", "system structure", {"k": 0, "of": ["a"]}, "k cannot be 0"),
        ("blocks", "system structure", {"k": 2, "of": ["a"]}, "k cannot be 2"),
        ("counts", "system k", [1], "k must have 2 entries"),
        ("counts", "system k", -1, "k cannot be -1"),
        ("counts", "system type", "H", "'H' is unknown"),
        ("counts", "system definition", "wu", "'wu' is unknown"),
        ("counts", "system definition", GONE, "the definitions differ"),
        ("counts", "demands", {"d": {"at_least": 1, "from_state": 1}}, "from_state cannot be 1"),
        ("paths", "system vectors 0", [1], "a vector must have 2 entries"),
        ("paths", "system vectors 0", [1, 2], "a state cannot be 2"),
        ("network", "system sink", "s", "two of the nodes"),
        ("network", "system sink", "u", "two of the nodes"),
        ("network", "system sink", True, "must be a name"),
        ("network", "system links 0 to", ["m", "t"], "a node must be a name"),
        ("network", "system nodes", "st", "must be a list"),
        ("network", "system directed", "false", "true or false"),
        ("network", "system links 0 directed", 0, "true or false"),
        ("network", "system links 0 component", 0, "no component '0'"),
        ("network", "components a count", 2, "one link for each copy"),
        ("network", "components a performance", [-1, 0, 1], "negative capacity"),
        ("tree", "components", {"a": TWO}, "are its basic events"),
        ("tree", "system files", [1], "No such file"),
        ("tree", "system top", 1, "no such top gate"),
        ("tree", "system top", "A", "no such top gate"),
    ],
)
def test_each_refusal_of_a_model(run, base, path, value, message):
    refused(run(changed(BASES[base], path, value), RELEASED[base]), 2, message)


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
        (TENTH, '<int value="0.5"/>', "value cannot be 0.5"),
        (TENTH, gate("div", TENTH, '<int value="0"/>'), "model: division by zero"),
        (REFERENCE, '<event name="b"/>', "'b' is not defined"),
        (REFERENCE, '<gate name="B"/>', "'B' is no gate"),
        (REFERENCE, '<event name="B" type="gate"/>', "'B' is no gate"),
        (REFERENCE, '<event name="top"/>', "cycle"),
        (REFERENCE, '<constant value="yes"/>', "'yes' is unknown"),
        (REFERENCE, gate('atleast min="-1"', "B"), "min cannot be -1"),
        ('name="B">', 'name="A">', "given twice"),
        ('name="B">', 'name="B" role="secret">', "'secret' is unknown"),
        (END, REFERENCE + END, "<define-fault-tree> cannot hold"),
        (END, LOOP + event("C", '<parameter name="p"/>') + END, "cycle"),
        (END, "<define-substitution/>" + END, "<define-substitution> is unknown"),
        (' name="top"', "", "'name' is missing"),
        ("or>", "atleast>", "'min' is missing"),
        (TENTH, '<float value="0.1" unit="percent"/>', "'unit' is unknown"),
        (END, f'<define-house-event name="h">{REFERENCE}</define-house-event>{END}', "cannot hold"),
        (END, GROUP.replace("beta", "psi"), "'psi-factor' is unknown"),
        (END, GROUP.replace("distribution", "neg"), "cannot hold <members><neg>"),
        (END, GROUP.replace('level="3"', 'level="2"'), "factor cannot be 2"),
        (END, GROUP.replace("</factors>", f"<factor>{HALF}</factor></factors>"), "too many"),
        (END, event("[D]", HALF) + GROUP, "'[D]' is given twice"),
    ],
)
def test_each_refusal_of_a_tree(run, old, new, message):
    refused(run(PLAIN.replace(old, new), RELEASED["tree"]), 2, message)


def test_keys_that_belong_elsewhere(run):
    both = changed(BASES["blocks"], "system structure k", 1)
    refused(run(both, RELEASED["blocks"]), 2, "'k' is unknown")
    refused(run(BASES["sums"], RELEASED["sums"] | {"top": "x"}), 1, "goes with a fault tree")
