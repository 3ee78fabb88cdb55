"""Faults that mutation testing showed the other tests to miss. See docs/mutation.md."""

from fractions import Fraction

import pytest

import exactrel
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.errors import LimitError
from exactrel.methods import enumeration
from exactrel.methods.networks import acyclic_flows
from exactrel.methods.partial import gates
from tests.support import alike, blocks, describe, network, result


def bounds_of_halves(monkeypatch, number, structure, largest):
    """For components of reliability 1/2, if only gates over at most `largest` can be solved."""
    solve = gates.probability

    def solve_if_small(problem, circuit, root):
        if sum(gate.operator == "in" for gate in circuit.under(root).values()) > largest:
            raise LimitError("the gate is too large")
        return solve(problem, circuit, root)

    monkeypatch.setattr(gates, "probability", solve_if_small)
    model = exactrel.build(describe(alike(number, reliability=0.5), blocks(structure), at_least=1))
    ends = gates.gate_bounds(Study(model, Options()).plain_problem(), 1)
    return [Fraction(int(end.numerator), int(end.denominator)) for end in ends]


def test_bounds_use_the_correlation_of_monotone_gates(monkeypatch):
    # Each pair holds with 3/4. Harris gives 27/64, Boole only 1/4; two of three hold with 1/2.
    pairs = [{"max": ["0", "1"]}, {"max": ["1", "2"]}, {"max": ["0", "2"]}]
    lower, upper = bounds_of_halves(monkeypatch, 3, {"min": pairs}, largest=1)
    assert Fraction(27, 64) <= lower <= Fraction(1, 2) <= upper


def test_bounds_solve_the_gates_under_one_that_is_too_hard(monkeypatch):
    # By symmetry 5 of 9 hold with 1/2, and the two majorities share nothing.
    majorities = [{"k": 5, "of": [str(i) for i in range(first, first + 9)]} for first in (0, 9)]
    assert bounds_of_halves(monkeypatch, 18, {"min": majorities}, largest=9) == [Fraction(1, 4)] * 2


@pytest.mark.parametrize("paths", [3, 4, 5, 6])
def test_no_minimal_path_is_lost_at_the_limit_on_listed_paths(monkeypatch, paths):
    monkeypatch.setattr(acyclic_flows, "_MAX_PATHS", 4)
    parallel = network([("s", "t")] * paths, directed=True)
    model = exactrel.build(describe(alike(paths, reliability=0.5), parallel, at_least=1))
    [found] = exactrel.vectors(model)
    assert set(found) == {tuple(int(i == j) for i in range(paths)) for j in range(paths)}


def test_enumeration_in_parts_adds_up_to_the_binomial_law(monkeypatch):
    monkeypatch.setattr(enumeration, "_WORTH_SPLITTING", 0)
    monkeypatch.setattr(exactrel.Workers, "map", lambda _, task, items: map(task, items))
    description = describe(alike(7, reliability=0.5), at_least=5)
    found = result(description, method="enumeration", workers=exactrel.Workers(jobs=2))
    assert found.reliability.exact == Fraction(21 + 7 + 1, 2**7)
