"""Weighted systems beyond the reach of enumeration, against closed forms."""

from fractions import Fraction
from math import comb

import pytest
from flint import fmpq

import exactrel
from exactrel.elements.demand import Band
from exactrel.limits import Budget
from exactrel.methods.registry import find_method
from exactrel.methods.sums import Addend, weights_below
from tests.methods.problems import law_of_sum, problem_of
from tests.support import describe, reliability, result


def binomial_tail(n, k, p):
    return sum(comb(n, i) * p**i * (1 - p) ** (n - i) for i in range(k, n + 1))


@pytest.mark.parametrize("k", [0, 1, 100, 270, 300, 301])
@pytest.mark.parametrize("weight", [1, "1/7", 10**40])
def test_copies_follow_the_binomial_law(k, weight):
    units = {"unit": {"count": 300, "reliability": 0.9, "performance": [0, weight]}}
    found = result(describe(units, at_least=k * Fraction(weight)))
    assert found.reliability.exact == binomial_tail(300, k, Fraction(9, 10))


def test_cost_follows_distinct_values_where_there_is_no_common_step():
    units = {
        "small": {"count": 60, "reliability": 0.5, "performance": [0, "1e-30"]},
        "large": {"count": 60, "reliability": 0.5, "performance": [0, "1e30"]},
    }
    level = 30 * Fraction(10) ** 30 + 20 * Fraction(10) ** -30
    half = Fraction(1, 2)
    expected = binomial_tail(60, 31, half) + comb(60, 30) * half**60 * binomial_tail(60, 20, half)
    assert result(describe(units, at_least=level)).reliability.exact == expected


def test_thirty_components_with_all_sums_distinct():
    bits = {f"b{i}": {"reliability": 0.5, "performance": [0, 2**i]} for i in range(30)}
    assert result(describe(bits, below=123456789)).reliability.exact == Fraction(123456789, 2**30)


@pytest.mark.parametrize("method", ["wu-chen", "li-zuo"])
def test_recursions_are_not_limited_by_the_stack(method):
    units = {"unit": {"count": 3000, "reliability": 0.5}}
    assert result(describe(units, at_least=1), method=method).unreliability.exact == Fraction(
        1, 2**3000
    )


UNIT = {"count": 2, "probability": [0.2, 0.3, 0.5], "performance": [1, 2, 4]}


def test_model_one_counts_every_state():
    # Sums of at least 4: everything but (1, 1), (1, 2) and (2, 1).
    assert reliability(describe({"unit": UNIT}, at_least=4)) == Fraction("0.84")


def test_model_two_counts_only_components_in_the_state_or_above():
    assert reliability(describe({"unit": UNIT}, at_least=4, from_state=2)) == Fraction("0.75")


def test_model_three_counts_only_performances_that_reach_their_threshold():
    # Contributions are 0, 2 and 4, so 5 needs (2, 4), (4, 2) or (4, 4).
    unit = UNIT | {"threshold": 2}
    assert reliability(describe({"unit": unit}, at_least=5)) == Fraction("0.55")


def test_a_limit_gives_proven_bounds():
    bits = {f"b{i}": {"reliability": 0.5, "performance": [0, 2**i]} for i in range(90)}
    level = 2**90 // 3
    found = result(describe(bits, below=level), limits=exactrel.Limits(megabytes=2))
    value = found.reliability
    assert "more than 2 MB" in found.limit
    assert not value.sharp
    assert Fraction(3, 10) < value.lower < Fraction(level, 2**90) < value.upper < Fraction(4, 10)


@pytest.mark.parametrize("method", ["unified", "li-zuo", "ugf", "product-tree"])
def test_twenty_weighted_copies_follow_the_law_of_their_sum(method):
    unit = {"count": 20, "probability": ["1/6", "2/6", "3/6"], "performance": [0, 2, 5]}
    problem, band = problem_of(describe({"u": unit})), Band.reaching((50,))
    law = law_of_sum((1, 2, 3), ((0,), (2,), (5,)), 20)
    assert find_method(method).declines(problem, band) is None
    expected = fmpq(sum(weight for (total,), weight in law.items() if total >= 50), 6**20)
    assert find_method(method).reliability(problem, band) == expected


def test_no_sum_is_below_0():
    assert weights_below([Addend({0: 1, 1: 1})], [0, -1], Budget()) == [0, 0]
