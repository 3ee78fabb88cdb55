"""Faults in the checker that mutation testing showed the other tests to miss."""

import json
from fractions import Fraction
from functools import reduce
from itertools import permutations, product
from math import prod
from operator import eq

import pytest

import exactrel
from proofs.support import (
    BASES,
    HALF,
    NAMED,
    PLAIN,
    THREE,
    TWO,
    accepted,
    certify,
    changed,
    event,
    links,
    refused,
    runner,
    truth,
)
from tests.formats.test_open_psa import group
from tests.support import blocks, describe, gate, is_met, k_out_of_n, open_psa

run = pytest.fixture(runner, scope="module", name="run")

UNLIKE = {"a": THREE, "b": {"probability": ["1/7", "2/7", "4/7"]}, "c": TWO}
TREE = {"kind": "fault-tree", "files": ["t.xml"]}


def proves_every_level(run, description, levels):
    """At each level, with each comparison, the checker proves what enumeration gives."""
    demands = {
        f"{key} {level}": {key: str(level)}
        for key, level in product(("at_least", "at_most", "below"), levels)
    }
    path = run.save(description | {"demands": demands}, "levels.json")
    out = accepted(run(path))
    for name, p in truth(exactrel.load(path)).items():
        assert f"{name!r}: reliability {p} " in out


@pytest.mark.parametrize("least", [0, -1])
@pytest.mark.parametrize(
    "structure",
    [
        {"sum": [{"sum": ["a", "b"]}, "c"]},
        {"sum": [{"max": [{"sum": ["a", "b"]}, "c"]}, {"min": [{"sum": ["b", "c"]}, "a"]}]},
        {"k": 2, "of": ["a", "b", "c"]},
    ],
)
def test_nested_blocks_of_fractional_performances(run, structure, least):
    rows = {"a": [least, "1/2", 2], "b": [0, "3/2", "5/2"], "c": [0, 1]}
    units = {name: UNLIKE[name] | {"performance": row} for name, row in rows.items()}
    levels = [Fraction(quarters, 4) for quarters in range(-6, 24, 3)] + [1, 2]
    proves_every_level(run, describe(units, blocks(structure)), levels)


@pytest.mark.parametrize("definition", ["huang", "tian"])
@pytest.mark.parametrize("type_", "GF")
@pytest.mark.parametrize("k", [[3, 1], [1, 2], [0, 2], [4, 1], [1, 4]], ids=str)
def test_k_out_of_n_of_different_components(run, k, type_, definition):
    proves_every_level(run, describe(UNLIKE, k_out_of_n(k, type_, definition)), range(4))


@pytest.mark.parametrize("kind", ["paths", "cuts"])
def test_vectors_give_a_performance_of_0_or_1(run, kind):
    system = {"kind": kind, "vectors": [[1, 0, 1], [0, 1, 0]]}
    proves_every_level(run, describe(UNLIKE, system), range(3))


def test_a_network_beside_a_negative_component_that_it_does_not_use(run):
    units = UNLIKE | {"c": TWO | {"performance": [-1, 0]}}
    proves_every_level(run, describe(units, links(("s", 1, "a"), (1, "t", "b"))), range(3))


@pytest.mark.parametrize("order", list(permutations(range(3))), ids=str)
def test_a_full_tree_in_each_order(run, order):
    structure = {"max": [{"sum": ["a", "b"]}, {"sum": ["c", {"min": ["a", "b"]}]}]}
    description = describe(UNLIKE, blocks(structure), at_least=2, below=4)
    model, nodes = exactrel.build(description), []

    def grow(states):
        if len(states) == 3:
            return int(is_met(model, "d", [states[order.index(i)] for i in range(3)]))
        position = order[len(states)]
        nodes.append([position, [grow([*states, s]) for s in range(2 if position == 2 else 3)]])
        return len(nodes) + 1

    proof = {"form": "diagram", "order": order, "nodes": nodes, "root": grow([])}
    result = {"demand": "d", "reliability": str(truth(model)["d"]), "proofs": [0]}
    accepted(run(description, {"certificate": 1, "results": [result], "proofs": [proof]}))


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


def test_a_tree_gives_a_performance_of_0_or_1(run):
    run.save(PLAIN, "t.xml")
    proves_every_level(run, {"system": TREE}, range(3))


@pytest.mark.parametrize(("value", "p"), [("true", 1), ("false", 0)])
def test_a_constant_tree_with_a_needless_node(run, value, p):
    tree = open_psa({"top": gate("or", f'<constant value="{value}"/>')}, {})
    certificate = exactrel.certificate(exactrel.load(run.save(tree, "t.xml")))
    proof = {"form": "diagram", "order": [0], "nodes": [[0, [1 - p, 1 - p]]], "root": 2}
    assert f"unreliability {p} " in accepted(run(tree, changed(certificate, "proofs 0", proof)))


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
    certificate = exactrel.certificate(exactrel.load(run.save(tree, "t.xml")))
    out = accepted(run({"system": TREE | {"top": "tree.top"}}, certificate))
    assert "unreliability 1/20 " in out


def test_the_levels_of_factors_may_be_left_out_but_not_skipped(run):
    factors = group("MGL", f2=0.2, f3=0.5)
    tree = open_psa({"top": gate("and", "A", "B")}, {}, factors.replace('"g"', '"group"'))
    certificate = exactrel.certificate(exactrel.load(run.save(tree, "t.xml")))
    accepted(run(tree.replace(' level="2"', "").replace(' level="3"', ""), certificate))
    refused(run(tree.replace('level="2"', 'level="3"'), certificate), 2, "cannot be 3")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize(
    ("law", "p"),
    [
        ('"reliability": 0.100000000000000000001', Fraction(10**20 + 1, 10**21)),
        ('"reliability": "25%"', Fraction(1, 4)),
        ('"unreliability": "1/3", "cost": 1, "weight": 2', Fraction(2, 3)),
    ],
)
def test_each_way_to_write_a_law(run, law, p, encoding):
    harmless = {"title": "", "claims": [], "utility": {}, "design": {}}
    text = json.dumps(describe({"a": {"law": 0}}, at_least=1) | harmless).replace('"law": 0', law)
    certificate = certify(describe({"a": {"reliability": p}}, at_least=1))
    out = accepted(run(("\ufeff" + text).encode(encoding), certificate))
    assert f"reliability {p} (about {str(float(p))[:5]}" in out


def test_many_copies_and_many_levels(run):
    levels = [3, {"product": [list(range(1, 11)), list(range(1, 8))]}, {"product": [5]}]
    out = accepted(run(describe({"a": TWO | {"count": 61}}, levels=levels)))
    total = 3 + 55 * 28 + 5
    first, last = (f"performance at_least {x} with probability 1/72" for x in (1, 70))
    assert f"  demand 'd': {first}; ...; {last}; 72 levels with mean {total / 72}\n" in out


def test_keys_that_belong_elsewhere(run):
    both = changed(BASES["blocks"], "system structure k", 1)
    refused(run(both, certify(BASES["blocks"])), 2, "'k' is unknown")
    refused(run(BASES["sums"], certify(BASES["sums"]) | {"top": "x"}), 1, "'top' is unknown")


@pytest.mark.parametrize(
    ("description", "lines"),
    [
        (
            describe(UNLIKE, blocks({"max": [{"k": 2, "of": ["a", "b"]}, "c"]}), at_least=1),
            [
                "component 'b' x 1: probability (1/7, 2/7, 4/7)",
                "system: max(largest number 2 of ('a', 'b'), 'c'), "
                "where a name stands for all its copies",
            ],
        ),
        (
            describe(UNLIKE, k_out_of_n([3, 1])),
            [
                "system: k-out-of-3:G, in the highest level that holds, or 0",
                "  level 1 holds if 3 or more reach state 1",
                "  level 2 holds if 1 or more reach state 2",
            ],
        ),
        (
            describe(UNLIKE, k_out_of_n([3, 1], "G", "tian")),
            ["system: k-out-of-3:G, in the highest level up to which all hold, or 0"],
        ),
        (
            BASES["paths"],
            ["system: 1 if and only if at or above one of these states", "  [1, 1]"],
        ),
        (
            describe(UNLIKE, {"kind": "cuts", "vectors": [[1, 0, 1]]}),
            ["system: 0 if and only if at or below one of these states"],
        ),
        (
            changed(BASES["network"], "system directed", False),
            ["  's' <-> 'm': 'a', copy 1"],
        ),
        (
            describe({"a": THREE | {"threshold": 2}}, at_least=1, below=3, from_state=1),
            [
                "  performance after its threshold (0, 0, 2)",
                "system: the sum over all components",
                "demand 'd': performance at_least 1 and performance below 3; "
                "a component below state 1 contributes 0",
            ],
        ),
        (
            describe(
                {"a": NAMED}, {"kind": "weighted", "multipliers": {"x": 1, "y": 2}}, at_least=1
            ),
            ["  of the performances times (1, 2), added up", "demand 'd': performance at_least 1"],
        ),
    ],
)
def test_the_printed_problem_is_the_one_that_is_proven(run, description, lines):
    printed = accepted(run(description)).splitlines()
    assert [line for line in lines if f"  {line}" not in printed] == []


def test_house_events_members_and_control_characters_are_printed(run):
    house = '<define-house-event name="h"><constant value="true"/></define-house-event>'
    members = group("beta-factor", f3=0.2)
    out = accepted(run(open_psa({"top": gate("and", "h", "A")}, {}, house + members)))
    assert "  gate 'h' = true\n" in out
    assert "  gate 'B' = or('[B]', '[A B C]')\n" in out
    named = {"a": TWO | {"performance": {"x\ty": [0, 1]}}}
    assert "demand 'd': x\\ty at_least 1\n" in accepted(run(describe(named, at_least=1)))
