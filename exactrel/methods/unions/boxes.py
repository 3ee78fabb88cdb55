"""Boxes of state vectors, for state-space decomposition."""

from collections.abc import Iterator
from math import prod
from operator import le

from exactrel.methods.unions.union import Union, join
from exactrel.methods.vectors.family import States
from exactrel.numbers.scalar import Scalar

Box = tuple[States, States]
"""Every vector from the first to the second."""


def whole_space(union: Union) -> Box:
    return (0,) * len(union.tails), tuple(len(row) - 2 for row in union.tails)


def box_weight(union: Union, box: Box) -> Scalar:
    return prod(row[low] - row[high + 1] for row, low, high in zip(union.tails, *box, strict=True))


def choose_vector(box: Box, vectors: list[States]) -> tuple[list[States], Box, States | None]:
    """The vectors that reach into the box; the part of the box above the least of their states,
    outside which none is met; and the corner of the one that takes in most."""
    low, high = box
    inside = [join(vector, low) for vector in vectors if all(map(le, vector, high))]
    if not inside:
        return [], box, None
    return inside, (tuple(map(min, zip(*inside, strict=True))), high), min(inside, key=sum)


def split(box: Box, corner: States) -> Iterator[Box]:
    """Disjoint boxes that cover what in the box is not at or above the corner."""
    low, high = box
    for index, state in enumerate(corner):
        if state > low[index]:
            yield corner[:index] + low[index:], (*high[:index], state - 1, *high[index + 1 :])
