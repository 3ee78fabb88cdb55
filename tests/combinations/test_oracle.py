"""The oracle is independent, and gives values that are known from elsewhere."""

import subprocess
import sys
from fractions import Fraction

from tests.combinations.claims import allowed_verdicts
from tests.oracle import times
from tests.oracle.arithmetic import exp
from tests.oracle.truths import Truth, truth_of
from tests.support import ROOT, describe


def test_the_oracle_imports_nothing_of_the_package():
    modules = [f"tests.oracle.{path.stem}" for path in ROOT.glob("tests/oracle/[a-z]*.py")]
    program = (
        f"import sys; sys.modules.update(exactrel=None, flint=None); import {','.join(modules)}"
    )
    subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=True)


def test_the_uptime_of_a_repairable_unit():
    """With both rates 1 it is up at t with probability (1 + exp(-2t)) / 2."""
    unit = describe({"a": {"rates": [[0, 1], [1, 0]]}}, at_least=1)
    truth = truth_of(unit, {"quantity": "uptime", "demand": "d", "time": "0..2"})
    assert abs(truth.low - (1 + (1 - exp(-4)) / 4)) < times.ERROR


def test_an_extreme_between_the_corners():
    """Exactly one of three works with probability 3p(1 - p)^2, which is greatest at p = 1/3."""
    units = {"a": {"probability_low": [0, 0], "probability_high": [1, 1], "count": 3}}
    claim = {"quantity": "reliability", "demand": "d"}
    truth = truth_of(describe(units, at_least=1, at_most=1), claim)
    assert truth.low == 0
    assert 0 <= Fraction(4, 9) - truth.high < truth.slack


def test_a_verdict_must_hold_for_every_value():
    spans = [(1, 2), (0, 1), (3, 4)]
    found = [allowed_verdicts(Truth(1, 2), span, is_sharp=True) for span in spans]
    assert found == [{"confirmed"}, {"undecided"}, {"refuted"}]
