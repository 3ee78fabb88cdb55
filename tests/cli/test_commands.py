import subprocess
import sys

import pytest

from tests.support import EXAMPLES, describe, two_state

HEAT = EXAMPLES / "combined-heat-and-power.toml"


def test_the_json_of_evaluate(run):
    [found] = run("evaluate", HEAT, "--demand", "partial", "--json").json["results"]
    assert found["reliability"] == {
        "exact": "3597/4000",
        "lower": "0.89925",
        "upper": "0.89925",
        "decimal": "0.89925",
    }
    assert found["unreliability"]["exact"] == "403/4000"
    assert (found["demand"], found["checked_by"]) == ("partial", ["enumeration"])


def test_json_bounds_are_rounded_outward(run, saved):
    path = saved(describe(two_state(a="2/3"), at_least=1))
    value = run("evaluate", path, "--json").json["results"][0]["reliability"]
    assert (value["lower"], value["upper"]) == ("0." + "6" * 30, "0." + "6" * 29 + "7")


def test_the_text_of_evaluate(run):
    out = run("evaluate", HEAT, "--cross-check", "--distribution", "--ugf").out
    for part in ("0.89925 = 3597/4000", "checked by enumeration, ugf", "mean (power)", "U(z) = "):
        assert part in out


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_every_example_is_confirmed(run, path):
    assert run("audit", path).code == 0


def test_a_bad_model_does_not_cost_the_others_their_verdicts(run, saved):
    refuted = saved(describe(two_state(a=1), at_least=1) | {"claims": [{"id": "c", "at_most": 0}]})
    assert run("audit", refuted).code == 1
    outcome = run("audit", "absent.toml", refuted, "--json")
    assert outcome.code == 2
    assert [claim["verdict"] for claim in outcome.json["claims"]] == ["refuted"]


def test_a_limit_leaves_a_claim_undecided(run, saved):
    description = describe({"a": {"count": 80, "reliability": 0.5}}, at_least=40)
    path = saved(description | {"claims": [{"id": "c", "quantity": "mean", "printed": "40"}]})
    outcome = run("audit", path, "--method", "enumeration", "--json")
    assert (outcome.code, outcome.json["claims"][0]["verdict"]) == (3, "undecided")


def test_text_from_a_model_cannot_forge_a_line(run, saved):
    path = saved(describe(two_state(a=1), at_least=1) | {"title": "x\nCONFIRMED\x1b[2K"})
    assert run("evaluate", path).out.splitlines()[0] == r"x\nCONFIRMED\x1b[2K"


@pytest.mark.parametrize("arguments", [["evaluate"], ["nothing"], ["casebook", "larson"]])
def test_bad_usage(run, arguments):
    outcome = run(*arguments)
    assert (outcome.code, outcome.out) == (2, "")


def test_a_small_evaluate_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "exactrel", "evaluate", HEAT]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.split("|")[-1].strip() for line in log.splitlines()}
    assert "flint" in imported
    assert not imported & {"sympy", "numpy", "networkx", "mpmath", "hypothesis", "oxidd"}


WITH_JSON = [
    "evaluate",
    "audit",
    "vectors",
    "bounds",
    "properties",
    "importance",
    "formula",
    "gaussian",
]


@pytest.mark.parametrize(
    "command",
    ["curve --until 1 --points 2", "export", *WITH_JSON, *(f"{c} --json" for c in WITH_JSON)],
)
def test_every_command_says_that_a_row_was_rescaled(run, saved, command):
    system = {"kind": "weighted"} if "gaussian" in command else {"kind": "k-out-of-n", "k": 1}
    description = {
        "components": {"a": {"count": 2, "probability": [0.333] * 3, "rounded": "rescale"}},
        "system": system,
        "demands": {"d": {"at_least": 1}},
        "claims": [{"id": "c", "at_least": 0}],
    }
    outcome = run(*command.split(), saved(description))
    assert outcome.code == 0
    assert "0.999" in outcome.out + outcome.err


def test_an_empty_column_of_importance_says_how_to_fill_it(run, saved):
    units = {f"u{number}": {"reliability": 0.9} for number in range(30)}
    model = saved({"components": units, "system": {"kind": "k-out-of-n", "k": 29}})
    assert "without --cut-sets" in run("importance", model).out
    assert "without --cut-sets" not in run("importance", model, "--no-cut-sets").out
