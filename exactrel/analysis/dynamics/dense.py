"""Small dense matrices of decimals, for a second opinion that owes nothing to FLINT."""

from decimal import Decimal
from operator import mul

Matrix = list[list[Decimal]]

TERMS = 16
_HALVINGS_TO_SPARE = 12


def product(left: Matrix, right: Matrix) -> Matrix:
    columns = list(zip(*right, strict=True))
    return [[sum(map(mul, row, each), Decimal(0)) for each in columns] for row in left]


def squarings(generator: Matrix, time: Decimal) -> int:
    fastest = max(-row[at] for at, row in enumerate(generator))
    return int(1 + fastest * time).bit_length() + _HALVINGS_TO_SPARE


def exponential(generator: Matrix, time: Decimal) -> Matrix:
    """Taylor's series for a short time, squared until it is the whole time."""
    halvings, size = squarings(generator, time), len(generator)
    step = [[entry * time / 2**halvings for entry in row] for row in generator]
    result = [[Decimal(i == j) for j in range(size)] for i in range(size)]
    for order in range(TERMS, 0, -1):
        scaled = product(step, result)
        result = [[x / order + (i == j) for j, x in enumerate(row)] for i, row in enumerate(scaled)]
    for _ in range(halvings):
        result = product(result, result)
    return result


def solution(matrix: Matrix, right: list[Decimal]) -> list[Decimal]:
    """Gauss and Jordan. The diagonal dominates, so no rows are exchanged."""
    rows = [[*row, end] for row, end in zip(matrix, right, strict=True)]
    for at in range(len(rows)):
        pivot = rows[at] = [entry / rows[at][at] for entry in rows[at]]
        for other, row in enumerate(rows):
            if other != at and row[at]:
                rows[other] = [a - row[at] * b for a, b in zip(row, pivot, strict=True)]
    return [row[-1] for row in rows]
