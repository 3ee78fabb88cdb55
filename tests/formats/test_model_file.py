from fractions import Fraction

import pytest

import exactrel
from tests.support import blocks, describe, result

MODEL = """
title = "Pompe à eau"
[components.pump]
count = 2
probability = [0.1000000000000000000001, "rest"]
[system]
kind = "weighted"
[demands.d]
at_least = 1
[[claims]]
id = "c"
printed = "0.99"
"""
UNRELIABILITY = Fraction("0.1000000000000000000001") ** 2


@pytest.mark.parametrize(
    "encoding", ["utf-8", "cp1252", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_every_digit_is_kept_however_the_file_was_saved(saved, encoding, line_end):
    model = exactrel.load(saved(MODEL.replace("\n", line_end).encode(encoding)))
    assert model.title == "Pompe à eau"
    assert exactrel.evaluate(model)[0].unreliability.exact == UNRELIABILITY


def test_json_keeps_every_digit(saved):
    text = """{"components": {"p": {"count": 2, "unreliability": 0.1000000000000000000001}},
        "system": {"kind": "weighted"}, "demands": {"d": {"at_least": 1}}}"""
    [found] = exactrel.evaluate(exactrel.load(saved(text, "model.json")))
    assert found.unreliability.exact == UNRELIABILITY


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("count", "cuont", "components.pump: unknown key 'cuont', did you mean 'count'?"),
        ('0.1000000000000000000001, "rest"', "0.1, 0.8998", "probabilities sum to 0.9998"),
        ('"rest"', '"rest", "rest"', 'only one entry may be "rest"'),
        ('"rest"', "90", "probability[1]: 90 is not a probability, from 0 to 1; for a perc"),
        ('"rest"', "nan", "is not a finite number"),
        ("count = 2", "count = 0", "count: must be from 1"),
        ("count = 2", "count = 2.5", "count: expected a whole number"),
        ("count = 2", "count = 1e12", "count: must be from 1"),
        ("count = 2", "count = true", "expected a number, found true"),
        ("count = 2", "performance = [1]", "performance: has 1 entries for 2 states"),
        ("count = 2", "reliability = 1", "give only one of 'probability' and 'reliability'"),
        ("weighted", "wieghted", "system.kind: unknown kind 'wieghted', did you mean 'weighted'?"),
        ("at_least = 1", "at_least = 1/3", "line 9"),
        ("at_least = 1", "at_least = { power = 1 }", "demands.d.at_least: the performance here"),
        ("at_least = 1", "levels = [1]\nprobability = [0.5, 0.5]", "2 entries for 1 levels"),
        ("at_least = 1", "at_least = 1\nfrom_state = 2", "no component has a state above 1"),
        ('"0.99"', "0.99", "claims[0].printed: put the figure in quotes"),
        ('id = "c"', 'id = "c"\ndemand = "e"', "unknown demand 'e'"),
        ('id = "c"', "", "the key 'id' is missing"),
        ("title", "format = 2\ntitle", "this release reads format 1, not 2"),
    ],
)
def test_bad_input_names_the_file_the_place_and_the_cause(run, saved, old, new, message):
    path = saved(MODEL.replace(old, new))
    outcome = run("audit", path)
    assert (outcome.code, outcome.out) == (2, "")
    assert str(path) in outcome.err
    assert message in outcome.err


@pytest.mark.parametrize(
    ("content", "name", "message"),
    [
        (b"\xef\xbb\xbf" + MODEL.encode("cp1252"), "m.toml", "save the file as UTF-8"),
        ('{"system": 1, "system": 2}', "m.json", "given twice"),
        ("[" * 100_000, "m.json", "nested too deeply"),
        ("[]", "m.json", "expected a table"),
        ("", "m.toml", "'system' is missing"),
    ],
    ids=range(5),
)
def test_bad_files(saved, content, name, message):
    with pytest.raises(exactrel.InputError, match=message):
        exactrel.load(saved(content, name))


@pytest.mark.parametrize(
    ("structure", "message"),
    [
        ({"sum": ["pmup"]}, "did you mean 'pump'"),
        ({"k": 3, "of": ["pump"]}, "from 1 to 2"),
        ({"min": []}, "at least one member"),
        ("pump", "say how the copies combine"),
    ],
)
def test_bad_blocks(structure, message):
    with pytest.raises(exactrel.InputError, match=message):
        exactrel.build(describe({"pump": {"reliability": 1, "count": 2}}, blocks(structure)))


def test_a_product_of_levels_is_every_combination():
    unit = {"a": {"probability": [1], "performance": [15]}}
    found = result(describe(unit, levels=[{"product": [10, [1, 2], [0.5, 1]]}, 16]))
    assert found.loss_of_load.exact == 2  # 20 and 16, of 5, 10, 10, 20, 16
