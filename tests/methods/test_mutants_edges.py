"""Rare forms of input on which mutation testing showed a wrong method to go unnoticed."""

import random
from fractions import Fraction
from itertools import combinations, product
from math import comb

import pytest
import sympy
from flint import ctx, fmpq

import exactrel
from exactrel.elements.demand import Band
from exactrel.limits import Budget
from exactrel.methods.diagrams.structure import diagram_of, harmful_improvement
from exactrel.methods.partial import bounds, gates
from exactrel.methods.registry import ENUMERATION, METHODS, find_method
from exactrel.methods.sums import Addend, weights_below
from exactrel.methods.ugf import UniversalGeneratingFunction
from exactrel.methods.weighted import tilted
from exactrel.structures.circuit import Gate
from tests.methods.test_mutants_support import problem_of, table_of
from tests.methods.test_mutants_vectors import check_vectors
from tests.support import alike, blocks, describe, k_out_of_n, network, result, two_state

THIRDS = {"probability": ["1/3"] * 3}


def check_every_method(problem, band):
    expected = ENUMERATION.reliability(problem, band)
    for method in METHODS:
        if method.declines(problem, band) is None:
            assert method.reliability(problem, band) == expected, method.name


@pytest.mark.parametrize("level", range(1, 8))
def test_sums_within_sums(level):
    structure = {"sum": [{"max": [{"sum": ["0", "1"]}, "2"]}, {"sum": ["2", "3"]}]}
    units = alike(3, **THIRDS) | {"3": {"reliability": "1/5", "performance": [0, 3]}}
    check_every_method(problem_of(describe(units, blocks(structure))), Band.reaching((level,)))


@pytest.mark.parametrize("system", [None, blocks({"sum": ["0", "1"]}), network(["st"] * 2, True)])
def test_at_most_a_level_between_two_steps(system):
    problem = problem_of(describe(alike(2, **THIRDS), system))
    check_every_method(problem, Band((None,), (Fraction(3, 2),), (None,)))


@pytest.mark.parametrize("capacities", [[0, 0], [5, 6]], ids=str)
def test_a_band_that_a_flow_always_misses(capacities):
    unit = {"reliability": "1/2", "performance": capacities}
    problem = problem_of(describe(alike(1, **unit), network(["st"], True)))
    assert diagram_of(problem, Band((1,), (None,), (3,))).root == 0


def test_flows_where_every_link_has_a_gap_in_its_capacities():
    units = alike(3, **THIRDS, performance=[0, 2, 3])
    problem = problem_of(describe(units, network(["sa", "at", "st"], True)))
    for level in range(1, 6):
        check_vectors(problem, table_of(problem), Band.reaching((level,)))


def test_a_link_on_a_path_can_be_irrelevant():
    units = {"0": {"probability": [1], "performance": [1]}} | two_state(**{"1": 0.5, "2": 0.5})
    model = exactrel.build(describe(units, network(["sa", "sa", "at"], True), at_least=1))
    assert "1" in exactrel.properties(model).irrelevant


def test_a_witness_gives_a_component_of_one_state_that_state():
    units = {"fixed": {"probability": [1]}, "a": {"reliability": 0.5}}
    witness = harmful_improvement(problem_of(describe(units)), Band((None,), (0,), (None,)))
    assert witness == ((0, 0), (0, 1))


def test_equal_components_under_two_names_are_identical():
    description = describe(two_state(a="1/3", b="1/3"), k_out_of_n([1]))
    assert result(description, method="binomial").reliability.exact == Fraction(5, 9)


def test_a_cross_check_does_not_reuse_the_first_methods_distribution(monkeypatch):
    monkeypatch.setattr(UniversalGeneratingFunction, "distribution", lambda *_: {(1,): fmpq(1)})
    with pytest.raises(exactrel.DisagreementError):
        result(describe(two_state(a=0.5), at_least=1), method="ugf")


def test_symbols_in_the_methods_that_are_tuned_for_integers():
    p, q = sympy.symbols("p q")
    weighted = describe(two_state(a="p", b="q"), at_least=2)
    given = exactrel.importance(exactrel.build(weighted))
    assert [sympy.sympify(str(each.reliability)) for each in given] == [0, q, 0, p]
    with pytest.raises(exactrel.InputError, match="only rational"):
        result(weighted, method="ugf")
    majority = {"kind": "paths", "vectors": [[1, 1, 0], [1, 0, 1], [0, 1, 1]]}
    found = result(describe(alike(3, reliability="p"), majority), method="rsdp-tuned")
    assert sympy.sympify(str(found.reliability)) == 3 * p**2 - 2 * p**3


@pytest.mark.parametrize("n", [63, 64, 65, 66, 128, 129, 130])
def test_vectors_that_end_just_past_a_machine_word(n):
    # Three chosen components work, or one of them fails alone.
    vectors = [[int(i != j) for i in range(n)] for j in (0, 1, n - 1)]
    vectors.append([int(i in (0, 1, n - 1)) for i in range(n)])
    problem = problem_of(
        describe(alike(n, reliability="1/2"), {"kind": "paths", "vectors": vectors})
    )
    expected = fmpq(1, 8) + fmpq(3, 2**n)
    assert find_method("rsdp-tuned").reliability(problem, Band.reaching((1,))) == expected


def test_many_vectors_of_which_none_is_needless():
    pairs = [[int(i in each) for i in range(12)] for each in combinations(range(12), 2)]
    description = describe(alike(12, reliability="1/2"), {"kind": "paths", "vectors": pairs})
    assert exactrel.vectors(exactrel.build(description))[0].count == comb(12, 2)
    assert result(description, method="rsdp").reliability.exact == 1 - Fraction(13, 2**12)
    # The last vector leaves an overlap with every pair.
    longer = [[*each, 0] for each in pairs] + [[0] * 12 + [1]]
    description = describe(alike(13, reliability="1/2"), {"kind": "paths", "vectors": longer})
    assert result(description, method="rsdp").reliability.exact == 1 - Fraction(13, 2**13)


def test_the_minimal_paths_of_a_large_weighted_system_are_counted():
    weights = sorted(random.Random(0).sample(range(1, 100), 22), reverse=True)
    demand, ways, expected = sum(weights) // 2, {0: 1}, 0
    # A set is minimal if it first reaches the demand with its lightest member.
    for weight in weights:
        expected += sum(n for total, n in ways.items() if total < demand <= total + weight)
        ways = {t: ways.get(t, 0) + ways.get(t - weight, 0) for t in range(demand)}
    units = {str(w): {"reliability": 0.5, "performance": [0, w]} for w in weights}
    assert exactrel.vectors(exactrel.build(describe(units, at_least=demand)))[0].count == expected


def test_no_sum_is_below_0():
    assert weights_below([Addend({0: 1, 1: 1})], [0, -1], Budget()) == [0, 0]


def test_bounds_ignore_no_performance():
    unit = {"reliability": "1/2", "performance": {"x": [0, 1], "y": [1, 0]}}
    wide = {"reliability": "1/2", "performance": {"x": [0, 1000], "y": [0, 0]}}
    problem = problem_of(describe({"a": unit, "b": wide}))
    lower, upper = bounds.proven_bounds(problem, Band.reaching((1, 1)))
    assert lower <= Fraction(1, 4) <= upper


@pytest.mark.parametrize(
    ("k", "p", "monotone", "expected"),
    [
        (2, fmpq(1, 10), False, (0, fmpq(1, 5))),  # Markov, on the inputs that hold
        (2, fmpq(9, 10), False, (fmpq(13, 15), 1)),  # and on those that fail
        (4, fmpq(9, 10), False, (fmpq(3, 5), fmpq(9, 10))),  # Boole
        (1, fmpq(1, 2), True, (fmpq(1, 2), fmpq(15, 16))),  # Harris
    ],
)
def test_each_inequality_is_used_in_full(k, p, monotone, expected):
    assert gates._gate(Gate("at_least", k), [((p, p), 1)] * 4, monotone) == expected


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
