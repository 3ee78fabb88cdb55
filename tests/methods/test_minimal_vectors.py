"""Minimal vectors against whole truth tables, in the rare forms that random models miss."""

import random
from math import comb
from operator import ge, le

import pytest

import exactrel
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.elements.demand import Band
from exactrel.methods.diagrams.structure import diagram_of, harmful_improvement
from exactrel.methods.vectors.find import minimal_vectors
from tests.methods.problems import (
    ONE_PERFORMANCE,
    THIRDS,
    bands_around,
    problem_of,
    seeded,
    table_of,
)
from tests.support import alike, describe, gate, k_out_of_n, network, open_psa, two_state


def value_of(diagram, states):
    (heights, children), node = diagram.as_lists(), diagram.root
    while heights[node]:
        node = children[node][states[diagram.levels[heights[node] - 1].position]]
    return node


def extremes(vectors, cuts):
    beyond = ge if cuts else le
    return [v for v in vectors if not any(w != v and all(map(beyond, w, v)) for w in vectors)]


def check_vectors(problem, table, band):
    truth = {states: band.chance(performance) for states, performance in table.items()}
    assert {states: value_of(diagram_of(problem, band), states) for states in truth} == truth
    met, missed = ([states for states in truth if truth[states] == each] for each in (1, 0))
    if any(all(map(le, low, high)) for low in met for high in missed):
        low, high = harmful_improvement(problem, band)
        assert (low in met, high in missed, sum(high) - sum(low)) == (True, True, 1)
        for cuts in (False, True):
            with pytest.raises(exactrel.InputError, match="monotone"):
                minimal_vectors(problem, band, cuts)
        return
    for cuts in (False, True):
        expected = extremes(missed if cuts else met, cuts)
        family = minimal_vectors(problem, band, cuts)
        assert (sorted(family), family.count) == (expected, len(expected))
        assert [states for states in truth if family.holds(states)] == expected


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("family", ONE_PERFORMANCE)
def test_one_problem_gives_the_vectors_of_many_demands(family, seed):
    problem, table = seeded(family, seed)
    for band in bands_around(table, random.Random(seed)):
        check_vectors(problem, table, band)


@pytest.mark.parametrize("definition", ["huang", "tian"])
@pytest.mark.parametrize("type_", "GF")
@pytest.mark.parametrize("k", [[0, 2], [2, 0], [4, 2], [2, 4], [4, 4], [3, 1]], ids=str)
@pytest.mark.parametrize("last", [2, 3])
def test_levels_that_always_or_never_hold(k, type_, definition, last):
    units = alike(2, probability=["1/3"] * 3) | {"last": {"probability": [f"1/{last}"] * last}}
    problem = problem_of(describe(units, k_out_of_n(k, type_, definition)))
    for level in (1, 2):
        check_vectors(problem, table_of(problem), Band.reaching((level,)))


@pytest.mark.parametrize(
    "capacities", [[0, 1, 2], [0, 1, 1], [0, 2, 3], [1, 2, 3], [0, 2, 1]], ids=str
)
@pytest.mark.parametrize("shared", [False, True])
def test_flows_over_links_with_gaps_in_their_capacities(capacities, shared):
    system = network(["sa", "sb", "ab", "at", "bt"], False)
    units = alike(4, reliability=0.5) | {"4": {"probability": ["1/3"] * 3}}
    units["0"] = {"probability": ["1/3"] * 3, "performance": capacities}
    if shared:
        system["links"][3]["component"] = "4"
    problem = problem_of(describe(units, system))
    table = table_of(problem)
    for level in (1, 2, 3):
        check_vectors(problem, table, Band.reaching((level,)))


def test_flows_where_every_link_has_a_gap_in_its_capacities():
    units = alike(3, **THIRDS, performance=[0, 2, 3])
    problem = problem_of(describe(units, network(["sa", "at", "st"], True)))
    for level in range(1, 6):
        check_vectors(problem, table_of(problem), Band.reaching((level,)))


@pytest.mark.parametrize("seed", range(12))
def test_cut_sets_of_trees_with_negations(saved, seed):
    generator, names = random.Random(seed), [f"e{i}" for i in range(6)]

    def term():
        events = generator.sample(names, generator.randint(3, 4))
        return gate("and", gate("not", events[0]), *events[1:])

    top = gate("or", gate("and", *names), *(term() for _ in range(4)))
    model = exactrel.load(saved(open_psa({"top": top}, dict.fromkeys(names, 0.1)), "tree.xml"))
    table = table_of(Study(model, Options()).plain_problem())
    [cuts] = exactrel.vectors(model, cuts=True)
    assert sorted(cuts) == extremes([states for states in table if table[states] == (0,)], True)


def test_a_count_beyond_doubles_is_exact():
    problem = problem_of(describe({"u": {"count": 70, "reliability": 0.5}}, k_out_of_n([35])))
    assert minimal_vectors(problem, Band.reaching((1,)), False).count == comb(70, 35)


def test_the_minimal_paths_of_a_large_weighted_system_are_counted():
    weights = sorted(random.Random(0).sample(range(1, 100), 22), reverse=True)
    demand, ways, expected = sum(weights) // 2, {0: 1}, 0
    # A set is minimal if it first reaches the demand with its lightest member.
    for weight in weights:
        expected += sum(n for total, n in ways.items() if total < demand <= total + weight)
        ways = {t: ways.get(t, 0) + ways.get(t - weight, 0) for t in range(demand)}
    units = {str(w): {"reliability": 0.5, "performance": [0, w]} for w in weights}
    assert exactrel.vectors(exactrel.build(describe(units, at_least=demand)))[0].count == expected


def test_a_link_on_a_path_can_be_irrelevant():
    units = {"0": {"probability": [1], "performance": [1]}} | two_state(**{"1": 0.5, "2": 0.5})
    model = exactrel.build(describe(units, network(["sa", "sa", "at"], True), at_least=1))
    assert "1" in exactrel.properties(model).irrelevant


def test_a_witness_gives_a_component_of_one_state_that_state():
    units = {"fixed": {"probability": [1]}, "a": {"reliability": 0.5}}
    witness = harmful_improvement(problem_of(describe(units)), Band((None,), (0,), (None,)))
    assert witness == ((0, 0), (0, 1))
