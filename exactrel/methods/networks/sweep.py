"""Sweeps the links of a network into a decision diagram, without listing a path."""

import numpy as np

from exactrel.errors import LimitError
from exactrel.methods.diagrams.diagram import FALSE, TRUE, Diagram, Nodes, reduced
from exactrel.methods.networks.frontiers import CutFunctions, Frontier, Partitions
from exactrel.methods.networks.general_frontiers import MarkedPartitions, SeparatingCuts
from exactrel.methods.networks.plan import flows_of, in_units, is_about_connection, steps_of
from exactrel.methods.problem import Problem
from exactrel.methods.rows import distinct_rows
from exactrel.numbers.rational import Rational
from exactrel.structures.general_network import GeneralNetwork


def flow_diagram(problem: Problem, level: Rational) -> Diagram:
    """True where the flow is at least `level`."""
    key = flow_diagram, problem.structure, level
    return problem.shape.remember(key, lambda: _swept(problem, level))


def _frontier(problem: Problem, level: Rational) -> Frontier:
    network, steps = problem.structure, steps_of(problem)
    if is_about_connection(problem, level):
        if isinstance(network, GeneralNetwork):
            return MarkedPartitions(network, steps)
        return Partitions(flows_of(problem, level), steps)
    if isinstance(network, GeneralNetwork):
        return SeparatingCuts(network, steps, *in_units(problem, level), problem.budget)
    return CutFunctions(flows_of(problem, level), steps, problem.budget)


def _swept(problem: Problem, level: Rational) -> Diagram:
    (by_position, demand), steps = in_units(problem, level), steps_of(problem)
    if demand == 0 or not steps:
        return Diagram([], int(demand == 0))
    frontier, budget = _frontier(problem, level), problem.budget
    rows, held = frontier.start, 0
    layers: list[tuple[int, Nodes]] = []
    for index, step in enumerate(steps):
        capacities = by_position[step.position]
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
