"""Bounds from a state-space decomposition that takes the likeliest boxes first, and stops."""

import heapq
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import combinations

from flint import fmpq

from exactrel.errors import LimitError
from exactrel.methods.networks.plan import in_units
from exactrel.methods.problem import Problem, Variable
from exactrel.methods.unions.boxes import Box, box_weight, choose_vector, split, whole_space
from exactrel.methods.unions.methods import union_for
from exactrel.methods.unions.union import Union, join, union_of
from exactrel.methods.vectors.family import States
from exactrel.numbers.rational import Rational
from exactrel.numbers.scalar import as_whole
from exactrel.structures.links import Linked

Witness = Callable[[Box], tuple[Box, States | None]]
"""The part of a box outside which the event fails, and a corner from which on it holds."""

MAX_PAIRED = 300


def union_bounds(problem: Problem) -> tuple[fmpq, fmpq]:
    """The decomposition's bounds, or Bonferroni's where those are tighter."""
    union = union_for(problem, 1)

    def above(vector: States) -> int:
        return as_whole(union.weight_above(vector))

    single = sum(map(above, union.vectors))
    likeliest = sorted(union.vectors, key=above)[-MAX_PAIRED:]
    paired = sum(above(join(*pair)) for pair in combinations(likeliest, 2))
    lower, upper = _decompose(union, lambda box: choose_vector(box, union.vectors)[1:])
    lower = max(lower, sum(map(above, likeliest)) - paired)
    ends = fmpq(lower, problem.total), fmpq(min(upper, single), problem.total)
    return (1 - ends[1], 1 - ends[0]) if union.is_failure else ends


def flow_bounds(problem: Problem, level: Rational) -> tuple[fmpq, fmpq]:
    """A corner is the least states that carry a flow to each sink (Doulliez and Jamoulle 1972)."""
    import networkx

    problem = replace(problem, variables=tuple(map(_by_capacity, problem.variables)))
    capacities, demand = in_units(problem, level)
    network, supply = problem.structure, ("supply",)
    if not isinstance(network, Linked):
        raise TypeError(f"a method for networks was given {network.kind}")
    flow = network.flow

    def witness(box: Box) -> tuple[Box, States | None]:
        most = [row[state] for row, state in zip(capacities, box[1], strict=True)]
        graph, corner = flow.graph(most), list(box[0])
        graph.add_edge(supply, flow.source, capacity=demand)
        for sink in flow.sinks:
            problem.budget.check()
            algorithm = networkx.flow.edmonds_karp
            value, sent = networkx.maximum_flow(graph, supply, sink, flow_func=algorithm)
            if value < demand:
                return box, None
            left = Counter({(u, v): amount for u in sent for v, amount in sent[u].items()})
            for link in flow.links:
                for arc in link.arcs:
                    carried = min(left[arc], most[link.position])
                    left[arc] -= carried
                    needed = bisect_left(capacities[link.position], carried)
                    corner[link.position] = max(corner[link.position], needed)
        return box, tuple(corner)

    lower, upper = _decompose(union_of(problem, (), cuts=False), witness)
    return fmpq(lower, problem.total), fmpq(upper, problem.total)


def _by_capacity(variable: Variable) -> Variable:
    outputs, probabilities = zip(
        *sorted(zip(variable.outputs, variable.probabilities, strict=True)), strict=True
    )
    return Variable(variable.count, outputs, probabilities)


def _decompose(union: Union, witness: Witness) -> tuple[int, int]:
    def weight(box: Box) -> int:
        return as_whole(box_weight(union, box))

    space = whole_space(union)
    lower, upper = 0, weight(space)
    boxes = [(-upper, space)]
    with suppress(LimitError):
        while boxes:
            union.budget.check(len(boxes) * (300 + 16 * len(space[0]) + upper.bit_length() // 8))
            negative, box = heapq.heappop(boxes)
            box, corner = witness(box)
            upper += negative
            if corner is not None:
                upper += weight(box)
                lower += weight((corner, box[1]))
                for each in split(box, corner):
                    heapq.heappush(boxes, (-weight(each), each))
    return lower, upper
