"""Every registered algorithm agrees with enumeration, wherever it applies."""

import random
from dataclasses import replace
from itertools import accumulate, cycle

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactrel
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.conformance.generate import families
from exactrel.elements.demand import Band, View
from exactrel.memory import Memory
from exactrel.methods.diagrams.structure import harmful_improvement
from exactrel.methods.tasks import BOUNDS, ENCLOSURE, IMPORTANCE, PROBABILITY, TASKS, VECTORS
from exactrel.methods.vectors.family import Wanted
from exactrel.strategies import models

ALGORITHMS = [
    pytest.param(task, each, id=f"{task.finds}: {each.name}")
    for task in TASKS
    for each in task.algorithms
    if each is not task.definition
]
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
    if task is IMPORTANCE:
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
    is_small = problem.state_vectors <= MOST_STATE_VECTORS // (10 if task is IMPORTANCE else 1)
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
