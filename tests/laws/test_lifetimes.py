"""Each law over time, alone, against a derivation of its own."""

from fractions import Fraction
from itertools import pairwise

import mpmath
import pytest
from flint import acb, arb

import exactrel
from exactrel.elements.time import Period
from tests.oracle.lifetimes import breaks, down
from tests.support import describe, encloses, finding, result

TESTED = {"failure_rate": 0.5, "interval": 1}
PERIODIC = {"failure_rate": 0.5, "interval": 1, "first": 0.5, "repair_rate": 3}
IN_FULL = {
    "rate_in_test": 2,
    "test_failure": 0.1,
    "test_duration": 0.25,
    "detection": 0.8,
    "bad_restart": 0.3,
}
COMPONENTS = [
    {"failure_rate": 0.5, "repair_rate": 2},
    {"weibull": {"scale": 2, "shape": 3}},
    {"weibull": {"scale": 2, "shape": 0.5, "location": 0.75}},
    {"tested": TESTED},
    {"tested": TESTED | {"first": 0}},
    {"tested": TESTED | {"first": 2.5}},
    {"tested": TESTED | {"repair_time": 0.25}},
    {"tested": TESTED | {"coverage": 0}},
    {"tested": TESTED | {"first": 0.5, "repair_time": 0.75, "coverage": 0.6}},
    {"periodic_test": PERIODIC},
    {"periodic_test": PERIODIC | {"repair_rate": 0.5}},
    {"periodic_test": PERIODIC | IN_FULL},
    {"periodic_test": PERIODIC | IN_FULL | {"available_in_test": 0}},
]
every_component = pytest.mark.parametrize("component", COMPONENTS, ids=str)


def alone(component):
    return describe({"unit": component}, at_least=1)


def unavailability(component, time, **options):
    return result(alone(component), time=time, **options).unreliability


def mean_down(component, start, end):
    ends = sorted({start, end, *(each for each in breaks(component, end) if start < each < end)})
    pieces = (mpmath.fp.quad(lambda t: down(component, t), piece) for piece in pairwise(ends))
    return sum(pieces) / (end - start)


@every_component
def test_before_at_and_after_every_test_and_repair(component):
    for time in [quarters / 4 for quarters in range(12)] + [0.6, 1.1, 2.7, 11.3]:
        found = unavailability(component, time)
        assert float(found.lower) == pytest.approx(down(component, time), abs=1e-12), time


@pytest.mark.sampled(one_in=5)
@every_component
def test_the_average_over_a_period_that_cuts_through_cycles(component):
    found = unavailability(component, "0.3..2.6", digits=12)
    assert float(found.lower) == pytest.approx(mean_down(component, 0.3, 2.6), abs=1e-10)


@pytest.mark.parametrize("more", [{}, {"first": 2.5}, {"first": 0.25, "repair_time": 0.875}])
def test_the_long_run_of_a_tested_component_is_a_late_cycle(more):
    component = {"tested": TESTED | more}
    found = unavailability(component, "steady")
    assert float(found.lower) == pytest.approx(mean_down(component, 60, 61), abs=1e-10)


def test_the_long_run_keeps_the_stagger_between_tests():
    units = {"a": {"tested": TESTED}, "b": {"tested": TESTED | {"interval": 1.5, "first": 4.25}}}

    def both_down(time):
        return down(units["a"], time) * down(units["b"], time)

    quarters = [30 + n / 4 for n in range(13)]
    expected = sum(mpmath.fp.quad(both_down, piece) for piece in pairwise(quarters)) / 3
    found = result(describe(units, at_least=1), time="steady").unreliability
    assert float(found.lower) == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize(
    ("component", "expected"),
    [
        ({"failure_rate": 1, "repair_rate": 3}, Fraction(1, 4)),
        ({"failure_rate": 0, "repair_rate": 3}, 0),
        ({"weibull": {"scale": 2, "shape": 3}}, 1),
        ({"tested": TESTED | {"coverage": 0.99}}, 1),
        ({"tested": TESTED | {"failure_rate": 0}}, 0),
    ],
    ids=str,
)
def test_long_runs_that_are_rational(component, expected):
    assert unavailability(component, "steady").exact == expected


@mpmath.workdps(60)
def test_every_digit_of_the_textbook_average_of_a_tested_component():
    component = {"tested": {"failure_rate": "1e-7", "interval": 8760}}
    exposure = mpmath.mpf(876) / 10**6
    expected = 1 + mpmath.expm1(-exposure) / exposure
    assert encloses(unavailability(component, "0..87600"), expected)
    assert encloses(unavailability(component, "steady"), expected)


@mpmath.workdps(60)
def test_an_average_that_starts_at_a_branch_point():
    # With u = sqrt(t), the integral of exp(-sqrt(t)) up to 4 is 2 - 6 exp(-2).
    found = unavailability({"weibull": {"scale": 1, "shape": 0.5}}, "0..4", digits=12)
    assert found.lower <= Fraction(str(1 - (2 - 6 * mpmath.exp(-2)) / 4)) <= found.upper
    assert found.upper - found.lower < 1e-12


def test_a_law_tells_arb_where_it_is_not_analytic():
    [unit] = exactrel.build(alone({"weibull": {"scale": 1, "shape": 0.5}})).components
    function, across_the_cut = unit.law.function(Period(0, 4)), acb(arb(-1, 0.5), arb(0, 0.5))
    assert function(across_the_cut, False)[0].is_finite()
    assert not function(across_the_cut, True)[0].is_finite()


@pytest.mark.parametrize(
    ("component", "time", "expected"),
    [
        ({"unreliability": "exp(-2)"}, None, lambda m: m.exp(-2)),
        ({"reliability": "sqrt(1/2)"}, None, lambda m: 1 - m.sqrt(2) / 2),
        ({"probability": ["log(2)", "rest"]}, None, lambda m: m.log(2)),
        ({"failure_rate": "log(2) / 3"}, 1, lambda m: 1 - 1 / m.cbrt(2)),
        ({"failure_rate": 3}, "sqrt(2)", lambda m: 1 - m.exp(-3 * m.sqrt(2))),
        ({"failure_rate": "sqrt(2)", "repair_rate": 1}, "steady", lambda m: 2 - m.sqrt(2)),
        ({"rates": [[0, 1], ["sqrt(2)", 0]]}, "steady", lambda m: 2 - m.sqrt(2)),
        ({"rates": [[0, 0], ["sqrt(2)", 0]]}, "sqrt(3)", lambda m: 1 - m.exp(-m.sqrt(6))),
        ({"failure_rate": "log(2)"}, "0..1", lambda m: 1 - 1 / m.log(4)),
        ({"weibull": {"scale": 1, "shape": "sqrt(2)"}}, 2, lambda m: 1 - m.exp(-(2 ** m.sqrt(2)))),
        ({"tested": TESTED}, "sqrt(5)", lambda m: 1 - m.exp(1 - m.sqrt(5) / 2)),
    ],
)
@mpmath.workdps(60)
def test_irrational_probabilities_rates_and_instants(component, time, expected):
    assert encloses(unavailability(component, time, cross_check=True), expected(mpmath))


def test_an_irrational_form_of_a_rational_is_never_refuted():
    description = alone({"unreliability": "sqrt(2) * sqrt(2) / 4"})
    assert finding(description, at_least=0.5).verdict != "refuted"
    assert finding(description, at_most=0.5).verdict != "refuted"
    assert finding(description, at_least="0.5 + 1e-60").verdict == "refuted"


def test_a_tested_component_that_cannot_fail_is_never_down():
    description = alone({"tested": TESTED | {"failure_rate": 0}})
    assert finding(description, quantity="lowest", time="0..3", at_least=1).verdict == "confirmed"


@pytest.mark.parametrize(
    ("component", "message"),
    [
        ({"weibull": {"scale": 0, "shape": 1}}, "above 0"),
        ({"weibull": {"scale": 1, "shape": 1, "location": -1}}, "cannot be negative"),
        ({"weibull": {"scale": 1}}, "'shape' is missing"),
        ({"tested": TESTED | {"interval": 0}}, "above 0"),
        ({"tested": TESTED | {"repair_time": 1}}, "before the next test"),
        ({"tested": TESTED | {"coverage": 90}}, "from 0 to 1"),
        ({"tested": TESTED | {"interval": "sqrt(2)"}}, "not known to be rational"),
        ({"tested": TESTED, "failure_rate": 1}, "only one of"),
        ({"periodic_test": PERIODIC | {"test_duration": 2}}, "cannot last longer"),
        ({"periodic_test": PERIODIC | {"available_in_test": 0.5}}, "1 or 0"),
        ({"failure_rate": 1, "repair_rate": "1 - sqrt(2)"}, "cannot be negative"),
        ({"reliability": 0.9, "repair_rate": 1}, "only beside 'failure_rate'"),
        ({"failure_rate": "log(6) - log(2) - log(3)"}, "too close to 0"),
        ({"rates": [[0, 0], ["log(6) - log(2) - log(3)", 0]]}, "too close to 0"),
        ({"tested": TESTED | {"coverage": "sqrt(2) * sqrt(2) / 2"}}, "too close to 0"),
        ({"reliability": "sqrt(2)"}, "not a probability"),
    ],
    ids=str,
)
def test_bad_laws(component, message):
    with pytest.raises(exactrel.InputError, match=f"components.unit.*{message}"):
        exactrel.build(alone(component))
