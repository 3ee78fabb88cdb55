"""A finding says what its value is, and what it assumes."""

import pytest

import exactrel
from tests.cli.test_report import report_on
from tests.support import describe, finding


def part(rate, **keys):
    return describe({"a": {"failure_rate": rate}}, at_least=1) | keys


def outliving(saved, own, other):
    saved(other, "other.json")
    claim = {"id": "c", "quantity": "mttf", "minus": {"model": "other.json"}, "at_least": 0}
    return exactrel.audit(exactrel.load(saved(own | {"claims": [claim]})))[0]


def test_models_in_different_units_of_time_are_not_subtracted(saved):
    # A million hours is less than a thousand years, though the number is larger.
    with pytest.raises(exactrel.InputError, match="is in years, and this model in hours"):
        outliving(saved, part("1e-6", time_unit="hours"), part("1e-3", time_unit="years"))


def test_a_difference_says_if_it_assumes_a_unit_of_time(saved):
    found = outliving(saved, part("1e-6", time_unit="hours"), part("1e-3"))
    assert found.value.exact == 10**6 - 10**3
    assert found.remarks[-1].endswith("both are taken in hours")


def test_a_difference_has_the_notes_of_the_other_model(saved):
    rounded = {"probability": ["0.011", "0.99"], "rounded": "rescale"}
    saved(describe({"a": rounded}, at_least=1), "other.json")
    claim = {"id": "c", "minus": {"model": "other.json"}, "at_least": 0}
    model = describe({"a": {"reliability": 1}}, at_least=1) | {"claims": [claim]}
    [found] = exactrel.audit(exactrel.load(saved(model)))
    assert found.remarks[0].startswith("in what is subtracted, the probabilities of 'a' sum to")


def test_a_difference_states_the_other_value_of_a_parameter():
    model = part("rate", parameters={"rate": 0.1})
    found = finding(model, quantity="mttf", minus={"set": {"rate": 0.5}}, printed="8")
    assert found.verdict == "confirmed"
    assert found.claimed == "8, as the excess over that of rate = 0.5"


def test_a_claim_about_a_design_names_its_units_and_its_criterion():
    description = describe(
        {"a": {"reliability": 0.8, "cost": 2}, "b": {"reliability": 0.9, "cost": 3}}, at_least=1
    )
    subsystem = {"choices": ["a", "b"], "combine": "max", "max_units": 3}
    design = {"maximize": "reliability", "limits": {"cost": 6}, "subsystems": [subsystem]}
    description = {key: description[key] for key in ("components", "demands")} | {"design": design}
    optimal = finding(description, quantity="optimal", units={"a": 1, "b": 1}, printed="yes")
    assert (optimal.subject, optimal.verdict) == ("optimal (1 x a, 1 x b)", "refuted")
    cheapest = finding(description, quantity="optimum", criterion="cost", printed="2")
    assert cheapest.subject == "optimum in cost"


EVENT_TREE = """<opsa-mef>
<define-initiating-event name="trip" event-tree="tree"/>
<define-event-tree name="tree">
  <define-functional-event name="cooling"/>
  <define-sequence name="ok"/><define-sequence name="melt"/>
  <initial-state>FACTOR<fork functional-event="cooling">
    <path state="works">
      <collect-formula><not><basic-event name="pump"/></not></collect-formula><sequence name="ok"/>
    </path>
    <path state="fails">
      <collect-formula><basic-event name="pump"/></collect-formula><sequence name="melt"/>
    </path>
  </fork></initial-state>
</define-event-tree>
<model-data><define-basic-event name="pump">
  <exponential><float value="0.001"/><system-mission-time/></exponential>
</define-basic-event></model-data>
</opsa-mef>"""


def test_a_sequence_has_a_probability_whose_safe_side_depends_on_its_being_unwanted(saved):
    files = [str(saved(EVENT_TREE.replace("FACTOR", ""), "tree.xml"))]
    model = {"system": {"kind": "fault-tree", "files": files}}
    found = finding(model, quantity="unreliability", demand="trip/ok", time=1000, printed="0.736")
    assert found.subject == "probability at time 1000 hours"
    assert found.off_by == "100% too high, on the safe side for an unwanted sequence"  # exp(-1)
    assert found.remarks == ()


def test_a_frequency_above_1_is_not_taken_for_a_percentage(saved):
    factor = '<collect-expression><float value="2.5"/></collect-expression>'
    with pytest.raises(exactrel.InputError, match=r"2\.5 is not a probability, from 0 to 1$"):
        exactrel.load(saved(EVENT_TREE.replace("FACTOR", factor), "tree.xml"))


def test_the_conclusion_says_what_was_set(run, saved, tmp_path):
    claims = [{"id": "c", "quantity": "mttf", "at_least": 50}]
    model = saved(part("rate", parameters={"rate": 0.1}, claims=claims))
    assert "as it stands" not in report_on(run, model, tmp_path)[0]
    conclusion, _, _ = report_on(run, model, tmp_path, "--set", "rate=0.01")
    assert "not for the file as it stands, but with rate = 0.01." in conclusion


def test_only_the_first_state_of_a_derived_chain_is_all_up(run, saved, tmp_path):
    tree = "toplevel S; S wsp A B; A lambda=0.2; B lambda=0.2 dorm=0.25;"
    system = {"kind": "fault-tree", "files": [str(saved(tree, "t.dft"))]}
    model = saved({"system": system, "claims": [{"id": "c", "time": 1, "at_least": 0}]})
    page = "".join(report_on(run, model, tmp_path))
    assert page.count("<td>all up</td>") == page.count("<td>still up, after a failure</td>") == 1
