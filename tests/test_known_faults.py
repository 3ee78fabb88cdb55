"""One test for each kind of fault that reliability tools have had."""

from fractions import Fraction

import mpmath
import pytest

import exactrel
from tests.support import alike, blocks, describe, finding, network, reliability, result, two_state

ABC = two_state(A=0.1, B=0.2, C=0.3)


def test_k_is_counted_from_the_right_side():
    events = two_state(A=0.1, B=0.2, C=0.3, D=0.4, E=0.5)
    system = blocks({"k": 2, "of": list(events)})
    assert reliability(describe(events, system, at_least=1)) == Fraction(2387, 5000)


def test_a_shared_component_is_one_component():
    system = blocks({"min": [{"max": ["A", "B"]}, {"max": ["A", "C"]}]})
    assert reliability(describe(ABC, system, at_least=1)) == Fraction(77, 500)


def test_a_union_is_not_a_rare_event_sum():
    events = two_state(A=0.5, B=0.4, C=0.3)
    system = blocks({"max": list(events)})
    assert reliability(describe(events, system, at_least=1)) == Fraction(79, 100)


def test_strict_and_non_strict_differ():
    units = {f"w{w}": {"reliability": 0.9, "performance": [0, w]} for w in (2, 3, 5)}
    assert 1 - reliability(describe(units, at_most=5)) == Fraction(891, 1000)
    assert 1 - reliability(describe(units, below=5)) == Fraction(981, 1000)


def test_a_threshold_met_exactly_is_met():
    units = {str(w): {"probability": [1], "performance": [w]} for w in (0.1, 0.7)}
    assert reliability(describe(units, at_least=0.8)) == 1


def test_a_tail_is_not_lost_as_one_minus_almost_one():
    found = result(describe({"unit": {"count": 6, "unreliability": 1e-4}}, at_least=1))
    assert found.unreliability.exact == Fraction(1, 10**24)
    assert str(found.unreliability) == "1e-24"
    assert str(found.reliability).startswith("0.9999")


def test_a_tail_is_not_lost_in_transform_noise():
    events = {str(i): {"reliability": Fraction(i, 1000)} for i in range(1, 9)}
    assert reliability(describe(events, at_least=8)) == Fraction("4.032e-20")


def test_a_distribution_is_taken_exactly_when_it_sums_to_one():
    assert reliability(describe({"a": {"probability": [0.6, 0.3, 0.1]}}, at_least=0)) == 1
    with pytest.raises(exactrel.InputError, match=r"sum to 0\.9999999"):
        exactrel.build(describe({"a": {"probability": [0.6, 0.3, 0.0999999]}}))


def test_the_bits_of_a_state_are_not_independent():
    unit = {"a": {"probability": [0.2, 0.3, 0.5]}}
    system = blocks({"max": ["a", {"min": ["a", "a"]}]})
    assert reliability(describe(unit, system, at_least=1)) == Fraction(4, 5)


def test_one_probability_needs_no_list_of_cut_sets():
    events = {f"e{i}": {"reliability": 0.1} for i in range(80)}
    system = blocks({"min": [{"max": [f"e{i}", f"e{i + 40}"]} for i in range(40)]})
    assert result(describe(events, system, at_least=1)).reliability.exact == Fraction(19, 100) ** 40


def test_one_way_links_are_one_way():
    arcs, units = ["sa", "sb", "ab", "at", "bt"], alike(5, reliability=0.9)
    assert reliability(describe(units, network(arcs, True), at_least=1)) == Fraction("0.97119")
    assert reliability(describe(units, network(arcs, False), at_least=1)) == Fraction("0.97848")


def test_capacities_are_not_forced_to_integers():
    units = alike(2, reliability=0.9, performance=[0, 1.6])
    assert reliability(describe(units, network(["st", "st"], True), at_least=2)) == Fraction("0.81")


def test_a_flow_is_not_found_in_floats():
    units = {
        str(i): {"probability": [1], "performance": [c]} for i, c in enumerate((0.1, 0.7, 0.8))
    }
    assert reliability(describe(units, network(["sa", "sa", "at"], True), at_least=0.8)) == 1


def test_the_start_of_a_reducible_chain_counts():
    chain = {"a": {"rates": [[0, 0], [0, 0]], "initial": [0.3, 0.7]}}
    assert result(describe(chain, at_least=1), time="steady").reliability.exact == Fraction(7, 10)


def test_a_short_horizon():
    with mpmath.workdps(40):
        expected = str((1 - mpmath.exp(-0.5)) / 2)[:30]
    claim = {"quantity": "uptime", "time": "0..1/4", "at_least": expected}
    found = finding(describe({"a": {"failure_rate": 2}}, at_least=1), **claim)
    assert found.verdict == "confirmed"
    assert found.value.upper < Fraction(expected) + Fraction(1, 10**28)


def importance_of(name, state, structure):
    """A, B and C are failures of probability 0.1, 0.2 and 0.3."""
    model = exactrel.build(describe(two_state(A=0.9, B=0.8, C=0.7), blocks(structure), at_least=1))
    return next(i for i in exactrel.importance(model) if (i.component, i.state) == (name, state))


def test_a_division_by_zero_is_not_hidden():
    found = importance_of("A", 1, {"max": ["A", {"min": ["B", "C"]}]})
    assert found.risk_reduction_worth == "infinite"


def test_fussell_vesely_is_by_cut_sets():
    found = importance_of("B", 0, {"min": ["A", {"max": ["B", "C"]}]})
    assert found.fussell_vesely.exact == Fraction(30, 77)
