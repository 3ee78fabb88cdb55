"""From a circuit to a diagram, through oxidd. A component's state is spelt in bits there, and
read back as one decision, so that its bits are never taken for independent."""

import tempfile
import time
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from operator import and_, or_
from pathlib import Path

import numpy as np
from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from exactrel.methods.diagrams.diagram import Builder, Diagram, Nodes
from exactrel.methods.diagrams.orders import MANY_GATES
from exactrel.methods.diagrams.stacks import new_manager, with_stack_for
from exactrel.structures.circuit import Circuit, Gate

_MOST_WAITS = 5000
_FEW_BITS = 16


class Attempt:
    """To build the diagram in one order of the components."""

    def __init__(self, circuit: Circuit, gates: Mapping[int, Gate], positions: list[int]) -> None:
        self._budget = circuit.budget
        self._gates = gates
        counts = circuit.state_counts
        self._states = {each: counts[each] if each < len(counts) else 2 for each in positions}
        self._bits: dict[int, range] = {}
        self._size = 0
        for position, states in self._states.items():
            self._bits[position] = range(self._size, self._size + (states - 1).bit_length())
            self._size = self._bits[position].stop
        self.progress = 0
        self.failed_with = 0
        self.is_large = len(gates) > MANY_GATES
        self.is_small = self._size <= _FEW_BITS

    def run(self, capacity: int) -> Diagram:
        return with_stack_for(self._size, lambda: self._run(capacity))

    def _run(self, capacity: int) -> Diagram:
        self._manager = manager = new_manager(capacity)
        try:
            manager.add_vars(self._size)
            function = self._build()
            if function.node_level() is None:
                return Diagram([], int(function.valid()))
            table = _export(manager, function)
        finally:
            del self._manager
        return self._read(*table)

    def _build(self) -> BDDFunction:
        uses = Counter(each for gate in self._gates.values() for each in gate.inputs)
        built: dict[int, BDDFunction] = {}
        self.progress = 0
        for number, gate in self._gates.items():
            self.progress += 1
            self._budget.check()
            built[number] = self._with_room(gate, [built[each] for each in gate.inputs])
            for each in gate.inputs:
                uses[each] -= 1
                if not uses[each]:
                    del built[each]
        return built[number]

    def _with_room(self, gate: Gate, inputs: list[BDDFunction]) -> BDDFunction:
        """oxidd collects garbage in the background, and often too late. Without a second try, luck
        would decide how far an order comes, and so which orders go on."""
        before = self._manager.approx_num_inner_nodes()
        try:
            return self._gate(gate, inputs)
        except DDMemoryError:
            _collect_garbage(self._manager)
            if self._manager.num_inner_nodes() > before * 0.9:
                raise
        return self._gate(gate, inputs)

    def _gate(self, gate: Gate, inputs: list[BDDFunction]) -> BDDFunction:
        true, false = self._manager.true(), self._manager.false()
        if gate.operator == "constant":
            return true if gate.number else false
        if gate.operator == "in":
            bits, top = self._bits[gate.number], self._states[gate.number] - 1
            cases = [true if min(s, top) in gate.states else false for s in range(2 ** len(bits))]
            for bit in map(self._manager.var, reversed(bits)):
                cases = list(map(bit.ite, cases[1::2], cases[::2]))
            return cases[0]
        if gate.operator == "not":
            return ~inputs[0]
        if gate.operator == "xor":
            return inputs[0] ^ inputs[1]
        # From the bottom up, each step adds nodes above what is built and copies nothing.
        inputs.sort(key=lambda each: -(each.node_level() or 0))
        if gate.number in (1, len(inputs)):
            return reduce(or_ if gate.number == 1 else and_, self._checked(inputs))
        reached = [true] + [false] * gate.number
        for done, each in enumerate(self._checked(inputs), 1):
            lowest = max(1, gate.number - len(inputs) + done)
            for count in range(min(done, gate.number), lowest - 1, -1):
                reached[count] = each.ite(reached[count - 1], reached[count])
        return reached[-1]

    def _checked(self, inputs: Sequence[BDDFunction]) -> Iterable[BDDFunction]:
        for each in inputs:
            self._budget.check()
            yield each

    def _read(self, bit_of: Nodes, children: Nodes, root: int) -> Diagram:
        """A node enters a component's bits if it is the root or has a parent above them."""
        first_parent = np.full(len(bit_of), self._size, np.int32)
        for column in children[2:].T:
            np.minimum.at(first_parent, column, bit_of[2:])
        first_parent[root] = -1
        by_bit = np.argsort(bit_of, kind="stable").astype(np.int32)
        starts = np.searchsorted(bit_of[by_bit], np.arange(self._size + 1))
        builder, new = Builder(), np.arange(len(bit_of), dtype=np.int32)
        for position, bits in reversed(self._bits.items()):
            self._budget.check()
            own = by_bit[starts[bits.start] : starts[bits.stop]]
            entries = own[first_parent[own] < bits.start]
            reached = entries[:, None]
            for bit in bits:
                asks = (bit_of[reached] == bit)[:, :, None]
                reached = np.where(asks, children[reached], reached[:, :, None])
                reached = reached.reshape(len(entries), 2 * asks.shape[1])
            new[entries] = builder.add(position, new[reached[:, : self._states[position]]])
        return Diagram(builder.levels, int(new[root]))


def _collect_garbage(manager: BDDManager) -> None:
    """A call does nothing while the background is at it, so wait for one of our own."""
    for _ in range(_MOST_WAITS):
        count = manager.gc_count()
        if manager.gc() or manager.gc_count() > count:
            return
        time.sleep(0.002)


def _export(manager: BDDManager, function: BDDFunction) -> tuple[Nodes, Nodes, int]:
    """Each node's bit and its low and high child, and the root. A file in the DDDMP format is
    the only way to get them all at once; a walk through the bindings is ten times slower."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "diagram")
        manager.export_dddmp(path, [function], ascii=True)
        head, _, body = path.read_bytes().partition(b".nodes\n")
    fields = {line.split()[0]: line.split()[1:] for line in head.splitlines()}
    body = body.removesuffix(b".end\n").replace(b"F", b"-1").replace(b"T", b"-2")
    table = np.fromstring(body, np.int32, sep=" ").reshape(-1, 4)
    inner = table[table[:, 1] >= 0]
    number = np.zeros(len(table) + 1, np.int32)
    number[table[table[:, 1] == -2, 0]] = 1
    number[inner[:, 0]] = np.arange(2, len(table))
    support = np.array(list(map(int, fields[b".ids"])), np.int32)
    bit_of = np.concatenate([np.full(2, manager.num_vars(), np.int32), support[inner[:, 1]]])
    children = np.concatenate([np.array([[0, 0], [1, 1]], np.int32), number[inner[:, :1:-1]]])
    return bit_of, children, int(number[int(fields[b".rootids"][0])])
