"""Every registered method equals enumeration, as a fraction, wherever it applies."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactrel
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.conformance.strategies import models
from exactrel.methods.registry import ENUMERATION, METHODS

FAMILIES_OF_KIND = {"weighted": ["weighted", "vector-weighted"], "fault-tree": []}


def families_for(method):
    return [family for kind in method.systems for family in FAMILIES_OF_KIND.get(kind, [kind])]


def possible(distribution):
    return {performance: p for performance, p in distribution.items() if p != 0}


@pytest.mark.parametrize(
    "method", [each for each in METHODS if each is not ENUMERATION], ids=lambda each: each.name
)
def test_method_equals_enumeration(method):
    uncertain_results = []

    @given(models(*families_for(method)), st.sampled_from([0, 0, 1]))
    def check(description, from_state):
        model = exactrel.build(description)
        from_state = from_state if model.system.top_state is None else 0
        problem = Study(model, Options()).problem(from_state)
        # A problem of its own, so that nothing remembered is shared with the method.
        reference = replace(problem)
        for demand in model.demands.values():
            if method.declines(problem, demand.requirement) is None:
                assert method.cost(problem, demand.requirement) >= 0
                expected = ENUMERATION.reliability(reference, demand.requirement)
                assert method.reliability(problem, demand.requirement) == expected
                uncertain_results.append(0 < expected < 1)
        if method.declines(problem, None) is None:
            expected = ENUMERATION.remembered_distribution(reference)
            assert possible(method.distribution(problem)) == possible(expected)

    check()
    assert sum(uncertain_results) >= 5, "the generated models hardly exercise this method"


def test_names_are_distinct():
    assert len({method.name for method in METHODS}) == len(METHODS)
