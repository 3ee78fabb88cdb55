"""Two-terminal flow networks."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate
from typing import Any, ClassVar, NamedTuple

from pydantic import Field

from exactrel.components.parts import Parts
from exactrel.elements.performance import (
    Performance,
)
from exactrel.elements.random_models import Choose, component, demand, model, pick, some
from exactrel.errors import InputError, at, unknown
from exactrel.numbers.digits import exact_text
from exactrel.numbers.rational import common_denominator, simplest
from exactrel.reading.fields import Flag, Items, Name
from exactrel.reading.scope import note
from exactrel.reading.sections import Section, Table, present
from exactrel.structures.sketch import Edge, Graph, Sketch
from exactrel.structures.structure import Misread, Structure


class Link(NamedTuple):
    tail: str
    head: str
    position: int
    directed: bool

    @property
    def arcs(self) -> list[tuple[str, str]]:
        return [(self.tail, self.head), (self.head, self.tail)][: 1 if self.directed else 2]


class LinkSection(Section):
    tail: Name = Field(alias="from")
    to: Name
    component: Name
    directed: Flag | None = None


class NetworkSection(Section):
    source: Name
    sink: Name
    directed: Flag
    links: Items[LinkSection]
    nodes: Items[Name] | None = None


def _random(choose: Choose) -> Table:
    nodes = ["s", "t", "a", "b", "c"][: choose(2, 5)]
    unit = Fraction(pick(choose, ("1", "1", "1", "1.6", "1e20")))
    directed, most_states = bool(choose(0, 1)), pick(choose, (2, 2, 3))

    def link() -> Table:
        tail = pick(choose, [node for node in nodes if node != "t"])
        made = {"from": tail, "to": pick(choose, [node for node in nodes[1:] if node != tail])}
        if choose(0, 7) == 7:
            made = {"from": made["to"], "to": tail}
        return made | ({"directed": not directed} if choose(0, 7) == 7 else {})

    def capacities() -> list[Fraction]:
        rises = [pick(choose, (1, 1, 1, 2, 0)) for _ in range(choose(2, most_states) - 1)]
        levels = [unit * each for each in accumulate(rises, initial=int(choose(0, 9) == 9))]
        return levels[:: -1 if choose(0, 19) == 19 else 1]

    links = some(choose, link, len(nodes) - 1, 7 if most_states == 2 else 5)
    for key, terminal in (("from", "s"), ("to", "t")):
        if all(terminal not in each.values() for each in links):
            links.append({"from": nodes[-1], "to": nodes[-1], key: terminal})
    links = [each | {"component": f"c{index + 1}"} for index, each in enumerate(links)]
    system = {"kind": "network", "source": "s", "sink": "t", "directed": directed, "links": links}
    need = demand(choose, lambda: exact_text(pick(choose, (2, 2, 4, 6, 3)) * unit / 2))
    return model([component(choose, capacities()) for _ in links], system, [need])


@dataclass(frozen=True)
class Network(Structure):
    """The maximum flow from source to sink. A link's capacity is its component's performance."""

    kind = "network"
    Keys = NetworkSection
    meaning = (
        "the maximum flow from `source` to `sink` over the `links`, each "
        "`{ from, to, component }`, with performances as capacities. `directed` holds for each "
        "link that has none of its own"
    )
    families: ClassVar = {"network": _random}
    call_cost = 50

    source: str
    sink: str
    links: tuple[Link, ...]

    @classmethod
    def read(cls, keys: NetworkSection, parts: Parts) -> Structure:
        parts.require_one_performance("network")
        nodes = dict.fromkeys(keys.nodes or [])
        nodes |= dict.fromkeys(end for link in keys.links for end in (link.tail, link.to))
        for key in ("source", "sink"):
            if getattr(keys, key) not in nodes:
                cause = unknown("node", getattr(keys, key), nodes)
                raise InputError(f"{cause} (a node that no link touches must be in 'nodes')", key)
        if keys.source == keys.sink:
            raise InputError("must differ from the source", "sink")
        uses = Counter(link.component for link in keys.links)
        taken: Counter[str] = Counter()
        links = []
        for index, link in enumerate(keys.links):
            with at("links", index, "component"):
                position = _position(
                    link.component, parts, taken[link.component], uses[link.component]
                )
            taken[link.component] += 1
            directed = keys.directed if link.directed is None else link.directed
            links.append(Link(link.tail, link.to, position, directed))
        parts.note_unused()
        return Network(keys.source, keys.sink, tuple(links))

    def keys(self, parts: Parts) -> Table:
        ends = {"source": self.source, "sink": self.sink}
        links = [
            {
                "from": tail,
                "to": head,
                "component": parts.copies[position].name,
                "directed": directed,
            }
            for tail, head, position, directed in self.links
        ]
        touched = {end for link in self.links for end in (link.tail, link.head)}
        table = ends | {"directed": any(link.directed for link in self.links), "links": links}
        return table | present({"nodes": [end for end in ends.values() if end not in touched]})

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

    @property
    def is_monotone(self) -> bool:
        return True

    @property
    def keeps_steps(self) -> bool:
        return True

    def sketch(self, parts: Parts) -> Sketch:
        names = [name for each in parts.components for name in each.copy_names]
        edges = [Edge(tail, head, names[at], directed) for tail, head, at, directed in self.links]
        return Graph(self.source, self.sink, edges)

    def misreadings(self, parts: Parts) -> Iterator[Misread]:
        for flag, directed, way in (
            ("one-way-links", False, "two"),
            ("two-way-links", True, "one"),
        ):
            links = tuple(link._replace(directed=directed) for link in self.links)
            yield Misread(flag, f"every link taken as {way}-way", replace(self, links=links))


def _position(name: str, parts: Parts, earlier: int, uses: int) -> int:
    copies = parts.find(name)
    count = len(copies.positions)
    if any(capacity < 0 for (capacity,) in parts.components[copies.component].outputs()):
        raise InputError(f"{name!r} has a negative performance, which cannot be a capacity")
    if count not in (1, uses):
        raise InputError(
            f"{name!r} has {count} copies but is named by {uses} links; give each copy one link"
        )
    if count < uses and not earlier:
        note(f"{uses} links share the one component {name!r}, and fail together")
    return copies.positions[earlier % count]


MEMBERS = (Network,)
