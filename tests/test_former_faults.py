"""Inputs on which exactrel itself once gave a wrong verdict, misread in silence, or gave up.

Those of tables and graphs are with the tests of their formats.
"""

import sys
from fractions import Fraction
from itertools import combinations, product
from math import prod

import mpmath
import pytest

import exactrel
from tests.support import describe, encloses, finding, gate, open_psa, result

BAND = {"at_least": 1, "at_most": 1}


def design_of(unit, subsystems, **demands):
    keys = {"maximize": "reliability", "demand": "d"}
    return {
        "components": {"u": unit},
        "demands": {"d": {"at_least": 1}} | demands,
        "design": keys | {"subsystems": [{"choices": ["u"], "max_units": 2}] * subsystems},
    }


def test_an_interval_component_that_two_subsystems_choose():
    # With q down, the band has (1 - q^2)^2 - (1 - q)^4 = 4q(1 - q)^2: 16/27 at 1/3, 0.036 at 0.9.
    unit = {"probability_low": [0.1, 0.1], "probability_high": [0.9, 0.9]}
    description = design_of(unit, 2, band=BAND)
    description["design"]["maximize"] = "reliability_low"
    claim = {"demand": "band", "units": [{"u": 2}] * 2, "at_most": 0.52}
    supremum = finding(description, quantity="reliability_high", **claim)
    assert (supremum.verdict, supremum.value.exact) == ("refuted", Fraction(16, 27))
    whole = finding(description, **claim)
    assert whole.verdict == "undecided"
    assert (whole.value.lower, whole.value.upper) == (Fraction(36, 1000), Fraction(16, 27))


@pytest.mark.parametrize(
    ("ends", "verdict"),
    [([0.75, 0.8], "confirmed"), (["1/3 + 1e-40", 0.8], "confirmed"), (["1/3", 0.8], "refuted")],
)
def test_a_double_root_very_near_a_simple_one(ends, verdict):
    unit = {"reliability": "0.5 + (p - 1/3)^2 * (p - 1/3 - 1e-40)"}
    found = finding(describe({"a": unit}, at_least=1), at_least=0.5, for_all={"p": ends})
    assert found.verdict == verdict


@mpmath.workdps(80)
def test_a_fraction_too_long_to_write_is_enclosed_with_a_note():
    components = {"bit": {"count": 10**6, "unreliability": "3e-17"}}
    found = result(
        {"components": components, "system": {"kind": "k-out-of-n", "type": "F", "k": 1}}
    )
    assert encloses(found.unreliability, 1 - (1 - mpmath.mpf(3) / 10**17) ** 10**6)
    assert found.limit is None
    assert "the fraction is too long" in found.notes[0]


def test_optimize_beside_another_demand_that_changes():
    later = {"at_least": 1, "changes": [{"time": 1, "at_least": 2}]}
    best = exactrel.optimize(exactrel.build(design_of({"reliability": 0.9}, 1, later=later)))
    assert best.optimal
    assert best.designs[0].values["reliability"].exact == Fraction(99, 100)


def test_words_of_the_format_in_any_letter_case(saved):
    text = """
        Time_Unit = "Hours"
        [Components]
        Pump = { Probability = ["0,05", "REST"] }
        pump = { Tested = { Failure_Rate = 0, INTERVAL = 1 } }
        [SYSTEM]
        Kind = "K-out-of-N"
        Type = "g"
        K = 2
        [[Claims]]
        ID = "A"
        Quantity = "Unreliability"
        Time = "Steady"
        Printed = "0,05"
    """
    model = exactrel.load(saved(text))
    [found] = exactrel.audit(model)
    assert (found.id, found.verdict, found.value.exact) == ("A", "confirmed", Fraction(1, 20))
    assert model.component_names == ["Pump", "pump"]


def test_a_key_cannot_be_given_twice_by_its_letter_case():
    with pytest.raises(exactrel.InputError, match="twice"):
        exactrel.build(describe({"u": {"reliability": 0.9, "Reliability": 0.8}}))


@pytest.mark.parametrize("error", [AssertionError, KeyError, BaseException])
def test_an_internal_error_is_one_line_and_no_verdict(run, saved, monkeypatch, error):
    def broken(*_, **__):
        raise error("the detail")

    monkeypatch.setattr("exactrel.quantities.inquiry.Inquiry.answer", broken)
    claims = [{"id": "c", "at_least": 0}]
    path = saved(describe({"u": {"reliability": 0.9}}, at_least=1) | {"claims": claims})
    plain, debugged = run("audit", path), run("audit", path, "--debug")
    assert (plain.code, plain.out, plain.err.count("\n")) == (3, "", 1)
    assert "The fault is ours" in plain.err
    assert (debugged.code, debugged.out) == (3, "")
    assert "Traceback" in debugged.err
    assert "the detail" in debugged.err


def floats(*values):
    return [f'<float value="{each}"/>' for each in values]


def one_event(expression, more=""):
    return open_psa({"top": gate("or", "A", "B")}, {"A": expression, "B": 0}, more)


def with_rate(rate, unit):
    law = gate("exponential", '<parameter name="rate"/>', "<system-mission-time/>")
    return one_event(law, gate(f'define-parameter name="rate" unit="{unit}"', *floats(rate)))


@mpmath.workdps(60)
def test_a_rate_per_year_names_its_unit_and_converts_a_time(run, saved):
    path = saved(with_rate(0.02, "years-1"), "tree.xml")
    assert "at time 8760 years" in run("evaluate", path, "--time", 8760).out
    assert run("evaluate", path, "--time", 1, "--json").json["results"][0]["time_unit"] == "years"
    assert "at time 1 year " in run("evaluate", path, "--time", "8760 h").out
    [found] = exactrel.evaluate(exactrel.load(path), time="8760 h")
    assert encloses(found.reliability, mpmath.exp(mpmath.mpf(-1) / 50))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (one_event(gate("lognormal-deviate", *floats(0.002, -3, 0.95))), "error factor"),
        (one_event(gate("lognormal-deviate", *floats(0.002, 3, 95))), "level"),
        (with_rate(1, "days"), "days"),
        (with_rate(1, "FIT"), "FIT"),
        (
            open_psa({"top": gate('cardinality min="2" max="1"', *"ABC")}, dict.fromkeys("ABC", 0)),
            "cardinality",
        ),
    ],
    ids=["error factor", "level", "days", "FIT", "cardinality"],
)
def test_what_the_open_psa_standard_forbids_is_refused(run, saved, text, message):
    refused = run("evaluate", saved(text, "tree.xml"), "--time", 1)
    assert (refused.code, refused.out) == (2, "")
    assert message in refused.err


def two_of_three(saved, model, factors):
    group = gate(
        f'define-CCF-group name="G" model="{model}"',
        gate("members", *(f'<basic-event name="{name}"/>' for name in "ABC")),
        gate("distribution", *floats(0.05)),
        gate("factors", *(gate(f'factor level="{k}"', *floats(f)) for k, f in factors.items())),
    )
    return exactrel.load(
        saved(open_psa({"top": gate('atleast min="2"', *"ABC")}, {}, group), "t.xml")
    )


def test_alpha_factors_that_do_not_sum_to_1_get_a_note(saved):
    model = two_of_three(saved, "alpha-factor", {1: 0.9, 2: 0.7, 3: 0.03})
    assert "the alpha factors of A, B, C sum to 1.63, not 1" in model.notes


def test_levels_of_factors_in_any_order(saved):
    by_size = {1: Fraction("0.045"), 2: Fraction("0.001875"), 3: Fraction("0.00125")}
    events = [set(each) for size in by_size for each in combinations("ABC", size)]
    expected = 0
    for occurred in product((False, True), repeat=len(events)):
        pairs = list(zip(events, occurred, strict=True))
        if len({name for event, has in pairs if has for name in event}) >= 2:
            expected += prod(by_size[len(it)] if has else 1 - by_size[len(it)] for it, has in pairs)
    [found] = exactrel.evaluate(two_of_three(saved, "MGL", {3: 0.25, 2: 0.1}))
    assert found.unreliability.exact == expected
    assert round(expected, 7) == Fraction("0.0127098")


def test_cut_sets_need_no_probabilities(run, saved):
    events = "".join(f'<define-basic-event name="{name}"/>' for name in "ABC")
    path = saved(open_psa({"top": gate("or", "A", gate("and", "B", "C"))}, {}, events), "tree.xml")
    [cuts] = run("vectors", path, "--cuts", "--json").json["results"]
    assert sorted(cuts["vectors"]) == [[0, 1, 1], [1, 0, 0]]
    assert "'A' has no probability" in run("evaluate", path).err


@pytest.mark.skipif(sys.platform == "win32", reason="symbolic links need a privilege")
def test_a_further_file_beside_a_tree_whose_folder_is_a_symbolic_link(run, saved, tmp_path):
    (tmp_path / "deep" / "trees").mkdir(parents=True)
    (tmp_path / "link").symlink_to(tmp_path / "deep" / "trees")
    saved(open_psa({"top": gate("or", "A", "B")}, {"B": 0}), "deep/trees/tree.xml")
    for name, p in (("data.xml", 0.25), ("deep/data.xml", 0.5)):
        event = gate('define-basic-event name="A"', *floats(p))
        saved(gate("opsa-mef", gate("model-data", event)), name)
    done = run("evaluate", tmp_path / "link/tree.xml", "--with", tmp_path / "data.xml", "--json")
    assert done.json["results"][0]["unreliability"]["exact"] == "1/4"
