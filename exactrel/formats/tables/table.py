"""A table with a header, as people save one."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

from exactrel.errors import InputError, in_file, quoted, unknown
from exactrel.formats.schema import Name, Section, Text, one_of
from exactrel.formats.sources import Sources
from exactrel.formats.tables.grids import Cell, Grid, readings
from exactrel.numbers.rational import Rational, looks_like_number, read_number

_HEADER_WITHIN = 100
_GAP = r"[ '\u2019\u00a0\u202f\u2009]"
_TOTAL = re.compile(r"(grand |sub-?)?(totals?|totale|sum|summe|somme|gesamt)\s*:?", re.IGNORECASE)
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3} ?%?")
_NUMBER = {
    mark: re.compile(
        rf"[+-]?(?:[1-9]\d{{0,2}}(?:(?:\{other}|{_GAP})\d{{3}})+|\d*)(?:\{mark}\d*)?"
        r"(?:[eE][+-]?\d+)?\s?%?"
    )
    for mark, other in (".,", ",.")
}


class TableSection(Section):
    file: Text
    sheet: Name | None = None
    decimal: Annotated[str, one_of(".", ",")] | None = None
    only: dict[str, Name] | None = None
    skip: dict[str, Name] | None = None


def _key(heading: Cell) -> str:
    return " ".join(str(heading).replace("_", " ").split()).casefold()


@dataclass
class Table:
    file: str
    grid: Grid
    columns: Mapping[str, int]
    header_row: int
    decimal: str | None
    filters: Sequence[tuple[str, str, bool]] = ()
    labels: Collection[str] = ()
    """The columns of text, where "1.1" says nothing about the decimal mark."""

    def has(self, column: str) -> bool:
        return _key(column) in self.columns

    @cached_property
    def rows(self) -> list["Row"]:
        header, rows = self.grid.rows[self.header_row], []
        self._refuse_swallowed_rows()
        width = max(index for index, cell in enumerate(header) if cell != "") + 1
        for number, cells in enumerate(self.grid.rows[self.header_row + 1 :], self.header_row + 2):
            row = Row(self, number, cells)
            if all(cell == "" for cell in cells) or cells == header:
                continue
            if self.grid.separator and any(cells[width:]):
                with row.place():
                    raise InputError(
                        "has more cells than the header; is a decimal comma not in quotes?"
                    )
            if all(row.equals(column, value) == keep for column, value, keep in self.filters):
                if label := next(filter(_TOTAL.fullmatch, map(str, cells)), None):
                    with row.place():
                        raise InputError(f"{label!r} marks a row of totals; delete or 'skip' it")
                rows.append(row)
        return rows

    def _refuse_swallowed_rows(self) -> None:
        """A stray quote, such as a ditto mark, draws the following lines into its cell."""
        separator, enough = self.grid.separator, max(*self.columns.values(), 2)
        rows = self.grid.rows[self.header_row :] if separator else []
        for number, cells in enumerate(rows, self.header_row + 1):
            for line in (line for cell in cells for line in str(cell).split("\n")[1:]):
                fields = [each.strip().replace(",", ".") for each in line.split(separator)]
                if len(fields) > enough or any(map(looks_like_number, fields)):
                    with Row(self, number, cells).place():
                        raise InputError(
                            f"a quote opens a cell that runs on into {quoted(line)}, which looks "
                            "like a row; close or remove the quote, or keep the cell on one line"
                        )

    @cached_property
    def marks(self) -> set[str]:
        """The decimal marks that some cell of the columns in use settles beyond doubt."""
        found, labels = set(), set(map(_key, self.labels))
        numeric = [index for key, index in self.columns.items() if key not in labels]
        for cells in self.grid.rows[self.header_row + 1 :]:
            for text in (cells[i] for i in numeric if i < len(cells)):
                fits = [m for m in _NUMBER if isinstance(text, str) and _NUMBER[m].fullmatch(text)]
                found |= set(fits) if len(fits) == 1 else set()
        return found


@dataclass
class Row:
    table: Table
    line: int
    cells: list[Cell]

    @contextmanager
    def place(self, column: str | None = None) -> Iterator[None]:
        """Say where in the table an input error raised inside arose."""
        try:
            yield
        except InputError as error:
            if error.file is not None:
                raise
            sheet = f"sheet {self.table.grid.sheet!r}, " if self.table.grid.sheet else ""
            where = f"{sheet}row {self.line}" + (f", column {column!r}" if column else "")
            with in_file(self.table.file):
                raise InputError(f"{where}: {error}") from None

    def cell(self, column: str) -> Cell:
        index = self.table.columns[_key(column)]
        return self.cells[index] if index < len(self.cells) else ""

    def text(self, column: str) -> str:
        return str(self.cell(column))

    def digits(self, column: str) -> str:
        """The number with a decimal point and no separators, and every digit as it was typed."""
        text = self.cell(column)
        if not isinstance(text, str):
            return str(text)
        text = text.replace("\N{MINUS SIGN}", "-")
        with self.place(column):
            if not text:
                raise InputError("is empty")
            fits = [mark for mark in _NUMBER if _NUMBER[mark].fullmatch(text)]
            if self.table.decimal and fits and self.table.decimal not in fits:
                raise InputError(
                    f"{quoted(text)} does not have the decimal mark {self.table.decimal!r}"
                )
            mark = self._mark(text) if _EITHER_WAY.fullmatch(text) else next(iter(fits), None)
        if mark is None:
            return text
        return re.sub(rf"{_GAP}|\{',' if mark == '.' else '.'}", "", text).replace(",", ".")

    def number(self, column: str) -> Rational:
        digits = self.digits(column)
        with self.place(column):
            return read_number(digits)

    def equals(self, column: str, value: str) -> bool:
        if looks_like_number(value) and any(map(str.isdigit, self.text(column))):
            digits = self.digits(column)
            return looks_like_number(digits) and read_number(digits) == read_number(value)
        return self.text(column).casefold() == value.casefold()

    def _mark(self, text: str) -> str:
        table = self.table
        if table.decimal or len(table.marks) == 1:
            return table.decimal or min(table.marks)
        if "." in text and not table.marks and table.grid.separator == ",":
            return "."
        readings = f"{text.replace(',', '.')} or {re.sub('[.,]', '', text)}"
        raise InputError(f'{quoted(text)} may mean {readings}; give decimal = "." or ","')


def read_table(
    section: TableSection,
    required: Sequence[str],
    sources: Sources,
    optional: Sequence[str] = (),
    labels: Sequence[str] = (),
) -> Table:
    """The header is the first row that names every required column, in any letter case."""
    filters = [(c, v, True) for c, v in (section.only or {}).items()]
    filters += [(c, v, False) for c, v in (section.skip or {}).items()]
    names = [*required, *(column for column, *_ in filters)]
    labels = [*labels, *(column for column, *_ in filters if column not in required)]
    wanted, file = set(map(_key, names)), str(sources.path(section.file))
    found: list[Table] = []
    nearest: list[Cell] = []
    with in_file(file):
        for grid in readings(section.file, section.sheet, sources):
            for index, header in enumerate(grid.rows[:_HEADER_WITHIN]):
                keys = list(map(_key, header))
                nearest = max(
                    nearest, header, key=lambda it: (len(wanted & set(map(_key, it))), len(it))
                )
                if wanted <= set(keys):
                    used = [key for key in keys if key in wanted | set(map(_key, optional))]
                    if twice := next((key for key in used if used.count(key) > 1), None):
                        raise InputError(f"row {index + 1}: two columns are named {twice!r}")
                    found.append(
                        Table(
                            file,
                            grid,
                            {key: keys.index(key) for key in used},
                            index,
                            section.decimal,
                            filters,
                            labels,
                        )
                    )
                    break
        if not any(nearest):
            raise InputError("is empty")
        if not found:
            missing = next(name for name in names if _key(name) not in map(_key, nearest))
            raise InputError(unknown("column", missing, filter(None, map(str, nearest))))
        if len(found) > 1 and found[0].grid.sheet is not None:
            sheets = " and ".join(repr(each.grid.sheet) for each in found[:2])
            raise InputError(
                f"the sheets {sheets} both have these columns; choose one with 'sheet'"
            )
        table = max(found, key=lambda each: len(each.grid.rows[each.header_row]))
        if len(table.grid.rows[table.header_row]) == 1 and table.grid.separator == ",":
            # With one column, a comma separates nothing.
            table.grid = Grid(
                [[",".join(map(str, row)).rstrip(",")] for row in table.grid.rows],
                "," * all(len(row) < 2 for row in table.grid.rows),
            )
        if not table.rows:
            raise InputError(
                "has no rows under its header" + " that pass the filters" * bool(filters)
            )
    return table
