"""The checker's groups of dependent components, MTTF and frequency, against textbook formulas."""

from fractions import Fraction

import mpmath
import pytest

from proofs.support import TWO, refused
from tests.support import describe, k_out_of_n

FAILS, REPAIR = 2, 7
LASTING = {"failure_rate": FAILS}
REPAIRED = LASTING | {"repair_rate": REPAIR}


def plant(unit, count, k, *groups):
    listed = [{"members": ["a"]} | group for group in groups]
    return describe({"a": unit | {"count": count}}, k_out_of_n(k)) | {"groups": listed}


STANDBY, ONE_CREW = {"kind": "standby"}, {"kind": "repair"}


@pytest.mark.parametrize(
    ("description", "expected"),
    [
        (plant(LASTING, 3, 2), Fraction(5, 6 * FAILS)),
        (plant(REPAIRED, 3, 2), Fraction(5 * FAILS + REPAIR, 6 * FAILS**2)),
        (plant(LASTING, 2, 1, STANDBY | {"switch": "0.9"}), Fraction("1.9") / FAILS),
        (plant(LASTING, 3, 1, STANDBY | {"switch": "0.9"}), Fraction("2.8") / FAILS),
        (plant(LASTING, 2, 1, STANDBY | {"dormancy": "1/2"}), Fraction(5, 3 * FAILS)),
        (plant(LASTING, 3, 2, STANDBY | {"active": 2}), Fraction(1, FAILS)),
        (plant(REPAIRED, 2, 1, STANDBY), Fraction(2 * FAILS + REPAIR, FAILS**2)),
        (plant(LASTING, 2, 1, {"kind": "load-sharing", "factors": [1, 3]}), Fraction(5, 6 * FAILS)),
        (describe({"a": LASTING, "b": TWO}, at_least=2), Fraction(9, 10 * FAILS)),
        (describe({"a": LASTING}, at_least=2), 0),
    ],
)
def test_mean_times_to_failure(run, description, expected):
    run.finds(description, expected, quantity="mttf")


def test_two_units_and_one_crew(run):
    ratio = Fraction(FAILS, REPAIR)
    down = 2 * ratio**2 / (1 + 2 * ratio + 2 * ratio**2)
    pair = plant(REPAIRED, 2, 1, ONE_CREW)
    run.finds(pair, down, quantity="pfd_avg")
    run.finds(pair, down * REPAIR, quantity="frequency", time="steady")
    run.finds(pair, down * REPAIR, quantity="pfh")
    run.finds(pair, Fraction(1, REPAIR), quantity="mean_down_time")
    run.finds(pair, (1 - down) / (down * REPAIR), quantity="mean_up_time")
    cold = plant(REPAIRED, 2, 1, STANDBY, ONE_CREW)
    run.finds(cold, ratio**2 / (1 + ratio + ratio**2), quantity="unavailability", time="steady")


def test_survival_is_not_availability(run):
    unit = plant(REPAIRED, 1, 1)
    run.finds(unit, lambda: mpmath.exp(-2), quantity="survival", time=1)
    run.finds(unit, lambda: 2 * (7 + 2 * mpmath.exp(-9)) / 9, quantity="frequency", time=1)
    run.finds(plant(LASTING, 2, 1, STANDBY), lambda: 3 * mpmath.exp(-2), time=1)
    run.finds(
        plant(LASTING, 1, 1), lambda: mpmath.exp(-2) - mpmath.exp(-4), quantity="pfh", time="1..2"
    )


@pytest.mark.parametrize(
    "description",
    [
        describe({"a": LASTING, "b": TWO}, at_least=1),
        plant({"tested": {"failure_rate": 1, "interval": 1}}, 2, 1),
        plant({"weibull": {"scale": 1, "shape": 2}}, 2, 1),
        plant(LASTING, 8, 1),
    ],
    ids=["infinite", "tested", "weibull", "large"],
)
def test_what_has_no_small_chain_or_no_end_is_left_unchecked(run, description):
    assert run.verdict(description, quantity="mttf", at_least=0) is None


def test_a_member_cannot_have_both_a_common_cause_and_a_rule(run):
    common = {"kind": "common-cause", "model": "beta-factor", "factors": [0.1]}
    refused(run(plant(LASTING, 2, 1, STANDBY, common), {}), 2, "in another group")


def test_the_pfd_of_a_voted_subsystem_equals_the_integral_of_its_definition(run):
    subsystem = {"name": "s", "voting": "2oo3", "lambda_d": "5e-6", "coverage": "0.9"}
    subsystem |= {"beta": "0.1", "beta_d": "0.05", "proof_test": 8760, "mttr": 8, "mrt": 0}
    description = {"system": {"kind": "safety-function", "subsystems": [subsystem]}}

    def up(hidden, detected, time):
        hidden, detected, repair = mpmath.mpf(hidden), mpmath.mpf(detected), mpmath.mpf(1) / 8
        restored = (repair + detected * mpmath.exp(-(detected + repair) * time)) / (
            detected + repair
        )
        return mpmath.exp(-hidden * time) * restored

    def down(time):
        channel = up("4.5e-7", "4.275e-6", time)
        return 1 - up("5e-8", "2.25e-7", time) * (3 * channel**2 - 2 * channel**3)

    def average():
        return mpmath.quad(down, [0, 30, 100, 300, 1000, 8760]) / 8760

    run.finds(description, average, quantity="pfd_avg", time="0..8760")
    run.finds(description, 3, quantity="sil")
