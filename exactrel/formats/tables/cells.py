"""What a file holds before any of it is taken for a header or a row of data."""

import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from exactrel.errors import InputError

MAX_CELLS = 20_000_000

Cell = str | Decimal


class Unreadable(str):
    """A cell whose content is not known. Its text says why."""


class ShownAsPercentage(Decimal):
    """A workbook's 0.02, which its owner sees as 2%."""


class MarkedAsPercent(Decimal):
    """A workbook's 2, which its owner sees as 2%, since the format appends that sign as text."""


class Merge(NamedTuple):
    """A merged range, by the indices of its rows and columns."""

    rows: range
    columns: range


class Grid(NamedTuple):
    rows: list[list[Cell]]
    separator: str = ""
    sheet: str | None = None
    merges: Sequence[Merge] = ()


def folded(text: str) -> str:
    """The same for any letter case, spacing, or way of storing an accent."""
    return unicodedata.normalize("NFC", " ".join(text.split())).casefold()


def heading_key(heading: Cell) -> str:
    return folded(str(heading).replace("_", " "))


def check_size(cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(f"a table may have at most {MAX_CELLS:,} cells")


def filled(rows: Sequence[list[Cell]], merges: Sequence[Merge]) -> list[list[Cell]]:
    """The rows, with the content of each merged range in all its cells."""
    result, cells = [list(row) for row in rows], 0
    width = max(map(len, rows), default=0)
    for down, across in merges:
        if down.start >= len(rows) or across.start >= len(rows[down.start]):
            continue
        stop, covered = min(across.stop, width), result[down.start : down.stop]
        cells += len(covered) * stop
        check_size(cells)
        for row in covered:
            row += [""] * (stop - len(row))
            row[across.start : stop] = [rows[down.start][across.start]] * (stop - across.start)
    return result
