"""Flow networks. By the max-flow min-cut theorem, the performance is the least cut's capacity."""

from collections import Counter
from collections.abc import Collection, Sequence
from functools import cache
from itertools import product

from ..expressions import Scope
from ..kernel import Sweep
from ..parts.components import Inventory
from ..reading import (
    Table,
    is_word,
    read_flag,
    read_list,
    read_name,
    read_names,
    read_table,
    require,
)
from .blocks import Block, Sum, least_of, sweep_of_block
from .system import Request, System

Vertex = tuple[str, str]
"""A node, and which part of it: one that can fail is split into a way "in" and a way "out"."""

Arc = tuple[Vertex, Vertex]

Sides = frozenset[tuple[Vertex, int]]
"""Some vertices, each with its side of a cut."""

SOURCE_SIDE = 0
SINK_SIDE = 1
MOST_OPEN_NODES = 21


class Network(System):
    def __init__(self, inventory: Inventory, failing_nodes: Collection[str]) -> None:
        super().__init__(inventory)
        self.failing_nodes = failing_nodes
        self.terminals: list[str] = []
        # For each position, the arcs whose capacity is the output of that component.
        self.arcs: list[list[Arc]] = [[] for _ in inventory.copies]
        self.uses = Counter[str]()

    def way_in(self, node: str) -> Vertex:
        return node, "in"

    def way_out(self, node: str) -> Vertex:
        return node, "out" if node in self.failing_nodes else "in"

    def add_arcs(self, name: str, arcs: list[Arc], words: str) -> None:
        """Each use takes the next copy. A component with a single copy is shared by its uses."""
        positions = self.inventory.positions_of(name)
        position = positions[self.uses[name] % len(positions)]
        self.uses[name] += 1
        for outputs in self.inventory.named(name).outputs.settings():
            require(min(outputs)[0] >= 0, f"{name!r} has a negative capacity")
        self.arcs[position] += arcs
        self.lines.append(f"  {words}: {self.inventory.labels[position]!r}")

    def vertices_at(self, position: int) -> set[Vertex]:
        return {vertex for arc in self.arcs[position] for vertex in arc}

    def sweep(self, request: Request) -> Sweep:
        # Where links are two-way, a cut between any two terminals either holds the first terminal
        # or parts it from one of the two. So the flows from the first include the least.
        first, *others = self.terminals
        cuts = []
        for other in others:
            cuts.append(self.least_cut(self.way_in(first), self.way_out(other), request.order))
        return sweep_of_block(least_of(cuts), request)

    def least_cut(self, source: Vertex, sink: Vertex, order: Sequence[int]) -> Block:
        """The least, over all ways to give each vertex a side, of the capacity that crosses.

        A vertex gets its side when its first arc comes up. It is *open* until its last arc, and can
        then be forgotten, so that many ways share the block for the arcs that are still to come.
        """
        last_position = {
            vertex: position for position in order for vertex in self.vertices_at(position)
        }

        @cache
        def least_from(depth: int, open_sides: Sides) -> Block:
            if depth == len(order):
                return Sum([])
            position = order[depth]
            new_vertices = sorted(self.vertices_at(position) - dict(open_sides).keys())
            is_narrow = len(open_sides) + len(new_vertices) <= MOST_OPEN_NODES
            require(is_narrow, "the order keeps too many nodes open")
            cuts = []
            for new_sides in product([SOURCE_SIDE, SINK_SIDE], repeat=len(new_vertices)):
                side = dict(open_sides) | dict(zip(new_vertices, new_sides, strict=True))
                crossing = []
                for tail, head in self.arcs[position]:
                    if side[tail] == SOURCE_SIDE and side[head] == SINK_SIDE:
                        crossing.append(position)
                still_open = [vertex for vertex in side if last_position.get(vertex) != position]
                rest = least_from(
                    depth + 1, frozenset((vertex, side[vertex]) for vertex in still_open)
                )
                cuts.append(Sum([*crossing, rest]))
            return least_of(cuts)

        return least_from(0, frozenset([(source, SOURCE_SIDE), (sink, SINK_SIDE)]))

    def natural_order(self) -> list[int]:
        """Breadth first from the source, which keeps few nodes open."""
        order = []
        reached = [self.way_in(self.terminals[0])]
        for vertex in reached:
            for position in range(len(self.arcs)):
                if vertex in self.vertices_at(position):
                    order.append(position)
                    reached += sorted(self.vertices_at(position).difference(reached))
        return order


def read_terminals(keys: Table, nodes: Sequence[str]) -> list[str]:
    if "terminals" not in keys:
        return [read_name(keys["source"], "the source"), read_name(keys["sink"], "the sink")]
    if is_word(keys["terminals"], "all"):
        return list(dict.fromkeys(nodes))
    return [read_name(node, "a terminal") for node in read_list(keys["terminals"], "terminals")]


def read_network(keys: Table, inventory: Inventory, scope: Scope) -> System:
    ends = ["terminals"] if "terminals" in keys else ["source", "sink", "directed"]
    read_table(keys, "system", ["kind", "links", *ends], ["directed", "nodes", "node_components"])
    node_components = read_names(keys.get("node_components", {}), "node_components")
    network = Network(inventory, node_components.keys())
    nodes = []
    for entry in read_list(keys["links"], "links"):
        link = read_table(entry, "a link", ["from", "to", "component"], ["directed"])
        tail = read_name(link["from"], "a node")
        head = read_name(link["to"], "a node")
        is_directed = read_flag(link.get("directed", keys.get("directed", False)), "directed")
        require(not (is_directed and "terminals" in keys), "terminals need two-way links")
        arcs = [(network.way_out(tail), network.way_in(head))]
        if not is_directed:
            arcs.append((network.way_out(head), network.way_in(tail)))
        words = f"{tail!r} {'->' if is_directed else '<->'} {head!r}"
        network.add_arcs(read_name(link["component"], "the component of a link"), arcs, words)
        nodes += [tail, head]
    nodes += [read_name(node, "a node") for node in read_list(keys.get("nodes", []), "nodes")]
    for node, name in node_components.items():
        require(node in nodes, f"there is no node {node!r}")
        passage = (network.way_in(node), network.way_out(node))
        network.add_arcs(read_name(name, "the component of a node"), [passage], f"through {node!r}")
    for name, uses in network.uses.items():
        require(inventory.named(name).count in (1, uses), f"{name!r} needs one link for each copy")

    terminals = read_terminals(keys, nodes)
    are_nodes = 2 <= len(terminals) == len(set(terminals) & set(nodes))
    require(are_nodes, "the ends of the flow must be two of the nodes, or more")
    network.terminals = terminals
    flow = f"the maximum flow from {terminals[0]!r} to {terminals[1]!r}"
    if "terminals" in keys:
        flow = f"the least of the maximum flows between two of {terminals}"
    network.lines.insert(0, f"system: {flow}")
    return network
