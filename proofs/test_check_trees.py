"""The checker reads fault trees, in Open-PSA files and in plain models."""

from fractions import Fraction
from functools import reduce
from itertools import product
from math import prod
from operator import eq

import mpmath
import pytest

import exactrel
from proofs.support import (
    BASES,
    BETA,
    GONE,
    HALF,
    PLAIN,
    THREE,
    TWO,
    accepted,
    event,
    refused,
    stating,
)
from tests.formats.test_open_psa import group
from tests.support import REFERENCE_DATA, describe, gate, k_out_of_n, needs_reference_data, open_psa


def private(name, body):
    return f'<define-component name="{name}" role="private">{body}</define-component>'


INNER = f'<define-gate name="g">{gate("and", "A", "B")}</define-gate>'


SUM = gate("sub", gate("add", HALF, HALF), gate("mul", HALF, HALF), gate("neg", '<int value="0"/>'))


TREE = {"kind": "fault-tree", "files": ["t.xml"]}


CHANCES = dict(zip("ABCD", (Fraction(1, each) for each in (2, 4, 5, 10)), strict=True))


CONNECTIVES = {
    "and": all,
    "or": any,
    "nand": lambda x: not all(x),
    "nor": lambda x: not any(x),
    "xor": lambda x: sum(x) % 2,
    "iff": lambda x: reduce(eq, x),
    'atleast min="2"': lambda x: sum(x) >= 2,
    'cardinality min="1" max="2"': lambda x: 1 <= sum(x) <= 2,
    "not": lambda x: not x[0],
    "imply": lambda x: x[0] <= x[1],
}


@needs_reference_data
@pytest.mark.parametrize(
    "name", ["aralia/chinese", "aralia/baobab2", "aralia/das9205", "examples/three_motor"]
)
def test_published_trees(run, name):
    accepted(run(REFERENCE_DATA / "faulttrees" / f"{name}.xml"))


@pytest.mark.parametrize(
    ("top", "more"),
    [
        (gate("or", "A", "B"), BETA),
        (gate("and", "A", "B"), group("MGL", f2=0.2, f3=0.3)),
        (gate("and", "A", "B"), group("MGL", f2=0.2)),
        (gate("xor", "A", "C"), group("alpha-factor", f1=0.7, f2=0.2, f3=0.1)),
        (gate("or", "c.g"), private("c", INNER + BETA)),
        (gate("or", "c.g", "A"), BETA + private("c", event("A", HALF) + INNER)),
        (gate("or", "c.d.g"), private("c", BETA + private("d", INNER))),
        (gate("or", "A"), event("A", SUM)),
        (gate("or", "h", '<constant value="false"/>'), '<define-house-event name="h"/>'),
    ],
)
def test_rarer_trees(run, top, more):
    accepted(run(open_psa({"top": top}, {}, more)))


@pytest.mark.parametrize("p", [0, 1])
def test_a_basic_event_may_be_impossible_or_certain(run, p):
    assert f"unreliability {p} " in accepted(run(open_psa({"top": gate("or", "A")}, {"A": p})))


def test_a_tree_is_printed_with_the_definition_that_each_name_means(run):
    inner = private("c", event("A", HALF) + INNER)
    tree = open_psa({"top": gate('atleast min="2"', "A", "c.g")}, {"A": 0.1, "B": 0.2}, inner)
    assert accepted(run(tree)).splitlines()[1:6] == [
        "  basic event 'A': probability 0.1",
        "  basic event 'B': probability 0.2",
        "  basic event 'tree.c.A': probability 0.5",
        "  gate 'tree.c.g' = and('tree.c.A', 'B')",
        "  gate 'top' = atleast(min=2, 'A', 'tree.c.g')",
    ]


def test_further_files(run):
    parameter = gate("div", '<int value="1"/>', '<int value="3"/>')
    data = f'<model-data><define-parameter name="A">{parameter}</define-parameter></model-data>'
    more = run.save(f"<opsa-mef>{data}</opsa-mef>", "data.xml")
    tree = open_psa({"top": gate("or", "A")}, {"A": '<parameter name="A"/>'})
    assert "unreliability 1/3 " in accepted(run(tree, GONE, more))
    refused(run(BASES["sums"], {}, more), 2, "only a fault tree takes more files")


def test_the_certificate_cannot_choose_the_top_silently(run):
    path = run.save(
        open_psa({"one": gate("or", "A"), "two": gate("not", "A")}, {"A": 0.1}), "t.xml"
    )
    certificate = stating(exactrel.load(path, top="two"))
    assert "chose 'two' among the top events ['one', 'two']" in accepted(run(path, certificate))
    system = {"kind": "fault-tree", "files": ["t.xml"]}
    assert "chose" not in accepted(run({"system": system | {"top": "two"}}, certificate))
    refused(run({"system": system | {"top": "one"}}, certificate), 1, "must be one of ['one']")
    inner = stating(exactrel.load(run.save(PLAIN, "t.xml"), top="g"))
    refused(run(PLAIN, inner), 1, "must be one of ['top']")


@pytest.mark.parametrize(
    ("tag", "size"),
    [(tag, size) for tag in CONNECTIVES for size in {"not": [1], "imply": [2]}.get(tag, [2, 3, 4])],
)
def test_each_connective_follows_its_truth_table(run, tag, size):
    names = "ABCD"[:size]
    events = {name: float(CHANCES[name]) for name in names}
    expected = sum(
        prod(CHANCES[name] if x else 1 - CHANCES[name] for name, x in zip(names, row, strict=True))
        for row in product([False, True], repeat=size)
        if CONNECTIVES[tag](row)
    )
    out = accepted(run(open_psa({"top": gate(tag, *names)}, events)))
    assert f"unreliability {expected} " in out


def test_what_a_tree_may_hold_that_changes_nothing(run):
    remarks = '<label>text</label><attributes><attribute name="x" value="y"/></attributes>'
    tree = PLAIN.replace("<opsa-mef>", "<!DOCTYPE opsa-mef><opsa-mef>" + remarks)
    assert "unreliability 1/10 " in accepted(run(tree.replace('"top">', '"top">' + remarks, 1)))


def test_a_parameter_outside_every_tree_may_name_another(run):
    data = (
        f'<model-data><define-parameter name="p">{HALF}</define-parameter>'
        + event("A", '<parameter name="p"/>')
        + "</model-data></opsa-mef>"
    )
    tree = open_psa({"top": gate("or", "A")}, {}).replace("</opsa-mef>", data)
    assert "unreliability 1/2 " in accepted(run(tree))


def test_a_role_is_inherited_through_containers_and_a_top_may_be_named_by_its_path(run):
    inner = f'<define-component name="d">{event("A", HALF)}</define-component>'
    more = f'<define-component name="c" role="private">{inner}</define-component>'
    tree = open_psa({"top": gate("and", "A", "c.d.A")}, {"A": 0.1}, more)
    certificate = stating(exactrel.load(run.save(tree, "t.xml")))
    out = accepted(run({"system": TREE | {"top": "tree.top"}}, certificate))
    assert "unreliability 1/20 " in out


def test_the_levels_of_factors_may_be_left_out_but_not_skipped(run):
    factors = group("MGL", f2=0.2, f3=0.5)
    tree = open_psa({"top": gate("and", "A", "B")}, {}, factors.replace('"g"', '"group"'))
    certificate = stating(exactrel.load(run.save(tree, "t.xml")))
    accepted(run(tree.replace(' level="2"', "").replace(' level="3"', ""), certificate))
    refused(run(tree.replace('level="2"', 'level="3"'), certificate), 2, "cannot be 3")


def plain_tree(top, components=None, **gates):
    components = components or {name: {"unreliability": str(p)} for name, p in CHANCES.items()}
    system = {"kind": "fault-tree", "top": "top", "gates": {"top": top} | gates}
    return {"components": components, "system": system}


@pytest.mark.parametrize(
    ("top", "has_occurred"),
    [
        ({"or": ["A", "g"]}, lambda a, b, c, d: a or (b and c)),
        ({"atleast": 2, "of": ["A", "g", "B", "D"]}, lambda a, b, c, d: a + b * c + b + d >= 2),
        ({"AND": [{"not": "A"}, {"xor": ["g", "D"]}]}, lambda a, b, c, d: not a and (b * c != d)),
        ({"not": ["g"]}, lambda a, b, c, d: not (b and c)),
    ],
)
def test_gates_of_a_plain_tree(run, top, has_occurred):
    expected = sum(
        prod(p if x else 1 - p for p, x in zip(CHANCES.values(), row, strict=True))
        for row in product([False, True], repeat=4)
        if has_occurred(*row)
    )
    run.finds(plain_tree(top, g={"and": ["B", "C"]}), expected, quantity="unreliability")


@pytest.mark.parametrize(
    ("tree", "message"),
    [
        (plain_tree({"or": ["A", "top"]}), "cycle"),
        (plain_tree({"or": ["A"]}, B={"or": ["A"]}), "is a gate and a component"),
        (plain_tree({"pand": ["A", "B"]}), "exactly one of"),
        (plain_tree({"or": ["A"], "of": ["B"]}), "'of' is unknown"),
        (plain_tree({"not": "a"}, {"a": TWO | {"count": 2}}), "takes one input"),
        (plain_tree({"or": ["a"]}, {"a": THREE}), "two states"),
    ],
)
def test_each_refusal_of_a_plain_tree(run, tree, message):
    refused(run(tree, {}), 2, message)


def two_of_three_fail(single, double, triple):
    """Given the probability of each event that fails one, two and three members."""
    none_alone, one_alone = (1 - single) ** 3, 3 * single * (1 - single) ** 2
    return 1 - (none_alone + one_alone) * (1 - double) ** 3 * (1 - triple)


@pytest.mark.parametrize(
    ("model", "factors", "shares"),
    [
        ("beta-factor", ["0.2"], ["0.8", "0", "0.2"]),
        ("MGL", ["0.2", "0.3"], ["0.8", "0.07", "0.06"]),
        ("alpha-factor", ["0.9", "0.07", "0.03"], ["90/113", "7/113", "9/113"]),
        ("phi-factor", ["0.7", "0.2", "0.1"], ["0.7", "0.2", "0.1"]),
    ],
)
def test_common_causes_in_any_structure(run, model, factors, shares):
    groups = [{"kind": "common-cause", "members": ["a"], "model": model, "factors": factors}]
    units = {"a": {"unreliability": "0.05", "count": 3}}
    expected = two_of_three_fail(*(Fraction(share) / 20 for share in shares))
    for description in (
        plain_tree({"atleast": 2, "of": ["a"]}, units),
        describe(units, k_out_of_n(2)),
        describe(units, at_least=2),
    ):
        run.finds(description | {"groups": groups}, expected, quantity="unreliability")


def test_common_causes_split_a_rate_and_keep_the_repair(run):
    groups = [{"kind": "common-cause", "members": ["a"], "model": "beta-factor", "factors": [0.25]}]
    units = {"a": {"failure_rate": 4, "repair_rate": 7, "count": 3}}
    description = describe(units, k_out_of_n(2)) | {"groups": groups}
    expected = two_of_three_fail(Fraction(3, 10), 0, Fraction(1, 8))
    run.finds(description, expected, quantity="unavailability", time="steady")


def test_a_probability_may_be_split_in_place_of_a_rate(run):
    group = {"kind": "common-cause", "members": ["a"], "model": "beta-factor", "factors": [0.25]}
    units = {"a": {"failure_rate": 4, "repair_rate": 6, "count": 3}}
    description = describe(units, k_out_of_n(2)) | {"groups": [group | {"split": "probability"}]}
    expected = two_of_three_fail(Fraction(3, 10), 0, Fraction(1, 10))
    run.finds(description, expected, quantity="unavailability", time="steady")


def test_several_top_events_and_sums_of_them(run):
    tree = plain_tree({"and": ["A", "B"]}, other={"or": ["C", "D"]})
    del tree["system"]["top"]
    run.finds(tree, Fraction(7, 8), demand="top")
    run.finds(tree, Fraction(9, 10), demand="other", quantity="birnbaum", component="C")
    terms = [{"top": "top", "weight": "0.4"}, {"top": "other", "weight": "0.5"}]
    tree["demands"] = {"sum": {"sum": terms}, "unsaid": {"at_least": 1}}
    run.finds(tree, Fraction(19, 100), demand="sum", quantity="unreliability")
    assert run.verdict(tree, demand="sum", quantity="birnbaum", component="A", at_least=0) is None
    assert run.verdict(tree, demand="unsaid", at_least=0) is None


def test_a_phase_lasts_its_share_of_the_time(run):
    tree = plain_tree({"or": ["a"]}, {"a": {"failure_rate": 3}})
    run.finds(tree | {"demands": {"d": {"time_share": "1/6"}}}, lambda: mpmath.exp(-1), time=2)
