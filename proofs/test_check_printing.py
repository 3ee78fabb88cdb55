"""The checker prints the problem that it has proven something about."""

import pytest

from proofs.support import BASES, NAMED, PLAIN, THREE, TWO, UNLIKE, accepted, changed
from tests.formats.test_open_psa import group
from tests.support import blocks, describe, gate, k_out_of_n, open_psa


def test_the_problem_is_printed(run):
    assert accepted(run(BASES["network"])).splitlines()[:9] == [
        "The problem, where components are independent unless they are in a group:",
        "  component 'a' x 1: probability (0.2, 0.3, 0.5)",
        "    performance (0, 1, 2)",
        "  component 'b' x 1: probability (0.1, 0.9)",
        "    performance (0, 1)",
        "  system: the maximum flow from 's' to 't'",
        "    's' -> 'm': 'a'",
        "    'm' -> 't': 'b'",
        "  demand 'd': performance at_least 1",
    ]


@pytest.mark.parametrize(
    ("description", "lines"),
    [
        (
            describe(UNLIKE, blocks({"max": [{"k": 2, "of": ["a", "b"]}, "c"]}), at_least=1),
            [
                "component 'b' x 1: probability (1/7, 2/7, 4/7)",
                "system: max(largest number 2 of ('a', 'b'), 'c'), "
                "where a name stands for all its copies",
            ],
        ),
        (
            describe(UNLIKE, k_out_of_n([3, 1])),
            [
                "system: k-out-of-3, in the highest level that holds, or 0",
                "  level 1 holds if 3 or more reach state 1",
                "  level 2 holds if 1 or more reach state 2",
            ],
        ),
        (
            describe(UNLIKE, k_out_of_n([3, 1], "G", "tian")),
            ["system: k-out-of-3, in the highest level up to which all hold, or 0"],
        ),
        (
            BASES["paths"],
            ["system: 1 if and only if at or above one of these states", "  [1, 1]"],
        ),
        (
            describe(UNLIKE, {"kind": "cuts", "vectors": [[1, 0, 1]]}),
            ["system: 0 if and only if at or below one of these states"],
        ),
        (
            changed(BASES["network"], "system directed", False),
            ["  's' <-> 'm': 'a'"],
        ),
        (
            describe({"a": THREE | {"threshold": 2}}, at_least=1, below=3, from_state=1),
            [
                "  performance after its threshold (0, 0, 2)",
                "system: the sum over all components",
                "demand 'd': performance at_least 1 and performance below 3",
                "  a component below state 1 contributes 0",
            ],
        ),
        (
            describe(
                {"a": NAMED}, {"kind": "weighted", "multipliers": {"x": 1, "y": 2}}, at_least=1
            ),
            ["  of the performances times (1, 2), added up", "demand 'd': performance at_least 1"],
        ),
    ],
)
def test_the_printed_problem_is_the_one_that_is_proven(run, description, lines):
    printed = accepted(run(description)).splitlines()
    assert [line for line in lines if f"  {line}" not in printed] == []


def test_many_copies_and_many_levels(run):
    levels = [3, {"product": [list(range(1, 11)), list(range(1, 8))]}, {"product": [5]}]
    out = accepted(run(describe({"a": TWO | {"count": 61}}, levels=levels)))
    total = 3 + 55 * 28 + 5
    first, last = (f"at_least {x} with probability 1/72" for x in (1, 70))
    assert f"  demand 'd': performance {first}; ...; {last}; " in out
    assert f" levels with mean {total / 72}; a load profile of 72 periods\n" in out


def test_house_events_members_and_control_characters_are_printed(run):
    house = '<define-house-event name="h"><constant value="true"/></define-house-event>'
    members = group("beta-factor", f3=0.2)
    out = accepted(run(open_psa({"top": gate("and", "h", "A")}, {}, house + members)))
    assert "  gate 'h' = true\n" in out
    assert "  gate 'B' = or('[B]', '[A B C]')\n" in out
    named = {"a": TWO | {"performance": {"x\ty": [0, 1]}}}
    assert "demand 'd': x\\ty at_least 1\n" in accepted(run(describe(named, at_least=1)))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_encodings_digits_and_control_characters(run, encoding):
    text = """[components."é\\u001b[2J"]
reliability = 0.100_000_000_000_000_000_001
performance = { "x\\nAccepted" = [0, 1] }
[system]
kind = "weighted"
[demands.d]
at_least = 1
"""
    out = accepted(run(run.save(text.encode(encoding), "model.toml")))
    assert f"reliability {10**20 + 1}/{10**21} " in out
    assert "é\\x1b[2J" in out
    assert out.count("\nAccepted") == 1
    accepted(run(run.save(PLAIN.encode(encoding), "model.xml")))
