"""Where the boxes and lines of a structure's drawing go. The template turns them into SVG."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from exactrel.model.blocks import Block, Blocks, Copies
from exactrel.model.component import Component
from exactrel.model.fault_tree import FaultTree
from exactrel.model.k_out_of_n import KOutOfN
from exactrel.model.model import Model
from exactrel.model.network import Network

_MAX_BRANCHES, _MAX_BOXES, _MAX_DEPTH, _MAX_LINKS = 16, 70, 4, 80
_COLUMN, _ROW, _WIDTH = 170, 30, 132


class Box(NamedTuple):
    x: int
    y: int
    width: int
    label: str
    is_component: bool


class Line(NamedTuple):
    path: str
    has_arrow: bool = False
    label: str = ""
    x: int = 0
    y: int = 0


class _Node(NamedTuple):
    label: str
    children: Iterable["_Node"] | None = None


@dataclass
class Drawing:
    boxes: list[Box] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    is_partial: bool = False

    @property
    def size(self) -> tuple[int, int]:
        return max(b.x + b.width for b in self.boxes) + 10, max(b.y for b in self.boxes) + 30


def drawing_of(model: Model) -> Drawing:
    drawing = Drawing()
    if isinstance(model.system, Network):
        _place_network(drawing, model, model.system)
    else:
        _place_tree(drawing, _tree(model), 0, [0])
    return drawing


def _leaf(component: Component) -> _Node:
    return _Node(
        component.name if component.count == 1 else f"{component.count} x {component.name}"
    )


def _tree(model: Model) -> _Node:
    system, components = model.system, model.components

    def block(part: Block | Copies) -> _Node:
        if isinstance(part, Copies):
            return _leaf(components[part.component])
        return _Node(
            f"largest no. {part.k}" if part.operator == "k" else part.operator,
            map(block, part.parts),
        )

    def gate(tree: FaultTree, number: int) -> _Node:
        if number < len(components):
            return _leaf(components[number])
        operator, inputs, k = tree.formulas[number - len(components)]
        label = (
            {len(inputs): "and", 1: "or"}.get(k, f"at least {k}")
            if operator == "at_least"
            else operator
        )
        return _Node(
            label if inputs else str(k == 0).lower(), (gate(tree, each) for each in inputs)
        )

    if isinstance(system, Blocks):
        return block(system.root)
    if isinstance(system, FaultTree):
        return _Node(system.top, [gate(system, system.formulas[-1].inputs[0])])
    if system.kind == "design" and model.design is not None:
        stages = model.design.subsystems
        return _Node(
            "min",
            (
                _Node(
                    f"{s.combine} of up to {s.max_units}", (_leaf(components[i]) for i in s.choices)
                )
                for s in stages
            ),
        )
    label = f"k-out-of-{system.n}:{system.type}" if isinstance(system, KOutOfN) else system.kind
    return _Node("sum" if label in ("weighted", "design") else label, map(_leaf, components))


def _place_tree(drawing: Drawing, node: _Node, depth: int, rows: list[int]) -> int:
    """Leaves take rows in turn, and a block stands midway between its members."""
    x, heights = 10 + depth * _COLUMN, []
    for index, child in enumerate(node.children or ()):
        if index == _MAX_BRANCHES or depth == _MAX_DEPTH or len(drawing.boxes) > _MAX_BOXES:
            drawing.is_partial = True
            if depth < _MAX_DEPTH:
                heights.append(_place_tree(drawing, _Node("...", ()), depth + 1, rows))
            break
        heights.append(_place_tree(drawing, child, depth + 1, rows))
    y = (heights[0] + heights[-1]) // 2 if heights else 20 + rows[0] * _ROW
    rows[0] += not heights
    bend = x + (_WIDTH + _COLUMN) // 2
    drawing.lines += [Line(f"M{x + _WIDTH} {y}H{bend}V{each}H{x + _COLUMN}") for each in heights]
    drawing.boxes.append(Box(x, y, _WIDTH, node.label, node.children is None))
    return y


def _place_network(drawing: Drawing, model: Model, network: Network) -> None:
    """A column for each distance from the source, and the sink last."""
    import networkx

    links, names = network.links[:_MAX_LINKS], model.component_names
    drawing.is_partial = len(links) < len(network.links)
    graph = networkx.Graph([(link.tail, link.head) for link in links])
    graph.add_nodes_from((network.source, network.sink))
    inner = graph.subgraph(node for node in graph if node != network.sink)
    distances = networkx.single_source_shortest_path_length(inner, network.source)
    last = max(distances.values()) + 1
    columns = defaultdict(list)
    for node in graph:
        columns[
            last + (len(distances) < len(graph) - 1)
            if node == network.sink
            else distances.get(node, last)
        ].append(node)
    tallest, places = max(map(len, columns.values())), {}
    for column, nodes in columns.items():
        for row, node in enumerate(nodes):
            places[node] = x, y = 45 + column * 160, 70 + (2 * row + tallest - len(nodes)) * 50
            drawing.boxes.append(Box(x - 30, y, 60, node, False))
    seen: Counter[frozenset[str]] = Counter()
    for tail, head, position, directed in links:
        (x1, y1), (x2, y2), ends = places[tail], places[head], frozenset((tail, head))
        # Parallel links, and links that would cross a node, bow out to either side in turn.
        turn = seen[ends] + (abs(x2 - x1) > 160 or (x1 == x2 and abs(y2 - y1) > 100))
        bow = (turn + 1) // 2 * 70 * (-1) ** turn
        seen[ends] += 1
        x, y = (x1 + x2) // 2 + bow * (x1 == x2), (y1 + y2) // 2 + bow * (x1 != x2)
        mx, my = (x1 + 2 * x + x2) // 4, (y1 + 2 * y + y2) // 4
        path = f"M{x1} {y1}Q{(x1 + x) // 2} {(y1 + y) // 2} {mx} {my}"
        path += f"Q{(x + x2) // 2} {(y + y2) // 2} {x2} {y2}"
        drawing.lines.append(
            Line(path, directed, names[position], mx + 32 * (x1 == x2), my - 10 * (x1 != x2))
        )
