"""Block diagrams: sums, least, greatest and k-th largest values, nested."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

from ..expressions import Scope
from ..kernel import Sweep
from ..parts.components import Inventory
from ..reading import Table, only_key, read_keys, read_list, read_table, require
from .diagrams import FALSE, TRUE, Diagrams, Node
from .system import Request, System, common_denominator


@dataclass(frozen=True, eq=False)
class Sum:
    parts: Sequence["Block"]


@dataclass(frozen=True, eq=False)
class KthLargest:
    k: int
    parts: Sequence["Block"]


Block = int | Sum | KthLargest
"""A whole number stands for the output of the component at that position."""


def least_of(parts: Sequence[Block]) -> Block:
    return KthLargest(len(parts), parts)


class BlockConditions:
    """Makes the condition that a block reaches a level. Outputs are scaled to whole numbers."""

    def __init__(self, request: Request, scale: int) -> None:
        self.diagrams = Diagrams(request.order)
        self.outputs = [[int(amount * scale) for (amount,) in row] for row in request.outputs]
        # Each of these is worked out only once for the same arguments.
        self.depth = cache(self.find_depth)
        self.split = cache(self.find_split)
        self.values = cache(self.find_values)
        self.condition = cache(self.find_condition)

    def find_depth(self, block: Block) -> int:
        """Where the first of its components is tested. This affects only the speed."""
        if isinstance(block, int):
            return self.diagrams.depth_of_position[block]
        return min([self.depth(part) for part in block.parts], default=len(self.outputs))

    def find_split(self, block: Sum) -> tuple[Block, Sum]:
        """One part of a sum, and the sum of the others."""
        first, *others = sorted(block.parts, key=self.depth)
        return first, Sum(others)

    def find_values(self, block: Block) -> list[int]:
        """In rising order, every value that the block can take, and perhaps more."""
        values: set[int] = set()
        if isinstance(block, int):
            values.update(self.outputs[block])
        elif isinstance(block, KthLargest):
            for part in block.parts:
                values.update(self.values(part))
        elif not block.parts:
            values.add(0)
        else:
            first, others = self.split(block)
            for value in self.values(first):
                values.update([value + rest for rest in self.values(others)])
        return sorted(values)

    def reaches(self, block: Block, level: int | Fraction) -> Node:
        values = self.values(block)
        # To reach a level is to reach the least possible value that is not below it.
        index = bisect_left(values, level)
        if index == 0:
            return TRUE
        if index == len(values):
            return FALSE
        return self.condition(block, values[index])

    def find_condition(self, block: Block, level: int) -> Node:
        if isinstance(block, int):
            return self.diagrams.test(block, [output >= level for output in self.outputs[block]])
        if isinstance(block, KthLargest):
            # The k-th largest part reaches a level exactly if at least k parts do.
            conditions = [self.reaches(part, level) for part in block.parts]
            return self.diagrams.at_least(block.k, conditions)
        # The highest value that the first part reaches is its own, and the others supply the rest.
        first, others = self.split(block)
        condition = FALSE
        sufficed_before = FALSE
        for value in self.values(first):
            others_suffice = self.reaches(others, level - value)
            if others_suffice != sufficed_before:  # or else this value changes nothing
                first_reaches = self.reaches(first, value)
                condition = self.diagrams.choose(first_reaches, others_suffice, condition)
            sufficed_before = others_suffice
        return condition


def sweep_of_block(root: Block, request: Request) -> Sweep:
    """Its performance is the highest value that the root reaches, of those that matter."""
    scale = common_denominator(request.outputs)
    conditions = BlockConditions(request, scale)
    diagrams = conditions.diagrams
    values = conditions.values(root)
    if request.levels is not None:
        indexes = {0} | {bisect_left(values, level * scale) for level in request.levels}
        values = [value for index, value in enumerate(values) if index in indexes]
    performance = FALSE
    for value in values:
        constant = diagrams.constant(Fraction(value, scale))
        performance = diagrams.choose(conditions.reaches(root, value), constant, performance)
    return diagrams.sweep_from(performance)


def positions_in(block: Block) -> list[int]:
    if isinstance(block, int):
        return [block]
    return [position for part in block.parts for position in positions_in(part)]


class Blocks(System):
    def __init__(self, inventory: Inventory, root: Block, words: str) -> None:
        super().__init__(inventory)
        self.root = root
        self.lines.append(f"system: {words}")

    def sweep(self, request: Request) -> Sweep:
        return sweep_of_block(self.root, request)

    def natural_order(self) -> list[int]:
        return positions_in(self.root)


def read_block(value: Any, inventory: Inventory, scope: Scope) -> tuple[Sequence[Block], str]:
    """The block, or all the copies of a component; and the same in words."""
    if not isinstance(value, dict):
        return inventory.positions_of(value), repr(value)
    keys = read_keys(value, "a block")
    key = only_key(keys, ["sum", "min", "max", "of"], "a block")
    read_table(keys, "a block", ["k", "of"] if key == "of" else [key])
    parts: list[Block] = []
    texts = []
    for entry in read_list(keys[key], key):
        blocks, text = read_block(entry, inventory, scope)
        parts += blocks
        texts.append(text)
    require(parts, "a block has no parts")
    words = ", ".join(texts)
    if key == "sum":
        return [Sum(parts)], f"sum({words})"
    if key == "min":
        return [least_of(parts)], f"min({words})"
    if key == "max":
        return [KthLargest(1, parts)], f"max({words})"
    k = scope.whole(keys["k"], f"in a block of {len(parts)} parts, k", 1, len(parts))
    return [KthLargest(k, parts)], f"largest number {k} of ({words})"


def read_blocks(keys: Table, inventory: Inventory, scope: Scope) -> System:
    read_table(keys, "system", ["kind", "structure"])
    roots, words = read_block(keys["structure"], inventory, scope)
    require(len(roots) == 1, "the structure does not say how the copies combine")
    return Blocks(inventory, roots[0], f"{words}, where a name stands for all its copies")
