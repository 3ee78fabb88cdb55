"""An audit spares a costly fraction only where an enclosure gives the same verdict."""

import random
from fractions import Fraction
from math import floor

import pytest

import exactrel
from exactrel.methods.weighted import tilted
from tests.support import describe

WEIGHTS = random.Random(1).choices(range(1, 9), k=120)
DEMAND = sum(WEIGHTS) // 2
MODEL = describe(
    {
        f"c{i}": {"performance": [0, weight], "probability": ["0.4877", "0.5123"]}
        for i, weight in enumerate(WEIGHTS)
    },
    at_least=DEMAND,
)
# It fails only if all 120 components do, so with the probability 1e-600.
TINY_TAIL = describe(
    {
        f"c{i}": {"performance": [0, weight], "unreliability": "1e-5"}
        for i, weight in enumerate(WEIGHTS)
    },
    at_least=1,
)


def by_convolution():
    counts = [1]
    for weight in WEIGHTS:
        pairs = zip(counts + [0] * weight, [0] * weight + counts, strict=True)
        counts = [4877 * without + 5123 * within for without, within in pairs]
    return Fraction(sum(counts[DEMAND:]), 10 ** (4 * len(WEIGHTS)))


TRUTH = by_convolution()


def printed(digits, error=0):
    return f"0.{floor(TRUTH * 10**digits + Fraction(1, 2)) + error}"


def audited(claim, **options):
    [demand] = MODEL["demands"]
    claims = [{"id": "c", "quantity": "reliability", "demand": demand} | claim]
    [finding] = exactrel.audit(exactrel.build(MODEL | {"claims": claims}), **options)
    return finding


@pytest.fixture
def no_fraction_is_cheap(monkeypatch):
    monkeypatch.setattr("exactrel.claims.effort._CHEAP_FRACTION", 0)
    monkeypatch.setattr("exactrel.claims.effort._LEAST_GAIN", 0)
    monkeypatch.setattr("exactrel.methods.second.doubles._CHEAP_DECIMALS", 0)
    monkeypatch.setattr("exactrel.claims.diagnoses._ESTIMATED_SECONDS", 0.1)


@pytest.mark.usefixtures("no_fraction_is_cheap")
@pytest.mark.parametrize(
    ("claim", "verdict", "needs_fraction"),
    [
        ({"printed": printed(6)}, "confirmed", False),
        ({"printed": printed(6, 1)}, "refuted", False),
        ({"printed": printed(12)}, "confirmed", True),
        ({"printed": printed(100)}, "confirmed", True),
        ({"printed": printed(100, -1)}, "refuted", True),
        ({"at_least": 0.5}, "confirmed", False),
        ({"at_most": 0.5}, "refuted", False),
        ({"at_least": str(TRUTH)}, "confirmed", True),
        ({"at_least": str(TRUTH + Fraction(1, 10**490))}, "refuted", True),
    ],
    ids=range(9),
)
def test_the_fraction_comes_only_where_the_verdict_needs_it(claim, verdict, needs_fraction):
    finding = audited(claim)
    assert finding.verdict == verdict
    assert finding.value.lower <= TRUTH <= finding.value.upper
    assert (finding.value.exact is not None) == needs_fraction
    assert any("was not computed" in note for note in finding.notes) != needs_fraction
    assert finding.checked_by


@pytest.mark.usefixtures("no_fraction_is_cheap")
def test_a_named_method_gives_the_fraction():
    assert audited({"printed": printed(6)}, method="product-tree").value.exact == TRUTH


def test_a_fraction_that_nobody_would_see_is_spared_sooner(monkeypatch, run, saved, tmp_path):
    monkeypatch.setattr("exactrel.claims.effort._CHEAP_FRACTION_TO_PRINT", 0)
    monkeypatch.setattr("exactrel.claims.effort._LEAST_GAIN", 0)
    model = saved(MODEL | {"claims": [{"id": "c", "printed": printed(6)}]})
    shown = run("audit", model)
    assert shown.code == 0
    assert "was not computed" in shown.out
    assert f"0.{floor(TRUTH * 10**12)}" in shown.out
    [claim] = run("audit", model, "--json").json["claims"]
    assert Fraction(claim["value"]["exact"]) == TRUTH
    assert "was not computed" not in run("audit", model, "--report", tmp_path / "a.html").out


def test_a_cheap_fraction_is_kept():
    assert audited({"printed": printed(6)}).value.exact == TRUTH


@pytest.mark.usefixtures("no_fraction_is_cheap")
@pytest.mark.parametrize("demand", [DEMAND // 8, DEMAND, 2 * DEMAND - 40])
def test_the_second_opinion_sees_an_error_in_the_ninth_digit_of_either_tail(monkeypatch, demand):
    claim = {"id": "c", "quantity": "unreliability", "demand": "d", "at_least": 0}
    model = exactrel.build(MODEL | {"demands": {"d": {"at_least": demand}}, "claims": [claim]})
    assert exactrel.audit(model)[0].checked_by == ("convolution to 9 digits",)
    enclose = tilted.enclose

    def wrong(*arguments):
        return tuple(end + min(end, 1 - end) / 10**9 for end in enclose(*arguments))

    monkeypatch.setattr(tilted, "enclose", wrong)
    with pytest.raises(exactrel.DisagreementError):
        exactrel.audit(model)


@pytest.mark.usefixtures("no_fraction_is_cheap")
@pytest.mark.parametrize(
    ("printed", "verdict"), [("1.00000e-600", "confirmed"), ("7.00000e-600", "refuted")]
)
def test_no_verdict_rests_on_a_tail_that_the_second_opinion_cannot_see(
    monkeypatch, printed, verdict
):
    claim = {"id": "c", "quantity": "unreliability", "printed": printed}
    model = exactrel.build(TINY_TAIL | {"claims": [claim]})
    enclose = tilted.enclose

    def sevenfold(*arguments):
        return tuple(1 - 7 * (1 - end) for end in enclose(*arguments))

    monkeypatch.setattr(tilted, "enclose", sevenfold)
    [finding] = exactrel.audit(model)
    assert (finding.verdict, finding.value.exact) == (verdict, Fraction(1, 10**600))


def test_an_enclosure_of_such_a_tail_is_not_called_checked():
    [result] = exactrel.evaluate(exactrel.build(TINY_TAIL), digits=10)
    assert result.unreliability.lower <= Fraction(1, 10**600) <= result.unreliability.upper
    assert result.checked_by == ()
    assert "too close to 0 or 1" in result.not_checked
