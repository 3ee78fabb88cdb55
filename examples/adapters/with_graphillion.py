"""Two-terminal reliability of undirected networks, with Graphillion's sets of graphs.

A flow is a question of connection when each link carries either the whole demand or nothing.
"""

from fractions import Fraction

from graphillion import GraphSet, Universe
from protocol import Answer, Json, demand, kind, performances, probabilities, require, serve


def answer(case: Json) -> Answer:
    require(kind(case) == "network" and list(demand(case)) == ["at_least"])
    system, needed = case["model"]["system"], Fraction(demand(case)["at_least"])
    require(needed > 0)
    edges: dict[tuple[str, str], float] = {}
    for i, link in enumerate(system["links"]):
        unit = case["model"]["components"][link["component"]]
        states = list(zip(performances(unit), probabilities(unit), strict=True))
        require(not link["directed"] and all(c == 0 or c >= needed for c, _ in states))
        # Graphillion has no parallel edges, so each link gets a midpoint and a perfect half.
        edges[f"node {link['from']}", f"link {i}"] = float(sum(p for c, p in states if c))
        edges[f"link {i}", f"node {link['to']}"] = 1.0
    source, sink = f"node {system['source']}", f"node {system['sink']}"
    require({source, sink} <= {node for edge in edges for node in edge})
    Universe.set_universe(list(edges))
    every_graph = GraphSet({})
    connected = every_graph.supergraphs(GraphSet.paths(source, sink))
    return connected.probability(edges), (every_graph - connected).probability(edges)


if __name__ == "__main__":
    serve(answer)
