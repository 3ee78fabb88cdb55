"""Where the boxes and lines of a structure's drawing go. The template turns them into SVG."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from exactrel.model.model import Model
from exactrel.structures.sketch import Branch, Graph, Sketch, leaf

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


@dataclass
class Drawing:
    boxes: list[Box] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    is_partial: bool = False

    @property
    def size(self) -> tuple[int, int]:
        return max(b.x + b.width for b in self.boxes) + 10, max(b.y for b in self.boxes) + 30


def drawing_of(model: Model) -> Drawing:
    drawing, sketch = Drawing(), _sketch(model)
    if isinstance(sketch, Graph):
        _place_graph(drawing, sketch)
    else:
        _place_tree(drawing, sketch, 0, [0])
    return drawing


def _sketch(model: Model) -> Sketch:
    if model.structure.is_built or model.design is None:
        return model.structure.sketch(model.parts)
    stages = (
        Branch(
            f"{each.combine} of up to {each.max_units}",
            [leaf(model.components[index]) for index in each.choices],
        )
        for each in model.design.subsystems
    )
    return Branch("min", stages)


def _place_tree(drawing: Drawing, node: Branch, depth: int, rows: list[int]) -> int:
    """Leaves take rows in turn, and a block stands midway between its members."""
    x, heights = 10 + depth * _COLUMN, []
    for index, child in enumerate(node.children or ()):
        if index == _MAX_BRANCHES or depth == _MAX_DEPTH or len(drawing.boxes) > _MAX_BOXES:
            drawing.is_partial = True
            if depth < _MAX_DEPTH:
                heights.append(_place_tree(drawing, Branch("...", ()), depth + 1, rows))
            break
        heights.append(_place_tree(drawing, child, depth + 1, rows))
    y = (heights[0] + heights[-1]) // 2 if heights else 20 + rows[0] * _ROW
    rows[0] += not heights
    bend = x + (_WIDTH + _COLUMN) // 2
    drawing.lines += [Line(f"M{x + _WIDTH} {y}H{bend}V{each}H{x + _COLUMN}") for each in heights]
    drawing.boxes.append(Box(x, y, _WIDTH, node.label, node.children is None))
    return y


def _place_graph(drawing: Drawing, network: Graph) -> None:
    """A column for each distance from the source, and the sink last."""
    import networkx

    links = network.edges[:_MAX_LINKS]
    drawing.is_partial = len(links) < len(network.edges)
    graph = networkx.Graph([(link.tail, link.head) for link in links])
    graph.add_nodes_from((network.first, network.last))
    inner = graph.subgraph(node for node in graph if node != network.last)
    distances = networkx.single_source_shortest_path_length(inner, network.first)
    last = max(distances.values()) + 1
    columns = defaultdict(list)
    for node in graph:
        columns[
            last + (len(distances) < len(graph) - 1)
            if node == network.last
            else distances.get(node, last)
        ].append(node)
    tallest, places = max(map(len, columns.values())), {}
    for column, nodes in columns.items():
        for row, node in enumerate(nodes):
            places[node] = x, y = 45 + column * 160, 70 + (2 * row + tallest - len(nodes)) * 50
            label = network.labels.get(node, node)
            width = 60 if label == node else 84
            drawing.boxes.append(Box(x - width // 2, y, width, label, False))
    seen: Counter[frozenset[str]] = Counter()
    for tail, head, label, directed in links:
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
            Line(path, directed, label, mx + 32 * (x1 == x2), my - 10 * (x1 != x2))
        )
