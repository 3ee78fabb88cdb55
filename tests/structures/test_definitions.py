"""Consecutive systems, windows and general networks give what their definitions give."""

import random
from fractions import Fraction
from math import comb

import pytest

import exactrel
from exactrel.conformance.generate import families
from exactrel.formats.plain import plain_form
from tests.structures import definitions
from tests.support import describe, finding, reliability, result, state_vectors

FAMILIES = ("consecutive", "window", "general-network")


def small(family, number):
    generator = random.Random(family)
    while number:
        description = families()[family](generator.randint)
        if len(state_vectors(model := exactrel.build(description))) <= 64:
            number -= 1
            yield description, model


def line(n, k, type_="F", circular=False, **component):
    system = {"kind": "consecutive", "k": k, "type": type_, "circular": circular}
    return describe({"unit": {"count": n, **component}}, system)


@pytest.mark.parametrize("family", FAMILIES)
def test_reliability_and_export(family):
    method, between = "frontier" if "network" in family else "decision-diagram", 0
    for description, model in small(family, 60):
        chance = model.demands["d1"].requirement.chance
        truth = sum(p * chance((value,)) for value, p in definitions.masses(description).items())
        assert result(description, method=method).reliability.exact == truth
        assert exactrel.build(plain_form(model)).structure == model.structure
        between += 0 < truth < 1
    assert between >= 10


def test_the_distribution_of_a_window():
    for description, model in small("window", 30):
        found = exactrel.distribution(model, method="decision-diagram").probabilities
        assert {value: p.exact for (value,), p in found.items()} == definitions.masses(description)


@pytest.mark.parametrize("circular", [False, True])
def test_no_two_neighbours_down_among_many(circular):
    """Kaplansky 1943 counts the ways to choose j of n places, no two of them neighbours."""
    n, p = 200, Fraction(9, 10)

    def ways(j):
        return n * comb(n - j, j) // (n - j) if circular else comb(n - j + 1, j)

    truth = sum(ways(j) * (1 - p) ** j * p ** (n - j) for j in range(n // 2 + 1))
    assert result(line(n, 2, "F", circular, reliability=p)).reliability.exact == truth
    assert result(line(n, 2, "G", circular, reliability=1 - p)).unreliability.exact == truth


def test_five_out_of_a_thousand_different_components():
    """The line first fails at i if it held up to i - 6, that next one is up, and five are down."""
    generator = random.Random(5)
    up = [Fraction(generator.randint(50, 99), 100) for _ in range(1000)]
    holds = [Fraction(1)] * 5
    for end in range(5, 1001):
        run = Fraction(1)
        for each in up[end - 5 : end]:
            run *= 1 - each
        holds.append(holds[-1] - run * (holds[end - 6] * up[end - 6] if end > 5 else 1))
    components = {f"c{index}": {"reliability": p} for index, p in enumerate(up)}
    system = {"kind": "consecutive", "k": 5, "type": "F"}
    found = result(describe(components, system))
    assert found.reliability.exact == holds[-1]
    assert found.checked_by[0].startswith("transfer")


def test_a_long_window_of_two_states_is_a_consecutive_system():
    unit = {"unit": {"count": 60, "reliability": 0.7}}
    window = exactrel.build(describe(unit, {"kind": "window", "size": 3}, at_least=1))
    found = exactrel.distribution(window).probabilities
    assert 1 - found[(0,)].exact == reliability(line(60, 3, reliability=0.7))
    assert found[(3,)].exact == Fraction(7, 10) ** 60


def test_a_ring_taken_for_a_line_is_named():
    # The line holds with 1 - 2 q^2 + q^3, and the ring with 1 - 3 q^2 + 2 q^3.
    found = finding(line(3, 2, circular=True, reliability=0.9), printed="0.98100")
    assert (found.verdict, found.value.exact) == ("refuted", Fraction("0.972"))
    assert "the ring taken as a line" in " ".join(found.diagnosis)


@pytest.mark.parametrize(
    ("system", "states", "message"),
    [
        ({"kind": "consecutive", "k": 4, "type": "F"}, 2, "system.k: must be from 1 to 3"),
        ({"kind": "consecutive", "k": 0, "type": "G"}, 2, "system.k: must be from 1 to 3"),
        ({"kind": "consecutive", "k": 2}, 2, "the key 'type' is missing"),
        ({"kind": "consecutive", "k": 2, "type": "F"}, 4, "'unit' has 4 states"),
        ({"kind": "window", "size": 4}, 2, "system.size: must be from 1 to 3"),
        ({"kind": "window", "size": 0}, 2, "system.size: must be from 1 to 3"),
    ],
)
def test_bad_input(system, states, message):
    with pytest.raises(exactrel.InputError, match=message):
        exactrel.build(
            describe({"unit": {"count": 3, "probability": [1 / states] * states}}, system)
        )
