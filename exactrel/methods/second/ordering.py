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
        if len(neighbours[variable]) > _MOST_NEIGHBOURS:
            return inf
        return 2 * fill[variable] * (1 + _NOISE * random() * bool(seed)) + random()

    allowance.spend(5 * len(graph))
    fill = {variable: _missing_links(neighbours, own) for variable, own in neighbours.items()}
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
        changed = _eliminate(neighbours, fill, variable)
        allowance.spend(sum(3 + min(len(neighbours[each]), 40) ** 2 / 40 for each in changed))
        for each in changed:
            scores[each] = score(each)
            heapq.heappush(queue, (scores[each], each))
    return Order(variables, sum(tables), max(tables))


def _missing_links(neighbours: Graph, among: set[int]) -> int:
    return (len(among) * (len(among) - 1) - sum(len(among & neighbours[it]) for it in among)) // 2


def _eliminate(neighbours: Graph, fill: dict[int, int], variable: int) -> set[int]:
    """Links its neighbours to each other, and gives the variables whose fill it has updated."""
    own = neighbours.pop(variable)
    changed = set(own)
    for each in own:
        neighbours[each].remove(variable)
        fill[each] -= len(neighbours[each]) - len(neighbours[each] & own)
    for first in own:
        for second in own - neighbours[first] - {first}:
            common = neighbours[first] & neighbours[second]
            for each in common:
                fill[each] -= 1
            fill[first] += len(neighbours[first]) - len(common)
            fill[second] += len(neighbours[second]) - len(common)
            changed |= common
            neighbours[first].add(second)
            neighbours[second].add(first)
    return changed
