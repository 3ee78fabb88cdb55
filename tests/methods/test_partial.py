"""However early the work is stopped, the bounds hold the exact value."""

import random
from fractions import Fraction
from itertools import count
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactrel
from exactrel import limits
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.conformance.generate import families
from exactrel.elements.demand import Band
from exactrel.errors import LimitError
from exactrel.limits import Budget
from exactrel.methods.partial import bounds, decomposition, gates, sweep
from exactrel.methods.partial.bounds import proven_bounds
from exactrel.methods.registry import ENUMERATION
from exactrel.numbers.rational import from_flint, to_flint
from exactrel.strategies import models
from tests.formats.test_open_psa import trees
from tests.methods.problems import chance_of, problem_of, random_circuit, seeded, table_of
from tests.support import alike, blocks, describe, grid, network, result


def check_bounds(model, ticks):
    problem = Study(model, Options()).plain_problem()
    [demand] = model.demands.values()
    exact = ENUMERATION.reliability(problem, demand.requirement)
    with pytest.MonkeyPatch.context() as patch:
        # A clock that advances only when it is read stops the work at a repeatable place.
        clock, now = count(), limits.time.monotonic()
        patch.setattr(
            limits, "time", SimpleNamespace(monotonic=lambda: now + next(clock) * 10 / ticks)
        )
        patch.setattr(gates, "FIRST_SIZE", 1)
        patch.setattr(sweep, "FIRST_WIDTH", 1)
        patch.setattr(sweep, "_WIDENING", 1000)
        lower, upper = proven_bounds(problem, demand.requirement)
    assert 0 <= lower <= from_flint(exact) <= upper <= 1


@given(models(*families()), st.integers(1, 40))
def test_bounds_hold_the_exact_value(description, ticks):
    check_bounds(exactrel.build(description), ticks)


@given(trees(), st.integers(1, 40))
def test_bounds_of_fault_trees(tmp_path_factory, tree, ticks):
    path = tmp_path_factory.getbasetemp() / "bounds.xml"
    path.write_text(tree.xml)
    check_bounds(exactrel.load(path, top="top"), ticks)


def test_an_audit_decides_what_the_bounds_decide():
    claims = [
        {"id": "low", "at_least": 0.1},
        {"id": "wrong", "at_most": 0.1},
        {"id": "close", "printed": "0.97566162314156"},
    ]
    model = exactrel.build(grid(10, 10, reliability=0.9) | {"claims": claims})
    findings = exactrel.audit(model, limits=exactrel.Limits(seconds=1, nodes=100))
    assert [each.verdict for each in findings] == ["confirmed", "refuted", "undecided"]


def bounds_of_halves(monkeypatch, number, structure, largest, performance=(0, 1)):
    """For components of reliability 1/2, if only gates over at most `largest` can be solved."""
    solve = gates.probability

    def solve_if_small(problem, circuit, root):
        if sum(gate.operator == "in" for gate in circuit.under(root).values()) > largest:
            raise LimitError("the gate is too large")
        return solve(problem, circuit, root)

    monkeypatch.setattr(gates, "probability", solve_if_small)
    units = alike(number, reliability=0.5, performance=performance)
    model = exactrel.build(describe(units, blocks(structure), at_least=1))
    ends = gates.gate_bounds(Study(model, Options()).plain_problem(), 1)
    return [Fraction(int(end.numerator), int(end.denominator)) for end in ends]


def test_bounds_use_the_correlation_of_monotone_gates(monkeypatch):
    # Each pair holds with 3/4. Harris gives 27/64, Boole only 1/4; two of three hold with 1/2.
    pairs = [{"max": ["0", "1"]}, {"max": ["1", "2"]}, {"max": ["0", "2"]}]
    lower, upper = bounds_of_halves(monkeypatch, 3, {"min": pairs}, largest=1)
    assert Fraction(27, 64) <= lower <= Fraction(1, 2) <= upper


@pytest.mark.parametrize(
    ("inner", "k", "performance", "expected"),
    [
        ("min", 2, (0, 1), ("0", "3/8")),  # Markov, on the inputs that hold
        ("max", 2, (0, 1), ("5/8", "1")),  # and on those that fail
        ("max", 3, (1, 0), ("1/4", "3/4")),  # Boole, where Harris's premise is not plain
        ("min", 1, (0, 1), ("1/4", "37/64")),  # Harris
    ],
)
def test_each_inequality_is_used_in_full(monkeypatch, inner, k, performance, expected):
    monkeypatch.setattr(gates, "rewritten", lambda _, root: root)
    pairs = [{inner: list(each)} for each in ("01", "12", "02")]
    ends = bounds_of_halves(monkeypatch, 3, {"k": k, "of": pairs}, 2, performance)
    assert ends == list(map(Fraction, expected))


def test_bounds_solve_the_gates_under_one_that_is_too_hard(monkeypatch):
    # By symmetry 5 of 9 hold with 1/2, and the two majorities share nothing.
    majorities = [{"k": 5, "of": [str(i) for i in range(first, first + 9)]} for first in (0, 9)]
    assert bounds_of_halves(monkeypatch, 18, {"min": majorities}, largest=9) == [Fraction(1, 4)] * 2


def check_every_stop(monkeypatch, problem, table, band):
    """The bounds hold wherever the work stops, and meet if it does not."""
    exact = chance_of(problem, {states: band.chance(x) for states, x in table.items()})
    for allowed in (0, 1, 2, 3, 5, 8, 10**9):
        checks = count()

        def check(self, size=0, checks=checks, allowed=allowed):
            if next(checks) >= allowed:
                raise LimitError("stopped")

        monkeypatch.setattr(Budget, "check", check)
        lower, upper = map(to_flint, proven_bounds(problem, band))
        assert 0 <= lower <= exact <= upper <= 1
    assert lower == upper


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("paired", [1, 300])
@pytest.mark.parametrize("kind", ["paths", "cuts"])
def test_bounds_of_unions(monkeypatch, kind, paired, seed):
    monkeypatch.setattr(decomposition, "MAX_PAIRED", paired)
    generator = random.Random(seed)
    vectors = [generator.sample([0, 1, 1, 2], 4) for _ in range(2 + seed)]
    row = ["0.7", "0.2", "0.1"][:: 1 if kind == "paths" else -1]
    system = {"kind": kind, "vectors": vectors}
    problem = problem_of(describe({"u": {"count": 4, "probability": row}}, system))
    table, band = table_of(problem), Band.reaching((1,))
    check_every_stop(monkeypatch, problem, table, band)


@pytest.mark.parametrize("seed", range(6))
def test_bounds_of_flows_over_parallel_links_in_any_order_of_states(monkeypatch, seed):
    generator = random.Random(seed)
    units = {
        str(i): {"reliability": f"1/{i + 2}", "performance": generator.sample(range(3), 2)}
        for i in range(5)
    }
    problem = problem_of(describe(units, network(["sa", "sa", "at", "at", "st"], seed % 2 == 0)))
    table = table_of(problem)
    for band in (Band.reaching((2,)), Band((1,), (3,), (None,))):
        check_every_stop(monkeypatch, problem, table, band)


@pytest.mark.parametrize("family", ["blocks", "network"])
def test_a_level_that_gives_no_bounds_may_have_any_probability(monkeypatch, family):
    def stop(*_):
        raise LimitError("stopped")

    monkeypatch.setattr(bounds, "gate_bounds", stop)
    monkeypatch.setattr(bounds, "and_or_form", stop)
    monkeypatch.setattr(bounds, "flow_bounds", stop)
    problem, _ = seeded(family, 0)
    for band in (Band.reaching((1,)), Band((1,), (2,), (None,)), Band((None,), (2,), (None,))):
        assert proven_bounds(problem, band) == (0, 1)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("monotone", [False, True])
def test_bounds_of_gates_whichever_gates_under_them_are_solved(monkeypatch, monotone, seed):
    problem, circuit, truths = random_circuit(seed, monotone)
    monkeypatch.setitem(vars(problem), "is_plainly_monotone", monotone)
    generator, solve = random.Random(seed), gates.probability

    def solve_some(problem, circuit, gate):
        if circuit.gates[gate].inputs and (gate == top or generator.random() < 0.7):
            raise LimitError("too hard")
        return solve(problem, circuit, gate)

    monkeypatch.setattr(gates, "probability", solve_some)
    monkeypatch.setattr(gates, "rewritten", lambda _, root: root)
    monkeypatch.setattr(gates, "circuit_of", lambda *_: (circuit, top))
    monkeypatch.setattr(gates, "KEPT_BITS", 12)
    for top, truth in truths:
        lower, upper = gates.gate_bounds(problem, 1)
        assert 0 <= lower <= chance_of(problem, truth) <= upper <= 1, top


def test_bounds_ignore_no_performance():
    # x is at least 1 with 3/4 and y with 1/2, so both with at least 1/4, which is the truth.
    unit = {"reliability": "1/2", "performance": {"x": [0, 1], "y": [1, 0]}}
    wide = {"reliability": "1/2", "performance": {"x": [0, 1000], "y": [0, 0]}}
    problem = problem_of(describe({"a": unit, "b": wide}))
    assert proven_bounds(problem, Band.reaching((1, 1))) == (Fraction(1, 4), Fraction(1, 2))
    assert proven_bounds(problem, Band((1, None), (None, None), (None, None))) == (0.75, 0.75)


def test_several_performances_have_bounds_past_the_limit():
    generator = random.Random(0)
    units = {
        str(i): {
            "reliability": 0.9,
            "performance": {n: [0, generator.randint(900, 1100)] for n in "xyz"},
        }
        for i in range(60)
    }
    description = describe(units, at_least=dict.fromkeys("xyz", 45_000))
    found = result(description, limits=exactrel.Limits(megabytes=50, seconds=2))
    assert found.limit
    assert 0.99 < found.reliability.lower < found.reliability.upper < 1


def test_a_wide_gate_beside_a_hard_one_has_close_bounds():
    # Two of three hold with 3 q^2 - 2 q^3, and the 1,200 others are independent of them.
    pairs = [{"or": list(each)} for each in ("ab", "bc", "ac")]
    components = {name: {"reliability": "0.9"} for name in "abc"}
    components["x"] = {"count": 1200, "reliability": "0.9999"}
    system = {"kind": "fault-tree", "gates": {"top": {"or": ["x", {"and": pairs}]}}}
    found = result({"components": components, "system": system}, limits=exactrel.Limits(nodes=1))
    true = Fraction(9999, 10_000) ** 1200 * Fraction(972, 1000)
    ends = found.reliability
    assert found.limit
    assert ends.lower <= true <= ends.upper < ends.lower + Fraction(1, 10**20)
