from fractions import Fraction

import pytest
import sympy
from flint import fmpq

import exactrel
from exactrel.methods.ugf import UniversalGeneratingFunction
from exactrel.methods.weighted.product_tree import ProductTree
from tests.support import EXAMPLES, describe, result, two_state

PAIR = {"unit": {"count": 2, "reliability": 0.9, "performance": [0, 10]}}


def test_moments_utility_and_unsupplied_demand():
    utility = {"utility": {"levels": [10, 20], "values": [0.5, 1]}}
    found = exactrel.distribution(exactrel.build(describe(PAIR, at_least=15) | utility))
    probabilities = {amount: p.exact for (amount,), p in found.probabilities.items()}
    assert probabilities == {0: Fraction("0.01"), 10: Fraction("0.18"), 20: Fraction("0.81")}
    assert (found.mean[0].exact, found.variance[0].exact) == (18, 18)
    assert found.utility.exact == Fraction("0.9")
    assert found.unsupplied["d"][0].exact == Fraction("0.01") * 15 + Fraction("0.18") * 5


def test_the_generating_function_is_a_sympy_polynomial_over_the_rationals():
    function = exactrel.generating_function(exactrel.build(describe(PAIR)))
    z = sympy.Symbol("z")
    assert function.poly == sympy.Poly((1 + 9 * z**10) ** 2 / 100, z, domain="QQ")
    assert str(function) == "0.81 z^20 + 0.18 z^10 + 0.01 z^0"


def test_fractional_and_negative_exponents_are_rescaled():
    unit = {"a": {"reliability": 0.5, "performance": [-1, 0.5]}}
    function = exactrel.generating_function(exactrel.build(describe(unit)))
    z = sympy.Symbol("z")
    assert (function.origin, function.step) == ((-1,), (Fraction(1, 2),))
    assert function.poly.as_expr() == (1 + z**3) / 2
    assert function.as_expr() == 1 / (2 * z) + sympy.sqrt(z) / 2


def test_one_variable_a_performance():
    model = exactrel.load(EXAMPLES / "combined-heat-and-power.toml")
    assert list(map(str, exactrel.generating_function(model).poly.gens)) == ["z_power", "z_heat"]


def test_a_small_model_is_checked_by_enumeration_and_a_large_one_by_a_second_method():
    assert result(describe(PAIR, at_least=10)).checked_by == ("enumeration",)
    assert result(describe({"u": {"count": 99, "reliability": 0.5}}, at_least=9)).checked_by == (
        "convolution",
    )


def test_methods_that_disagree_give_no_result(monkeypatch):
    monkeypatch.setattr(ProductTree, "reliability", lambda *_: 1)
    with pytest.raises(exactrel.DisagreementError):
        result(describe(PAIR, at_least=10), method="product-tree")


def test_a_method_that_does_not_apply_says_why():
    with pytest.raises(exactrel.InputError, match="only 'blocks' systems"):
        result(describe(PAIR, at_least=10), method="composition")


def test_a_cross_check_does_not_reuse_the_first_methods_distribution(monkeypatch):
    monkeypatch.setattr(UniversalGeneratingFunction, "distribution", lambda *_: {(1,): fmpq(1)})
    with pytest.raises(exactrel.DisagreementError):
        result(describe(two_state(a=0.5), at_least=1), method="ugf")
