from fractions import Fraction

import networkx as nx
import pytest

import exactrel
from tests.methods.test_networks import GRAPHML

pytestmark = pytest.mark.filterwarnings("ignore:No key type")

ONE_WAY, TWO_WAY = Fraction("0.97119"), Fraction("0.97848")
NODE = '<key id="n" for="node" attr.name="{}"><default>0.5</default></key><graph '


def evaluated(graph, **more):
    model = exactrel.build({"system": {"kind": "network", "graph": graph}} | more)
    return exactrel.evaluate(model)[0].reliability.exact


def bridge(saved, *edits):
    text = GRAPHML
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    return saved(text, "bridge.graphml")


def parallel(demand, *edges):
    graph = nx.MultiGraph(source="s", sink="t", demand=demand)
    graph.add_edges_from(("s", "t", data) for data in edges)
    return graph


def test_a_default_does_not_override_a_value_under_another_key(tmp_path):
    edges = [{"capacity": 2.5}, {"capacity": 5}, {}]
    graph = parallel(5, *(each | {"reliability": 0.9} for each in edges))
    graph.graph["edge_default"] = {"capacity": 1}
    nx.write_graphml(graph, path := tmp_path / "g.graphml")
    assert [evaluated(each) for each in (path, graph, nx.read_graphml(path))] == [
        Fraction("0.9")
    ] * 3


def test_a_file_means_the_same_through_networkx(saved):
    path = bridge(saved, (' directed="true"', ""))
    assert evaluated(path) == evaluated(nx.read_graphml(path)) == TWO_WAY


def test_an_edge_overrides_the_default_direction(saved):
    key = '<key id="w" for="edge" attr.name="directed"><default>false</default></key><graph '
    assert evaluated(bridge(saved, ("<graph ", key))) == ONE_WAY


def test_attributes_may_be_in_any_letter_case(saved):
    words = ("reliability", "capacity", "source", "sink", "demand")
    edits = [(f'name="{each}"', f'name="{each.title()}"') for each in words]
    assert evaluated(bridge(saved, *edits)) == ONE_WAY


@pytest.mark.parametrize("name", ["Reliability", "availability", "Failure Rate", "MTBF"])
def test_a_node_that_was_meant_to_fail_is_refused(saved, name):
    path = bridge(saved, ("<graph ", NODE.format(name)), (' directed="true"', ""))
    for graph in (path, nx.read_graphml(path)):
        with pytest.raises(exactrel.InputError, match="only links can fail"):
            evaluated(graph)


def test_other_attributes_of_nodes_are_noted(saved):
    model = exactrel.load(bridge(saved, ("<graph ", NODE.format("uptime"))))
    assert model.notes == ("the nodes' 'uptime' play no part",)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('source="b" target="t"', 'source="B" target="t"', "line 11: .*did you mean 'b'"),
        ("0, 1<", "1 200<", "thousands separator"),
        ("0, 1<", "1\u00a0200.5<", "thousands separator"),
        ("0, 1<", "1,200<", "thousands separator"),
        ("0, 1<", "0,5<", "one number or two"),
        ("0, 1<", "0, 1 200<", "is not a number"),
        ("0, 1<", '1</data><data key="c">2<', "two values"),
        (
            "<graph ",
            '<key id="e" for="edge" attr.name="capacity"><default>2</default></key><graph ',
            "two defaults",
        ),
        ("<graph ", '<key id="c" attr.name="cost"/><graph ', "another key has the id"),
    ],
)
def test_what_reads_two_ways_is_refused(saved, old, new, message):
    with pytest.raises(exactrel.InputError, match=message):
        evaluated(bridge(saved, (old, new)))


@pytest.mark.parametrize(
    "capacity",
    ["10 100 200", "10, 100, 200", "10;100;200", "[10,100,200]", "[10 100 200]", "0,100,200"],
)
@pytest.mark.parametrize("probability", ["0.2 0.3 0.5", "0.2,0.3,0.5", "['0.2', '0.3', 'rest']"])
def test_lists_by_state(capacity, probability):
    graph = parallel(100, {"capacity": capacity, "probability": probability})
    assert evaluated(graph) == Fraction("0.8")


def test_links_with_an_empty_component_do_not_share_one():
    link = {"component": "", "reliability": 0.9}
    assert evaluated(parallel(1, link, link)) == Fraction("0.99")
