import json

import jsonschema
import pytest

from tests.support import describe

DOCUMENTED = """
document = "SC-104"
revision = "B"
assumptions = ["The pumps share no supply."]
[parameters]
q = { value = 0.1, unit = "per demand", description = "Fails to start", source = "Plant log" }
[components.pump]
count = 2
unreliability = "q"
description = "Feed pump"
source = "Data sheet 7"
[system]
kind = "k-out-of-n"
k = 1
[[claims]]
id = "both-fail"
quantity = "unreliability"
printed = "0.0100"
"""
WORDS = ["SC-104", "share no supply", "per demand", "Fails to start", "Plant log", "Data sheet 7"]


def test_labels_change_no_result(run, saved, tmp_path):
    path = saved(DOCUMENTED)
    assert run("audit", path, "--certificate", tmp_path / "proof.json").code == 0
    assert run("audit", path, "--set", "q=0.2").code == 1


@pytest.mark.parametrize("form", ["json", "toml"])
def test_labels_survive_an_export(run, saved, tmp_path, form):
    exported = tmp_path / f"exported.{form}"
    exported.write_text(run("export", saved(DOCUMENTED), "--format", form).out)
    again = run("export", exported).out
    assert all(word in again for word in WORDS)
    labelled = {"parameters": {"q": {"value": 0.1, "unit": "per demand"}}}
    jsonschema.validate(json.loads(again) | labelled, json.loads(run("schema").out))


def test_a_labelled_parameter_needs_a_value(run, saved):
    outcome = run("audit", saved(DOCUMENTED.replace("value = 0.1, ", "")))
    assert outcome.code == 2
    assert "parameters.q: the key 'value' is missing" in outcome.err


def test_a_long_audit_shows_its_failures_and_counts_the_rest(run, saved):
    claims = [{"id": f"right-{n}", "printed": "0.90"} for n in range(12)]
    claims.append({"id": "wrong", "printed": "0.80"})
    path = saved(describe({"a": {"reliability": 0.9}}, at_least=1) | {"claims": claims})
    brief, whole = run("audit", path), run("audit", path, "--all")
    assert (brief.code, whole.code) == (1, 1)
    assert "REFUTED  wrong" in brief.out and "right-" not in brief.out
    assert brief.out.endswith("12 confirmed, 1 refuted, 0 undecided\n")
    assert whole.out.count("CONFIRMED") == 12
    assert whole.out.index("REFUTED") < whole.out.index("CONFIRMED")
    in_json = json.loads(run("audit", path, "--json").out)["claims"]
    assert [each["id"] for each in in_json] == [each["id"] for each in claims]
