"""From the bytes of a CSV file or a workbook to rows of cells."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from exactrel.errors import InputError, needs_extra, unknown
from exactrel.formats.sources import Sources
from exactrel.formats.text import MAX_FILE_BYTES

MAX_CELLS = 20_000_000

_UNSAVED = "(a formula with no saved value)"

Cell = str | Decimal


class Grid(NamedTuple):
    rows: list[list[Cell]]
    separator: str = ""
    sheet: str | None = None


def readings(name: str, sheet: str | None, sources: Sources) -> Iterator[Grid]:
    """Each sheet of a workbook, or the text under each separator that it may have."""
    content = sources.read(name)
    if content.startswith(b"PK\x03\x04"):
        yield from _sheets(content, sheet)
    elif content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is an old or a password-protected workbook; save it as plain xlsx or CSV")
    elif sheet is not None:
        raise InputError("is not a workbook, so it has no 'sheet'")
    else:
        yield from _separated(sources.text(name))


def _separated(text: str) -> Iterator[Grid]:
    declared = re.match(r'"?sep=(.)"?[ \t]*\n', text, re.IGNORECASE)
    separators = [declared[1]] if declared else [each for each in ";\t,|" if each in text]
    for separator in separators or ",":
        if text.count(separator) + text.count("\n") > MAX_CELLS:
            raise InputError(f"a table may have at most {MAX_CELLS:,} cells")
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        try:
            yield Grid([list(map(_trimmed, row)) for row in reader], separator)
        except csv.Error as error:
            raise InputError(f"line {reader.line_num}: not valid CSV: {error}") from None


def _trimmed(cell: str) -> str:
    """A line end at the start stays: it shows that a lone quote has drawn in the next line."""
    return re.sub(r"\A[^\S\n]+", "", cell).rstrip() if "\n" in cell else cell.strip()


def _sheets(content: bytes, wanted: str | None) -> list[Grid]:
    needs_extra("openpyxl", "xlsx")
    import openpyxl

    try:
        if (
            sum(each.file_size for each in zipfile.ZipFile(io.BytesIO(content)).infolist())
            > 5 * MAX_FILE_BYTES
        ):
            raise InputError(f"is larger than {5 * MAX_FILE_BYTES // 2**20} MiB once unpacked")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            formulas = openpyxl.load_workbook(io.BytesIO(content), read_only=True)
            sheets = [
                each
                for each in book.worksheets
                if wanted is None or each.title.casefold() == wanted.casefold()
            ]
            if not sheets:
                raise InputError(unknown("sheet", wanted or "", book.sheetnames))
            return [Grid(_cells(each, formulas[each.title]), sheet=each.title) for each in sheets]
    except InputError:
        raise
    # openpyxl lets through whatever its zip and XML readers raise.
    except Exception as error:
        raise InputError(f"is not a valid xlsx workbook: {error}") from None


def _cells(sheet: Any, formulas: Any) -> list[list[Cell]]:
    rows, cells = [], 0
    # The size that a workbook declares is often wrong.
    sheet.reset_dimensions()
    formulas.reset_dimensions()
    for row, written in zip(sheet.values, formulas.values, strict=True):
        cells += len(row) + 1
        if cells > MAX_CELLS:
            raise InputError(f"a table may have at most {MAX_CELLS:,} cells")
        pairs = zip(row, written, strict=True)
        rows.append([_UNSAVED if it is None and formula else _typed(it) for it, formula in pairs])
    return rows


def _typed(value: object) -> Cell:
    """A spreadsheet keeps 15 digits of what is typed; any more are binary noise."""
    if type(value) in (int, float):
        return Decimal(f"{value:.15g}" if isinstance(value, float) else str(value))
    return "" if value is None else str(value).strip()
