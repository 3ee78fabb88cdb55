"""Grids, corner to corner."""

from collections.abc import Iterator
from typing import Any

import networkx

from benchmarks.harness import Row, Work, evaluation, growth, measure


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
    for size in (4, 6, 8, 10):
        peer, ours = (
            measure(with_repyability, size),
            measure(evaluation, grid(size, size, [0.1, 0.9], 1)),
        )
        yield Row(
            f"binary grid, {size} x {size}",
            ours,
            "RePyability (float)",
            peer,
            3 if size == 10 else None,
        )
    shapes = (3, 3), (3, 30), (4, 4), (4, 10), (4, 100)
    runs = {each: measure(evaluation, grid(*each, [0.05, 0.1, 0.25, 0.6], 3)) for each in shapes}
    for shape, target in (((4, 4), None), ((4, 10), 5)):
        name = f"four-state grid, 4 x {shape[1]}"
        yield Row(name, runs[shape], "its 10 x 10 binary run", peer, target, same_question=False)
    yield growth("four-state grid, 3 x 30", runs[3, 30], runs[3, 3])
    yield growth("four-state grid, 4 x 100", runs[4, 100], runs[4, 10])
