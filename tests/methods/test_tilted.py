"""The tilted product tree encloses every tail, however few bits it has."""

import random
from fractions import Fraction
from itertools import product

import pytest
from flint import arb, ctx

from exactrel.elements.demand import Band, RandomDemand
from exactrel.methods.weighted import tilted
from tests.methods.problems import problem_of, table_of
from tests.support import describe


@pytest.mark.parametrize("middle", [0, 0.25, 1, 2.5, 7, 2**40, 2**70])
@pytest.mark.parametrize("radius", [0, 0.125, 0.5, 3])
def test_a_weight_is_rounded_down_from_the_least_number_in_its_ball(middle, radius):
    least = max(Fraction(middle) - Fraction(radius), 0)
    with ctx.workprec(100):
        assert max(least - 2, 0) <= tilted.floor_of_least(arb(middle, radius)) <= least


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


@pytest.mark.parametrize(("bits", "top"), list(product([8, 16], [10, 30])))
def test_the_tilted_tree_allows_for_rounding_across_a_gap(bits, top):
    unit = {"probability": ["14/16", "1/16", "1/16"], "performance": [0, 1, top]}
    problem = problem_of(describe({"u": unit}))
    for level in range(2, top + 1):
        with ctx.workprec(bits + 64):
            lower, upper = tilted.enclose(problem, Band.reaching((level,)), bits)
        assert lower <= Fraction(1, 16) <= upper


def test_a_tilt_is_found_for_weights_beyond_the_range_of_floats():
    problem = problem_of(describe({"u": {"count": 3, "reliability": "1e-400"}}))
    with ctx.workprec(200):
        lower, upper = tilted.enclose(problem, Band.reaching((3,)), 100)
    assert lower <= Fraction(1, 10**1200) <= upper < lower * (1 + Fraction(1, 10**9))
