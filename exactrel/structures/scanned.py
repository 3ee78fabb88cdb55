"""Structures that can be read from left to right with a short memory."""

from abc import abstractmethod
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

from exactrel.structures.structure import Structure


class Scan(NamedTuple):
    start: Hashable
    """What is remembered before the first component."""
    step: Callable[[Any, int, int], Hashable]
    """From a memory, the next position and its state, to the next memory."""
    end: Callable[[Any], int]
    """From the last memory, a number that reaches the same levels as the performance."""
    width: int = 1
    """About how many numbers a memory holds."""


class Scanned(Structure):
    """Its scan gives it a second opinion, and so must use nothing of its circuit."""

    @abstractmethod
    def scan(self, merits: Sequence[Sequence[int]], levels: Sequence[int]) -> Scan:
        """`merits` are by position and state, and `levels` rise. Both are in one unit, small
        enough to make them whole."""
