"""Refuses the lines of a text file whose cells have slipped out of their columns."""

import re
from collections.abc import Sequence
from itertools import pairwise

from exactrel.errors import quoted
from exactrel.formats.tables.numerals import by_decimal_mark
from exactrel.formats.tables.table import Row, Table
from exactrel.numbers.rational import looks_like_number


def refuse_swallowed_rows(table: Table) -> None:
    """A stray quote, such as a ditto mark, draws the following lines into its cell."""
    separator, enough = table.grid.separator, max(*table.columns.values(), 2)
    rows = table.grid.rows[table.header_row :] if separator else []
    for number, cells in enumerate(rows, table.header_row + 1):
        for line in (line for cell in cells for line in str(cell).split("\n")[1:]):
            fields = [each.strip().replace(",", ".") for each in line.split(separator)]
            if len(fields) > enough or any(map(looks_like_number, fields)):
                Row(table, number, cells).refuse(
                    f"a quote opens a cell that runs on into {quoted(line)}, which looks "
                    "like a row; close or remove the quote, or keep the cell on one line"
                )


def refuse_shifted_rows(table: Table, rows: Sequence[Row]) -> None:
    """Empty cells past the header are let through only where they cannot hide a shift."""
    if not table.grid.separator:
        return
    last = max(index for index, cell in enumerate(table.header) if cell != "")
    # A shift that leaves only empty cells over needs a row whose last cell was empty.
    cannot_shift = last in table.positions(table.wanted.never_empty)
    are_alike = len({len(row.cells) for row in rows}) == 1
    for row in rows:
        is_long = len(row.cells) > len(table.header) and not cannot_shift
        if any(row.cells[last + 1 :]) or (is_long and (not are_alike or _may_be_split(row))):
            hint = "; is a decimal comma not in quotes?" * (table.grid.separator == ",")
            row.refuse(f"has more cells than the header{hint}")
    _refuse_split_column(table, rows)


def _may_be_split(row: Row) -> bool:
    """Whether two neighbours, up to the last column in use, could be the halves of a number."""
    table = row.table
    marks = {table.decimal} if table.decimal else table.marks or {".", ","}
    cells = row.cells[: max(table.columns.values()) + 2]
    return table.grid.separator == "," and any(
        left and right and marks & by_decimal_mark(f"{left},{right}").keys()
        for left, right in pairwise(cells)
    )


def _refuse_split_column(table: Table, rows: Sequence[Row]) -> None:
    """Where rows omit an empty last cell, `0,02` fills it, and the count of cells is right."""
    if table.grid.separator != "," or table.decimal == "." or "." in table.marks:
        return
    for position in table.positions(table.wanted.probabilities):
        is_split = position + 1 not in table.columns.values() and all(
            row.at(position) == "0" and re.fullmatch(r"\d+", str(row.at(position + 1)))
            for row in rows
        )
        if rows and is_split:
            rows[0].refuse(
                f"may be 0,{rows[0].at(position + 1)} without its quotes; "
                'add them, or give decimal = "." if it is 0',
                str(table.header[position]),
            )
