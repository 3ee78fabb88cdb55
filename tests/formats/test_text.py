from fractions import Fraction

import pytest

import exactrel

TOML = """title = "a\u00a0\u201cb\u201d \u2212 #c" # it's
[components.unit]
reliability = 0.9
performance = [-1, 2]
[system]
kind = "weighted"
"""
JSON = """{"title": "a\u00a0\u201cb\u201d \u2212 #c", "system": {"kind": "weighted"},
"components": {"unit": {"reliability": 0.9, "performance": [-1, 2]}}}"""


@pytest.mark.parametrize(
    ("text", "name"), [(TOML, "m.toml"), (JSON, "m.json")], ids=["toml", "json"]
)
@pytest.mark.parametrize(
    ("old", "new"),
    [(" 0.9", "\u00a00.9\u202f"), ("-1", "\u22121"), ('"weighted"', "\u201cweighted\u201d")],
)
def test_text_pasted_from_a_document(saved, text, name, old, new):
    model = exactrel.load(saved(text.replace(old, new), name))
    [unit] = model.components
    assert model.title == "a\u00a0\u201cb\u201d \u2212 #c"
    assert (unit.law.probabilities[1], unit.performance) == (Fraction("0.9"), ((-1,), (2,)))


def test_a_code_fence_is_passed_over(saved):
    assert exactrel.load(saved(f"```toml\n{TOML}```\n")).component_names == ["unit"]


def test_a_no_break_space_does_not_join_digits(saved):
    with pytest.raises(exactrel.InputError, match="line 4"):
        exactrel.load(saved(TOML.replace("2]", "2\u00a0000]")))


def test_a_path_written_on_windows(saved, tmp_path):
    (tmp_path / "data").mkdir()
    saved("MW\n2\n3\n", "data/loads.csv")
    table = "[[tables.levels]]\nfile = 'data\\loads.csv'\ndemand = 'd'\nlevels = 'MW'\n"
    [found] = exactrel.evaluate(exactrel.load(saved(TOML + table)))
    assert found.reliability.exact == Fraction("0.45")
