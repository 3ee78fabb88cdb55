from fractions import Fraction

import mpmath
import pytest
from flint import ctx
from hypothesis import assume, given
from hypothesis import strategies as st

import exactrel
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.methods.weighted import tilted
from exactrel.methods.weighted.lattice import lattice_of
from exactrel.strategies import models
from tests.support import blocks, describe, result


@given(models("weighted"), st.sampled_from([1, 1, 40]), st.sampled_from([6, 20, 80]))
def test_the_tilted_tree_encloses_the_fraction_at_any_precision(description, copies, bits):
    for each in description["components"].values():
        each["count"] *= copies
    model = exactrel.build(description)
    problem = Study(model, Options()).plain_problem()
    assume(lattice_of(problem).axes[0].span < 100_000)
    with ctx.workprec(bits + 64):
        lower, upper = tilted.enclose(problem, model.demands["d1"].requirement, bits)
    assert lower <= result(description).reliability.exact <= upper


@pytest.mark.parametrize(
    "demand",
    [{"at_least": k} for k in (1, 300, 1500, 1990, 2900, 3000)]
    + [
        {"below": 1000},
        {"levels": list(range(1000, 2600, 37))},
        {"at_least": 2800, "at_most": 2810},
    ],
    ids=str,
)
def test_digits_of_both_tails(demand):
    units = {
        str(i): {"count": 50, "probability": [0.001, "rest", f"0.{i}07"], "performance": [0, i, 6]}
        for i in range(10)
    }
    units = {
        name: unit | {"performance": sorted(unit["performance"])} for name, unit in units.items()
    }
    exact, found = result(describe(units, **demand)), result(describe(units, **demand), digits=20)
    assert found.method == "tilted-product-tree"
    for quantity in ("reliability", "unreliability"):
        value, truth = getattr(found, quantity), getattr(exact, quantity).exact
        assert value.lower <= truth <= value.upper <= value.lower + truth / 10**20


def test_digits_of_any_other_system(run, saved):
    path = saved(describe({"a": {"reliability": "2/3"}}, at_least=1))
    value = run("evaluate", path, "--digits", 40, "--json").json["results"][0]["reliability"]
    assert "exact" not in value
    assert value["decimal"] == "0." + "6" * 39 + "7"
    assert Fraction(value["lower"]) < Fraction(2, 3) < Fraction(value["upper"])


def test_the_gaussian_approximation(run, saved):
    description = describe({"u": {"count": 100, "reliability": 0.5}}, at_least=55)
    [found] = exactrel.gaussian(exactrel.build(description))
    assert float(found.approximation.lower) == pytest.approx(mpmath.ncdf(-1), rel=1e-14)
    assert found.error_bound.lower <= Fraction("0.056") <= found.error_bound.upper
    error = found.approximation.lower - result(description).reliability.exact
    assert abs(found.error.lower - error) < 1e-30 < abs(error) < found.error_bound.lower
    assert "Berry-Esseen" in run("gaussian", saved(description)).out


def test_digits_where_no_fraction_could_be_written():
    series = describe(
        {"a": {"count": 10**6, "unreliability": "1e-9"}}, blocks({"min": ["a"]}), at_least=1
    )
    assert "the fraction is too long" in result(series).notes[0]
    with mpmath.workdps(50):
        expected = Fraction(str((1 - mpmath.mpf(10) ** -9) ** 10**6))
    value = result(series, digits=20).reliability
    assert (
        value.lower - Fraction(1, 10**40)
        < expected
        < value.upper + Fraction(1, 10**40)
        < value.lower + Fraction(1, 10**20)
    )
