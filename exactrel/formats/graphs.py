"""A network given as a networkx graph or a GraphML file, restated as components and links."""

import os
import re
from collections.abc import Mapping, Sized
from difflib import get_close_matches
from typing import Any

from exactrel.errors import InputError, at, quoted, unknown
from exactrel.formats.graphml import Graph, attribute_name, read_direction, read_graphml
from exactrel.formats.sources import Sources
from exactrel.formats.xml_tree import read_xml
from exactrel.numbers.rational import describe
from exactrel.reading.fields import is_list

_LISTS = (
    "probability",
    "probability_low",
    "probability_high",
    "performance",
    "capacity",
    "initial",
)
_STATES = (
    *_LISTS,
    "reliability",
    "unreliability",
    "threshold",
    "rates",
    "failure_rate",
    "repair_rate",
)
_OF_AN_EDGE = (*_STATES, "component", "directed")
_OF_THE_GRAPH = ("source", "sink", "demand")
_WORDS = (*_OF_AN_EDGE, *_OF_THE_GRAPH)
# A node with one of these was meant to fail, and a result without that would be too good.
_OF_FAILURE = re.compile(r"(un)?(availab|reliab)|probab|fail|mt[tb][fr]\b", re.IGNORECASE)
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:[\s,]\d{3})+(?:[.,]\d+)?")


def with_graph(description: Mapping[str, Any], sources: Sources) -> dict[str, Any]:
    """The description, with its system's `graph` spelt out."""
    system = dict(description["system"])
    for key in system.keys() & {"links", "nodes", "directed"}:
        raise InputError("the graph gives this; leave it out", "system", key)
    with at("system", "graph"):
        graph = _graph(system.pop("graph"), sources)
        components = dict(description.get("components") or {})
        sources.notes += _check_attributes(graph)
        links = [_link(*edge, components) for edge in graph.edges]
        sources.notes += _check_nodes(graph)
    ends = {key: graph.attributes[key] for key in ("source", "sink") if key in graph.attributes}
    if is_list(system.get("terminals")):
        system["terminals"] = list(map(str, system["terminals"]))
    if isinstance(failing := system.get("node_components"), Mapping):
        system["node_components"] = {str(node): name for node, name in failing.items()}
    if "terminals" in system:
        sources.notes += _unused("graph's", list(ends))
    else:
        system = ends | system
    system |= {"directed": False, "links": links, "nodes": list(graph.nodes)}
    for key in ("source", "sink"):
        if key in system:
            system[key] = str(system[key])
    spelt = {**description, "components": components, "system": system}
    if "demand" in graph.attributes:
        spelt.setdefault("demands", {"flow": {"at_least": graph.attributes["demand"]}})
    return spelt


def _check_attributes(graph: Graph) -> list[str]:
    """Graphs carry attributes for other tools, so only near misses are errors. Gives notes."""
    known = _OF_AN_EDGE
    others = sorted({str(key) for *_, data in graph.edges for key in data} - set(known))
    for name in others:
        if get_close_matches(name.lower(), known, cutoff=0.8):
            raise InputError(unknown("attribute", name, known))
    own = [(u, v, data) for u, v, data in graph.edges if "component" not in data]
    bare = [(u, v) for u, v, data in own if not data.keys() & {"capacity", "performance"}]
    if 0 < len(bare) < len(own):
        raise InputError(
            f"the link from {bare[0][0]!r} to {bare[0][1]!r} has no 'capacity', but others do"
        )
    misplaced = [key for key in graph.attributes if key in _OF_AN_EDGE]
    return _unused("edges'", others) + _unused("graph's", misplaced)


def _check_nodes(graph: Graph) -> list[str]:
    """Gives notes."""
    for name, attributes in graph.nodes.items():
        for key in attributes:
            if key in (*_STATES, "component") or _OF_FAILURE.match(key):
                raise InputError(
                    f"node {name!r} has a {key!r}, but only links can fail in a graph; "
                    "give the node a component under the system's 'node_components'"
                )
    return _unused("nodes'", sorted({key for data in graph.nodes.values() for key in data}))


def _unused(whose: str, names: list[str]) -> list[str]:
    return [f"the {whose} {', '.join(map(repr, names))} play no part"] if names else []


def _listed(key: str, text: str, data: Mapping[str, Any]) -> str | list[str]:
    """A list by state. A capacity may also be one number, so it must not read both ways."""
    inner = text.strip("[]() ")
    is_bare = inner == text.strip()
    if key == "capacity" and is_bare:
        if _GROUPED.fullmatch(inner) and inner.count(" ") + 1 != _states_beyond_two(data):
            raise InputError(
                f"{quoted(text)} may have a thousands separator; "
                "leave it out, or put a list in brackets"
            )
        if re.fullmatch(r"\d+,\d+", inner):
            raise InputError(
                f"{quoted(text)} may be one number or two; use a decimal point, or brackets"
            )
    if ";" in inner:
        items = inner.split(";")
    elif not is_bare or re.search(r",\s|,.*\..*,|\..*,|,\d*,", inner):
        items = re.split(r",\s" if re.search(r",\s", inner) and is_bare else ",", inner)
        items = items if len(items) > 1 else inner.split()
    else:
        items = inner.split()
    items = [each.strip().strip("'\"") for each in items]
    if any(re.match(r"0\d", item) for item in items):
        raise InputError(f"{quoted(text)} may have a thousands separator; leave it out")
    return items if len(items) > 1 or key != "capacity" or not is_bare else inner


def _states_beyond_two(data: Mapping[str, Any]) -> int | None:
    """A link with more than two states cannot have one number for its capacity."""
    for key in ("probability", "probability_low"):
        if key in data:
            given = _listed(key, data[key], {}) if isinstance(data[key], str) else data[key]
            return len(given) if isinstance(given, Sized) and len(given) > 2 else None
    return None


def _link(tail: str, head: str, data: dict[str, Any], components: dict[str, Any]) -> dict[str, Any]:
    own = {key: data[key] for key in _STATES if key in data}
    for key in (each for each in _LISTS if isinstance(own.get(each), str)):
        try:
            own[key] = _listed(key, own[key], data)
        except InputError as error:
            raise InputError(f"the link from {tail!r} to {head!r}: {key}: {error}") from None
    if "capacity" in own and "performance" not in own:
        capacity = own.pop("capacity")
        is_one = isinstance(capacity, str) or not hasattr(capacity, "__len__")
        own["performance"] = [0, capacity] if is_one else capacity
    name = data.get("component")
    if name is None:
        if not own:
            cause = "needs a 'component', a 'probability' or a 'reliability'"
            raise InputError(f"the link from {tail!r} to {head!r} {cause}")
        name, number = f"{tail}-{head}", 1
        while name in components:
            number += 1
            name = f"{tail}-{head} ({number})"
    if own and components.setdefault(str(name), own) != own:
        raise InputError(f"the component {name!r} is defined twice, differently")
    return {"from": tail, "to": head, "component": str(name), "directed": data["directed"]}


def _graph(given: Any, sources: Sources) -> Graph:
    if isinstance(given, str | os.PathLike):
        return read_graphml(read_xml(given, sources), _WORDS, sources.notes)
    import networkx

    if not isinstance(given, networkx.Graph):
        raise InputError(f"expected a GraphML file or a networkx graph, found {describe(given)}")
    # networkx keeps a GraphML file's defaults apart, and does not apply them.
    of_nodes, of_edges = (
        _named(given.graph.get(key) or {}) for key in ("node_default", "edge_default")
    )
    nodes = {str(node): of_nodes | _named(data) for node, data in given.nodes(data=True)}
    if len(nodes) < len(given):
        raise InputError("two nodes have the same name when written as text")
    of_edges.setdefault("directed", given.is_directed())
    edges = [(str(u), str(v), of_edges | _named(data)) for u, v, data in given.edges(data=True)]
    for *_, data in edges:
        flag = data["directed"]
        data["directed"] = given.is_directed() if flag is None else read_direction(flag)
        if data["directed"] and not given.is_directed():
            raise InputError("an undirected graph forgets which end is which; use a directed graph")
    return Graph(nodes, edges, _named(given.graph))


def _named(attributes: object) -> dict[str, Any]:
    if not isinstance(attributes, Mapping):
        raise InputError(f"expected a table of attributes, found {describe(attributes)}")
    named: dict[str, Any] = {}
    for key, value in attributes.items():
        if (name := attribute_name(key, _WORDS)) in named and name in _WORDS:
            raise InputError(f"the attribute {name!r} is given in two spellings")
        if not isinstance(value, str) or value.strip():
            named[name] = value
    return named
