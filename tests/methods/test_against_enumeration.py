"""Every registered method equals enumeration, as a fraction, wherever it applies."""

import random
from dataclasses import replace
from itertools import accumulate, cycle

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactrel
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.conformance.generate import FAMILIES
from exactrel.methods.registry import ENUMERATION, METHODS
from exactrel.strategies import models

FAST_METHODS = [each for each in METHODS if each is not ENUMERATION]
FAMILIES_OF_KIND = {"weighted": ["weighted", "vector-weighted"], "fault-tree": []}


def families_for(method):
    return [family for kind in method.systems for family in FAMILIES_OF_KIND.get(kind, [kind])]


def possible(distribution):
    return {performance: p for performance, p in distribution.items() if p != 0}


def compare(method, description, from_state=0):
    """Gives how many results strictly between 0 and 1 were compared."""
    model = exactrel.build(description)
    problem = Study(model, Options()).structure(from_state if model.system.top_state is None else 0)
    # A problem of its own, so that nothing remembered is shared with the method.
    reference, compared = replace(problem), 0
    for demand in model.demands.values():
        if method.declines(problem, demand.requirement) is None:
            assert method.cost(problem, demand.requirement) >= 0
            expected = ENUMERATION.reliability(reference, demand.requirement)
            assert method.reliability(problem, demand.requirement) == expected
            compared += 0 < expected < 1
    if method.declines(problem, None) is None:
        expected = ENUMERATION.remembered_distribution(reference)
        assert possible(method.distribution(problem)) == possible(expected)
    return compared


@pytest.mark.parametrize("method", FAST_METHODS, ids=lambda each: each.name)
@given(st.data())
def test_method_equals_enumeration(method, data):
    compare(method, data.draw(models(*families_for(method))), data.draw(st.sampled_from([0, 0, 1])))


@pytest.mark.parametrize("method", FAST_METHODS, ids=lambda each: each.name)
def test_method_is_exercised(method):
    choose, families = random.Random(1).randint, cycle(families_for(method))
    compared = accumulate(compare(method, FAMILIES[next(families)](choose)) for _ in range(1000))
    assert any(so_far >= 20 for so_far in compared)


def test_names_are_distinct():
    assert len({method.name for method in METHODS}) == len(METHODS)
