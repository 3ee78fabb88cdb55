"""Sweeps the links of a network into a decision diagram, without listing a path."""

import numpy as np

from exactrel.errors import LimitError
from exactrel.methods.diagrams.diagram import FALSE, TRUE, Diagram, Nodes, reduced
from exactrel.methods.networks.frontiers import CutFunctions, Frontier, Partitions
from exactrel.methods.networks.plan import flows_of, steps_of
from exactrel.methods.problem import Problem
from exactrel.methods.rows import distinct_rows
from exactrel.numbers.rational import Rational


def flow_diagram(problem: Problem, level: Rational) -> Diagram:
    """True where the maximum flow is at least `level`."""
    key = flow_diagram, problem.structure, level
    return problem.shape.remember(key, lambda: _swept(problem, level))


def _swept(problem: Problem, level: Rational) -> Diagram:
    flows, steps, budget = flows_of(problem, level), steps_of(problem), problem.budget
    if flows.demand == 0 or not steps:
        return Diagram([], int(flows.demand == 0))
    frontier: Frontier = (
        Partitions(flows, steps) if flows.is_connectivity else CutFunctions(flows, steps, budget)
    )
    rows, held = frontier.start, 0
    layers: list[tuple[int, Nodes]] = []
    for index, step in enumerate(steps):
        capacities = flows.capacities[step.position]
        distinct = sorted(set(capacities))
        held += len(rows)
        budget.check(
            held * (8 * len(capacities) + 20) + (6 * rows.nbytes + 60 * len(rows)) * len(distinct)
        )
        if held > budget.limits.nodes:
            raise LimitError(
                f"its frontier needs more than {budget.limits.nodes:,} nodes (--max-nodes)"
            )
        children = np.empty((len(distinct), len(rows)), np.int32)
        undecided = []
        outcomes = frontier.advance(index, rows, distinct)
        for row, (after, succeeds, fails) in zip(children, outcomes, strict=True):
            row[:] = np.where(succeeds, TRUE, np.where(fails, FALSE, -1))
            undecided.append(after[row < 0])
        rows, numbers = distinct_rows(np.concatenate(undecided))
        children[children < 0] = numbers + 2
        layers.append((step.position, children[list(map(distinct.index, capacities))].T))
        if not len(rows):
            break
    return reduced(layers, budget)
