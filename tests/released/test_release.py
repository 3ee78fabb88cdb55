"""A program written against the release keeps working. record.py made the records."""

import json
import subprocess
import sys
from fractions import Fraction
from functools import cache
from operator import attrgetter

import pytest

import exactrel
from tests.released import record
from tests.support import ROOT

GROWING = ("checked_by", "notes")
# The released note guessed at a cause that proved wrong.
REWORDED = ("chen table-3-reliability",)


@cache
def recorded(name):
    return json.loads((record.RECORDS / f"{name}.json").read_text())


def same_enclosure(old, new):
    """They overlap, and their ends agree to 25 digits."""
    if all(old[end] == new.get(end) for end in ("lower", "upper")):
        return True
    lows = [Fraction(old["lower"]), Fraction(new["lower"])]
    highs = [Fraction(old["upper"]), Fraction(new["upper"])]
    agree = all(abs(a - b) <= abs(a) / 10**25 for a, b in (lows, highs))
    return agree and max(lows) <= min(highs)


def breaks(old, new, place=""):
    """Where `new` has lost or changed something of `old`."""
    if isinstance(old, dict) and isinstance(new, dict):
        if isinstance(old.get("lower"), str):
            if not same_enclosure(old, new):
                yield f"{place}: {old} became {new}"
            old = {key: old[key] for key in old.keys() - {"lower", "upper"}}
        for key, value in old.items():
            if key not in new:
                yield f"{place}/{key} is gone"
            elif key in GROWING:
                yield from (f"{place}/{key} lost {each}" for each in value if each not in new[key])
            else:
                yield from breaks(value, new[key], f"{place}/{key}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from breaks(*pair, f"{place}/{index}")
    elif old != new or type(old) is not type(new):
        yield f"{place}: {old!r} became {new!r}"


@pytest.mark.parametrize(
    ("old", "new", "count"),
    [
        ({"a": 1, "notes": ["x"]}, {"a": 1, "b": 2, "notes": ["y", "x"]}, 0),
        ({"a": 1, "b": [1], "checked_by": ["x"]}, {"b": [1, 2], "checked_by": []}, 3),
        ({"lower": "1", "upper": "2"}, {"lower": "1", "upper": "2." + "0" * 26 + "1"}, 0),
        ({"lower": "1", "upper": "2"}, {"lower": "1", "upper": "2." + "0" * 20 + "1"}, 1),
    ],
)
def test_what_counts_as_a_break(old, new, count):
    assert len(list(breaks(old, new))) == count


@pytest.mark.parametrize("line", recorded("examples"))
def test_examples(line):
    today = record.example(ROOT, *line.split(maxsplit=1))
    assert list(breaks(recorded("examples")[line], today)) == []


@pytest.mark.xdist_group("shipped casebooks")
def test_casebooks(shipped_casebooks_run):
    today = record.casebook_claims(shipped_casebooks_run.json)
    released = dict(recorded("casebooks"))
    for name in REWORDED:
        assert today[name]["note"]
        released[name] = {key: value for key, value in released[name].items() if key != "note"}
    assert list(breaks(released, today)) == []


def test_conformance_cases():
    assert list(breaks(recorded("cases"), record.conformance_cases())) == []


def test_served_answers():
    cases = recorded("cases")
    today = record.served(cases)
    for id_, old in recorded("answers").items():
        assert old.keys() <= today[id_].keys(), id_
        for key in old.keys() - {"error"}:
            before, after = old[key], today[id_][key]
            if before != after:
                assert "time" in cases[id_], id_
                assert abs(Fraction(after) / Fraction(before) - 1) < Fraction("1e-25"), id_


@pytest.mark.parametrize(("name", "old"), recorded("names").items())
def test_public_names(name, old):
    thing = attrgetter(name)(exactrel)
    if "attributes" in old:
        assert set(old["attributes"]) <= set(record.attributes(thing))
        return
    today = record.parameters(thing)
    for position, (parameter, kind, default) in enumerate(old["parameters"]):
        if kind == "KEYWORD_ONLY":
            assert [parameter, default] in [[each[0], each[2]] for each in today]
        else:
            assert today[position][:2] == [parameter, kind]
            assert default in ("required", today[position][2])
    known = [each[0] for each in old["parameters"]]
    assert [each for each in today if each[0] not in known and each[2] == "required"] == []


@pytest.mark.parametrize(("verb", "flags"), recorded("flags").items())
def test_flags(verb, flags):
    assert set(flags) <= set(record.flags(verb))


@pytest.mark.parametrize("name", recorded("certificates"))
def test_certificates_of_format_1_are_accepted(run, saved, name):
    checker = saved(run("checker").out, "check.py")
    stored = recorded("certificates")[name]
    model = saved(stored["model"], name)
    assert run("evaluate", model).code == 0
    check = [sys.executable, checker, model, saved(stored["certificate"], "certificate.json")]
    outcome = subprocess.run(check, capture_output=True, text=True)
    assert outcome.returncode == 0, outcome.stdout + outcome.stderr
