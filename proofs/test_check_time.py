"""The checker's steady states, values at a time and averages, against closed forms and mpmath."""

from fractions import Fraction

import mpmath
import pytest

from proofs.support import THREE, TWO, accepted, incomplete, refused
from tests.support import describe


def alone(**law):
    return describe({"a": law}, at_least=1)


def chance_of_top_state(rates, time):
    generator = mpmath.matrix([[mpmath.mpf(rate) for rate in row] for row in rates])
    for i in range(len(rates)):
        generator[i, i] = -mpmath.fsum(generator[i, :])
    return mpmath.expm(generator * mpmath.mpf(time))[len(rates) - 1, len(rates) - 1]


@pytest.mark.parametrize("time", ["0.001", "0.7", "30", "1e6"])
def test_a_chain_at_a_time(run, time):
    rates = [["0", "0", "4.1"], ["0.3", "0", "0.001"], ["0.6", "1.1", "0"]]
    description = describe({"a": {"rates": rates}}, at_least=2)
    run.finds(description, lambda: chance_of_top_state(rates, time), time=time)


@pytest.mark.parametrize(
    ("law", "expected"),
    [
        ({"rates": [[0, 3], [1, 0]]}, "3/4"),
        ({"failure_rate": 1, "repair_rate": 3}, "3/4"),
        ({"failure_rate": 1}, "0"),
        ({"failure_rate": 0}, "1"),
        ({"rates": [[0, 0], [0, 0]], "initial": [0.3, "rest"]}, "7/10"),
        ({"rates": [[0, 0, 0], [0, 0, 0], [1, 4, 0]]}, "4/5"),
        ({"rates": [[0, 0, 1], [2, 0, 0], [0, 4, 0]]}, "3/7"),
        ({"weibull": {"scale": 1, "shape": 2}}, "0"),
    ],
)
def test_steady_states_are_exact_even_of_reducible_chains(run, law, expected):
    run.finds(alone(**law), Fraction(expected), time="steady")


def exp(text):
    return mpmath.exp(mpmath.mpf(text))


TESTED = {"failure_rate": "0.1", "interval": 10}


@pytest.mark.parametrize(
    ("law", "time", "expected"),
    [
        ({"failure_rate": 2}, 0, 1),
        ({"failure_rate": 2}, 3, lambda: exp(-6)),
        ({"failure_rate": "log(2)"}, 3, lambda: mpmath.mpf(1) / 8),
        ({"failure_rate": 1, "repair_rate": 3}, "1/2", lambda: (3 + exp(-2)) / 4),
        ({"weibull": {"scale": 2, "shape": 0.5, "location": 1}}, 9, lambda: exp(-2)),
        ({"weibull": {"scale": 2, "shape": 1.5, "location": 1}}, "1/2", 1),
        ({"unreliability": "1 - exp(-2 * time())"}, 3, lambda: exp(-6)),
        ({"reliability": "1 / (1 + time())"}, 3, Fraction(1, 4)),
        ({"tested": TESTED}, 7, lambda: exp("-0.7")),
        ({"tested": TESTED}, 20, lambda: exp(-1)),
        ({"tested": TESTED | {"repair_time": 2}}, 12, lambda: exp("-1.2")),
        ({"tested": TESTED}, 27, lambda: exp("-0.7")),
        ({"tested": TESTED | {"first": 4}}, 27, lambda: exp("-0.3")),
        ({"tested": TESTED | {"coverage": 0.6}}, 27, lambda: exp("-0.42") * exp("-1.08")),
        ({"tested": TESTED | {"repair_time": 2}}, 11, lambda: exp("-1.1")),
        (
            {"tested": TESTED | {"repair_time": 2}},
            21,
            lambda: (exp(-2) + (1 - exp(-1)) * exp("-0.8")) * exp("-0.1"),
        ),
    ],
)
def test_each_law_at_a_time(run, law, time, expected):
    run.finds(alone(**law), expected, time=time)


def test_averages_and_uptime(run):
    short = alone(failure_rate=2)
    run.finds(short, lambda: (1 - exp("-0.5")) / 2, quantity="uptime", time="0..1/4")
    pair = describe({"a": {"failure_rate": 1, "count": 2}, "b": TWO}, at_least=3)
    run.finds(pair, lambda: (exp(-2) - exp(-10)) / 8 * 9 / 10, time="1..5")


def test_the_average_of_a_chain_of_three_states(run):
    wearing = describe({"a": {"rates": [[0, 0, 0], [1, 0, 0], [0, 1, 0]]}, "b": TWO}, at_least=3)
    run.finds(wearing, lambda: (exp(-1) - exp(-5)) / 4 * 9 / 10, time="1..5")


def test_the_average_over_tests_and_repairs(run):
    law = TESTED | {"repair_time": 2}

    def uptime():
        never_failed = (1 - exp("-1.5")) * 10
        return never_failed + (1 - exp(-1)) * (1 - exp("-0.3")) * 10

    run.finds(alone(tested=law), uptime, quantity="uptime", time="0..15")
    run.finds(alone(tested=TESTED), lambda: 1 - exp(-1), time="5..35")


def test_the_long_run_of_tests_is_the_average_over_a_settled_cycle(run):
    def staggered_pair():
        """One is at the age s and the other at s + 5, with s anywhere from 0 to 5."""
        both_down = mpmath.quad(lambda s: (1 - exp(-s / 10)) * (1 - exp(-(s + 5) / 10)), [0, 5])
        return 1 - both_down / 5

    def with_repairs():
        passed = exp("-0.8") / (1 + exp("-0.8") - exp(-1))
        return passed * (1 - exp(-1)) + (1 - passed) * (1 - exp("-0.8"))

    pair = {"a": {"tested": TESTED}, "b": {"tested": TESTED | {"first": 25}}}
    run.finds(describe(pair, at_least=1), staggered_pair, time="steady")
    run.finds(alone(tested=TESTED | {"repair_time": 2}), with_repairs, time="steady")
    run.finds(alone(tested=TESTED | {"coverage": 0.9}), 0, time="steady")
    mixed = {"a": {"tested": TESTED}, "b": {"failure_rate": 1, "repair_rate": 3}}
    run.finds(describe(mixed, at_least=2), lambda: (1 - exp(-1)) * 3 / 4, time="steady")


def test_a_time_may_have_a_unit_if_the_model_has_one(run):
    description = alone(failure_rate=1) | {"time_unit": "Days"}
    run.finds(description, lambda: exp(-2), time="48 h")
    run.finds(description | {"parameters": {"t": 48}}, lambda: exp(-2), time="t hours")
    run.finds(description, lambda: exp(-1) - exp(-2), time="24..48 hours")
    assert run.verdict(alone(failure_rate=1), time="48 h", at_least=0) is None


def test_a_change_holds_from_its_time_on(run):
    unit = THREE | {"changes": [{"time": 2, "threshold": 2}]}
    description = describe({"a": unit}, at_least=1, changes=[{"time": 3, "at_least": 0}])
    for time, expected in {"1.9": "0.8", 2: "0.5", 3: 1, "steady": 1, "1..5": "33/40"}.items():
        run.finds(description, Fraction(expected), time=time)


def test_too_few_digits_leave_a_claim_unchecked_and_never_wrong(run):
    claims = [{"id": "c", "time": 1, "printed": "0.36787944117"}]
    description = alone(failure_rate=1) | {"claims": claims}
    for verdict, code in (("confirmed", 0), ("refuted", 1)):
        certificate = {"certificate": 2, "claims": [{"id": "c", "verdict": verdict}]}
        assert run(description, certificate).code == code
        assert "stays undecided" in incomplete(
            run(description, certificate | {"hints": {"digits": 6}})
        )


def test_a_stated_enclosure_must_hold_the_value(run):
    def stated(lower, upper, **time):
        result = {"demand": "d", "lower": lower, "upper": upper} | time
        return run(alone(failure_rate=1), {"certificate": 2, "results": [result]})

    accepted(stated("0.3678", "0.3679", time="1"))
    refused(stated("0.3679", "0.3680", time="1"), 1, "wrong reliability")
    refused(stated("0.3677", "0.3678", time="1"), 1, "wrong reliability")
    assert "name a time" in incomplete(stated("0", "1"))
