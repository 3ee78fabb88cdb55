"""Exact values at the sizes and edges that mutation testing showed small random models to miss."""

import random
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product
from math import prod

import numpy as np
import pytest
from flint import fmpq

import exactrel
from exactrel.elements.demand import Band, RandomDemand
from exactrel.limits import Budget
from exactrel.methods import rows
from exactrel.methods.diagrams import bdd
from exactrel.methods.diagrams.probability import probability
from exactrel.methods.problem import Variable
from exactrel.methods.registry import ENUMERATION, METHODS, find_method
from exactrel.methods.unions import batched
from exactrel.methods.unions.union import Union
from exactrel.numbers.rational import to_flint
from tests.methods.test_mutants_support import (
    ONE_PERFORMANCE,
    bands_around,
    chance_of,
    problem_of,
    random_circuit,
    seeded,
)
from tests.support import describe, k_out_of_n, network


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("family", ONE_PERFORMANCE)
def test_one_problem_answers_demands_between_and_beyond_its_performances(family, seed):
    problem, table = seeded(family, seed)
    bands = bands_around(table, random.Random(seed))
    levels = sorted({band.at_least for band in bands} - {(None,)} | {(-2,), (-1,)})
    drawn = RandomDemand(tuple(levels), (Fraction(1, len(levels)),) * len(levels), None)
    for demand in [*bands, drawn]:
        expected = chance_of(problem, {s: demand.chance(x) for s, x in table.items()})
        for method in METHODS:
            if method.declines(problem, demand) is None:
                assert method.reliability(problem, demand) == expected, method.name


@cache
def law_of_sum(row, steps, copies):
    """Of vectors: each copy adds `steps[s]` with the probability `row[s]`."""
    law = {(0,) * len(steps[0]): 1}
    for _ in range(copies):
        before, law = law, Counter()
        for (total, p), (step, q) in product(before.items(), zip(steps, row, strict=True)):
            law[tuple(map(sum, zip(total, step, strict=True)))] += p * q
    return law


@pytest.mark.parametrize(
    ("method", "k", "definition"),
    [
        *((name, [14, 20], "huang") for name in ("rushdi", "barlow-heidtmann", "binomial")),
        ("zuo-tian", [14, 20], "tian"),
        ("tian-identical", [14, 20], "huang"),
        ("huang", [20, 20], "tian"),
        ("huang", [36, 1], "huang"),
        *((name, [30, 12], "huang") for name in ("huang", "zuo-tian", "multinomial")),
        *((name, [30, 12], "tian") for name in ("tian-identical", "tian-independent")),
        *(("decision-diagram", [30, 12], each) for each in ("huang", "tian")),
    ],
)
def test_forty_copies_follow_the_law_of_their_counts(method, k, definition):
    units = {"u": {"count": 40, "probability": ["1/6", "2/6", "3/6"]}}
    problem = problem_of(describe(units, k_out_of_n(k, "G", definition)))
    tails = Counter()
    for counts, weight in law_of_sum((1, 2, 3), ((0, 0), (1, 0), (1, 1)), 40).items():
        one, two = (count >= need for count, need in zip(counts, k, strict=True))
        tails[1] += weight * (one or (two and definition == "huang"))
        tails[2] += weight * (two and (one or definition == "huang"))
    for level, weight in tails.items():
        band = Band.reaching((level,))
        assert find_method(method).declines(problem, band) is None
        assert find_method(method).reliability(problem, band) == fmpq(weight, 6**40)


def test_huangs_formula_for_a_series_system_of_many_levels():
    units = {"u": {"count": 34, "probability": ["1/10"] * 10}}
    problem = problem_of(describe(units, k_out_of_n([34] * 9)))
    assert find_method("huang").reliability(problem, Band.reaching((3,))) == fmpq(7, 10) ** 34


def test_zuo_and_tians_recursion_for_many_levels_follows_the_ballot_theorem():
    # For each j, at least j of n copies are among the j lowest of n + 1 states: a parking function.
    n = 14
    units = {"u": {"count": n, "probability": [f"1/{n + 1}"] * (n + 1)}}
    problem = problem_of(describe(units, k_out_of_n(list(range(1, n + 1)), "F")))
    assert find_method("zuo-tian").reliability(problem, Band.reaching((1,))) == fmpq(n, n + 1)


@pytest.mark.parametrize("method", ["unified", "li-zuo", "ugf", "product-tree"])
def test_twenty_weighted_copies_follow_the_law_of_their_sum(method):
    unit = {"count": 20, "probability": ["1/6", "2/6", "3/6"], "performance": [0, 2, 5]}
    problem, band = problem_of(describe({"u": unit})), Band.reaching((50,))
    law = law_of_sum((1, 2, 3), ((0,), (2,), (5,)), 20)
    assert find_method(method).declines(problem, band) is None
    expected = fmpq(sum(weight for (total,), weight in law.items() if total >= 50), 6**20)
    assert find_method(method).reliability(problem, band) == expected


def test_a_method_that_does_not_exist_is_refused():
    with pytest.raises(exactrel.InputError, match=r"method 'rushdy'.*'rushdi'"):
        find_method("rushdy")


def test_another_number_of_copies_has_the_same_law():
    group = Variable(2, ((0,), (7,)), (fmpq(1, 3), fmpq(2, 3))).times(5)
    assert (group.count, group.outputs) == (5, ((0,), (7,)))
    assert (group.probabilities, group.weights) == ((fmpq(1, 3), fmpq(2, 3)), (1, 2))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("capacity", [3, 1000])
def test_circuits_equal_their_truth_tables(monkeypatch, capacity, seed):
    # With little room, every order of the components is tried in turn.
    monkeypatch.setattr(bdd, "_FIRST_CAPACITY", capacity)
    problem, circuit, truths = random_circuit(seed)
    for gate, truth in truths:
        assert probability(problem, circuit, gate) == chance_of(problem, truth)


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


@pytest.mark.parametrize("kind", [np.uint8, np.int64, object])
@pytest.mark.parametrize("width", [1, 2, 3, 9, 17])
def test_rows_stay_apart_when_their_digests_collide(monkeypatch, kind, width):
    monkeypatch.setattr(rows, "_MIX", np.uint64(0))
    generator = random.Random(width)
    values = [0, 2**70, 2**70 + 1] if kind is object else [0, 1]
    given = generator.choices([generator.choices(values, k=width) for _ in range(20)], k=50)
    distinct, numbers = rows.distinct_rows(np.array(given, kind))
    assert distinct.dtype == kind
    assert distinct[numbers].tolist() == given
    assert len(distinct) == len(set(map(tuple, given)))


@pytest.mark.parametrize("batch", [2, 12, 30_000])
@pytest.mark.parametrize("scale", [0, 1, 2**30, 2**59, 2**60, 2**61, 2**62, 2**70, Fraction(1, 7)])
def test_batches_of_any_size_weigh_the_states_of_the_union(monkeypatch, batch, scale):
    monkeypatch.setattr(batched, "_BATCH_VECTORS", batch)
    generator, space = random.Random(batch), list(product(range(3), repeat=5))
    vectors = generator.sample([each for each in space if sum(each) == 5], 12)
    weights = [[1, 2, 1], [scale, scale, scale], [1, 0, 2], [3, 1, 1], [scale, 1, scale]]
    tails = [[sum(row[state:]) for state in range(4)] for row in weights]
    expected = sum(
        prod(row[state] for row, state in zip(weights, states, strict=True))
        for states in space
        if any(all(map(int.__ge__, states, each)) for each in vectors)
    )
    assert batched.weight_of_union(Union(vectors, tails, False, Budget())) == expected


@pytest.mark.parametrize("count", [3, 4])
def test_importance_of_one_copy_among_several(count):
    unit = {"count": count, "probability": ["1/6", "2/6", "3/6"], "performance": [0, 2, 5]}
    others = law_of_sum((1, 2, 3), ((0,), (2,), (5,)), count - 1)
    for each in exactrel.importance(exactrel.build(describe({"u": unit}, at_least=9))):
        own = unit["performance"][each.state]
        weight = sum(weight for (total,), weight in others.items() if total + own >= 9)
        assert to_flint(each.reliability.exact) == fmpq(weight, 6 ** (count - 1))
