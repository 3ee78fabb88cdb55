"""Networks with many terminals, or with nodes that fail."""

import random
from fractions import Fraction
from itertools import pairwise

import networkx
import pytest
from flint import fmpq

import exactrel
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.formats.plain import plain_form
from exactrel.limits import Budget
from exactrel.methods.allowance import Allowance
from exactrel.methods.second.opinion import on_reliability
from tests.support import all_terminal, describe, finding, reliability, result

P, Q = Fraction(9, 10), Fraction(4, 5)
UNITS = {"line": {"reliability": P, "count": 3}, "box": {"reliability": Q}}


def triangle(**keys):
    links = [{"from": u, "to": v, "component": "line"} for u, v in ("ab", "bc", "ca")]
    return describe(UNITS, {"kind": "network", "links": links} | keys, at_least=1)


def second_opinion_agrees(description):
    model = exactrel.build(description)
    [found] = exactrel.evaluate(model, method="frontier")
    value = fmpq(*found.reliability.exact.as_integer_ratio())
    problem, allowance = Study(model, Options()).plain_problem(), Allowance(10**7, Budget())
    return on_reliability(problem, model.demands["d"].requirement, value, allowance).agrees


@pytest.mark.parametrize(
    ("keys", "truth"),
    [
        ({"terminals": "all"}, P**3 + 3 * P**2 * (1 - P)),
        ({"terminals": "all", "nodes": ["island"]}, 0),
        ({"terminals": "all", "node_components": {"b": "box"}}, Q * (P**3 + 3 * P**2 * (1 - P))),
        ({"terminals": ["a", "b"], "node_components": {"c": "box"}}, P + (1 - P) * P**2 * Q),
        ({"terminals": ["a", "b"], "node_components": {"a": "box"}}, Q * (P + (1 - P) * P**2)),
        (
            {"source": "a", "sink": "c", "directed": True, "node_components": {"b": "box"}},
            P**2 * Q,
        ),
    ],
)
def test_a_triangle_by_hand(keys, truth):
    assert reliability(triangle(**keys)) == truth
    assert reliability(plain_form(exactrel.build(triangle(**keys)))) == truth
    assert second_opinion_agrees(triangle(**keys))


def test_copies_go_to_the_links_and_then_to_the_nodes():
    description = triangle(terminals=["a", "b"], node_components={"c": "line", "a": "line"})
    description["components"] = {"line": {"reliability": P, "count": 5}}
    [paths] = exactrel.vectors(exactrel.build(description))
    assert sorted(paths) == [(0, 1, 1, 1, 1), (1, 0, 0, 0, 1)]
    graph = next(iter(paths.networks()))
    assert (graph.graph["terminals"], graph.nodes["a"]["component"]) == (["a", "b"], "line#5")


def test_larger_networks_with_shared_components_have_a_second_opinion():
    generator = random.Random(7)
    for _ in range(60):
        nodes = list("abcdef")
        failing = generator.sample(nodes, generator.randint(0, 3))
        names = [f"c{generator.randrange(20)}" for _ in range(9 + len(failing))]
        ends = [*pairwise(nodes), *(generator.sample(nodes, 2) for _ in "1234")]
        links = [{"from": u, "to": v, "component": names[i]} for i, (u, v) in enumerate(ends)]
        system = {
            "kind": "network",
            "terminals": generator.sample(nodes, generator.randint(2, 6)),
            "links": links,
            "node_components": dict(zip(failing, names[9:], strict=True)),
        }
        components = {name: {"probability": [0.1, 0.3, 0.6]} for name in names}
        assert second_opinion_agrees(describe(components, system, at_least=generator.randint(1, 2)))


def test_one_component_that_carries_every_link_has_a_second_opinion():
    links = [{"from": u, "to": v, "component": "c"} for u, v in ("sa", "at", "at")]
    system = {"kind": "network", "source": "s", "sink": "t", "directed": True, "links": links}
    assert second_opinion_agrees(
        describe({"c": {"probability": [0.1, 0.4, 0.5]}}, system, at_least=2)
    )


def test_nodes_that_fail_are_nodes_split_in_two():
    graph, unit = networkx.grid_2d_graph(3, 4), {"probability": [0.1, 0.2, 0.7]}
    components = {str(each): unit for each in (*graph.edges, *graph)}
    split = [(f"{node} in", f"{node} out", node) for node in graph]
    split += [(f"{a} out", f"{b} in", (u, v)) for u, v in graph.edges for a, b in ((u, v), (v, u))]

    def network(source, sink, links, **keys):
        listed = [{"from": str(u), "to": str(v), "component": str(c)} for u, v, c in links]
        system = {"kind": "network", "source": source, "sink": sink, "links": listed, **keys}
        return result(describe(components, system, at_least=2)).reliability.exact

    whole = [(u, v, (u, v)) for u, v in graph.edges]
    failing = {str(node): str(node) for node in graph}
    found = network("(0, 0)", "(2, 3)", whole, directed=False, node_components=failing)
    assert 0 < found == network("(0, 0) in", "(2, 3) out", split, directed=True)


def test_bounds_past_a_limit_hold_the_truth():
    description = all_terminal(networkx.complete_graph(5), reliability=0.5)
    found = result(description, method="frontier", limits=exactrel.Limits(nodes=3, seconds=5))
    assert found.method == "bounds"
    assert 0 < found.reliability.lower <= Fraction(728, 1024) <= found.reliability.upper < 1


def test_perfect_nodes_are_named_as_the_slip():
    found = finding(triangle(terminals=["a", "b"], node_components={"c": "box"}), printed="0.98100")
    assert "every node taken as perfect" in " ".join(found.diagnosis)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "or else 'terminals'"),
        ({"source": "a", "sink": "b"}, "the key 'directed' is missing"),
        ({"terminals": "all", "source": "a"}, "only one of 'terminals' and 'source'"),
        ({"terminals": "all", "directed": True}, "system.directed: .* only two-way links"),
        ({"terminals": "a"}, 'expected a list of nodes, or "all"'),
        ({"terminals": ["a"]}, "two terminals or more"),
        ({"terminals": ["a", "a"]}, "'a' is named twice"),
        ({"terminals": ["a", "z"]}, "unknown node 'z'"),
        ({"terminals": "all", "node_components": {"z": "box"}}, "unknown node 'z'"),
        ({"terminals": "all", "node_components": {"a": "bux"}}, "did you mean 'box'"),
        ({"terminals": "all", "node_components": {"a": "line"}}, "named by 4 links and nodes"),
    ],
)
def test_bad_input(keys, message):
    with pytest.raises(exactrel.InputError, match=message):
        exactrel.build(triangle(**keys))
