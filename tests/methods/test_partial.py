"""However early the work is stopped, the bounds hold the exact value."""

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
from exactrel.methods.partial import gates
from exactrel.methods.partial.bounds import proven_bounds
from exactrel.methods.registry import ENUMERATION
from exactrel.numbers.rational import from_flint
from exactrel.strategies import models
from tests.formats.test_open_psa import trees
from tests.support import grid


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
        patch.setattr(gates, "_FIRST_SIZE", 1)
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
