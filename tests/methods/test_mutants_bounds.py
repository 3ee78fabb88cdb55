"""Bounds, stopped at every step: mutation testing showed that random stops miss false ones."""

import random
from fractions import Fraction
from itertools import count

import pytest
from flint import arb, ctx

from exactrel.elements.demand import Band, RandomDemand
from exactrel.errors import LimitError
from exactrel.limits import Budget
from exactrel.methods.partial import bounds, decomposition, gates
from exactrel.methods.partial.bounds import proven_bounds
from exactrel.methods.weighted import tilted
from exactrel.numbers.rational import to_flint
from tests.methods.test_mutants_support import (
    chance_of,
    problem_of,
    random_circuit,
    seeded,
    table_of,
)
from tests.support import describe, network


def check_every_stop(monkeypatch, problem, table, band):
    """The bounds hold wherever the work stops, and meet if it does not."""
    exact = chance_of(problem, {states: band.chance(x) for states, x in table.items()})
    for allowed in (0, 1, 2, 3, 5, 8, 10**9):
        checks = count()

        def check(self, size=0, checks=checks, allowed=allowed):
            if next(checks) >= allowed:
                raise LimitError("stopped")

        monkeypatch.setattr(Budget, "check", check)
        lower, upper = map(to_flint, proven_bounds(problem, band))
        assert 0 <= lower <= exact <= upper <= 1
    assert lower == upper


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("paired", [1, 300])
@pytest.mark.parametrize("kind", ["paths", "cuts"])
def test_bounds_of_unions(monkeypatch, kind, paired, seed):
    monkeypatch.setattr(decomposition, "_MAX_PAIRED", paired)
    generator = random.Random(seed)
    vectors = [generator.sample([0, 1, 1, 2], 4) for _ in range(2 + seed)]
    row = ["0.7", "0.2", "0.1"][:: 1 if kind == "paths" else -1]
    system = {"kind": kind, "vectors": vectors}
    problem = problem_of(describe({"u": {"count": 4, "probability": row}}, system))
    table, band = table_of(problem), Band.reaching((1,))
    check_every_stop(monkeypatch, problem, table, band)


@pytest.mark.parametrize("seed", range(6))
def test_bounds_of_flows_over_parallel_links_in_any_order_of_states(monkeypatch, seed):
    generator = random.Random(seed)
    units = {
        str(i): {"reliability": f"1/{i + 2}", "performance": generator.sample(range(3), 2)}
        for i in range(5)
    }
    problem = problem_of(describe(units, network(["sa", "sa", "at", "at", "st"], seed % 2 == 0)))
    table = table_of(problem)
    for band in (Band.reaching((2,)), Band((1,), (3,), (None,))):
        check_every_stop(monkeypatch, problem, table, band)


@pytest.mark.parametrize("family", ["blocks", "network"])
def test_a_level_that_gives_no_bounds_may_have_any_probability(monkeypatch, family):
    def stop(*_):
        raise LimitError("stopped")

    monkeypatch.setattr(bounds, "gate_bounds", stop)
    monkeypatch.setattr(bounds, "flow_bounds", stop)
    problem, _ = seeded(family, 0)
    for band in (Band.reaching((1,)), Band((1,), (2,), (None,)), Band((None,), (2,), (None,))):
        assert proven_bounds(problem, band) == (0, 1)


def test_nothing_is_known_of_several_performances():
    problem, _ = seeded("vector-weighted", 0)
    assert problem.dimensions == 2
    assert proven_bounds(problem, Band.reaching((1, 1))) == (0, 1)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("monotone", [False, True])
def test_bounds_of_gates_whichever_gates_under_them_are_solved(monkeypatch, monotone, seed):
    problem, circuit, truths = random_circuit(seed, monotone)
    monkeypatch.setitem(vars(problem), "is_plainly_monotone", monotone)
    generator, solve = random.Random(seed), gates.probability

    def solve_some(problem, circuit, gate):
        if circuit.gates[gate].inputs and (gate == top or generator.random() < 0.7):
            raise LimitError("too hard")
        return solve(problem, circuit, gate)

    monkeypatch.setattr(gates, "probability", solve_some)
    monkeypatch.setattr(gates, "regrouped", lambda _, root: root)
    monkeypatch.setattr(gates, "circuit_of", lambda *_: (circuit, top))
    monkeypatch.setattr(gates, "_KEPT_BITS", 12)
    for top, truth in truths:
        lower, upper = gates.gate_bounds(problem, 1)
        assert 0 <= lower <= chance_of(problem, truth) <= upper <= 1, top


@pytest.mark.parametrize("middle", [0, 0.25, 1, 2.5, 7, 2**40, 2**70])
@pytest.mark.parametrize("radius", [0, 0.125, 0.5, 3])
def test_a_weight_is_rounded_down_from_the_least_number_in_its_ball(middle, radius):
    least = max(Fraction(middle) - Fraction(radius), 0)
    with ctx.workprec(100):
        assert max(least - 2, 0) <= tilted._floor(arb(middle, radius)) <= least


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("bits", [3, 4, 7, 8, 12, 16])
def test_the_tilted_tree_encloses_every_tail_with_few_bits(bits, seed):
    generator = random.Random(seed)
    size = generator.choice([2, 4, 8, 16])
    unit = {
        "probability": [f"1/{size}"] * size,
        "performance": sorted(generator.sample(range(size + seed), size)),
    }
    problem = problem_of(describe({str(i): unit for i in range(1 + seed % 2)}))
    table = table_of(problem)
    levels = sorted(set(table.values()))
    demands = [Band.reaching(level) for level in levels[:: 1 + len(levels) // 8] + levels[-1:]]
    demands.append(RandomDemand(tuple(levels), (Fraction(1, len(levels)),) * len(levels), None))
    for demand in demands:
        exact = sum(Fraction(demand.chance(x), len(table)) for x in table.values())
        with ctx.workprec(bits + 64):
            lower, upper = tilted.enclose(problem, demand, bits)
        assert lower <= exact <= upper


def test_the_tilted_tree_is_not_used_for_several_performances():
    unit = {"count": 999, "reliability": 0.123, "performance": {"x": [0, 1], "y": [0, 1]}}
    assert tilted.Tilted().declines(problem_of(describe({"u": unit})), Band.reaching((1, 1)))
