"""Bounds on a reliability, by whatever suits the structure."""

from contextlib import suppress
from dataclasses import replace

from flint import fmpq

from exactrel.errors import LimitError
from exactrel.methods.method import as_tails
from exactrel.methods.partial.coarsening import coarse_bounds
from exactrel.methods.partial.decomposition import flow_bounds, union_bounds
from exactrel.methods.partial.gates import gate_bounds
from exactrel.methods.problem import Problem
from exactrel.model.demand import Band, Requirement
from exactrel.model.network import Network
from exactrel.model.unions import GivenVectors
from exactrel.model.weighted import Weighted
from exactrel.numbers.rational import Rational, to_flint

_MAX_SECONDS = 10


def proven_bounds(problem: Problem, requirement: Requirement) -> tuple[fmpq, fmpq]:
    """At worst 0 and 1. The probabilities must be rational."""
    if problem.dimensions > 1:
        return fmpq(0), fmpq(1)
    seconds = min(max(problem.budget.seconds_left, 0.2), _MAX_SECONDS)
    if isinstance(problem.system, Weighted) and requirement.is_rising:
        return coarse_bounds(replace(problem, budget=problem.budget.slice(seconds)), requirement)
    constant, factors = as_tails(problem, requirement)
    lower = upper = fmpq(constant)
    for level, factor in factors.items():
        ends = fmpq(0), fmpq(1)
        with suppress(LimitError):
            ends = _tail_bounds(
                replace(problem, budget=problem.budget.slice(seconds / len(factors))), level
            )
        low, high = sorted(end * to_flint(factor) for end in ends)
        lower, upper = lower + low, upper + high
    return max(lower, fmpq(0)), min(upper, fmpq(1))


def _tail_bounds(problem: Problem, level: Rational) -> tuple[fmpq, fmpq]:
    if isinstance(problem.system, GivenVectors):
        return union_bounds(problem)
    if isinstance(problem.system, Network):
        return flow_bounds(problem, level)
    if isinstance(problem.system, Weighted):
        return coarse_bounds(problem, Band.reaching((level,)))
    return gate_bounds(problem, level)
