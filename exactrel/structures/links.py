"""What all networks have: links, whose capacities are the performances of components."""

from abc import abstractmethod
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from exactrel.components.parts import Parts
from exactrel.elements.performance import Performance
from exactrel.errors import InputError
from exactrel.numbers.rational import Rational, common_denominator, simplest
from exactrel.reading.fields import Flag, Name
from exactrel.reading.scope import note
from exactrel.reading.sections import Section, Table, declare
from exactrel.structures.sketch import Edge
from exactrel.structures.structure import Structure


class Link(NamedTuple):
    tail: str
    head: str
    position: int
    directed: bool

    @property
    def arcs(self) -> list[tuple[str, str]]:
        return [(self.tail, self.head), (self.head, self.tail)][: 1 if self.directed else 2]


class LinkSection(Section):
    tail: Name = declare(spelt="from")
    to: Name
    component: Name
    directed: Flag | None = None


class Flow(NamedTuple):
    """Links that alone have capacities, and the ends between which flow is sent."""

    links: tuple[Link, ...]
    source: str
    sinks: tuple[str, ...]

    def graph(self, capacities: Sequence[int]) -> Any:
        """A `networkx.DiGraph` in which the arcs that join the same nodes are one."""
        import networkx

        totals: Counter[tuple[str, str]] = Counter()
        for link in self.links:
            for arc in link.arcs:
                totals[arc] += capacities[link.position]
        graph = networkx.DiGraph()
        graph.add_nodes_from((self.source, *self.sinks))
        graph.add_weighted_edges_from(((*arc, c) for arc, c in totals.items() if c), "capacity")
        return graph

    def least(self, capacities: Sequence[Rational]) -> Rational:
        """Of the maximum flows from the source to each sink."""
        import networkx

        # networkx is only right on whole capacities.
        scale = common_denominator(capacities)
        graph, flows = self.graph([int(each * scale) for each in capacities]), []
        algorithm = networkx.flow.edmonds_karp
        for sink in self.sinks:
            flows.append(networkx.maximum_flow_value(graph, self.source, sink, flow_func=algorithm))
            if not flows[-1]:
                break
        return simplest(Fraction(min(flows), scale))


# A check by enumeration asks for the same flows again for each measure and each demand.
_least_flow = lru_cache(2**14)(Flow.least)


class Linked(Structure):
    """A network of either sort. Its decision diagram comes from a sweep, and not from a circuit."""

    call_cost = 50
    is_monotone = True
    keeps_steps = True

    links: tuple[Link, ...]

    @property
    @abstractmethod
    def flow(self) -> Flow: ...

    def performance(self, states: Sequence[int], outputs: Sequence[Performance]) -> Performance:
        return (_least_flow(self.flow, tuple(capacity for (capacity,) in outputs)),)

    def link_keys(self, parts: Parts, nodes: Iterable[str]) -> Table:
        """With those of the nodes that no link touches."""
        links = [
            {"from": tail, "to": head, "component": parts.copies[at].name, "directed": directed}
            for tail, head, at, directed in self.links
        ]
        touched = {end for link in self.links for end in (link.tail, link.head)}
        table: Table = {"directed": any(link.directed for link in self.links), "links": links}
        apart = [node for node in dict.fromkeys(nodes) if node not in touched]
        return table | ({"nodes": apart} if apart else {})

    def edges(self, names: Sequence[str]) -> list[Edge]:
        return [Edge(tail, head, names[at], directed) for tail, head, at, directed in self.links]


class Dealer:
    """Gives each link or node that names a component the next of its copies."""

    def __init__(self, parts: Parts, of_links: Iterable[str], of_nodes: Iterable[str]) -> None:
        self._parts = parts
        self._uses = {"links": Counter(of_links), "nodes": Counter(of_nodes)}
        self._taken: Counter[str] = Counter()

    def position(self, name: str) -> int:
        copies, earlier = self._parts.find(name), self._taken[name]
        count, uses = len(copies.positions), sum(each[name] for each in self._uses.values())
        users = " and ".join(sort for sort, each in self._uses.items() if each[name])
        if any(capacity < 0 for (capacity,) in self._parts.components[copies.component].outputs()):
            raise InputError(f"{name!r} has a negative performance, which cannot be a capacity")
        if count not in (1, uses):
            one = users.replace("s and ", " or ").removesuffix("s")
            raise InputError(
                f"{name!r} has {count} copies but is named by {uses} {users}; "
                f"give each copy one {one}"
            )
        if count < uses and not earlier:
            note(f"{uses} {users} share the one component {name!r}, and fail together")
        self._taken[name] += 1
        return copies.positions[earlier % count]
