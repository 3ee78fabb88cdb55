"""Runs the registered methods with every probability a symbol."""

from dataclasses import replace

from flint import fmpq_mpoly_ctx
from sympy import QQ, ring

import exactrel
from exactrel.methods.problem import Problem, Variable
from exactrel.methods.registry import ENUMERATION, find_method


def symbolic_problem(description, in_sympy):
    """The model, and its problem over Q[p_ij]. State 0 takes the rest, so each row sums to 1."""
    model = exactrel.build(description)
    names = [
        f"p_{each.name}_{state}"
        for each in model.components
        for state in range(1, len(each.performance))
    ]
    # FLINT's polynomials are the faster, for the larger sizes.
    remaining = iter(ring(names, QQ)[1:] if in_sympy else fmpq_mpoly_ctx.get(names, "lex").gens())
    groups = []
    for each in model.components:
        row = [next(remaining) for _ in each.performance[1:]]
        groups.append(Variable(each.count, each.outputs(), (1 - sum(row), *row)))
    return model, Problem(model.structure, tuple(groups))


def states(number, **others):
    """A component whose probabilities are only placeholders for symbols."""
    return {"probability": [0] * (number - 1) + [1]} | others


def prove(description, method_names, in_sympy=True):
    """Holds each method against enumeration as a polynomial. Gives how many identities held."""
    model, problem = symbolic_problem(description, in_sympy)
    reference = replace(problem)
    proven = 0
    for demand in model.demands.values():
        expected = ENUMERATION.reliability(reference, demand.requirement)
        for method in map(find_method, method_names):
            if method.declines(problem, demand.requirement) is None:
                assert method.reliability(problem, demand.requirement) - expected == 0, method.name
                proven += 1
    return proven
