"""Rewriting a circuit keeps its function, and makes the simplifications that it names."""

import pytest

from exactrel.limits import Budget
from exactrel.methods.diagrams import rewriting
from exactrel.methods.diagrams.conjunctions import Conjunctions
from exactrel.methods.diagrams.modules import modules
from exactrel.structures.circuit import Circuit
from tests.methods.problems import tangled_circuit


def value_at(gates, states):
    """Of the last gate."""
    values = {}
    for number, gate in gates.items():
        held = sum(values[each] for each in gate.inputs)
        if gate.operator == "in":
            values[number] = states[gate.number] in gate.states
        elif gate.operator == "at_least":
            values[number] = held >= gate.number
        else:
            values[number] = {"constant": gate.number == 1, "not": held == 0, "xor": held == 1}[
                gate.operator
            ]
    return values[number]


@pytest.mark.parametrize("monotone", [False, True])
def test_the_function_stays(monkeypatch, monotone):
    monkeypatch.setattr(rewriting, "_rounds", lambda graph, root: 3)
    for seed in range(30):
        _, circuit, root, truth = tangled_circuit(seed, monotone)
        gates = circuit.under(rewriting.rewritten(circuit, root))
        assert {states: value_at(gates, states) for states in truth} == truth, seed
        assert not monotone or all(gate.operator != "not" for gate in gates.values())


class Logic:
    def __init__(self):
        self.circuit = Circuit([2] * 5, Budget())
        self.graph = Conjunctions(self.circuit)
        self.events = [self.graph.read(self.circuit.state_in(at, [0])) for at in range(5)]

    def every(self, *literals):
        return self.graph.all_of(literals)

    def some(self, *literals):
        return self.graph.at_least(1, literals)


def test_what_a_gate_may_assume_is_left_out_of_it():
    logic = Logic()
    (a, b, c, d, _), every, some = logic.events, logic.every, logic.some
    given = some(a, every(b, some(a, c), some(b, d)))
    assert rewriting.in_context(logic.graph, given) == some(a, every(b, c))


def test_a_shared_gate_assumes_only_what_all_its_readers_do():
    logic = Logic()
    (a, b, c, _, _), every, some = logic.events, logic.every, logic.some
    given = some(every(a, some(a, b)), every(c, some(a, b)))
    assert rewriting.in_context(logic.graph, given) == given


def test_common_factors_are_taken_out():
    logic = Logic()
    (a, b, c, d, e), every, some = logic.events, logic.every, logic.some
    given = some(every(a, b, c), every(a, b, d), e)
    assert rewriting.factored(logic.graph, given) == some(every(a, b, some(c, d)), e)


def test_events_that_always_come_together_become_a_module():
    logic = Logic()
    (a, b, c, d, e), every, some = logic.events, logic.every, logic.some
    given = logic.graph.at_least(2, [some(a, b, c), some(a, b, d), every(c, d, e)])
    root = rewriting.rewritten(logic.circuit, logic.graph.written(given))
    assert logic.graph.written(some(a, b)) in modules(logic.circuit, root)
