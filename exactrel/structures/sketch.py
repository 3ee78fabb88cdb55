"""How a structure would be drawn, apart from where each part goes on the page."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from exactrel.components.component import Component


class Branch(NamedTuple):
    label: str
    children: Iterable["Branch"] | None = None
    """None for a component. They are visited only as far as they are drawn."""


class Edge(NamedTuple):
    tail: str
    head: str
    label: str
    directed: bool


class Graph(NamedTuple):
    first: str
    last: str
    edges: Sequence[Edge]
    labels: Mapping[str, str] = {}
    """For the nodes that show more than their name."""


Sketch = Branch | Graph


def leaf(component: Component) -> Branch:
    count = component.count
    return Branch(component.name if count == 1 else f"{count} x {component.name}")
