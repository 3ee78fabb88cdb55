"""Two-terminal flow networks."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from exactrel.model.component import Performance
from exactrel.model.system import System
from exactrel.numbers.rational import common_denominator, simplest


class Link(NamedTuple):
    tail: str
    head: str
    position: int
    directed: bool

    @property
    def arcs(self) -> list[tuple[str, str]]:
        return [(self.tail, self.head), (self.head, self.tail)][: 1 if self.directed else 2]


@dataclass(frozen=True)
class Network(System):
    """The maximum flow from source to sink. A link's capacity is its component's performance."""

    kind = "network"
    call_cost = 50
    source: str
    sink: str
    links: tuple[Link, ...]

    def performance(self, states: Sequence[int], outputs: Sequence[Performance]) -> Performance:
        import networkx

        # networkx is only right on whole capacities.
        scale = common_denominator(capacity for (capacity,) in outputs)
        graph = self.flow_graph([int(capacity * scale) for (capacity,) in outputs])
        algorithm = networkx.flow.edmonds_karp
        flow = networkx.maximum_flow_value(graph, self.source, self.sink, flow_func=algorithm)
        return (simplest(Fraction(flow, scale)),)

    def flow_graph(self, capacities: Sequence[int]) -> Any:
        """A `networkx.DiGraph` in which the arcs that join the same nodes are one."""
        import networkx

        totals: Counter[tuple[str, str]] = Counter()
        for link in self.links:
            for arc in link.arcs:
                totals[arc] += capacities[link.position]
        graph = networkx.DiGraph()
        graph.add_nodes_from((self.source, self.sink))
        graph.add_weighted_edges_from(((*arc, c) for arc, c in totals.items() if c), "capacity")
        return graph
