"""Networks with more terminals than a source and a sink, or with nodes that fail."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

from exactrel.components.parts import Parts
from exactrel.elements.random_models import Choose, component, demand, model, pick, some
from exactrel.numbers.digits import exact_text
from exactrel.reading.sections import Table, present
from exactrel.structures.links import Flow, Link, Linked
from exactrel.structures.sketch import Graph, Sketch
from exactrel.structures.structure import Misread


def random_general_network(choose: Choose) -> Table:
    nodes = ["a", "b", "c", "d"][: choose(2, 4)]
    has_ends, most_states = choose(0, 2) == 2, pick(choose, (2, 2, 3))
    unit = Fraction(pick(choose, ("1", "1", "1", "1.6", "1e20")))

    def link(tail: str, head: str) -> Table:
        return {"from": tail, "to": head} | present({"directed": has_ends and choose(0, 2) == 2})

    def capacities() -> list[Fraction]:
        rises = [pick(choose, (1, 1, 1, 2)) for _ in range(choose(2, most_states) - 1)]
        levels = [unit * each for each in accumulate(rises, initial=int(choose(0, 9) == 9))]
        return levels[:: -1 if choose(0, 19) == 19 else 1]

    links = [link(pick(choose, nodes[:at]), nodes[at]) for at in range(1, len(nodes))]
    links += some(choose, lambda: link(pick(choose, nodes), pick(choose, nodes)), 0, 3)
    failing = dict.fromkeys(some(choose, lambda: pick(choose, nodes), int(has_ends), 2))
    # Past the last component, links and nodes share one.
    number = min(len(links) + len(failing), choose(4, 6) - 2 * (most_states - 2))
    names = (f"c{index % number + 1}" for index in range(len(links) + len(failing)))
    system: Table = {"kind": "network"}
    if has_ends:
        system |= {"source": "a", "sink": nodes[-1], "directed": False}
    else:
        system["terminals"] = pick(choose, ("all", nodes[-2:], nodes[:-4:-1]))
    system |= present({"node_components": {node: next(names) for node in failing}})
    system["links"] = [each | {"component": next(names)} for each in links]
    need = demand(choose, lambda: exact_text(pick(choose, (2, 2, 4, 3)) * unit / 2))
    return model([component(choose, capacities()) for _ in range(number)], system, [need])


@dataclass(frozen=True)
class GeneralNetwork(Linked):
    """The least of the maximum flows between two terminals. A node with a component passes at
    most that component's performance, even if it is a terminal.

    A model file calls it a "network". It has a kind of its own, so that no method for two
    terminals and perfect nodes takes it.
    """

    kind = "general-network"
    meaning = "the least of the maximum flows between two terminals"

    terminals: tuple[str, ...]
    links: tuple[Link, ...]
    node_positions: tuple[tuple[str, int], ...]
    has_ends: bool
    """Whether the terminals are a source and a sink. Only then may a link be one-way."""

    @property
    def terminal_keys(self) -> Table:
        if self.has_ends:
            return dict(zip(("source", "sink"), self.terminals, strict=True))
        return {"terminals": list(self.terminals)}

    def keys(self, parts: Parts) -> Table:
        failing = {node: parts.copies[at].name for node, at in self.node_positions}
        table = {"kind": "network"} | self.terminal_keys
        table |= self.link_keys(parts, [*self.terminals, *failing])
        return table | present({"node_components": failing})

    @cached_property
    def flow(self) -> Flow:
        """A node with a component is split into a way in and a way out, joined by a one-way link.

        Flows from the first terminal are enough: what cuts two terminals apart also cuts the first
        from one of them, or else holds the first itself.
        """
        failing = dict(self.node_positions)

        def way_in(node: str) -> str:
            return f"in {node}"

        def way_out(node: str) -> str:
            return f"out {node}" if node in failing else way_in(node)

        links = [Link(way_in(node), way_out(node), at, True) for node, at in failing.items()]
        links += [
            Link(way_out(tail), way_in(head), link.position, True)
            for link in self.links
            for tail, head in link.arcs
        ]
        first, *others = self.terminals
        return Flow(tuple(links), way_in(first), tuple(map(way_out, others)))

    def performance_cost(self, size: int) -> int:
        return self.call_cost * max(size, len(self.links)) * (len(self.terminals) - 1)

    def sketch(self, parts: Parts) -> Sketch:
        names = [name for each in parts.components for name in each.copy_names]
        labels = {} if self.has_ends else {node: f"[{node}]" for node in self.terminals}
        for node, position in self.node_positions:
            labels[node] = f"{labels.get(node, node)}: {names[position]}"
        return Graph(self.terminals[0], self.terminals[-1], self.edges(names), labels)

    def misreadings(self, parts: Parts) -> Iterator[Misread]:
        inner = tuple(each for each in self.node_positions if each[0] not in self.terminals)
        if inner != self.node_positions:
            words = "the terminals taken as perfect"
            yield Misread("perfect-terminals", words, replace(self, node_positions=inner))
        if inner:
            words = "every node taken as perfect"
            yield Misread("perfect-nodes", words, replace(self, node_positions=()))
