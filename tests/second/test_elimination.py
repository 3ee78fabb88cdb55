"""The order of elimination and the run in words, against their definitions."""

from fractions import Fraction
from itertools import combinations
from math import comb, prod

import networkx as nx
import pytest

from exactrel.limits import Budget
from exactrel.methods.allowance import Allowance
from exactrel.methods.second.arithmetic import Residues, word_primes
from exactrel.methods.second.elimination import probability_plan
from exactrel.methods.second.gates import Logic
from exactrel.methods.second.ordering import least_fill


def ample():
    return Allowance(10**9, Budget())


@pytest.mark.parametrize("seed", range(6))
def test_each_variable_has_the_least_fill_at_its_turn(seed):
    graph = nx.gnp_random_graph(25, 0.2, seed)
    order = least_fill({n: set(graph[n]) for n in graph}, dict.fromkeys(graph, 2), 0, ample())

    def missing(node):
        return [pair for pair in combinations(graph[node], 2) if not graph.has_edge(*pair)]

    cells = 0
    for variable in order.variables:
        assert len(missing(variable)) == min(len(missing(each)) for each in graph)
        cells += 2 ** (1 + graph.degree[variable])
        graph.add_edges_from(missing(variable))
        graph.remove_node(variable)
    assert not graph
    assert order.cells == cells


@pytest.mark.parametrize("n, k", [(5, 2), (40, 19), (70, 30)])
def test_long_sums_of_products_of_residues_do_not_overflow(n, k):
    """A vote's counter has k + 1 values, and more than eight such products pass 63 bits."""
    logic, field = Logic(ample()), Residues(next(word_primes()))
    root = logic.at_least(k, [logic.reaches(position, 1, 2) for position in range(n)])
    p = Fraction(3, 7)
    rows = [[field.number(1 - p), field.number(p)]] * n
    expected = sum(comb(n, up) * p**up * (1 - p) ** (n - up) for up in range(k, n + 1))
    assert probability_plan(logic, root, [2] * n, ample()).run(field, rows) == [
        field.number(expected)
    ]


def test_components_of_many_states_do_not_overflow():
    logic, field, states = Logic(ample()), Residues(next(word_primes())), 60
    levels = [[logic.reaches(at, level, states) for at in range(3)] for level in (20, 45)]
    root = logic.all_of([logic.all_of(levels[0]), logic.any_of(levels[1])])
    chances = [Fraction(state + 1, comb(states + 1, 2)) for state in range(states)]
    rows = [list(map(field.number, chances))] * 3
    expected = prod([sum(chances[20:])] * 3) - prod([sum(chances[20:45])] * 3)
    assert probability_plan(logic, root, [states] * 3, ample()).run(field, rows) == [
        field.number(expected)
    ]
