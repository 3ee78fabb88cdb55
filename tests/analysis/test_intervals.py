from fractions import Fraction
from itertools import permutations, product
from operator import le

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import exactrel
from exactrel.analysis.arithmetics import intervals
from exactrel.strategies import models
from tests.support import describe, finding, result

SLACK = st.sampled_from([Fraction(1, 10), Fraction(1, 3), 0])


def vertices(low, high):
    """Filling the states in every order reaches every corner."""
    found = set()
    for order in permutations(range(len(low))):
        row = list(low)
        for state in order:
            row[state] = min(high[state], low[state] + 1 - sum(row))
        found.add(tuple(row))
    return found


def at_point(description, rows):
    components = {
        name: each | ({"probability": rows[name]} if name in rows else {})
        for name, each in description["components"].items()
    }
    return result(description | {"components": components}).reliability.exact


@given(models(), st.booleans(), st.data())
def test_the_ends_are_the_extremes_over_the_corners(description, few_corners, data):
    components, corners = dict(description["components"]), {}
    for name, each in list(components.items())[:2]:
        centre = list(map(Fraction, each["probability"]))
        low = [max(p - data.draw(SLACK), 0) for p in centre]
        high = [min(p + data.draw(SLACK), 1) for p in centre]
        components[name] = {key: each[key] for key in each if key != "probability"}
        components[name] |= {"probability_low": low, "probability_high": high}
        corners[name] = vertices(low, high)
    values = [
        at_point(description, dict(zip(corners, rows, strict=True)))
        for rows in product(*corners.values())
    ]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(intervals, "_MAX_CORNERS", 1 if few_corners else 5000)
        found = result(description | {"components": components})
    value = found.reliability
    assert value.lower <= at_point(description, {}) <= value.upper
    assert value.lower <= min(values) and max(values) <= value.upper
    has_copies = any(components[name]["count"] > 1 for name in corners)
    if not value.sharp:
        assert few_corners or has_copies
        return
    assert has_copies or (value.lower, value.upper) == (min(values), max(values))
    slack = Fraction(has_copies, 10**60)  # for a turning point that is irrational
    for rows, end in ((found.worst_case, value.lower), (found.best_case, value.upper)):
        assert abs(at_point(description, rows) - end) <= slack
        for name, row in rows.items():
            low, high = (components[name][f"probability_{key}"] for key in ("low", "high"))
            assert sum(row) == 1 and all(map(le, low, row)) and all(map(le, row, high))


UNIT = {"probability_low": [0.2, 0.2], "probability_high": [0.8, 0.8]}


def test_a_band_over_copies_has_its_supremum_inside():
    # Exactly one of two copies: 2p(1 - p) is 0.32 at both corners, and 0.5 between them.
    value = result(describe({"u": UNIT | {"count": 2}}, at_least=1, at_most=1)).reliability
    assert (value.lower, value.upper, value.sharp) == (Fraction("0.32"), Fraction("0.5"), True)


def test_a_supremum_at_an_irrational_point():
    # One or two of four: the slope is 4 (1 - p) (1 - 2p - 2p^2).
    found = result(describe({"u": UNIT | {"count": 4}}, at_least=1, at_most=2)).reliability
    p = (sympy.sqrt(3) - 1) / 2
    top = 4 * p * (1 - p) ** 3 + 6 * p**2 * (1 - p) ** 2
    assert found.sharp
    assert 0 <= (sympy.Rational(found.upper) - top).evalf(150) < 1e-60
    assert found.lower == Fraction("0.1792")


def test_copies_of_two_components_get_outer_bounds():
    units = {name: UNIT | {"count": 2} for name in "uv"}
    value = result(describe(units, at_least=2, at_most=2)).reliability
    assert value.to_json()["sharp"] is False
    # At (p, p') = (0.2, 0.2) and (0.2, 0.8).
    assert value.lower <= Fraction("0.1536") and Fraction("0.5136") <= value.upper


def test_a_utility_without_an_order_is_bounded_by_its_values():
    units = {name: UNIT | {"count": 2} for name in "uv"}
    description = describe(units) | {"utility": {"values": [1, 3, 2, 1, 1]}}
    value = finding(description, quantity="utility", at_most=3).value
    assert (value.lower, value.upper, value.sharp) == (1, 3, False)


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ({"at_least": 0.2}, "confirmed"),
        ({"at_least": 0.5}, "undecided"),
        ({"at_least": 0.81}, "refuted"),
        ({"printed": "0.5"}, "undecided"),
        ({"quantity": "reliability_high", "printed": "0.80"}, "confirmed"),
        ({"quantity": "reliability_low", "printed": "0.80"}, "refuted"),
    ],
)
def test_a_verdict_must_hold_over_the_whole_set(claim, verdict):
    assert finding(describe({"u": UNIT}, at_least=1), **claim).verdict == verdict


def test_the_distribution_and_its_mean():
    found = exactrel.distribution(exactrel.build(describe({"u": UNIT | {"performance": [5, 1]}})))
    assert (found.mean[0].lower, found.mean[0].upper) == (Fraction("1.8"), Fraction("4.2"))
    assert found.probabilities[5,].upper == Fraction("0.8")


@pytest.mark.parametrize(
    ("low", "high", "message"),
    [
        ([0.6, 0.6], [1, 1], "no distribution fits"),
        ([0, 0], [0.4, 0.5], "no distribution fits"),
        ([0.5, 0], [0.4, 1], "above its upper end"),
        ([0, 0], None, "go together"),
    ],
)
def test_intervals_that_admit_no_distribution(low, high, message):
    with pytest.raises(exactrel.InputError, match=message):
        exactrel.build(describe({"u": {"probability_low": low, "probability_high": high}}))


def test_an_extreme_performance_needs_the_same_states_throughout():
    assert finding(describe({"u": UNIT}), quantity="highest", at_least=1).verdict == "confirmed"
    for unit in ({"probability_low": [0, 0], "probability_high": [1, 1]}, {"reliability": "p"}):
        with pytest.raises(exactrel.InputError, match="can occur"):
            finding(describe({"u": unit}), quantity="highest", at_least=1)
