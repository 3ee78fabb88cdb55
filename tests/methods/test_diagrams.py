"""Building decision diagrams, with the parts that only large circuits reach unaided."""

import os
import random
import threading

import pytest
from flint import fmpq

from exactrel.elements.demand import Band
from exactrel.methods.diagrams import orders, race, stacks
from exactrel.methods.diagrams.modules import modules
from exactrel.methods.diagrams.probability import probability
from exactrel.methods.diagrams.translation import circuit_of
from exactrel.structures.circuit import TRUE, Circuit
from tests.methods.problems import chance_of, problem_of, random_circuit, space_of
from tests.support import alike, describe


def positions_in(gates):
    return {gate.number for gate in gates.values() if gate.operator == "in"}


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("work", [0, 10**5, 10**10])
def test_every_order_holds_each_component_once(monkeypatch, work, seed):
    monkeypatch.setattr(orders, "GREEDY_WORK", work)
    _, circuit, truths = random_circuit(seed)
    for root, _ in truths:
        gates = circuit.under(root)
        for order in orders.candidate_orders(circuit, gates, root):
            assert sorted(order) == sorted(positions_in(gates))


@pytest.mark.parametrize("seed", range(3))
def test_a_circuit_that_every_order_overflows_for_several_rounds(monkeypatch, seed):
    monkeypatch.setattr(race, "FIRST_CAPACITY", 3)
    generator = random.Random(seed)
    problem = problem_of(describe(alike(9, probability=["1/3", "2/3"])))
    circuit, space = Circuit([2] * 9, problem.budget), space_of(problem)
    made = [(circuit.state_in(at, [1]), [states[at] for states in space]) for at in range(9)]
    for size in [2, 3, 5, 3, 4, 2, 5, 3, 9]:
        gates, columns = zip(*generator.sample(made, size), strict=True)
        k = (size + 1) // 2
        truth = [sum(row) >= k for row in zip(*columns, strict=True)]
        made.append((circuit.at_least(k, gates), truth))
    root, truth = made[-1]
    assert len([*orders.candidate_orders(circuit, circuit.under(root), root)]) > 3
    expected = chance_of(problem, dict(zip(space, truth, strict=True)))
    assert probability(problem, circuit, root) == expected != fmpq(0)


@pytest.mark.parametrize("seed", range(12))
def test_a_module_shares_no_component_with_the_rest(seed):
    _, circuit, truths = random_circuit(seed)
    for root in {gate for gate, _ in truths if gate > TRUE}:
        for module in modules(circuit, root):
            rest = circuit.under(root, {module})
            del rest[module]
            assert not positions_in(rest) & positions_in(circuit.under(module))


@pytest.mark.parametrize("chosen", [None, str(2**24)])
def test_the_callers_settings_are_left_as_they_were(monkeypatch, chosen):
    monkeypatch.delenv("OXIDD_STACK_SIZE", raising=False)
    if chosen:
        monkeypatch.setenv("OXIDD_STACK_SIZE", chosen)
    stacks.with_stack_for(5000, lambda: stacks.new_manager(10))
    assert (os.environ.get("OXIDD_STACK_SIZE"), threading.stack_size()) == (chosen, 0)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("capacity", [3, 1000])
def test_circuits_equal_their_truth_tables(monkeypatch, capacity, seed):
    # With little room, every order of the components is tried in turn.
    monkeypatch.setattr(race, "FIRST_CAPACITY", capacity)
    problem, circuit, truths = random_circuit(seed)
    for gate, truth in truths:
        assert probability(problem, circuit, gate) == chance_of(problem, truth)


def test_a_sum_is_first_tried_in_the_order_of_its_members():
    """In any other, its diagram takes many times as long to build."""
    problem = problem_of(describe({"u": {"count": 60, "reliability": 0.5}}))
    circuit, root = circuit_of(problem, Band.reaching((30,)))
    assert next(orders.candidate_orders(circuit, circuit.under(root), root)) == list(range(60))
