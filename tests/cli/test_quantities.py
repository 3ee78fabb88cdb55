"""`evaluate --quantity`, and the words that a value is given in."""

from fractions import Fraction

import mpmath
import pytest

import exactrel
from tests.support import describe, encloses, finding, k_out_of_n, result

UNITS = describe(
    {"a": {"reliability": 0.9, "performance": [0, 2]}, "b": {"reliability": 0.5}}, at_least=2
)


def test_numbers_truths_and_vectors(run, saved):
    names = ("Mean", "unsupplied", "monotone", "path_vectors", "birnbaum", "met")
    flags = [*(f"--quantity={name}" for name in names), "--given", "states=[1,0]"]
    [found] = run("evaluate", saved(UNITS), *flags, "--json").json["results"]
    assert (found["mean"]["exact"], found["unsupplied"]["exact"]) == ("23/10", "3/20")
    assert (found["monotone"], found["met"], found["path_vectors"]) == (True, True, [[1, 0]])
    assert {name: Fraction(it["exact"]) for name, it in found["birnbaum"].items()} == {
        "a": 1,
        "b": 0,
    }
    lines = [line.split() for line in run("evaluate", saved(UNITS), *flags).out.splitlines()]
    assert ["birnbaum", "of", "b", "0"] in lines
    assert ["monotone", "yes"] in lines


def test_a_quantity_that_needs_no_time_is_given_without_one():
    description = describe({"u": {"failure_rate": 1, "count": 3}}, at_least=2)
    found = result(description, quantities=["cut_vector_count"])
    assert (found.quantities["cut_vector_count"].exact, found.reliability) == (3, None)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--quantity", "maen"], "did you mean 'mean'"),
        (["--quantity", "met"], "needs the key 'states'"),
        (["--quantity", "mean", "--component", "a"], "takes the key 'component'"),
        (["--quantity", "uptime"], "needs a period"),
    ],
)
def test_bad_questions(run, saved, flags, message):
    refused = run("evaluate", saved(UNITS), *flags)
    assert (refused.code, refused.out) == (2, "")
    assert message in refused.err


def test_uptime_is_called_a_total(run, saved):
    path = saved(describe({"u": {"failure_rate": 2}}, at_least=1))
    out = run("evaluate", path, "--time", "0..4", "--quantity", "uptime").out
    assert "uptime in total over 0..4" in out
    assert "reliability averaged over 0..4" in out


PAIR = {
    "components": {"a": {"count": 2, "rates": [[0, 0.1], [0.01, 0]]}},
    "system": k_out_of_n([1]),
    "claims": [{"id": "mission", "quantity": "reliability", "time": 1000, "at_least": 0.99}],
}
CAVEAT = "says nothing of failures before 1000"


@mpmath.workdps(60)
def test_a_claim_on_the_reliability_of_a_repairable_pair_keeps_its_verdict():
    [found] = exactrel.audit(exactrel.build(PAIR))
    assert found.verdict == "confirmed"
    assert encloses(found.value, 1 - (mpmath.expm1(-110) / 11) ** 2)


def test_its_value_is_called_an_availability_everywhere(run, saved, tmp_path):
    path, report = saved(PAIR), tmp_path / "report.html"
    evaluated, audited = (
        run("evaluate", path, "--time", 1000),
        run("audit", path, "--report", report),
    )
    for text in (evaluated.out, audited.out, report.read_text(encoding="utf-8")):
        assert "availability at time 1000" in text
        assert "reliability at time" not in text
        assert CAVEAT in text
    [evaluated] = run("evaluate", path, "--time", 1000, "--json").json["results"]
    [claim] = run("audit", path, "--json").json["claims"]
    assert CAVEAT in evaluated["notes"][0]
    assert CAVEAT in claim["notes"][0]
    assert claim["quantity"] == "reliability"


def test_a_claim_on_the_availability_needs_no_caveat():
    found = finding(PAIR, quantity="unavailability", time=1000, printed="0.00826")
    assert (found.verdict, found.notes) == ("confirmed", ())


@pytest.mark.parametrize(
    ("component", "demand", "noun"),
    [
        ({"failure_rate": 1}, "at_least", "reliability"),
        ({"failure_rate": 1}, "below", "availability"),
        ({"failure_rate": 1, "performance": [1, 0]}, "at_least", "availability"),
        ({"failure_rate": 1, "repair_rate": 1}, "at_least", "availability"),
        ({"weibull": {"scale": 1, "shape": 2}}, "at_least", "reliability"),
        ({"tested": {"failure_rate": 1, "interval": 1}}, "at_least", "availability"),
        ({"unreliability": "1 - exp(-time())"}, "at_least", "reliability"),
        ({"unreliability": "(1 - exp(-11 * time())) / 11"}, "at_least", "availability"),
        ({"unreliability": "0.1 + exp(-time()) / 2"}, "at_least", "availability"),
        ({"unreliability": "1 - exp(-time()) + exp(-2 * time())"}, "at_least", "availability"),
    ],
    ids=str,
)
def test_it_is_an_availability_wherever_the_system_can_recover(component, demand, noun):
    found = finding(describe({"u": component}, **{demand: 1}), time=2, at_least=0)
    assert found.subject == f"{noun} at time 2"
