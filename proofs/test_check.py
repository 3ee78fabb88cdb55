"""The checker stands alone, and accepts what is true."""

import ast
import json
import random
import subprocess
import sys
from functools import reduce
from pathlib import Path

import networkx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactrel
from exactrel.conformance.generate import FAMILIES
from exactrel.conformance.strategies import models
from proofs import check
from proofs.support import (
    BASES,
    BETA,
    GONE,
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

run = pytest.fixture(runner, scope="module", name="run")


def test_only_the_standard_library_is_imported_and_nothing_is_asserted():
    nodes = list(ast.walk(ast.parse(Path(check.__file__).read_text())))
    names = [each.name for node in nodes if isinstance(node, ast.Import) for each in node.names]
    names += [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    assert {name.split(".")[0] for name in names} <= sys.stdlib_module_names
    assert not any(isinstance(node, ast.Assert) for node in nodes)


def test_an_older_python_gets_one_line():
    source = Path(check.__file__).read_text()
    ast.parse(source, feature_version=(3, 7))
    older = "import sys; sys.version_info = (3, 10, 0); sys.modules['tomllib'] = None\n"
    done = subprocess.run([sys.executable], input=older + source, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (2, "check.py needs Python 3.11 or later\n")


def test_files_that_cannot_be_read(run, capsys):
    for content in (b"", b"\xff", b"[" * 10**5, Path("absent.json")):
        refused(run(BASES["sums"], content, apart=True), 1, "rejected")
        refused(run(content, {}), 2, "cannot read the model")
    twice = json.dumps(certify(BASES["sums"])).replace("{", '{"certificate": 1, ', 1)
    refused(run(BASES["sums"], twice), 1, "'certificate' is given twice")
    assert check.main(["model.toml"]) == 2
    assert "usage" in capsys.readouterr().err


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


def private(name, body):
    return f'<define-component name="{name}" role="private">{body}</define-component>'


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


def test_a_tree_is_printed_with_the_definition_that_each_name_means(run):
    inner = private("c", event("A", HALF) + INNER)
    tree = open_psa({"top": gate('atleast min="2"', "A", "c.g")}, {"A": 0.1, "B": 0.2}, inner)
    assert accepted(run(tree)).splitlines()[1:6] == [
        "  basic event 'A': probability 0.1",
        "  basic event 'B': probability 0.2",
        "  basic event 'tree.c.A': probability 0.5",
        "  gate 'top' = atleast(min=2, 'A', 'tree.c.g')",
        "  gate 'tree.c.g' = and('tree.c.A', 'B')",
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
    described["demands"] = {"d": {rng.choice(list(check.COMPARE)): rng.choice(["1", "3/2", "2"])}}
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
