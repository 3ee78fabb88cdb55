"""Orders in which to eliminate variables, by the least fill (Kjærulff 1990)."""

import heapq
from collections.abc import Iterable, Mapping
from math import inf, prod
from random import Random
from typing import NamedTuple

from exactrel.methods.allowance import Allowance

# No table over more variables than this could be held.
_MOST_NEIGHBOURS = 40
_NOISE = 0.4

Graph = dict[int, set[int]]


class Order(NamedTuple):
    variables: list[int]
    cells: float
    """Of all the tables that are made. Infinite if one of them is out of all reach."""
    largest: int


def graph_of(scopes: Iterable[Iterable[int]]) -> Graph:
    """Joins each two variables that share a table."""
    graph: Graph = {}
    for scope in map(set, scopes):
        for variable in scope:
            graph.setdefault(variable, set()).update(scope - {variable})
    return graph


def least_fill(graph: Graph, sizes: Mapping[int, int], seed: int, allowance: Allowance) -> Order:
    """Next comes the variable whose neighbours lack the fewest links to each other. Each seed
    blurs that count in another way, but for 0."""
    neighbours = {variable: set(own) for variable, own in graph.items()}
    random = Random(seed).random

    def score(variable: int) -> float:
        own = neighbours[variable]
        if len(own) > _MOST_NEIGHBOURS:
            return inf
        missing = len(own) * (len(own) - 1) - sum(len(own & neighbours[each]) for each in own)
        return missing * (1 + _NOISE * random() * bool(seed)) + random()

    allowance.spend(5 * len(graph))
    scores = {variable: score(variable) for variable in neighbours}
    queue = sorted((own, variable) for variable, own in scores.items())
    variables, tables = [], [0]
    while queue:
        queued, variable = heapq.heappop(queue)
        if scores.get(variable) != queued:
            continue
        if queued == inf:
            return Order([], inf, 0)
        del scores[variable]
        variables.append(variable)
        tables.append(sizes[variable] * prod(sizes[each] for each in neighbours[variable]))
        changed = _eliminate(neighbours, variable)
        allowance.spend(sum(3 + min(len(neighbours[each]), 40) ** 2 / 40 for each in changed))
        for each in changed:
            scores[each] = score(each)
            heapq.heappush(queue, (scores[each], each))
    return Order(variables, sum(tables), max(tables))


def _eliminate(neighbours: Graph, variable: int) -> set[int]:
    """Links its neighbours to each other, and gives the variables whose fill has changed."""
    own = neighbours.pop(variable)
    changed = set(own)
    for each in own:
        neighbours[each].remove(variable)
    for first in own:
        for second in own - neighbours[first] - {first}:
            changed |= neighbours[first] & neighbours[second]
            neighbours[first].add(second)
            neighbours[second].add(first)
    return changed
