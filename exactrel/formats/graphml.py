"""The nodes, edges and attributes of a GraphML file, as text.

networkx's reader would turn decimals into floats, and refuses mixed graphs.
"""

from collections.abc import Collection
from typing import Any, NamedTuple

from exactrel.errors import InputError, quoted, unknown
from exactrel.formats.xml_tree import Element
from exactrel.numbers.rational import looks_like_number, read_number

_TRUTHS = {"true": True, "1": True, "false": False, "0": False}
_NESTED = {("graph", "node"), ("graph", "edge")}


class Graph(NamedTuple):
    nodes: dict[str, dict[str, Any]]
    edges: list[tuple[str, str, dict[str, Any]]]
    """Each has `directed` among its attributes."""
    attributes: dict[str, Any]


def attribute_name(name: object, words: Collection[str]) -> str:
    """A word of the format may be in any letter case. Other names stay as they are written."""
    word = "_".join(str(name).lower().split())
    return word if word in words else str(name)


def read_direction(flag: object) -> bool:
    text = str(flag).lower().removesuffix(".0")
    if text not in _TRUTHS:
        raise InputError(unknown("value of directed", str(flag), ("true", "false")))
    return _TRUTHS[text]


def read_graphml(root: Element, words: Collection[str], notes: list[str]) -> Graph:
    """`words` are the attributes that matter, and so may not have two values."""
    graphs = [each for each in root.children if each.tag == "graph"]
    if root.tag != "graphml" or len(graphs) != 1:
        root.refuse("expected <graphml> with exactly one <graph>")
    keys, [top] = _Keys(root, words), graphs
    default = top.required("edgedefault").lower()
    if default not in ("directed", "undirected"):
        top.refuse(unknown("edgedefault", default, ("directed", "undirected")))
    graph = Graph({}, [], keys.data(top))
    for element in (each for each in top.children if each.tag == "node"):
        name, data = element.required("id"), keys.data(element)
        if graph.nodes.setdefault(name, data) != data:
            element.refuse(f"another node has the id {quoted(name)}")
    if not graph.nodes:
        notes.append("the graph declares no nodes, so they are taken from its edges")
    for element in (each for each in top.children if each.tag == "edge"):
        tail, head = element.required("source"), element.required("target")
        for end in (tail, head):
            if graph.nodes and end not in graph.nodes:
                element.refuse(unknown("node", end, graph.nodes))
        data = keys.data(element)
        data["directed"] = _is_directed(element, keys, data.get("directed", default == "directed"))
        graph.edges.append((tail, head, data))
    return graph


class _Keys:
    """Several keys may have one name: networkx writes one for each type of value."""

    def __init__(self, root: Element, words: Collection[str]) -> None:
        self._words = words
        self._names: dict[str, str] = {}
        self._defaults: list[tuple[str, str, str]] = []
        for key in (each for each in root.children if each.tag == "key"):
            id_ = key.required("id")
            name = attribute_name(key.attributes.get("attr.name", id_), words)
            if self._names.setdefault(id_, name) != name:
                key.refuse(f"another key has the id {quoted(id_)}")
            scope = key.attributes.get("for", "all").lower()
            self._defaults += [(scope, name, it.text) for it in key.children if it.tag == "default"]

    def data(self, element: Element) -> dict[str, Any]:
        """An element's own value comes before the default of any key of that name."""
        own = self.own_data(element)
        defaults = [
            (name, text)
            for scope, name, text in self._defaults
            if scope in (element.tag, "all") and name not in own and text
        ]
        data = self._by_name(element, defaults, "defaults") | own
        return {name: text for name, text in data.items() if text}

    def own_data(self, element: Element) -> dict[str, str]:
        given = []
        for child in element.children:
            if child.tag == "data":
                if (key := child.required("key")) not in self._names:
                    child.refuse(unknown("key", key, self._names))
                given.append((self._names[key], child.text))
            elif child.tag != "desc" and (element.tag, child.tag) not in _NESTED:
                child.refuse("not supported")
        return self._by_name(element, given, "values")

    def _by_name(self, element: Element, given: list[tuple[str, str]], what: str) -> dict[str, str]:
        data: dict[str, str] = {}
        for name, text in given:
            earlier = data[name] = data.get(name) or text
            if name in self._words and text and not _are_equal(earlier, text):
                element.refuse(f"{name!r} has two {what}, {quoted(earlier)} and {quoted(text)}")
        return data


def _are_equal(one: str, other: str) -> bool:
    are_numbers = one != other and looks_like_number(one) and looks_like_number(other)
    return read_number(one) == read_number(other) if are_numbers else one == other


def _is_directed(edge: Element, keys: _Keys, default: object) -> bool:
    """What the edge itself says, as an attribute or as data, comes before any default."""
    own = keys.own_data(edge)
    flags: list[object] = [
        each for each in (edge.attributes.get("directed"), own.get("directed")) if each
    ]
    try:
        directions = set(map(read_direction, flags or [default]))
    except InputError as error:
        edge.refuse(error.cause)
    if len(directions) > 1:
        edge.refuse("its attribute 'directed' and its data disagree")
    return directions.pop()
