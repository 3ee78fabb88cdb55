"""The cells under a header, each read one way or refused."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import NoReturn

from exactrel.errors import InputError, in_file, quoted
from exactrel.formats.tables.cells import (
    Cell,
    Grid,
    MarkedAsPercent,
    ShownAsPercentage,
    Unreadable,
    folded,
    heading_key,
)
from exactrel.formats.tables.numerals import by_decimal_mark, is_numeral
from exactrel.numbers.rational import Rational, looks_like_number, read_number


@dataclass(frozen=True)
class Columns:
    """What the caller knows of the columns that it wants, by their headings."""

    required: Sequence[str]
    optional: Sequence[str] = ()
    labels: Collection[str] = ()
    """These hold text, so "1.1" there says nothing about the decimal mark."""
    never_empty: Collection[str] = ()
    probabilities: Collection[str] = ()
    shares: str | None = None
    """This column adds up to 1 over the rows of data."""
    may_have_totals: bool = True
    is_in_a_model: bool = True
    """Only a model file has the keys that keep or skip a row."""
    is_data: Callable[["Row"], bool] = lambda _: False
    """Whether a row is data whatever it looks like."""


@dataclass
class Table:
    file: str
    grid: Grid
    header_row: int
    columns: Mapping[str, int]
    """The position of each column in use, by the key of its heading."""
    wanted: Columns
    decimal: str | None
    rows: list["Row"] = field(default_factory=list)
    in_percent: set[int] = field(default_factory=set)

    @property
    def header(self) -> list[Cell]:
        return self.grid.rows[self.header_row]

    def has(self, column: str) -> bool:
        return heading_key(column) in self.columns

    def positions(self, columns: Collection[str]) -> list[int]:
        return sorted({self.columns[heading_key(each)] for each in columns if self.has(each)})

    @cached_property
    def numeric(self) -> list[int]:
        """The positions of the columns that are read as numbers."""
        wanted = self.positions([*self.wanted.required, *self.wanted.optional])
        return sorted(set(wanted) - set(self.positions(self.wanted.labels)))

    @cached_property
    def marks(self) -> set[str]:
        """The decimal marks that some cell of the numeric columns settles beyond doubt."""
        found: set[str] = set()
        for cells in self.grid.rows[self.header_row + 1 :]:
            for text in (cells[i] for i in self.numeric if i < len(cells)):
                if isinstance(text, str) and len(fits := by_decimal_mark(text)) == 1:
                    found |= fits.keys()
        return found

    def plain_digits(self, text: str) -> str:
        """The number with a decimal point and no separators. Any other text stays as it is."""
        fits = by_decimal_mark(text)
        if self.decimal and fits:
            if self.decimal not in fits:
                raise InputError(f"{quoted(text)} does not have the decimal mark {self.decimal!r}")
            return fits[self.decimal]
        if len(set(fits.values())) < 2:
            return next(iter(fits.values()), text)
        if len(self.marks) == 1:
            return fits[min(self.marks)]
        if "." in text and not self.marks and self.grid.separator == ",":
            return fits["."]
        either = " or ".join(sorted(fits.values(), key=lambda digits: "." not in digits))
        raise InputError(f'{quoted(text)} may mean {either}; give decimal = "." or ","')


@dataclass(eq=False)
class Row:
    table: Table
    line: int
    cells: list[Cell]
    follows_gap: bool = False

    @contextmanager
    def place(self, column: str | None = None) -> Iterator[None]:
        """Say where in the table an input error raised inside arose."""
        try:
            yield
        except InputError as error:
            if error.file is not None:
                raise
            self.refuse(str(error), column)

    def refuse(self, cause: str, column: str | None = None) -> NoReturn:
        sheet = f"sheet {self.table.grid.sheet!r}, " if self.table.grid.sheet else ""
        where = f"{sheet}row {self.line}" + (f", column {column!r}" if column else "")
        with in_file(self.table.file):
            raise InputError(f"{where}: {cause}") from None

    def at(self, position: int) -> Cell:
        return self.cells[position] if position < len(self.cells) else ""

    def has_number_at(self, position: int) -> bool:
        cell = self.at(position)
        return not isinstance(cell, str) or is_numeral(cell)

    def cell(self, column: str) -> Cell:
        cell = self.at(self.table.columns[heading_key(column)])
        if isinstance(cell, Unreadable):
            self.refuse(cell, column)
        return cell

    def text(self, column: str) -> str:
        return str(self.cell(column))

    def digits(self, column: str) -> str:
        """The number with a decimal point and no separators, and every digit as it was typed."""
        cell = self.cell(column)
        if cell == "":
            self.refuse("is empty", column)
        with self.place(column):
            return self.digits_at(self.table.columns[heading_key(column)])

    def digits_at(self, position: int) -> str:
        cell = self.at(position)
        digits = self.table.plain_digits(cell) if isinstance(cell, str) else str(cell)
        is_bare = not isinstance(cell, ShownAsPercentage) and not digits.endswith("%")
        is_in_percent = position in self.table.in_percent or (
            isinstance(cell, MarkedAsPercent)
            and position in self.table.positions(self.table.wanted.probabilities)
        )
        return digits + "%" * (is_in_percent and is_bare)

    def number(self, column: str) -> Rational:
        digits = self.digits(column)
        if not looks_like_number(digits) and "," in digits:
            self.refuse(f"{quoted(digits)} is not a number", column)
        with self.place(column):
            return read_number(digits)

    def equals(self, column: str, value: str) -> bool:
        if looks_like_number(value) and any(map(str.isdigit, self.text(column))):
            digits = self.digits(column)
            return looks_like_number(digits) and read_number(digits) == read_number(value)
        return folded(self.text(column)) == folded(value)
