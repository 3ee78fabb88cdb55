"""A network given as a networkx graph or a GraphML file, restated as components and links."""

import os
import re
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any, NamedTuple

from exactrel.errors import InputError, at, unknown
from exactrel.formats.sources import Sources
from exactrel.formats.xml_tree import Element, read_xml
from exactrel.numbers.rational import describe

_LISTS = (
    "probability",
    "probability_low",
    "probability_high",
    "performance",
    "capacity",
    "initial",
)
_STATES = (*_LISTS, "reliability", "unreliability", "threshold", "rates", "failure_rate")


class _Graph(NamedTuple):
    nodes: dict[str, Mapping[str, Any]]
    edges: list[tuple[str, str, dict[str, Any]]]
    """Each has `directed` among its attributes."""
    attributes: Mapping[str, Any]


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
        for name, attributes in graph.nodes.items():
            for key in attributes.keys() & {*_STATES, "component"}:
                raise InputError(
                    f"node {name!r} has a {key!r}, but only links can fail; "
                    "split the node in two, joined by a one-way link"
                )
    terminals = {
        key: graph.attributes[key] for key in ("source", "sink") if key in graph.attributes
    }
    system = terminals | system | {"directed": False, "links": links, "nodes": list(graph.nodes)}
    for key in ("source", "sink"):
        if key in system:
            system[key] = str(system[key])
    spelt = {**description, "components": components, "system": system}
    if "demand" in graph.attributes:
        spelt.setdefault("demands", {"flow": {"at_least": graph.attributes["demand"]}})
    return spelt


def _check_attributes(graph: _Graph) -> list[str]:
    """Graphs carry attributes for other tools, so only near misses are errors. Gives notes."""
    known = [*_STATES, "component", "directed"]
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
    return [f"the edges' {', '.join(map(repr, others))} play no part"] if others else []


def _link(tail: str, head: str, data: dict[str, Any], components: dict[str, Any]) -> dict[str, Any]:
    own = {key: data[key] for key in _STATES if key in data}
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


def _graph(given: Any, sources: Sources) -> _Graph:
    if isinstance(given, str | os.PathLike):
        return _graphml(read_xml(given, sources))
    import networkx

    if not isinstance(given, networkx.Graph):
        raise InputError(f"expected a GraphML file or a networkx graph, found {describe(given)}")
    nodes = {str(node): data for node, data in given.nodes(data=True)}
    if len(nodes) < len(given):
        raise InputError("two nodes have the same name when written as text")
    default = {"directed": given.is_directed()}
    edges = [(str(u), str(v), default | data) for u, v, data in given.edges(data=True)]
    if not given.is_directed() and any(data["directed"] for *_, data in edges):
        raise InputError("an undirected graph forgets which end is which; use a directed graph")
    return _Graph(nodes, edges, given.graph)


def _graphml(root: Element) -> _Graph:
    """networkx's reader would turn decimals into floats, and refuses mixed graphs."""
    graphs = [each for each in root.children if each.tag == "graph"]
    if root.tag != "graphml" or len(graphs) != 1:
        root.refuse("expected <graphml> with exactly one <graph>")
    keys = {each.required("id"): each for each in root.children if each.tag == "key"}
    default = graphs[0].required("edgedefault")
    if default not in ("directed", "undirected"):
        graphs[0].refuse(unknown("edgedefault", default, ("directed", "undirected")))
    graph = _Graph({}, [], _data(graphs[0], keys))
    for element in graphs[0].children:
        if element.tag == "node":
            graph.nodes[element.required("id")] = _data(element, keys)
        elif element.tag == "edge":
            data = _data(element, keys)
            flag = data.get("directed", element.attributes.get("directed", default == "directed"))
            if str(flag).lower() not in ("true", "false", "1", "0"):
                element.refuse(unknown("value of directed", flag, ("true", "false")))
            data["directed"] = str(flag).lower() in ("true", "1")
            graph.edges.append((element.required("source"), element.required("target"), data))
    return graph


def _data(element: Element, keys: Mapping[str, Element]) -> dict[str, Any]:
    texts = {
        key: default.text
        for key, declared in keys.items()
        for default in declared.children
        if default.tag == "default"
        and declared.attributes.get("for", "all") in (element.tag, "all")
    }
    for child in element.children:
        if child.tag == "data":
            if child.required("key") not in keys:
                child.refuse(unknown("key", child.required("key"), keys))
            texts[child.required("key")] = child.text
        elif child.tag != "desc" and (element.tag != "graph" or child.tag not in ("node", "edge")):
            child.refuse("not supported")
    data: dict[str, Any] = {}
    for key, text in texts.items():
        name = keys[key].attributes.get("attr.name", key)
        items = re.split(r"\s*[,;]\s+|\s*;\s*|\s+", text.strip("[] "))
        if text.startswith("["):
            items = re.split(r"[\s,]+", text.strip("[] "))
        if name in _LISTS and any(re.match(r"0\d", item) for item in items):
            element.refuse(f"{name}: {text!r} may have a thousands separator; leave it out")
        is_list = name in _LISTS and (len(items) > 1 or name != "capacity")
        data[name] = items if is_list else text
    return data
