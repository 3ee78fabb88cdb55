"""What a Galileo file may say, and what is refused."""

import json
import random
from fractions import Fraction

import pytest

import exactrel
from exactrel.dependence.dynamic.group import Dynamic
from tests.support import EXAMPLES

PAIR = 'toplevel "T";\n"T" wsp "A" "B";\n"A" lambda=1;\n'


def refusal(saved, text, **options):
    with pytest.raises(exactrel.InputError) as caught:
        exactrel.load(saved(text, "tree.dft"), **options)
    return str(caught.value)


@pytest.mark.parametrize(
    ("attributes", "cause"),
    [
        ("lambda=1 res=0.4", "restoration factor is not supported"),
        ("lambda=1 res=7", "restoration factor is not supported"),
        ("lambda=1 cov=0.9", "coverage factor is not supported"),
        ("lambda=1 repl=2", "replication is not supported"),
        ("lambda=1 repair=3", "repair is not supported"),
        ("lambda=1 interval=3", "inspection is not supported"),
        ("mean=1 stddev=1", "lognormal"),
        ("lambda=1 drom=0", "did you mean 'dorm'"),
        ("lambda=1 lambda=2", "given twice"),
        ("lambda=1 prob=0.5", "give one law"),
        ("dorm=1", "give one law"),
        ("lambda=-1", "cannot be negative"),
        ("lambda=1 dorm=7", "not a probability"),
        ("lambda=1 phases=0", "number of phases"),
        ("lambda=1 phases=1.5", "whole number"),
        ("lambda=x", "param x;"),
        ("lambda=", "lambda"),
        ("prob=0.5 dorm=0", "decided at the start"),
        ("rate=1 shape=2", "Weibull"),
    ],
)
def test_an_attribute_that_cannot_be_honoured_is_refused(saved, attributes, cause):
    message = refusal(saved, f'{PAIR}"B" {attributes};')
    assert "tree.dft: line 4, 'B'" in message
    assert cause in message


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "top event is missing"),
        ("toplevel T; A lambda=1;", "unknown top event 'T'"),
        ("toplevel T; toplevel A;", "a 'toplevel' already"),
        ("toplevel T;\nT or A", "line 2: the statement does not end"),
        ("toplevel T; T or A\nA lambda=1;", "is a ';' missing"),
        ('toplevel "T;', "not closed"),
        ("toplevel T; /* T or A;", "not closed"),
        ("toplevel T; T or A; T or A;", "defined in line 1 already"),
        ("toplevel T; T or A;", "unknown input 'A'"),
        ("toplevel T; T or U; U and T;", "depends on itself"),
        ("toplevel T; T or;", "at least one input"),
        ("toplevel T; T nand A;", "unknown type of gate"),
        ("toplevel T; T 2of3 A A;", "has 2 inputs"),
        ("toplevel T; T vot3 A A; A prob=1;", "from 1 to 2"),
        ("toplevel T; T pand-excl A B;", "not supported"),
        ("toplevel T; T pand A A; A prob=1;", "same input twice"),
        ("toplevel T; T seq A B; A prob=1; B prob=1;", "cannot be the top event"),
        ("toplevel T; T or A; F fdep A T; A prob=1;", "only basic events"),
        ("toplevel T; T or A; F pdep=2 T A; A prob=1;", "not a probability"),
        ("toplevel T; T csp A B; A lambda=1; B lambda=1;", "needs its 'dorm'"),
        ("toplevel T; T or U V; U wsp A; V wsp A; A lambda=1;", "only one can use it"),
        ("toplevel T; T wsp U V; U or A; V or A; A lambda=1;", "'A' belongs to both"),
    ],
)
def test_a_bad_tree_is_refused(saved, text, cause):
    assert cause in refusal(saved, text)


def unreliability(model, time=1):
    return exactrel.evaluate(model, time=time)[0].unreliability


def test_spelling_changes_nothing(saved):
    plain = saved(f'{PAIR}"B" lambda=2 dorm=0.5;', "plain.dft")
    loose = saved(
        '\ufeff/* a\r\ncomment; */ "B // 1" dorm = 1/2 res=0 cov=1 repl=1\r\n'
        ' lambda=2.0E0; // ";\r\n'
        'T spare A "B // 1" M; A rate=1 shape=1; M seq A C; C prob=0; toplevel T;',
        "LOOSE.DFT",
    )
    assert unreliability(exactrel.load(loose)) == unreliability(exactrel.load(plain))


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (f"{PAIR}B lambda=1;", "'B' has no 'dorm'"),
        ("toplevel T; T csp A B; A lambda=1; B lambda=1 dorm=0.5;", "the 'dorm' of 'B' decides"),
        (f"{PAIR}B lambda=1 dorm=0.5 phases=2;", "slows every phase"),
        (f"{PAIR}B lambda=1 dorm=0; C lambda=1;", "'C' cannot affect the top event"),
        ("toplevel T; T or S B; S wsp A B; A lambda=1; B lambda=1 dorm=0;", "never dormant"),
    ],
)
def test_a_reading_that_others_may_not_share_gets_a_note(saved, text, note):
    assert note in " ".join(exactrel.load(saved(text, "tree.dft")).notes)


def test_a_parameter_is_set_by_flag_or_by_the_model_file(saved, run):
    path = saved(f"param x; {PAIR}B lambda=2*x dorm=x;", "tree.dft")
    expected = unreliability(exactrel.load(saved(f"{PAIR}B lambda=1 dorm=0.5;", "plain.dft")))
    holder = {"parameters": {"x": 0.5}, "system": {"kind": "fault-tree", "files": ["tree.dft"]}}
    assert unreliability(exactrel.load(saved(holder))) == expected
    [result] = run("evaluate", path, "--time", 1, "--set", "x=0.5", "--json").json["results"]
    assert (result["demand"], result["unreliability"]) == ("1", expected.to_json())
    assert "line 4, 'B': 7 is not a probability" in run("evaluate", path, "--set", "x=7").err


def test_only_dynamic_modules_become_chains():
    model = exactrel.load(EXAMPLES / "cooling.dft")
    assert {each.members for each in model.groups} == {("both loops",), ("no power",)}
    assert model.distributions["tank"]["failure_rate"] == "0.001"


def test_an_export_is_the_same_model(run):
    exported = json.loads(run("export", EXAMPLES / "cooling.dft").out)
    original = exactrel.load(EXAMPLES / "cooling.dft")
    assert str(unreliability(exactrel.build(exported))) == str(unreliability(original))


def test_a_group_can_be_written_in_a_model_file():
    group = {"kind": "dynamic", "members": ["c1", "c2"]}
    description = {
        "components": {name: {"unquantified": True} for name in group["members"]},
        "system": {"kind": "fault-tree", "gates": {"top": {"and": ["c1", "c2"]}}},
        "groups": [group | Dynamic.random(random.Random(1).randint, 2)],
    }
    [result] = exactrel.evaluate(exactrel.build(description), time=Fraction(1, 10))
    assert "plain-chain" in result.checked_by
    description["components"]["c1"] = {"failure_rate": 1}
    with pytest.raises(exactrel.InputError, match="only stands for an output"):
        exactrel.build(description)


@pytest.mark.parametrize("arguments", [("vectors", "--cuts"), ("properties",)])
def test_what_ignores_the_order_of_failures_is_refused(run, arguments):
    outcome = run(arguments[0], EXAMPLES / "cooling.dft", *arguments[1:])
    assert (outcome.code, "needs static gates" in outcome.err) == (2, True)


def test_importance_needs_an_event_outside_the_modules(run, saved):
    outcome = run("importance", saved(f"{PAIR}B lambda=1;", "tree.dft"), "--time", 1)
    assert (outcome.code, "all of these are in groups" in outcome.err) == (2, True)
