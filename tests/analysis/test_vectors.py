from math import comb, factorial
from operator import ge, le

import networkx as nx
import pytest
from hypothesis import assume, given

import exactrel
from exactrel.conformance.generate import families
from exactrel.strategies import models
from tests.support import EXAMPLES, blocks, describe, finding, is_met, k_out_of_n, state_vectors


def small_with_a_band(description):
    assume("levels" not in description["demands"]["d1"])
    model = exactrel.build(description)
    assume(len(state_vectors(model)) <= 300)
    return model, {states: is_met(model, "d1", states) for states in state_vectors(model)}


def one_step_better(truth):
    for states in truth:
        for index, state in enumerate(states):
            if (better := (*states[:index], state + 1, *states[index + 1 :])) in truth:
                yield index, states, better


def paths_of(graph):
    for path in nx.all_simple_edge_paths(graph, "source", "sink"):
        edges = sorted((graph.edges[edge] for edge in path), key=lambda edge: edge["position"])
        yield tuple(edge["state"] for edge in edges)


@pytest.mark.sampled
@pytest.mark.parametrize("family", sorted(families().keys() - {"grouped"}))
def test_vectors_and_properties_follow_their_definitions(family):
    @given(models(family))
    def check(description):
        model, truth = small_with_a_band(description)
        steps = [(i, truth[low], truth[high]) for i, low, high in one_step_better(truth)]
        found = exactrel.properties(model)
        relevant = {model.component_names[i] for i, low, high in steps if low != high}
        assert set(found.irrelevant) == set(model.component_names) - relevant
        assert found.monotone == all(low <= high for _, low, high in steps)
        if not found.monotone:
            witness = found.witness
            index = model.component_names.index(witness.component)
            assert (index, witness.met, witness.missed) in one_step_better(truth)
            assert truth[witness.met] and not truth[witness.missed]
            with pytest.raises(exactrel.InputError, match="monotone"):
                exactrel.vectors(model)
            return
        for cuts, beyond in ((False, le), (True, ge)):
            kind = [states for states, met in truth.items() if met != cuts]
            extreme = [v for v in kind if not any(w != v and all(map(beyond, w, v)) for w in kind)]
            [vectors] = exactrel.vectors(model, cuts=cuts)
            assert sorted(vectors) == sorted(paths_of(vectors.graph())) == extreme
            assert vectors.count == len(extreme)
            assert [states for states in truth if states in vectors] == extreme

    check()


def test_counting_needs_no_list():
    [paths] = exactrel.vectors(
        exactrel.build(describe({"u": {"count": 200, "reliability": 0.5}}, at_least=100))
    )
    assert paths.count == comb(200, 100)


@pytest.mark.slow
def test_counting_the_cuts_of_table_3_2():
    unit = {"u": {"count": 100, "probability": [0.125] * 8}}
    model = exactrel.build(describe(unit, k_out_of_n(list(range(10, 41, 5)), "F")))
    [cuts] = exactrel.vectors(model, demand="1", cuts=True)
    assert cuts.count == factorial(100) // (factorial(10) * factorial(5) ** 6 * factorial(60))


def test_a_long_series_is_not_limited_by_the_stack():
    chain = describe({"u": {"count": 1500, "reliability": 0.5}}, blocks({"min": ["u"]}), at_least=1)
    assert exactrel.vectors(exactrel.build(chain), cuts=True)[0].count == 1500


def test_the_command(run, saved):
    [found] = run("vectors", EXAMPLES / "oil-supply.toml", "--demand", "3", "--json").json[
        "results"
    ]
    assert found["vectors"] == [[1, 3, 3, 3], [3, 1, 3, 3], [3, 3, 1, 3], [3, 3, 3, 1]]
    many = saved(describe({"u": {"count": 60, "reliability": 0.5}}, at_least=30))
    assert (run("vectors", many).code, run("vectors", many, "--count").code) == (3, 0)
    assert "one state better" in run("properties", EXAMPLES / "valves.toml").out


@pytest.mark.parametrize(
    ("printed", "verdict"),
    [
        ("(0, 1), (1, 0)", "confirmed"),
        ("(1, 0)", "refuted"),
        ("(1, 0), (1, 0)", "refuted"),
        ("(1, 0), (0, 1), (1, 1)", "refuted"),
    ],
)
def test_a_claimed_family_must_be_the_whole_family(printed, verdict):
    pair = describe({"u": {"count": 2, "reliability": 0.5}}, at_least=1)
    assert finding(pair, quantity="path_vectors", printed=printed).verdict == verdict
