import hashlib
import json
import re
from collections import Counter
from fractions import Fraction
from functools import partial

import pytest

import exactrel
from exactrel.conformance.flags import STANDARD_FAULTS
from exactrel.conformance.judge import judge
from exactrel.conformance.marks import Strictness
from exactrel.conformance.suite import select, standard_cases
from tests.conformance.reference import answer

# The first released cases. A case that is added later needs a digest of its own.
RELEASED = "abc8ce642ea4c8d2"


def test_cases_are_permanent():
    requests = sorted(json.dumps(case.request(), sort_keys=True) for case in standard_cases())
    assert len({case.id for case in standard_cases()}) == len(requests) > 400
    assert hashlib.sha256("\n".join(requests).encode()).hexdigest()[:16] == RELEASED


def test_each_flag_has_several_cases():
    counts = Counter(flag for case in standard_cases() for flag in case.flags)
    assert min(counts[flag] for flag in STANDARD_FAULTS) >= 3


@pytest.mark.sampled
@pytest.mark.parametrize("third", range(3))
def test_requests_are_plain_and_give_the_expected_results(third):
    for case in list(select())[third::3]:
        request = case.request()
        assert set(request) <= {"id", "model", "demand", "time"}
        json.loads(json.dumps(request), parse_float=pytest.fail)
        [found] = exactrel.evaluate(exactrel.build(request["model"]), time=case.time)
        assert str(found.reliability) == str(case.expected.reliability)


def test_a_careful_program_in_doubles_passes():
    report = exactrel.conform(answer)
    assert report.ok, str(report)
    assert report.passed > 9 * report.unsupported
    assert not exactrel.conform(answer, kinds=["paths"], tolerance=0).ok


@pytest.mark.sampled(one_in=14)
@pytest.mark.parametrize("fault", [flag for flag in STANDARD_FAULTS if flag != "invalid-input"])
def test_each_fault_is_caught_and_named(fault):
    report = exactrel.conform(partial(answer, fault=fault))
    assert not report.ok
    assert fault in re.findall(r"(?:flagged|fault) ([a-z-]+)", " ".join(report.likely_faults)), str(
        report
    )


@pytest.mark.parametrize(("fault", "ok"), [(None, True), ("invalid-input", False)])
def test_invalid_models_are_sent_only_on_request(fault, ok):
    assert exactrel.conform(partial(answer, fault=fault), flags=["invalid-input"]).ok == ok


def test_nothing_tested_is_no_pass():
    report = exactrel.conform(lambda _: {"unsupported": True})
    assert (report.ok, report.failed) == (False, 0)


@pytest.mark.parametrize(
    ("flag", "reply", "outcome"),
    [
        ("lost-tail", {"reliability": 1.0, "unreliability": 1e-24}, "passed"),
        ("lost-tail", {"reliability": 1.0, "unreliability": 0.0}, "wrong"),
        ("lost-tail", {"reliability": float("nan")}, "wrong"),
        ("lost-tail", {"reliability": True}, "wrong"),
        ("lost-tail", {"error": "no"}, "rejected"),
        ("lost-tail", {}, "crashed"),
        ("short-horizon", {"reliability": 0.6065306597126, "uptime": 0.19673467014368}, "passed"),
        ("short-horizon", {"reliability": 0.6065306597126, "uptime": "inf"}, "wrong"),
        ("zero-division", {"reliability": 0.956, "risk_reduction_worth": {"A": "inf"}}, "passed"),
        (
            "fussell-vesely",
            {"reliability": 0.846, "fussell_vesely": {"B": Fraction(30, 77)}},
            "passed",
        ),
    ],
)
def test_judgement(flag, reply, outcome):
    [case] = [each for each in standard_cases() if each.id == f"{flag}-1"]
    assert judge(case, reply, Strictness()).mark.outcome == outcome
