"""One test for each kind of fault that reliability tools have had."""

from fractions import Fraction

import mpmath
import pytest

import exactrel
from tests.support import (
    alike,
    blocks,
    describe,
    finding,
    gate,
    network,
    open_psa,
    reliability,
    result,
    two_state,
)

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


def test_a_ratio_of_0_to_0_is_undefined_and_no_exception():
    no_load = describe(two_state(A=0.9), levels=[0, 0])
    assert finding(no_load, quantity="unsupplied_total", at_most=0).verdict == "confirmed"
    for each in exactrel.importance(exactrel.build(no_load)):
        assert each.risk_achievement_worth == each.risk_reduction_worth == "undefined"


def test_the_chance_of_failure_is_not_taken_for_that_of_success():
    for region in ({"reliability": "99.8%"}, {"unreliability": "0.2%"}):
        regions = describe(alike(2, **region), blocks({"max": ["0", "1"]}), at_least=1)
        assert reliability(regions) == Fraction("0.999996")


def test_a_minimum_cut_is_not_found_in_floats():
    """In floats 0.1 + 0.7 is less than 0.8, so the network would be cut with every link up."""
    links = {
        str(i): {"reliability": 0.9, "performance": [0, c]} for i, c in enumerate((0.1, 0.7, 0.8))
    }
    model = exactrel.build(describe(links, network(["sa", "sa", "at"], True), at_least=0.8))
    [cuts] = exactrel.vectors(model, cuts=True)
    assert sorted(cuts) == [(0, 1, 1), (1, 0, 1), (1, 1, 0)]


@pytest.fixture
def tree(saved):
    return lambda *parts: exactrel.load(saved(open_psa(*parts), "tree.xml"))


def top_probability(model):
    [only] = exactrel.evaluate(model, cross_check=True)
    return only.unreliability.exact


def cut_sets(model):
    [cuts] = exactrel.vectors(model, cuts=True)
    names = model.component_names
    return [{name for name, up in zip(names, cut, strict=True) if not up} for cut in cuts]


def test_a_house_event_is_not_a_variable(tree):
    houses = "".join(
        gate(f'define-house-event name="{name}"', f'<constant value="{value}"/>')
        for name, value in (("on", "true"), ("off", "false"))
    )
    top = gate("or", gate("and", "on", "A", "B"), gate("and", "off", "C"))
    model = tree({"top": top}, {"A": 0.1, "B": 0.2, "C": 0.3}, houses)
    assert top_probability(model) == Fraction(1, 50)
    assert cut_sets(model) == [{"A", "B"}]


def test_a_tautology_is_seen(tree):
    top = gate("or", gate("and", "A", "B"), gate("and", gate("not", "A"), "B"), gate("not", "B"))
    model = tree({"top": top}, {"A": 0.1, "B": 0.2})
    assert top_probability(model) == 1
    assert cut_sets(model) == [set()]


def test_a_negated_gate_is_negated_for_both_parents(tree):
    top = gate("or", gate("and", "n", "C"), gate("and", "n", "D"))
    model = tree({"top": top, "n": gate("nor", "A", "B")}, {"A": 0.1, "B": 0.2, "C": 0.3, "D": 0.4})
    assert top_probability(model) == Fraction(261, 625)


def test_the_alpha_factor_formula_has_its_factor_k(tree):
    members = "".join(f'<basic-event name="{name}"/>' for name in "ABC")
    factors = [
        f'<factor level="{level}"><float value="{alpha}"/></factor>'
        for level, alpha in enumerate((0.9, 0.07, 0.03), 1)
    ]
    group = gate(
        'define-CCF-group name="pumps" model="alpha-factor"',
        gate("members", members),
        gate("distribution", '<float value="0.05"/>'),
        gate("factors", *factors),
    )
    model = tree({"top": gate('atleast min="2"', *"ABC")}, {}, group)
    assert Fraction("0.01777883034") <= top_probability(model) < Fraction("0.01777883035")


def test_an_attribute_is_not_read_and_then_ignored(saved):
    with pytest.raises(exactrel.InputError, match="'res'"):
        exactrel.build(describe({"A": {"failure_rate": 1, "res": 7}}, at_least=1))
    text = open_psa({"top": gate("or", "A", "B")}, {"A": '<float value="0.1" res="7"/>', "B": 0.2})
    with pytest.raises(exactrel.InputError, match="'res'"):
        exactrel.load(saved(text, "tree.xml"))
