"""PFDavg and PFH: the true values against quadrature, and Annex B against PyPFD."""

import csv
from fractions import Fraction
from math import comb

import mpmath
import PyPFD
import pytest

import exactrel
from tests.dynamics.plants import holds, units, value
from tests.support import EXAMPLES, finding

SHEET = {
    "lambda_d": "2.5e-5",
    "coverage": "0.6",
    "beta": "0.1",
    "beta_d": "0.05",
    "proof_test": 8760,
    "mttr": 8,
}


def function(*votings, **figures):
    subsystems = [{"name": it, "voting": it} | SHEET | figures for it in votings]
    return {"time_unit": "hours", "system": {"kind": "safety-function", "subsystems": subsystems}}


@pytest.mark.sampled
@pytest.mark.parametrize("voting", ["1oo1", "1oo2", "2oo2", "2oo3", "1oo3"])
@pytest.mark.parametrize(("coverage", "months"), [(0, 6), (0.6, 12), (0.99, 120)])
def test_annex_b_agrees_with_pypfd(voting, coverage, months):
    shares = () if voting[0] == voting[-1] else (0.1, 0.05)
    rates = 2.5e-5 * (1 - coverage), 2.5e-5 * coverage
    theirs = getattr(PyPFD, f"pfd_RBD_avg_{voting}")(*rates, *shares, months, 8)
    described = function(voting, coverage=coverage, proof_test=730 * months)
    ours = value(described, "pfd_avg", given={"approximation": "iec-61508"})
    assert float(ours.exact) == pytest.approx(theirs, rel=1e-13)


def _at(time, good, size):
    """The unavailability and the frequency in the first interval, written out for SHEET."""
    rate = mpmath.mpf("2.5e-5")

    def up_and_rate(hidden, detected):
        restored = 1 / mpmath.mpf(8)
        down = detected / (detected + restored) * (1 - mpmath.exp(-(detected + restored) * time))
        return mpmath.exp(-hidden * time) * (1 - down), hidden + detected

    own, own_rate = up_and_rate(rate * 4 / 10 * 9 / 10, rate * 6 / 10 * 95 / 100)
    common, common_rate = up_and_rate(rate * 4 / 10 / 10, rate * 6 / 10 * 5 / 100)
    exactly = [comb(size, n) * own**n * (1 - own) ** (size - n) for n in range(size + 1)]
    works = common * sum(exactly[good:])
    return 1 - works, works * common_rate + common * exactly[good] * good * own_rate


@pytest.mark.sampled
@pytest.mark.parametrize(("good", "size"), [(2, 3), (1, 1)])
def test_the_true_averages(good, size):
    described, ends = function(f"{good}oo{size}"), [0, 20, 100, 400, 1500, 8760]
    for index, quantity in enumerate(("pfd_avg", "pfh")):
        with mpmath.workdps(30):
            true = mpmath.quad(lambda t, index=index: _at(t, good, size)[index], ends) / 8760
        assert holds(value(described, quantity, time="0..8760"), true, digits=20)


def test_the_long_run_of_one_channel():
    plain = function("1oo1", coverage=0, mttr=0)
    exposure = mpmath.mpf("2.5e-5") * 8760
    assert holds(value(plain, "pfd_avg"), 1 - (1 - mpmath.exp(-exposure)) / exposure)
    assert holds(value(plain, "pfh"), (1 - mpmath.exp(-exposure)) / 8760)


def test_subsystems_in_series():
    apart = [value(function(each), "availability", time=5000) for each in ("1oo2", "2oo3")]
    both = value(function("1oo2", "2oo3"), "availability", time=5000)
    assert abs(both.lower - apart[0].lower * apart[1].lower) < Fraction(1, 10**25)


@pytest.mark.parametrize(("rate", "level"), [("3e-5", 0), ("2e-5", 1), ("2e-7", 3), ("1e-12", 4)])
def test_the_band(rate, level):
    # The PFDavg is a little below 4,380 times the rate.
    assert value(function("1oo1", lambda_d=rate, coverage=0, mttr=0), "sil").exact == level


def test_a_rate_per_year_is_banded_per_hour():
    yearly = function("1oo1", lambda_d="0.00438", coverage=0, mttr=0, proof_test=1)
    assert value(yearly | {"time_unit": "years"}, "sil_high_demand").exact == 2


def test_an_approximation_that_flatters_is_named():
    # Annex B gives a 2oo2 the sum of its channels, and a PFH without the detected failures.
    claim = {"approximation": "iec-61508", "at_most": 1}
    safe = finding(function("2oo2"), quantity="pfd_avg", **claim)
    assert safe.truth.upper < safe.value.exact
    assert any("is on the safe side" in note for note in safe.notes)
    unsafe = finding(function("2oo2"), quantity="pfh", **claim)
    assert unsafe.value.exact == Fraction(2, 10**5)
    assert any("not on the safe side" in note for note in unsafe.notes)


def test_a_suppliers_figure_is_audited_in_a_short_file():
    path = EXAMPLES / "supplier-2oo3.toml"
    assert len(path.read_text().splitlines()) < 20
    [found] = exactrel.audit(exactrel.load(path))
    assert found.verdict == "confirmed"
    assert any("SIL 3" in note for note in found.notes)


@pytest.mark.parametrize(
    ("figures", "words"),
    [
        ({"voting": "3oo2"}, "not a voting"),
        ({"beta": None}, "'beta' is missing"),
        ({"mttr": None}, "a time to restore"),
        ({"coverage": 90}, "'coverage'"),
        ({"proof_test": 4}, "longer than a repair"),
    ],
)
def test_a_sheet_with_a_gap_is_refused(figures, words):
    sheet = {"name": "s", "voting": "1oo2"} | SHEET | figures
    given = {key: figure for key, figure in sheet.items() if figure is not None}
    with pytest.raises(exactrel.InputError, match=words):
        exactrel.build({"system": {"kind": "safety-function", "subsystems": [given]}})


def test_the_curve_has_both_ends_of_each_tooth(run):
    rows = run("curve", EXAMPLES / "supplier-2oo3.toml", "--until", 20000, "--points", 3).out
    by_time = {float(it[0]): 1 - float(it[-1]) for it in csv.reader(rows.splitlines()[1:])}
    # The common hidden failure leads: 2.5e-8 an hour, until 8 hours after the test.
    assert by_time[8760] == pytest.approx(2.3e-4, rel=0.02)
    assert by_time[8768.00002] < 2e-6


def test_staggered_tests_lower_the_average():
    def pair(first):
        tested = {"failure_rate": "1e-6", "interval": 1000}
        components = {"a": {"tested": tested}, "b": {"tested": tested | {"first": first}}}
        return {"components": components, "system": {"kind": "k-out-of-n", "k": 1}}

    # (lambda T)^2 / 3 together, and 5 (lambda T)^2 / 24 half an interval apart.
    assert float(value(pair(1000), "pfd_avg").lower) == pytest.approx(1e-6 / 3, rel=1e-3)
    assert float(value(pair(500), "pfd_avg").lower) == pytest.approx(5e-6 / 24, rel=1e-3)


def test_a_system_that_ends_down_gets_no_band_for_failing_no_more():
    unrepaired = units(2, 1, failure_rate="1e-3")
    found = finding(unrepaired, quantity="pfh", at_most="1e-9")
    assert any("says nothing of its safety" in note for note in found.notes)
    with pytest.raises(exactrel.InputError, match="there is no band"):
        value(unrepaired, "sil_high_demand")


def test_the_band_of_a_formula_stands_beside_the_true_band():
    claim = {"quantity": "sil_high_demand", "approximation": "iec-61508", "at_least": 2}
    # Annex B counts the 2.5e-7 undetected failures an hour, and the truth all 2.5e-6.
    found = finding(function("1oo1", lambda_d="2.5e-6", coverage="0.9"), **claim)
    assert (found.value.exact, found.truth.exact) == (2, 1)


@pytest.mark.parametrize(("rate", "is_near"), [("2.5e-7", True), ("5e-7", False)])
def test_a_band_that_is_only_just_missed_is_named(rate, is_near):
    # One channel has about half its rate times the interval: 1.094e-3, and twice that.
    single = function("1oo1", lambda_d=rate, coverage=0, beta=0, beta_d=0, mttr="1e-9")
    notes = " ".join(finding(single, quantity="pfd_avg", at_most=1).notes)
    assert "band of SIL 2" in notes
    assert ("only a factor 1.09 above the band of SIL 3" in notes) == is_near


def test_an_audit_names_units_and_counts_an_error_in_bands():
    # 0.004 a year is 4.6e-7 an hour, in SIL 2; the PFDavg is about 0.002, in SIL 2 as well.
    subsystem = {"name": "s", "voting": "1oo1", "lambda_d": 0.004, "proof_test": 1}
    claims = [
        {"id": "rate", "quantity": "pfh", "at_most": 1e-6},
        {"id": "band", "quantity": "sil", "printed": "4"},
        {"id": "formula", "quantity": "sil", "approximation": "iec-61508", "printed": "2"},
    ]
    system = {"kind": "safety-function", "subsystems": [subsystem]}
    model = exactrel.build({"time_unit": "years", "system": system, "claims": claims})
    rate, band, formula = exactrel.audit(model, second_opinion=False)
    assert (rate.verdict, rate.subject) == ("refuted", "pfh (per year)")
    assert "edge at 1e-6 per hour" in rate.remarks[0]
    assert band.off_by == "2 bands too high, which is not on the safe side"
    assert formula.remarks[-1].endswith("the true pfd_avg is lower")
