"""The d-minimal paths of a small dense network, whose frontier would be too wide.

Where each link has every whole capacity up to its largest, they are the flows of value d that have
no cycle, and each of those is one of value d - 1 plus a path.
"""

from itertools import islice

import networkx
import numpy as np

from exactrel.limits import Budget
from exactrel.methods.networks.plan import Flows, useful_links
from exactrel.methods.rows import Array, distinct_rows

_MAX_LINKS, MAX_PATHS, _MAX_DEMAND, _MAX_SUMS = 40, 300, 100, 5_000_000


def minimal_flows(flows: Flows, budget: Budget) -> list[tuple[int, ...]] | None:
    """The state vectors; None if the network is not of that kind, or they are too many to list."""
    network, links = flows.network, useful_links(flows.network)
    rows = [flows.capacities[link.position] for link in links]
    if not (
        0 < len({link.position for link in links}) == len(links) <= _MAX_LINKS
        and flows.demand <= _MAX_DEMAND
        and all(sorted(row) == list(row) and set(row) == set(range(row[-1] + 1)) for row in rows)
    ):
        return None
    arcs = [(*arc, index) for index, link in enumerate(links) for arc in link.arcs]
    graph = networkx.MultiDiGraph((u, v, number) for number, (u, v, _) in enumerate(arcs))
    walks = networkx.all_simple_edge_paths(graph, network.source, network.sink)
    found = list(islice(walks, MAX_PATHS + 1))
    paths = np.zeros((len(found), len(arcs)), np.uint8)
    for path, walk in zip(paths, found, strict=True):
        path[[number for *_, number in walk]] = 1
    largest = np.array([rows[index][-1] for *_, index in arcs], np.uint8)
    current = np.zeros((1, len(arcs)), np.uint8)
    for _ in range(flows.demand):
        if len(paths) > MAX_PATHS or len(current) * len(paths) > _MAX_SUMS:
            return None
        budget.check()
        sums = (current[:, None] + paths).reshape(-1, len(arcs))
        current = distinct_rows(sums[(sums <= largest).all(axis=1)])[0]
        supports, numbers = distinct_rows(current > 0)
        current = current[_are_acyclic(supports, arcs)[numbers]]
    states = np.zeros((len(current), len(flows.capacities)), np.intp)
    for column, (*_, index) in zip(current.T, arcs, strict=True):
        states[:, links[index].position] += np.searchsorted(rows[index], column)
    return list(map(tuple, states.tolist()))


def _are_acyclic(supports: Array, arcs: list[tuple[str, str, int]]) -> Array:
    """Drop each arc whose tail no arc enters, until nothing changes. Only cycles keep arcs."""
    enters = np.array([[head == tail for tail, *_ in arcs] for _, head, _ in arcs])
    while not np.array_equal(kept := supports & (supports @ enters), supports):
        supports = kept
    return np.logical_not(supports.any(axis=1))
