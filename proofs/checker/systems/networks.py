"""Flow networks. By the max-flow min-cut theorem, the performance is the least cut's capacity."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import product

from ..expressions import Scope
from ..kernel import Sweep
from ..parts.components import Inventory
from ..reading import Table, read_flag, read_list, read_name, read_table, require
from .blocks import Block, Sum, least_of, sweep_of_block
from .system import Request, System

Arc = tuple[str, str]
"""From one node to another."""

Sides = frozenset[tuple[str, int]]
"""Some nodes, each with its side of a cut."""

SOURCE_SIDE = 0
SINK_SIDE = 1
MOST_OPEN_NODES = 21


class Network(System):
    def __init__(self, inventory: Inventory, source: str, sink: str) -> None:
        super().__init__(inventory)
        self.source = source
        self.sink = sink
        # For each position, the arcs whose capacity is the output of that component.
        self.arcs: list[list[Arc]] = [[] for _ in inventory.copies]
        self.lines.append(f"system: the maximum flow from {source!r} to {sink!r}")

    def add_link(self, tail: str, head: str, position: int, is_directed: bool) -> None:
        label = self.inventory.labels[position]
        for outputs in self.inventory.copies[position].outputs.settings():
            require(min(outputs)[0] >= 0, f"{label!r} has a negative capacity")
        self.arcs[position].append((tail, head))
        if not is_directed:
            self.arcs[position].append((head, tail))
        arrow = "->" if is_directed else "<->"
        self.lines.append(f"  {tail!r} {arrow} {head!r}: {label!r}")

    def nodes_at(self, position: int) -> set[str]:
        return {node for arc in self.arcs[position] for node in arc}

    def sweep(self, request: Request) -> Sweep:
        return sweep_of_block(self.least_cut(request.order), request)

    def least_cut(self, order: Sequence[int]) -> Block:
        """The least, over all ways to give each node a side, of the capacity that crosses.

        A node gets its side when its first arc comes up. It is *open* until its last arc, and can
        then be forgotten, so that many ways share the block for the arcs that are still to come.
        """
        last_position = {node: position for position in order for node in self.nodes_at(position)}

        @cache
        def least_from(depth: int, open_sides: Sides) -> Block:
            if depth == len(order):
                return Sum([])
            position = order[depth]
            new_nodes = sorted(self.nodes_at(position) - dict(open_sides).keys())
            is_narrow = len(open_sides) + len(new_nodes) <= MOST_OPEN_NODES
            require(is_narrow, "the order keeps too many nodes open")
            cuts = []
            for new_sides in product([SOURCE_SIDE, SINK_SIDE], repeat=len(new_nodes)):
                side = dict(open_sides) | dict(zip(new_nodes, new_sides, strict=True))
                crossing = []
                for tail, head in self.arcs[position]:
                    if side[tail] == SOURCE_SIDE and side[head] == SINK_SIDE:
                        crossing.append(position)
                still_open = [node for node in side if last_position.get(node) != position]
                rest = least_from(depth + 1, frozenset((node, side[node]) for node in still_open))
                cuts.append(Sum([*crossing, rest]))
            return least_of(cuts)

        return least_from(0, frozenset([(self.source, SOURCE_SIDE), (self.sink, SINK_SIDE)]))

    def natural_order(self) -> list[int]:
        """Breadth first from the source, which keeps few nodes open."""
        order = []
        reached = [self.source]
        for node in reached:
            for position in range(len(self.arcs)):
                if node in self.nodes_at(position):
                    order.append(position)
                    reached += sorted(self.nodes_at(position).difference(reached))
        return order


def read_network(keys: Table, inventory: Inventory, scope: Scope) -> System:
    read_table(keys, "system", ["kind", "source", "sink", "directed", "links"], ["nodes"])
    source = read_name(keys["source"], "the source")
    sink = read_name(keys["sink"], "the sink")
    network = Network(inventory, source, sink)
    nodes = {read_name(node, "a node") for node in read_list(keys.get("nodes", []), "nodes")}
    uses = Counter[str]()
    for entry in read_list(keys["links"], "links"):
        link = read_table(entry, "a link", ["from", "to", "component"], ["directed"])
        tail = read_name(link["from"], "a node")
        head = read_name(link["to"], "a node")
        is_directed = read_flag(link.get("directed", keys["directed"]), "directed")
        name = read_name(link["component"], "the component of a link")
        # Each link takes the next copy. A component with a single copy is shared by its links.
        positions = inventory.positions_of(name)
        network.add_link(tail, head, positions[uses[name] % len(positions)], is_directed)
        uses[name] += 1
        nodes |= {tail, head}
    for name, links in uses.items():
        require(inventory.named(name).count in (1, links), f"{name!r} needs one link for each copy")
    require(len({source, sink} & nodes) == 2, "the source and the sink must be two of the nodes")
    return network
