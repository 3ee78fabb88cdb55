"""Nested sums, minima, maxima and k-th largest values."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from exactrel.model.component import Performance
from exactrel.model.system import System
from exactrel.numbers.rational import Rational


@dataclass(frozen=True)
class Copies:
    """A component's name in a block. It stands for all the copies, found at `positions`."""

    component: int
    positions: range


@dataclass(frozen=True, eq=False)
class Block:
    operator: Literal["sum", "min", "max", "k"]
    parts: tuple["Block | Copies", ...]
    k: int = 0

    def value(self, outputs: Sequence[Performance]) -> Rational:
        values: list[Rational] = []
        for part in self.parts:
            if isinstance(part, Block):
                values.append(part.value(outputs))
            else:
                values.extend(outputs[position][0] for position in part.positions)
        if self.operator == "sum":
            return sum(values)
        if self.operator == "min":
            return min(values)
        if self.operator == "max":
            return max(values)
        return sorted(values, reverse=True)[self.k - 1]

    @cached_property
    def size(self) -> int:
        """How many values the operator sees."""
        return sum(1 if isinstance(part, Block) else len(part.positions) for part in self.parts)

    @property
    def rank(self) -> int:
        """Which largest value the block takes, unless it is a sum."""
        return {"max": 1, "min": self.size}.get(self.operator, self.k)

    def leaves(self) -> Iterator[Copies]:
        for part in self.parts:
            yield from part.leaves() if isinstance(part, Block) else (part,)


@dataclass(frozen=True)
class Blocks(System):
    """The value of the expression. Tian 2007, eq. 2.2, is a `min` of `max` blocks."""

    kind = "blocks"
    root: Block

    def performance(self, states: Sequence[int], outputs: Sequence[Performance]) -> Performance:
        return (self.root.value(outputs),)

    @cached_property
    def uses(self) -> Counter[int]:
        """How often each component is named."""
        return Counter(leaf.component for leaf in self.root.leaves())

    @property
    def shared(self) -> list[int]:
        return [component for component, times in self.uses.items() if times > 1]

    def with_first_copy_apart(self, component: int) -> "Blocks":
        """The same function, with the first of several copies as a component of its own."""

        def parts(part: Block | Copies) -> list[Block | Copies]:
            if isinstance(part, Block):
                return [replace(part, parts=tuple(new for old in part.parts for new in parts(old)))]
            if part.component != component:
                return [Copies(part.component + (part.component > component), part.positions)]
            return [
                Copies(component, part.positions[:1]),
                Copies(component + 1, part.positions[1:]),
            ]

        [root] = parts(self.root)
        assert isinstance(root, Block)
        return Blocks(root)
