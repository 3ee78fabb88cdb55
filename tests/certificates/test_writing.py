"""What evaluate and audit write is what the checker accepts."""

import json
import random
from fractions import Fraction

import pytest

import exactrel
from exactrel.certificates import trial
from proofs.support import Runner, accepted, changed, incomplete, refused
from tests.support import EXAMPLES, ROOT, blocks, describe, gate, open_psa


@pytest.fixture
def check(tmp_path):
    return Runner(tmp_path)


@pytest.fixture
def certify(run, tmp_path):
    """Runs a command with --certificate. Its `content` is None if it wrote none."""

    def certify(*arguments):
        path = tmp_path / "written.json"
        path.unlink(missing_ok=True)
        outcome = run(*arguments, "--certificate", path)
        outcome.content = json.loads(path.read_text()) if path.exists() else None
        return outcome

    return certify


def test_the_manuals_example(certify, check):
    model = EXAMPLES / "markov-pumps.toml"
    outcome = certify("audit", model)
    assert (outcome.code, outcome.err) == (0, "")
    ending = accepted(check(model, outcome.content)).splitlines(keepends=True)[-3:]
    assert "".join(ending) in (ROOT / "docs/certificates.md").read_text(encoding="utf-8")


def test_a_hundred_different_components_take_under_a_kilobyte(certify, check, saved):
    rng = random.Random(0)
    units = {
        f"u{i}": {
            "probability": [f"0.0{rng.randint(10, 99)}", f"0.{rng.randint(100, 300)}", "rest"],
            "performance": [0, rng.randint(1, 9), rng.randint(10, 20)],
        }
        for i in range(100)
    }
    model = saved(describe(units, at_least=1100))
    content = certify("evaluate", model).content
    assert len(json.dumps(content)) < 1000
    accepted(check(model, content))


def test_results_at_times_are_enclosed_however_near_to_1(certify, check, saved):
    model = saved(
        describe({"a": {"failure_rate": "1e-9", "repair_rate": 1, "count": 8}}, at_least=1)
    )
    times = [word for time in ("0", "2", "steady") for word in ("--time", time)]
    content = certify("evaluate", model, *times).content
    _, at_two, steady = content["results"]
    assert Fraction(steady["reliability"]) == 1 - Fraction(1, 10**9 + 1) ** 8
    # (1 - exp(-2))^8 is 0.31245...
    assert Fraction("3.124e-73") < 1 - Fraction(at_two["upper"])
    assert Fraction("3.125e-73") > 1 - Fraction(at_two["lower"])
    accepted(check(model, content))


def test_a_rational_result_of_irrational_chances_is_stated_as_bounds(check):
    units = {"a": {"reliability": "1/2"}, "b": {"reliability": "exp(-2)", "performance": [0, 0]}}
    description = describe(units, at_least=1)
    content = exactrel.certificate(exactrel.build(description))
    [result] = content["results"]
    assert Fraction(result["lower"]) < Fraction(1, 2) < Fraction(result["upper"])
    accepted(check(description, content))


def test_a_close_claim_gets_the_digits_that_it_needs(certify, check, saved):
    below = "0.367879441171442321595523770161460867445811131031767834507836"  # exp(-1), cut off
    claims = [{"id": "a", "time": 1, "at_least": below}, {"id": "b", "time": 1, "at_most": below}]
    model = saved(describe({"a": {"failure_rate": 1}}, at_least=1) | {"claims": claims})
    outcome = certify("audit", model)
    assert outcome.code == 1
    assert "1 confirmed and 1 refuted" in accepted(check(model, outcome.content))


def test_a_claim_that_the_checker_will_leave_is_named(certify, check):
    model = EXAMPLES / "oil-supply.toml"
    outcome = certify("audit", model)
    assert "will not check claim 'two-stations'" in outcome.err
    assert "'two-stations'" in incomplete(check(model, outcome.content))


def test_the_best_design_is_handed_on(certify, check, saved):
    units = {"a": {"reliability": 0.9, "cost": 3}, "b": {"reliability": 0.8, "cost": 2}}
    subsystems = [{"choices": ["a", "b"], "max_units": 4}]
    design = {"maximize": "reliability", "limits": {"cost": 7}, "subsystems": subsystems}
    claims = [{"id": "c", "quantity": "optimum", "printed": "0.996"}]
    demands = {"d": {"at_least": 1}}
    model = saved({"components": units, "demands": demands, "design": design, "claims": claims})
    content = certify("audit", model).content
    assert content["claims"] == [{"id": "c", "verdict": "confirmed", "design": [{"a": 1, "b": 2}]}]
    accepted(check(model, content))


def test_a_large_diagram_comes_with_its_order(check):
    pairs = [{"max": [f"a{i}", f"b{i}"]} for i in range(10)]
    units = {f"{letter}{i}": {"reliability": 0.9} for letter in "ab" for i in range(10)}
    description = describe(units, blocks({"min": pairs}), at_least=1)
    content = exactrel.certificate(exactrel.build(description))
    assert sorted(content["hints"]["order"]) == sorted(units)
    assert f"reliability {Fraction(99, 100) ** 10} " in accepted(check(description, content))


TABULAR = {
    "parameters": {"spare": 0.5},
    "components": {"spare": {"reliability": "spare", "performance": [0, 10]}},
    "system": {"kind": "weighted"},
    "tables": {
        "components": [
            {
                "file": "units.csv",
                "columns": {"name": "unit", "performance": [0, "MW"], "unreliability": "FOR"},
            }
        ],
        "levels": [{"file": "loads.csv", "demand": "d", "levels": "load"}],
        "claims": [{"file": "claims.csv", "columns": {"id": "id", "printed": "figure"}}],
    },
    "claims": [
        {"id": "hours", "quantity": "loss_of_load", "printed": "0.72"},
        {"id": "without", "quantity": "loss_of_load", "printed": "1.2", "set": {"spare": 0}},
    ],
}


def test_tables_go_through_a_plain_model_that_is_tied_to_its_files(certify, check, saved):
    units = saved("unit,MW,FOR\nbig,10,0.1\n", "units.csv")
    saved("load\n10\n10\n20\n", "loads.csv")
    saved("id,figure\nrow,0.76\n", "claims.csv")
    model = saved(TABULAR, "tabular.json")
    outcome = certify("audit", model, "--set", "spare=0.4375")
    assert "carries a plain model" in outcome.err
    out = accepted(check(model, outcome.content))
    assert "component 'big' x 1: probability (0.1, 0.9)" in out
    assert "Accepted. Proven of the plain model above:" in out
    assert "3 confirmed and 0 refuted" in out

    other = changed(outcome.content, "plain 0 model components big probability", [0.5, 0.5])
    refused(check(model, other), 1, "claim 'hours' is refuted")
    refused(check(model, changed(outcome.content, "plain 0 inputs", {})), 1, "not made from")
    units.write_text("unit,MW,FOR\nbig,10,0.2\n")
    refused(check(model, outcome.content), 1, "'units.csv' as it is now")


def test_a_plain_model_cannot_replace_one_that_the_checker_reads(check):
    true, false = (describe({"a": {"reliability": p}}, at_least=1) for p in (0.5, 1))
    results = [{"demand": "d", "reliability": "1"}]
    content = {"certificate": 2, "results": results, "plain": [{"inputs": {}, "model": false}]}
    refused(check(true, content), 1, "wrong reliability")


LIFETIME = '<exponential><float value="0.5"/><system-mission-time/></exponential>'
TWO_TOPS = open_psa(
    {"one": gate("or", "A", "g"), "g": gate("or", "A"), "two": gate("not", "A")}, {"A": 0.1}
)


@pytest.mark.parametrize(
    ("tree", "flags", "line"),
    [
        (TWO_TOPS, ["--top", "two"], "demand '1': unreliability 9/10"),
        (TWO_TOPS, ["--top", "*"], "demand 'one': unreliability 1/10"),
        (open_psa({"top": gate("or", "A")}, {"A": LIFETIME}), ["--time", "2"], "0.367879441171442"),
    ],
    ids=["chosen", "all", "lifetime"],
)
def test_open_psa(certify, check, saved, tree, flags, line):
    model = saved(tree, "tree.opsa")
    assert line in accepted(check(model, certify("evaluate", model, *flags).content))


TESTED = {"failure_rate": 1, "interval": 1, "first": 1, "repair_rate": 1}
AGEING = {"weibull": {"scale": 1, "shape": 2}}


@pytest.mark.parametrize(
    ("content", "flags", "reason"),
    [
        (describe({"a": {"reliability": "p"}}, at_least=1), [], "no symbols"),
        (describe({"a": {"periodic_test": TESTED}}, at_least=1), ["--time", "1"], "cannot read"),
        (describe({"a": AGEING}, at_least=1), ["--time", "0..1"], "rates are constant"),
        (TWO_TOPS, ["--top", "g"], "name it as `top`"),
    ],
    ids=["symbol", "law", "average", "inner gate"],
)
def test_what_the_checker_cannot_take_gets_a_reason_and_no_file(
    certify, saved, content, flags, reason
):
    model = saved(content, "tree.xml" if isinstance(content, str) else None)
    outcome = certify("evaluate", model, *flags)
    assert (outcome.code, outcome.content) == (2, None)
    assert "there is no certificate" in outcome.err
    assert reason in outcome.err


def test_a_result_that_the_checker_rejects_is_a_disagreement(saved):
    path = saved(describe({"a": {"reliability": 0.9}}, at_least=1))
    model = exactrel.load(path)
    saved(describe({"a": {"reliability": 0.8}}, at_least=1))
    with pytest.raises(exactrel.DisagreementError, match="wrong reliability"):
        exactrel.certificate(model)


def test_a_slow_checker_is_not_waited_for_once_it_has_read_the_model(certify, saved, monkeypatch):
    monkeypatch.setattr(trial, "PATIENCE", 0.05)
    units = {f"u{i}": {"reliability": 0.9, "performance": [0, i]} for i in range(1, 301)}
    outcome = certify("evaluate", saved(describe(units, at_least=40_000)))
    assert (outcome.code, outcome.content["certificate"]) == (0, 2)
    assert "to finish" in outcome.err


def test_one_certificate_is_of_one_model(certify):
    outcome = certify("audit", EXAMPLES / "valves.toml", EXAMPLES / "light-bulbs.toml")
    assert (outcome.code, outcome.content) == (2, None)
