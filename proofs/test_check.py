"""The checker accepts what is true, and nothing else."""

import ast
import io
import json
import random
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from fractions import Fraction
from functools import cache, reduce
from operator import getitem
from pathlib import Path
from types import SimpleNamespace

import networkx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactrel
from exactrel.conformance.generate import FAMILIES
from exactrel.conformance.strategies import models
from proofs import check
from tests.formats.test_open_psa import group, trees
from tests.support import (
    EXAMPLES,
    REFERENCE_DATA,
    alike,
    blocks,
    describe,
    gate,
    is_met,
    k_out_of_n,
    needs_reference_data,
    network,
    open_psa,
)

GONE = object()


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """Runs the checker on a path, a description or XML; by default with the true certificate."""
    folder = tmp_path_factory.mktemp("check")

    def save(content, name):
        if isinstance(content, Path):
            return content
        text = content if isinstance(content, str | bytes) else json.dumps(content)
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return folder / name

    def run(model, certificate=GONE, *more, apart=False):
        path = save(model, "model.xml" if isinstance(model, str) else "model.json")
        if certificate is GONE:
            certificate = exactrel.certificate(exactrel.load(path, *more))
        arguments = list(map(str, [path, save(certificate, "certificate.json"), *more]))
        if apart:
            command = [sys.executable, "-I", "-S", check.__file__, *arguments]
            done = subprocess.run(command, capture_output=True, text=True)
            return SimpleNamespace(code=done.returncode, out=done.stdout, err=done.stderr)
        with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
            code = check.main(arguments)
        return SimpleNamespace(code=code, out=out.getvalue(), err=err.getvalue())

    run.save = save
    return run


def accepted(outcome):
    assert (outcome.code, outcome.err) == (0, "")
    return outcome.out


def refused(outcome, code, message=""):
    assert outcome.code == code, outcome.err
    assert message in outcome.err
    assert outcome.err.count("\n") == 1
    assert "Accepted" not in outcome.out


def certify(description):
    return exactrel.certificate(exactrel.build(description))


def truth(model):
    found = exactrel.evaluate(model, method="enumeration")
    return {each.demand: each.reliability.exact for each in found}


def claimed(certificate):
    return {each["demand"]: Fraction(each["reliability"]) for each in certificate["results"]}


def changed(document, path, value):
    """A copy with one value replaced or, given GONE, removed."""
    if isinstance(path, str):
        path = [int(key) if key.isdigit() else key for key in path.split()]
    if not path:
        return value
    document = json.loads(json.dumps(document))
    parent = reduce(getitem, path[:-1], document)
    if value is GONE:
        del parent[path[-1]]
    else:
        parent[path[-1]] = value
    return document


def places(value, path=()):
    if path:
        yield path, value
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key], (*path, key))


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


def test_only_the_standard_library_is_imported_and_nothing_is_asserted():
    nodes = list(ast.walk(ast.parse(Path(check.__file__).read_text())))
    names = [each.name for node in nodes if isinstance(node, ast.Import) for each in node.names]
    names += [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    assert {name.split(".")[0] for name in names} <= sys.stdlib_module_names
    assert not any(isinstance(node, ast.Assert) for node in nodes)


# ---- True certificates


@pytest.mark.parametrize("family", FAMILIES)
@settings(max_examples=settings().max_examples // 3)
@given(data=st.data())
def test_true_certificates_are_accepted(run, family, data):
    description = data.draw(models(family))
    if family in ("weighted", "vector-weighted", "blocks", "network"):
        description["demands"]["d1"]["from_state"] = data.draw(st.integers(0, 1))
    out = accepted(run(description))
    for name, p in truth(exactrel.build(description)).items():
        assert f"{name!r}: reliability {p} " in out
        assert f"{name!r}: unreliability {1 - p} " in out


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


@pytest.mark.parametrize(
    "name",
    ["combined-heat-and-power", "ieee-rts-79", "oil-supply", "pumping-station", "weighted-voting"],
)
def test_examples(run, name):
    assert len(accepted(run(EXAMPLES / f"{name}.toml", apart=True)).splitlines()) < 40


def different(number, states):
    rng = random.Random(number)
    shares = [[rng.randint(1, 9) for _ in range(states - 1)] for _ in range(number)]
    return {
        str(i): {"probability": [*(f"{x}/100" for x in row), "rest"]}
        for i, row in enumerate(shares)
    }


def grid(rows, columns, states, demand):
    graph = networkx.convert_node_labels_to_integers(networkx.grid_2d_graph(rows, columns))
    system = network(graph.edges, False, 0, rows * columns - 1)
    return describe(different(len(graph.edges), states), system, at_least=demand)


LARGE = {
    "identical": describe(
        {"a": {"count": 100, "probability": [*["0.12"] * 7, "rest"]}},
        k_out_of_n([90, 70, 65, 50, 45, 25, 15]),
    ),
    "different": describe(different(30, 5), k_out_of_n([3, 6, 9, 12])),
    "four-state grid": grid(3, 5, 4, 3),
    "binary grid": grid(6, 6, 2, 1),
    "series-parallel": describe(
        different(100, 4),
        blocks({"min": [{"sum": [str(i) for i in range(j, 100, 5)]} for j in range(5)]}),
        at_least=45,
    ),
    "deep, with long digits": describe(
        alike(1500, unreliability="0.0001"),
        blocks({"min": list(map(str, range(1500)))}),
        at_least=1,
    ),
}


@pytest.mark.parametrize("name", LARGE)
def test_large_systems(run, name):
    accepted(run(LARGE[name], apart=True))


@needs_reference_data
@pytest.mark.parametrize(
    "name", ["aralia/chinese", "aralia/baobab2", "aralia/das9205", "examples/three_motor"]
)
def test_published_trees(run, name):
    accepted(run(REFERENCE_DATA / "faulttrees" / f"{name}.xml"))


THREE = {"probability": ["0.2", "0.3", "0.5"]}
TWO = {"reliability": "0.9"}
NAMED = THREE | {"performance": {"x": [0, 1, 2], "y": [0, 3, 4]}}


def links(*triples):
    listed = [dict(zip(("from", "to", "component"), each, strict=True)) for each in triples]
    return {"kind": "network", "source": "s", "sink": "t", "directed": True, "links": listed}


BASES = {
    "sums": describe({"a": THREE | {"count": 2}, "b": TWO}, at_least=2),
    "named": describe({"a": NAMED, "b": NAMED}, at_least={"x": 2}),
    "counts": describe({"a": THREE, "b": THREE}, k_out_of_n([2, 1])),
    "blocks": describe({"a": THREE, "b": TWO}, blocks({"min": ["a", "b"]}), at_least=1),
    "levels": describe({"a": THREE}, blocks("a"), levels=[1, 2]),
    "paths": describe({"a": THREE, "b": TWO}, {"kind": "paths", "vectors": [[1, 1]]}),
    "network": describe({"a": THREE, "b": TWO}, links("sma", "mtb"), at_least=1),
    "tree": {"system": {"kind": "fault-tree", "files": ["plain.xml"]}},
}
PLAIN = open_psa({"top": gate("or", "A", "g"), "g": gate("and", "A", "B")}, {"A": 0.1, "B": 0.2})


@pytest.mark.parametrize(
    "description",
    [
        describe({"a": THREE, "b": TWO}, links("sma", "mtb", "sta", "smb"), levels=[1, 2, 3]),
        describe({"a": THREE | {"count": 3}, "b": TWO}, links("sma", "mta", "sta"), at_least=2),
        describe({"a": TWO}, links("sma") | {"nodes": ["s", "m", "t"]}, at_most=0),
        describe({"a": THREE, "b": TWO, "c": TWO}, k_out_of_n([3, 1], "F", "tian")),
        describe({"a": THREE, "b": TWO}, {"kind": "k-out-of-n", "k": 1}, levels=[-1, "1/2", 3]),
        describe({"a": THREE}, {"kind": "cuts", "vectors": [[1]]}, levels=[0, 1, 2]),
        describe({"a": THREE}, levels=[{"product": ["50%", [1, 2], [2, 4]]}, 1]),
        describe({"a": NAMED}, levels=[{"y": 4, "x": 1}, {"x": 1, "y": 0}]),
        describe({"a": NAMED, "b": THREE | {"performance": {"y": [0, 1, 9], "x": [1, 1, 0]}}},
                 at_least={"y": 4}, below={"x": 3}),
    ],
)  # fmt: skip
def test_rarer_forms(run, description):
    accepted(run(description))


def event(name, expression):
    return f'<define-basic-event name="{name}">{expression}</define-basic-event>'


def private(name, body):
    return f'<define-component name="{name}" role="private">{body}</define-component>'


HALF = '<float value="0.5"/>'
BETA = group("beta-factor", f3=0.2)
INNER = f'<define-gate name="g">{gate("and", "A", "B")}</define-gate>'
SUM = gate("sub", gate("add", HALF, HALF), gate("mul", HALF, HALF), gate("neg", '<int value="0"/>'))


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
    certificate = exactrel.certificate(exactrel.load(path, top="two"))
    assert "chose 'two' among the top events ['one', 'two']" in accepted(run(path, certificate))
    system = {"kind": "fault-tree", "files": ["t.xml"]}
    assert "chose" not in accepted(run({"system": system | {"top": "two"}}, certificate))
    refused(run({"system": system | {"top": "one"}}, certificate), 1, "must be one of ['one']")
    inner = exactrel.certificate(exactrel.load(run.save(PLAIN, "t.xml"), top="g"))
    refused(run(PLAIN, inner), 1, "must be one of ['top']")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_encodings_digits_and_control_characters(run, encoding):
    text = """[components."é\\u001b[2J"]
reliability = 0.100_000_000_000_000_000_001
performance = { "x\\nAccepted" = [0, 1] }
[system]
kind = "weighted"
[demands.d]
at_least = 1
"""
    out = accepted(run(run.save(text.encode(encoding), "model.toml")))
    assert f"reliability {10**20 + 1}/{10**21} " in out
    assert "é\\x1b[2J" in out
    assert out.count("\nAccepted") == 1
    accepted(run(run.save(PLAIN.encode(encoding), "model.xml")))


def test_the_problem_is_printed(run):
    assert accepted(run(BASES["network"])).splitlines()[:9] == [
        "The problem, with all components independent:",
        "  component 'a' x 1: probability (0.2, 0.3, 0.5)",
        "    performance (0, 1, 2)",
        "  component 'b' x 1: probability (0.1, 0.9)",
        "    performance (0, 1)",
        "  system: the maximum flow from 's' to 't'",
        "    's' -> 'm': 'a', copy 1",
        "    'm' -> 't': 'b', copy 1",
        "  demand 'd': performance at_least 1",
    ]


@pytest.mark.parametrize("definition", ["huang", "tian"])
def test_state_0_is_reached_even_if_no_level_can_hold(run, definition):
    def constant(root):
        result = {"demand": "d", "reliability": str(root), "proofs": [0]}
        proof = {"form": "diagram", "order": [0], "nodes": [], "root": root}
        return {"certificate": 1, "results": [result], "proofs": [proof]}

    description = describe({"a": TWO}, k_out_of_n([2], "G", definition), at_least=0)
    accepted(run(description, constant(1)))
    refused(run(description, constant(0)), 1, "disagrees with the structure")


def test_a_diagram_need_not_be_reduced(run):
    proof = {"form": "diagram", "order": [1, 0], "root": 5}
    nodes = [[0, [0, 0, 0]], [0, [0, 1, 1]], [0, [0, 1, 1]], [1, [2, 4]]]
    certificate = changed(certify(BASES["blocks"]), "proofs 0", proof | {"nodes": nodes})
    accepted(run(BASES["blocks"], certificate))


@given(models("blocks", "network", "k-out-of-n", "paths", "cuts"), st.randoms(use_true_random=True))
def test_a_full_decision_tree_in_any_order_is_accepted_unless_a_leaf_is_wrong(run, described, rng):
    described["demands"] = {"d": {rng.choice(list(check.BOUNDS)): rng.choice(["1", "3/2", "2"])}}
    model = exactrel.build(described)
    order, nodes = rng.sample(range(len(model.copies)), len(model.copies)), []
    if reduce(lambda size, each: size * len(each.performance), model.copies, 1) > 100:
        return

    def grow(states):
        if len(states) == len(order):
            return int(is_met(model, "d", [states[order.index(i)] for i in range(len(order))]))
        position = order[len(states)]
        size = len(model.copies[position].performance)
        nodes.append([position, [grow([*states, s]) for s in range(size)]])
        return len(nodes) + 1

    proof = {"form": "diagram", "order": order, "nodes": nodes, "root": grow([])}
    result = {"demand": "d", "reliability": str(truth(model)["d"]), "proofs": [0]}
    certificate = {"certificate": 1, "results": [result], "proofs": [proof]}
    accepted(run(described, certificate))
    leaves = rng.choice([children for position, children in nodes if position == order[-1]])
    leaves[rng.randrange(len(leaves))] ^= 1
    refused(run(described, certificate), 1, "disagrees with the structure")


# ---- Altered certificates and models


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


@pytest.fixture(scope="module")
def true_certificate(run):
    run.save(PLAIN, "plain.xml")
    return cache(lambda base: exactrel.certificate(exactrel.load(run.save(BASES[base], "b.json"))))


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
        ("blocks", "proofs 0 order", [0, 0], "every position once"),
        ("blocks", "proofs 0 root", 1, "disagrees with the structure"),
        ("blocks", "proofs 0 root", -1, "the root is out of range"),
        ("blocks", "proofs 0 nodes 0", [0, [0, 1, 1], 0], "a node must have 2 entries"),
        ("blocks", "proofs 0 nodes 0", [-1, [0, 1]], "position is out of range"),
        ("blocks", "proofs 0 nodes 0", [0, [0, 1]], "children must have 3 entries"),
        ("blocks", "proofs 0 nodes 0", [1, [0, 2]], "a child is out of range"),
        ("blocks", "proofs 0 nodes", [[1, [0, 1]], [1, [0, 2]]], "breaks the order"),
        ("tree", "events", ["A"], "not the basic events under the top"),
        ("tree", "events", ["A", "B", "g"], "not the basic events under the top"),
        ("tree", "events", ["A", "B", "A"], "repeats a name"),
    ],
)
def test_each_rejection(run, true_certificate, base, path, value, message):
    refused(run(BASES[base], changed(true_certificate(base), path, value)), 1, message)


def test_rejections_that_need_more_than_one_change(run):
    certificate = certify(BASES["sums"])
    refused(run(BASES["sums"], certificate | {"proofs": certificate["proofs"] * 2}), 1, "no result")
    unlike = changed(BASES["counts"], "components b probability", ["0.5", "0.3", "0.2"])
    refused(run(unlike, certify(BASES["counts"])), 1, "identical components")
    star = [("s", str(i)) for i in range(21)] + [("t", "t")]
    wide = describe({"a": TWO}, links(*[(*each, "a") for each in star]), at_least=1)
    proof = {"form": "diagram", "order": [0], "nodes": [], "root": 0}
    refused(run(wide, certificate | {"proofs": [proof]}), 1, "too many nodes open")


def test_files_that_cannot_be_read(run, capsys):
    for content in (b"", b"\xff", b"[" * 10**5, Path("absent.json")):
        refused(run(BASES["sums"], content, apart=True), 1, "rejected")
        refused(run(content, {}), 2, "cannot read the model")
    twice = json.dumps(certify(BASES["sums"])).replace("{", '{"certificate": 1, ', 1)
    refused(run(BASES["sums"], twice), 1, "'certificate' is given twice")
    assert check.main(["model.toml"]) == 2
    assert "usage" in capsys.readouterr().err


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
        ("sums", "system kind", "ring", "'ring' is unknown"),
        ("sums", "system kind", [], "kind must be of type str"),
        ("sums", "components", {}, "no components"),
        ("sums", "demands", GONE, "no demand"),
        ("sums", "components a rates", [], "'rates' is unknown or unsupported"),
        ("sums", "components a reliability", 1, "exactly one of"),
        ("sums", "components a probability 0", "0.2000000000000000000001", "sum to exactly 1"),
        ("sums", "components a probability", [-1, 1, 1], "must be at least 0"),
        ("sums", "components a probability", ["rest", "rest", 0], "more than one 'rest'"),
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
        ("blocks", "system structure", "c", "no component 'c'"),
        ("blocks", "system structure min", [], "a block is empty"),
        ("blocks", "system structure", {"k": 0, "of": ["a"]}, "k cannot be 0"),
        ("blocks", "system structure", {"k": 2, "of": ["a"]}, "k cannot be 2"),
        ("counts", "system k", [1], "k must have 2 entries"),
        ("counts", "system k", -1, "k cannot be -1"),
        ("counts", "system type", "H", "unknown type"),
        ("counts", "system definition", "wu", "unknown definition"),
        ("counts", "system definition", GONE, "the definitions differ"),
        ("counts", "demands", {"d": {"at_least": 1, "from_state": 1}}, "from_state cannot be 1"),
        ("paths", "system vectors 0", [1], "a vector must have 2 entries"),
        ("paths", "system vectors 0", [1, 2], "a state cannot be 2"),
        ("network", "system sink", "s", "the source is the sink"),
        ("network", "system sink", "u", "is not a node"),
        ("network", "system sink", True, "a node must be of type str"),
        ("network", "system nodes", "st", "nodes must be of type list"),
        ("network", "system directed", "false", "model: directed must be of type bool"),
        ("network", "system links 0 directed", 0, "a link's directed must be of type bool"),
        ("network", "system links 0 component", 0, "component must be of type str"),
        ("network", "components a count", 2, "one link for each copy"),
        ("network", "components a performance", [-1, 0, 1], "negative capacity"),
        ("tree", "components", {"a": TWO}, "are its basic events"),
        ("tree", "system files", [1], "a file must be of type str"),
        ("tree", "system top", 1, "top must be of type str"),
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
        ("<opsa-mef>", '<!DOCTYPE x [<!ENTITY e "1">]><opsa-mef>', "entities are not supported"),
        ("<opsa-mef>", '<!DOCTYPE x SYSTEM "absent.dtd"><opsa-mef>', "entities are not supported"),
        ("</opsa-mef>", "", "no element found"),
        ("opsa-mef>", "model-data>", "root element"),
        ("or>", "pand>", "<pand> is not supported"),
        ("or>", "not>", "<not> cannot have 2 children"),
        ("or>", "add>", "<add> is not a formula"),
        ("<or>", '<or min="2">', "'min' is unknown"),
        ("<or>", "<or>B", "contains text"),
        (TENTH, "", "cannot have 0 children"),
        (TENTH, "<exponential/>", "<exponential> is not supported"),
        (TENTH, REFERENCE, "<event> is not an expression"),
        (TENTH, '<float value="1.5"/>', "1.5 is not a probability"),
        (TENTH, '<int value="0.5"/>', "<int> cannot be 0.5"),
        (TENTH, gate("div", TENTH, '<int value="0"/>'), "model: division by zero"),
        (REFERENCE, '<event name="b"/>', "'b' is not defined"),
        (REFERENCE, '<gate name="B"/>', "'B' is no gate"),
        (REFERENCE, '<event name="B" type="gate"/>', "'B' is no gate"),
        (REFERENCE, '<event name="top"/>', "cycle"),
        (REFERENCE, '<constant value="yes"/>', "true or false"),
        (REFERENCE, gate('atleast min="-1"', "B"), "min cannot be -1"),
        ('name="B">', 'name="A">', "defined twice"),
        ('name="B">', 'name="B" role="secret">', "unknown role"),
        (END, REFERENCE + END, "<event> is out of place"),
        (END, LOOP + END, "'p' depends on itself"),
        (END, f'<define-house-event name="h">{REFERENCE}</define-house-event>{END}', "<constant>"),
        (END, GROUP.replace("beta", "phi"), "'phi-factor' is not supported"),
        (END, GROUP.replace("distribution", "neg"), "bad CCF group"),
        (END, GROUP.replace('level="3"', 'level="2"'), "factor cannot be 2"),
        (END, GROUP.replace("</factors>", f"<factor>{HALF}</factor></factors>"), "wrong size"),
        (END, event("[D]", HALF) + GROUP, "'[D]' is taken"),
    ],
)
def test_each_refusal_of_a_tree(run, true_certificate, old, new, message):
    refused(run(PLAIN.replace(old, new), true_certificate("tree")), 2, message)
