import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactrel
from exactrel.elements.demand import Band
from exactrel.limits import Budget
from exactrel.methods import rows
from exactrel.methods.diagrams.structure import diagram_of
from exactrel.methods.networks import acyclic_flows
from exactrel.methods.registry import ENUMERATION, find_method
from exactrel.methods.unions.batched import weight_of_union
from exactrel.methods.unions.methods import disjoint_terms
from exactrel.methods.unions.union import Union
from exactrel.strategies import models
from tests.methods.problems import problem_of
from tests.support import alike, describe, grid, network, reliability, result

GRAPHML = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="r" for="edge" attr.name="reliability" attr.type="double"><default>0.9</default></key>
<key id="c" for="edge" attr.name="capacity" attr.type="string"><default>1</default></key>
<key id="s" for="graph" attr.name="source"/><key id="t" for="graph" attr.name="sink"/>
<key id="d" for="graph" attr.name="demand"/>
<graph edgedefault="undirected">
<data key="s">s</data><data key="t">t</data><data key="d">1</data>
<node id="s"/><node id="a"/><node id="b"/><node id="t"/>
<edge source="s" target="a"><data key="c">0, 1</data></edge><edge source="s" target="b"/>
<edge source="a" target="b" directed="true"/>
<edge source="a" target="t"/><edge source="b" target="t"/>
</graph></graphml>"""


def test_a_mixed_graphml_file(saved):
    [found] = exactrel.evaluate(exactrel.load(saved(GRAPHML, "bridge.graphml")))
    assert found.reliability.exact == Fraction("0.97119")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('<node id="a"/>', "<hyperedge/>", "line 8: <hyperedge>: not supported"),
        ("<default>0.9</default>", "", "give one of 'probability'"),
        ("<default>1</default>", "", "has no 'capacity', but others do"),
        ('"capacity"', '"Capacty"', "did you mean 'capacity'"),
        ("0, 1<", "1 000<", "thousands separator"),
        ('for="edge" attr.name="reliability"', 'attr.name="reliability"', "only links can fail"),
        ('<data key="t">t', '<data key="t">T', "did you mean 't'"),
    ],
)
def test_bad_graphml(saved, old, new, message):
    with pytest.raises(exactrel.InputError, match=message):
        exactrel.load(saved(GRAPHML.replace(old, new), "bridge.graphml"))


def test_graphml_written_by_networkx(tmp_path, saved):
    description = grid(2, 2, reliability=0.5)
    nx.write_graphml(description["system"]["graph"], tmp_path / "grid.graphml")
    description["system"] |= {"graph": "grid.graphml", "source": "(0, 0)", "sink": "(1, 1)"}
    [found] = exactrel.evaluate(exactrel.load(saved(description)))
    assert found.reliability.exact == Fraction(7, 16)


@given(models("network"), st.data())
def test_links_that_share_a_component(description, data):
    names = list(description["components"])
    for link in description["system"]["links"]:
        link["component"] = data.draw(st.sampled_from(names))
    found = result(description, method="frontier")
    assert found.reliability == result(description, method="enumeration").reliability


def test_copies_are_one_a_link():
    system = network(["st", "st"], True)
    system["links"][1]["component"] = "0"
    pair = describe(alike(1, reliability=0.9, count=2), system, at_least=1)
    assert reliability(pair) == Fraction("0.99")
    with pytest.raises(exactrel.InputError, match="give each copy one link"):
        exactrel.build(describe(alike(1, reliability=0.9, count=3), system))


def test_an_unreachable_sink():
    assert (
        reliability(describe(alike(2, reliability=1), network(["sa", "tb"], False), at_least=1))
        == 0
    )


@pytest.mark.parametrize("demand", [1, 2, 3])
def test_the_frontier_equals_rsdp_beyond_enumeration(demand):
    description = grid(2, 4, demand, probability=[0.05, 0.1, 0.25, 0.6])
    assert len({result(description, method=m).reliability for m in ("frontier", "rsdp-tuned")}) == 1


def test_each_minimal_path_is_a_graph_that_just_carries_the_demand():
    [paths] = exactrel.vectors(exactrel.build(grid(3, 3, 2, probability=[0.2, 0.3, 0.5])))
    for states, graph in zip(paths, paths.networks(), strict=True):
        assert sorted(state for *_, state in graph.edges(data="state")) == sorted(states)
        assert nx.maximum_flow_value(nx.Graph(graph), "(0, 0)", "(2, 2)") == 2


@pytest.mark.parametrize(
    ("components", "states", "scale"), [(40, 10, 1), (2, 200, 1), (9, 4, 10**20)]
)
def test_batches_equal_plain_rsdp_across_words(components, states, scale):
    generator = random.Random(components)
    vectors = [tuple(generator.choices(range(states), k=components)) for _ in range(12)]
    if components == 2:
        vectors = [(state, states - 1 - state) for state in range(0, states, 2)]
    tails = [[scale * left for left in range(states, -1, -1)]] * components
    union = Union(vectors, tails, False, Budget())
    assert weight_of_union(union) == sum(disjoint_terms(union, vectors))


def test_the_terms_of_section_6_3_2(run, saved):
    rows = [[0.05, 0.1, 0.25, 0.6], [0.1, 0.3, 0.6], *[[0.1, 0.9]] * 3, [0.05, 0.25, 0.7]]
    vectors = [[3, 2, 1, 0, 0, 1], [2, 2, 0, 0, 1, 1], [2, 1, 1, 0, 1, 2]]
    units = {str(i): {"probability": row} for i, row in enumerate(rows)}
    path = saved(describe(units, {"kind": "paths", "vectors": vectors}))
    terms = run("evaluate", path, "--terms", "--json").json["terms"]["1"]
    printed = list(map(Fraction, ("0.3078", "0.1590", "0.1446")))
    assert [round(Fraction(term["value"]["exact"]), 4) for term in terms] == printed
    assert "TM3  (2, 1, 1, 0, 1, 2)" in run("evaluate", path, "--terms").out


@pytest.mark.parametrize(("kind", "asked"), [("paths", 1), ("cuts", 0)])
def test_sparse_vectors_over_many_components_go_to_a_diagram(kind, asked):
    generator = random.Random(0)
    sets = [generator.sample(range(60), 3) for _ in range(40)]
    vectors = [[asked if i in own else 1 - asked for i in range(60)] for own in sets]
    description = {"components": {"c": {"count": 60, "reliability": 0.9}}}
    model = exactrel.build(description | {"system": {"kind": kind, "vectors": vectors}})
    [found] = exactrel.evaluate(model, limits=exactrel.Limits(seconds=60))
    assert found.method == "decision-diagram"


@pytest.mark.parametrize("paths", [3, 4, 5, 6])
def test_no_minimal_path_is_lost_at_the_limit_on_listed_paths(monkeypatch, paths):
    monkeypatch.setattr(acyclic_flows, "MAX_PATHS", 4)
    parallel = network([("s", "t")] * paths, directed=True)
    model = exactrel.build(describe(alike(paths, reliability=0.5), parallel, at_least=1))
    [found] = exactrel.vectors(model)
    assert set(found) == {tuple(int(i == j) for i in range(paths)) for j in range(paths)}


@pytest.mark.parametrize("shared", [False, True])
@pytest.mark.parametrize("demand", [100, 127, 200, 255, 2**15, 2**53 + 1, 2**63, 2**70])
def test_flows_at_the_ends_of_machine_integers(demand, shared):
    system = network(["sa", "sb", "ab", "at", "bt", "at", "at"], False)
    for link in system["links"][3::2] + system["links"][6:]:
        link["component"] = "3"
    if shared:
        system["links"][4]["component"] = "0"
    else:
        del system["links"][5:]
    capacities = [[1, demand], [0, demand - 1], [2, demand - 2], [0, demand], [1, 300 * demand]]
    units = {
        str(i): {"probability": [f"1/{i + 3}", "rest"], "performance": row}
        for i, row in enumerate(capacities)
    }
    problem, band = problem_of(describe(units, system)), Band.reaching((demand,))
    expected = ENUMERATION.reliability(problem, band)
    assert find_method("frontier").reliability(problem, band) == expected


@pytest.mark.parametrize("seed", range(8))
def test_flows_through_nodes_that_leave_the_frontier_together(seed):
    generator = random.Random(seed)
    ends = ["sa", "sb", "sc", "at", "bt", "dt", *(generator.sample("abcd", 2) for _ in range(5))]
    system = network(ends, directed=seed % 2 == 0)
    for link in system["links"]:
        link["component"] = str(generator.randrange(5))
    units = {str(i): {"reliability": f"1/{i + 2}", "performance": [0, 1 + i % 2]} for i in range(5)}
    problem = problem_of(describe(units, system))
    for level in (1, 2, 3):
        expected = ENUMERATION.reliability(problem, band := Band.reaching((level,)))
        assert find_method("frontier").reliability(problem, band) == expected


@pytest.mark.parametrize("capacities", [[0, 0], [5, 6]], ids=str)
def test_a_band_that_a_flow_always_misses(capacities):
    unit = {"reliability": "1/2", "performance": capacities}
    problem = problem_of(describe(alike(1, **unit), network(["st"], True)))
    assert diagram_of(problem, Band((1,), (None,), (3,))).root == 0


@pytest.mark.parametrize("kind", [np.uint8, np.int64, object])
@pytest.mark.parametrize("width", [1, 2, 3, 9, 17])
def test_rows_stay_apart_when_their_digests_collide(monkeypatch, kind, width):
    monkeypatch.setattr(rows, "MIX", np.uint64(0))
    generator = random.Random(width)
    values = [0, 2**70, 2**70 + 1] if kind is object else [0, 1]
    given = generator.choices([generator.choices(values, k=width) for _ in range(20)], k=50)
    distinct, numbers = rows.distinct_rows(np.array(given, kind))
    assert distinct.dtype == kind
    assert distinct[numbers].tolist() == given
    assert len(distinct) == len(set(map(tuple, given)))
