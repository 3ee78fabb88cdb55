"""Flow networks: the keys of every sort, and the sort with two terminals and perfect nodes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate
from typing import Annotated, Any, ClassVar, Literal

from exactrel.components.parts import Parts
from exactrel.elements.random_models import Choose, component, demand, model, pick, some
from exactrel.errors import InputError, at, unknown
from exactrel.numbers.digits import exact_text
from exactrel.numbers.rational import describe
from exactrel.reading.fields import Flag, Items, Name, field_reader, is_list, is_word, read_name
from exactrel.reading.sections import Section, Table
from exactrel.structures.general_network import GeneralNetwork, random_general_network
from exactrel.structures.links import Dealer, Flow, Link, Linked, LinkSection
from exactrel.structures.sketch import Graph, Sketch
from exactrel.structures.structure import Misread, Structure


def _read_terminals(given: Any) -> list[str] | str:
    if is_word(given, "all"):
        return "all"
    if not is_list(given):
        raise InputError(f'expected a list of nodes, or "all", found {describe(given)}')
    return [read_name(each) for each in given]


class NetworkSection(Section):
    source: Name | None = None
    sink: Name | None = None
    terminals: Annotated[
        list[str] | str | None, field_reader(_read_terminals, list[str | int] | Literal["all"])
    ] = None
    directed: Flag | None = None
    links: Items[LinkSection]
    nodes: Items[Name] | None = None
    node_components: dict[Name, Name] | None = None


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
class Network(Linked):
    """The maximum flow from source to sink. A link's capacity is its component's performance."""

    kind = "network"
    Keys = NetworkSection
    meaning = (
        "the maximum flow from `source` to `sink` over the `links`, each "
        "`{ from, to, component }`, with performances as capacities. `directed` holds for each "
        'link that has none of its own. With `terminals`, a list or `"all"`, it is the least of '
        "the maximum flows between two of them, over two-way links. A node in `node_components` "
        "passes at most its component's performance"
    )
    families: ClassVar = {"network": _random, GeneralNetwork.kind: random_general_network}

    source: str
    sink: str
    links: tuple[Link, ...]

    @classmethod
    def read(cls, keys: NetworkSection, parts: Parts) -> Structure:
        parts.require_one_performance("network")
        nodes = dict.fromkeys(keys.nodes or [])
        nodes |= dict.fromkeys(end for link in keys.links for end in (link.tail, link.to))
        terminals = _ends(keys, nodes) if keys.terminals is None else _terminals(keys, nodes)
        failing = keys.node_components or {}
        dealer = Dealer(parts, (link.component for link in keys.links), failing.values())
        links = []
        for index, link in enumerate(keys.links):
            with at("links", index, "component"):
                position = dealer.position(link.component)
            directed = keys.directed if link.directed is None else link.directed
            links.append(Link(link.tail, link.to, position, bool(directed)))
        node_positions = []
        for node, name in failing.items():
            with at("node_components", node):
                _require_node(node, nodes)
                node_positions.append((node, dealer.position(name)))
        parts.note_unused()
        if keys.terminals is None and not failing:
            return Network(terminals[0], terminals[1], tuple(links))
        return GeneralNetwork(
            tuple(terminals), tuple(links), tuple(node_positions), keys.terminals is None
        )

    def keys(self, parts: Parts) -> Table:
        ends = {"source": self.source, "sink": self.sink}
        return ends | self.link_keys(parts, ends.values())

    @property
    def flow(self) -> Flow:
        return Flow(self.links, self.source, (self.sink,))

    def sketch(self, parts: Parts) -> Sketch:
        names = [name for each in parts.components for name in each.copy_names]
        return Graph(self.source, self.sink, self.edges(names))

    def misreadings(self, parts: Parts) -> Iterator[Misread]:
        for flag, directed, way in (
            ("one-way-links", False, "two"),
            ("two-way-links", True, "one"),
        ):
            links = tuple(link._replace(directed=directed) for link in self.links)
            yield Misread(flag, f"every link taken as {way}-way", replace(self, links=links))


def _require_node(name: str, nodes: dict[str, None], *place: str | int) -> None:
    if name not in nodes:
        cause = unknown("node", name, nodes)
        raise InputError(f"{cause} (a node that no link touches must be in 'nodes')", *place)


def _ends(keys: NetworkSection, nodes: dict[str, None]) -> list[str]:
    if keys.source is None and keys.sink is None:
        raise InputError("the key 'source' is missing; give it and 'sink', or else 'terminals'")
    for key in ("source", "sink", "directed"):
        if getattr(keys, key) is None:
            raise InputError(f"the key {key!r} is missing")
    for key in ("source", "sink"):
        _require_node(getattr(keys, key), nodes, key)
    if keys.source == keys.sink:
        raise InputError("must differ from the source", "sink")
    return [str(keys.source), str(keys.sink)]


def _terminals(keys: NetworkSection, nodes: dict[str, None]) -> list[str]:
    for key in keys.given("source", "sink"):
        raise InputError(f"give only one of 'terminals' and {key!r}")
    two_way = "a network with 'terminals' has only two-way links"
    if keys.directed:
        raise InputError(two_way, "directed")
    for index, link in enumerate(keys.links):
        if link.directed:
            raise InputError(two_way, "links", index, "directed")
    terminals = keys.terminals if isinstance(keys.terminals, list) else list(nodes)
    seen = set()
    for index, node in enumerate(terminals):
        _require_node(node, nodes, "terminals", index)
        if node in seen:
            raise InputError(f"{node!r} is named twice", "terminals", index)
        seen.add(node)
    if len(terminals) < 2:
        raise InputError("a network needs two terminals or more", "terminals")
    return terminals


MEMBERS = (Network,)
