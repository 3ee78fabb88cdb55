"""A fault tree from the top down, in the symbols of IEC 61025, on sheets as wide as a page."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from exactrel.output.report.canvas import Canvas
from exactrel.structures.fault_tree import FaultTree
from exactrel.structures.gates import Gate, Term

_COLUMNS, _LEVELS = 8, 4
_COLUMN, _LEVEL, _BOX_HEIGHT = 104, 92, 40
# Each starts at the middle of its top, and is 30 high.
_OR = "q15 8 15 30q-15 -10 -30 0q0 -22 15 -30z"
_SYMBOLS = {
    "and": "a15 15 0 0 1 15 15v15h-30v-15a15 15 0 0 1 15 -15z",
    "or": _OR,
    "atleast": _OR,
    "xor": _OR + "m-15 35q15 -10 30 0",
    "not": "a4 4 0 1 0 .1 0zm0 8l13 22h-26z",
    "event": "a13 13 0 1 0 .1 0z",
    "transfer": "l15 26h-30z",
    "constant": "l13 11v15h-26v-15z",
}


@dataclass
class _Node:
    label: str
    symbol: str
    gate: Gate | None = None
    level: int = 0
    mark: str = ""
    inputs: list["_Node"] = field(default_factory=list)


def tree_sheets(tree: FaultTree) -> Iterator[Canvas]:
    """Each gate is drawn once. Elsewhere a triangle of its name stands for it."""
    return _Sheets(tree).sheets()


class _Sheets:
    def __init__(self, tree: FaultTree) -> None:
        self._tree = tree
        self._waiting = [self._node(name, 0) for name in tree.tops or (tree.top,)]
        self._drawn: set[str] = set()
        self._unnamed = 0

    def sheets(self) -> Iterator[Canvas]:
        for node in self._waiting:
            if node.gate is None or node.label in self._drawn:
                continue
            size = len(node.gate.arguments)
            for start in range(0, size, _COLUMNS):
                part = f", inputs {start + 1} to {min(start + _COLUMNS, size)} of {size}"
                top = _Node(node.label, "transfer", node.gate)
                self._grow(top, start)
                canvas = Canvas(node.label + part * (size > _COLUMNS))
                _place(canvas, top)
                yield canvas

    def _node(self, term: Term, level: int) -> _Node:
        if isinstance(term, bool):
            return _Node(str(term).lower(), "constant", level=level)
        if isinstance(term, Gate):
            return _Node("", "transfer", term, level)
        if term in self._tree.gates:
            own = self._tree.gates[term]
            gate = own if isinstance(own, Gate) else Gate("or", (own,))
            return _Node(term, "transfer", gate, level)
        count = self._count(term)
        return _Node(term, "event", level=level, mark=f"×{count}" * (count > 1))  # noqa: RUF001

    def _count(self, term: Term) -> int:
        parts = self._tree.parts
        if isinstance(term, str) and term in parts.by_name:
            return len(parts.by_name[term].positions)
        return 1

    def _grow(self, top: _Node, start: int) -> None:
        """Opens gates level by level, while the sheet has room."""
        self._open(top, start)
        nodes, columns = list(top.inputs), len(top.inputs)
        for node in nodes:
            if node.gate is None or node.label in self._drawn:
                continue
            more = len(node.gate.arguments) - 1
            if columns + more <= _COLUMNS and node.level < _LEVELS:
                self._open(node, 0)
                nodes += node.inputs
                columns += more
                continue
            if not node.label:
                self._unnamed += 1
                node.label = f"(gate {self._unnamed})"
            self._waiting.append(node)

    def _open(self, node: _Node, start: int) -> None:
        gate = node.gate or Gate("or", ())
        if node.label:
            self._drawn.add(node.label)
        node.symbol = gate.operator
        if gate.operator == "atleast":
            node.mark = f"{gate.k}/{sum(map(self._count, gate.arguments))}"
        shown = gate.arguments[start : start + _COLUMNS]
        node.inputs = [self._node(each, node.level + 1) for each in shown]


def _place(canvas: Canvas, node: _Node) -> int:
    """Leaves take columns in turn, and a gate stands midway above its inputs."""
    below = [_place(canvas, each) for each in node.inputs]
    x = (below[0] + below[-1]) // 2 if below else canvas.width + _COLUMN // 2
    canvas.width += _COLUMN * (not below)
    top = 2 + node.level * _LEVEL
    symbol = top + _BOX_HEIGHT + 5
    canvas.height = max(canvas.height, symbol + 32)
    canvas.stroke(f"M{x} {top}V{symbol}")
    for each in below:
        canvas.stroke(f"M{x} {symbol + 20}V{top + _LEVEL - 8}H{each}v8")
    if node.label:
        canvas.box(x, top + _BOX_HEIGHT // 2, _COLUMN - 6, _BOX_HEIGHT, node.label, "plain")
    style = "component" if node.symbol == "event" else "plain"
    canvas.stroke(f"M{x} {symbol}{_SYMBOLS[node.symbol]}", f"{style} {node.symbol}")
    if node.mark:
        canvas.write(x, symbol + 15, node.mark, "middle small")
    return x
