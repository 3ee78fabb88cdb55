"""Every registered algorithm agrees with enumeration, wherever it applies."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, cycle

import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import exactrel
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.conformance.generate import families
from exactrel.elements.demand import Band, RandomDemand, View
from exactrel.memory import Memory
from exactrel.methods import enumeration
from exactrel.methods.diagrams.structure import harmful_improvement
from exactrel.methods.problem import Variable
from exactrel.methods.registry import ENUMERATION, METHODS, find_method
from exactrel.methods.second.registry import SECOND_METHODS
from exactrel.methods.tasks import (
    BOUNDS,
    ENCLOSURE,
    IMPORTANCE,
    PROBABILITY,
    ROUNDED_IMPORTANCE,
    TASKS,
    VECTORS,
)
from exactrel.methods.vectors.family import Wanted
from exactrel.strategies import models
from tests.methods.problems import (
    ONE_PERFORMANCE,
    THIRDS,
    bands_around,
    chance_of,
    problem_of,
    seeded,
)
from tests.support import alike, blocks, describe, network, result

ALGORITHMS = [
    pytest.param(task, each, id=f"{task.finds}: {each.name}")
    for task in TASKS
    for each in task.algorithms
    if each is not task.definition
]
TABLES = (IMPORTANCE, ROUNDED_IMPORTANCE)
MOST_STATE_VECTORS = 1500


def families_for(algorithm):
    kinds = algorithm.systems
    return [name for name in families() if not kinds or name.removeprefix("vector-") in kinds]


def questions(task, problem, requirement):
    if task is PROBABILITY:
        return [requirement, None]
    if task is not VECTORS:
        return [requirement]
    has_vectors = isinstance(requirement, Band) and not harmful_improvement(problem, requirement)
    return [Wanted(requirement, cuts) for cuts in (False, True)] if has_vectors else []


def is_trivial(task, expected):
    if task in (BOUNDS, ENCLOSURE):
        return expected[0] in (0, 1)
    if task is VECTORS:
        return expected.count < 2
    if task in TABLES:
        return all(len(set(row)) == 1 for row in expected.values())
    return isinstance(expected, dict) or expected in (0, 1)


def compare(task, algorithm, description, from_state=0):
    """Gives how many answers were compared that are not trivial."""
    model = exactrel.build(description)
    view = View(from_state if model.structure.top_state is None else 0)
    problem = Study(model, Options()).plain_problem(view)
    # A problem of its own, so that nothing remembered is shared with the algorithm.
    reference, compared = replace(problem, shapes=Memory()), 0
    [demand] = model.demands.values()
    is_small = problem.state_vectors <= MOST_STATE_VECTORS // (10 if task in TABLES else 1)
    for question in questions(task, problem, demand.requirement) if is_small else ():
        if algorithm.declines(problem, question) is None:
            assert algorithm.cost(problem, question) >= 0
            expected = task.definition.answer(reference, question)
            try:
                found = algorithm.answer(problem, question)
            except exactrel.LimitError:
                continue
            assert task.agree(found, expected)
            compared += not is_trivial(task, expected)
    return compared


@pytest.mark.parametrize(("task", "algorithm"), ALGORITHMS)
@settings(max_examples=settings().max_examples // 2)
@given(st.data())
def test_algorithm_agrees_with_enumeration(task, algorithm, data):
    description = data.draw(models(*families_for(algorithm)))
    compare(task, algorithm, description, data.draw(st.sampled_from([0, 0, 1])))


@pytest.mark.parametrize(("task", "algorithm"), ALGORITHMS)
def test_algorithm_is_exercised(task, algorithm):
    choose, makers = random.Random(1).randint, cycle(map(families().get, families_for(algorithm)))
    compared = accumulate(compare(task, algorithm, next(makers)(choose)) for _ in range(1000))
    assert any(so_far >= 20 for so_far in compared)


@pytest.mark.parametrize("task", TASKS, ids=lambda each: each.finds)
def test_names_are_distinct(task):
    names = [each.name for each in task.algorithms]
    assert len(set(names)) == len(names)


def test_enumeration_in_parts_adds_up_to_the_binomial_law(monkeypatch):
    monkeypatch.setattr(enumeration, "WORTH_SPLITTING", 0)
    monkeypatch.setattr(exactrel.Workers, "map", lambda _, task, items: map(task, items))
    description = describe(alike(7, reliability=0.5), at_least=5)
    found = result(description, method="enumeration", workers=exactrel.Workers(jobs=2))
    assert found.reliability.exact == Fraction(21 + 7 + 1, 2**7)


def check_every_method(problem, band):
    expected = ENUMERATION.reliability(problem, band)
    for method in METHODS:
        if method.declines(problem, band) is None:
            assert method.reliability(problem, band) == expected, method.name


@pytest.mark.parametrize("level", range(1, 8))
def test_sums_within_sums(level):
    structure = {"sum": [{"max": [{"sum": ["0", "1"]}, "2"]}, {"sum": ["2", "3"]}]}
    units = alike(3, **THIRDS) | {"3": {"reliability": "1/5", "performance": [0, 3]}}
    check_every_method(problem_of(describe(units, blocks(structure))), Band.reaching((level,)))


@pytest.mark.parametrize("system", [None, blocks({"sum": ["0", "1"]}), network(["st"] * 2, True)])
def test_at_most_a_level_between_two_steps(system):
    problem = problem_of(describe(alike(2, **THIRDS), system))
    check_every_method(problem, Band((None,), (Fraction(3, 2),), (None,)))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("family", ONE_PERFORMANCE)
def test_one_problem_answers_demands_between_and_beyond_its_performances(family, seed):
    problem, table = seeded(family, seed)
    bands = bands_around(table, random.Random(seed))
    levels = sorted({band.at_least for band in bands} - {(None,)} | {(-2,), (-1,)})
    drawn = RandomDemand(tuple(levels), (Fraction(1, len(levels)),) * len(levels), None)
    for demand in [*bands, drawn]:
        expected = chance_of(problem, {s: demand.chance(x) for s, x in table.items()})
        for method in METHODS:
            if method.declines(problem, demand) is None:
                assert method.reliability(problem, demand) == expected, method.name


def test_a_method_that_does_not_exist_is_refused():
    with pytest.raises(exactrel.InputError, match=r"method 'rushdy'.*'rushdi'"):
        find_method("rushdy")


def test_another_number_of_copies_has_the_same_law():
    group = Variable(2, ((0,), (7,)), (fmpq(1, 3), fmpq(2, 3))).times(5)
    assert (group.count, group.outputs) == (5, ((0,), (7,)))
    assert (group.probabilities, group.weights) == ((fmpq(1, 3), fmpq(2, 3)), (1, 2))


@pytest.mark.parametrize("registry", [METHODS, SECOND_METHODS])
def test_a_method_is_offered_every_system_that_it_takes(registry):
    for method in registry:
        for kind in method.systems or ["any other"]:
            assert method in registry.for_system(kind), (method.name, kind)
