"""How a structure would be drawn, apart from where each part goes on the page."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from exactrel.components.component import Component


class Branch(NamedTuple):
    label: str
    children: Iterable["Branch"] | None = None
    """None for a component."""
    joined: Literal["series", "parallel"] | None = None
    """None if no wiring would show how the children work together."""
    copies: int = 1
    needs: int = 1
    """How many of the children in parallel must work."""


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
    return Branch(component.name, copies=component.count)
