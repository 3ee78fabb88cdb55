"""Grids, corner to corner."""

from collections.abc import Iterator
from typing import Any

import networkx

from benchmarks.harness import Row, Work, evaluation, measure


def grid(rows: int, columns: int, probability: list[float], demand: int) -> dict[str, Any]:
    graph = networkx.grid_2d_graph(rows, columns)
    networkx.set_edge_attributes(graph, dict.fromkeys(graph.edges, probability), "probability")
    system = {"kind": "network", "graph": graph, "source": (0, 0), "sink": (rows - 1, columns - 1)}
    return {"system": system, "demands": {"d": {"at_least": demand}}}


def with_repyability(size: int) -> Work:
    from repyability import Network

    edges = networkx.grid_2d_graph(size, size).edges
    links = {f"link {index}": (*edge, 0.1) for index, edge in enumerate(edges)}
    return lambda: float(Network(links, (0, 0), (size - 1, size - 1)).sf())


def rows() -> Iterator[Row]:
    peer = measure(with_repyability, 10)
    ours = measure(evaluation, grid(10, 10, [0.1, 0.9], 1))
    yield Row("binary grid, 10 x 10", ours, "RePyability (float)", peer, at_most=3)
    for columns, target in ((10, 5), (100, None)):
        ours = measure(evaluation, grid(4, columns, [0.05, 0.1, 0.25, 0.6], 3))
        name = f"four-state grid, 4 x {columns}"
        yield Row(name, ours, "that binary run", peer, at_most=target, same_question=False)
