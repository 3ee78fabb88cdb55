"""From the bytes of an xlsx workbook to rows of cells."""

import io
import re
import warnings
import zipfile
from decimal import Decimal
from typing import Any

from exactrel.errors import InputError, needs_extra, unknown
from exactrel.formats.tables.cells import (
    Cell,
    Grid,
    MarkedAsPercent,
    Merge,
    ShownAsPercentage,
    Unreadable,
    check_size,
)
from exactrel.formats.text import MAX_FILE_BYTES

_UNSAVED = Unreadable("is a formula with no saved value; open the workbook and save it")


def read_sheets(content: bytes, wanted: str | None) -> list[Grid]:
    needs_extra("openpyxl", "xlsx")
    import openpyxl

    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(each.file_size for each in archive.infolist()) > 5 * MAX_FILE_BYTES:
            raise InputError(f"is larger than {5 * MAX_FILE_BYTES // 2**20} MiB once unpacked")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheets = [
                each
                for each in book.worksheets
                if wanted is None or each.title.strip().casefold() == wanted.strip().casefold()
            ]
            if not sheets:
                raise InputError(unknown("sheet", wanted or "", book.sheetnames))
            return [_grid(each, _awaits_calculation(archive)) for each in sheets]
    except InputError:
        raise
    # openpyxl lets through whatever its zip and XML readers raise.
    except Exception as error:
        raise InputError(f"is not a valid xlsx workbook: {error}") from None


def _awaits_calculation(archive: zipfile.ZipFile) -> bool:
    part = "xl/workbook.xml"
    flag = rb"""fullCalcOnLoad=["'](1|true)"""
    return part in archive.namelist() and re.search(flag, archive.read(part)) is not None


def _grid(sheet: Any, awaits_calculation: bool) -> Grid:
    rows: list[list[Cell]] = []
    cells = 0
    # The size that a workbook declares is often wrong.
    sheet.reset_dimensions()
    for row in sheet.iter_rows():
        cells += len(row) + 1
        check_size(cells)
        rows.append(list(map(_typed, row)))
    formulas, merges = _formulas_and_merges(sheet)
    # Some libraries that cannot calculate save 0 for every formula.
    are_placeholders = awaits_calculation and set(formulas.values()) == {"0"}
    for (row, column), saved in formulas.items():
        if saved is None or are_placeholders:
            rows[row][column] = _UNSAVED
    return Grid(rows, sheet=sheet.title, merges=merges)


def _formulas_and_merges(sheet: Any) -> tuple[dict[tuple[int, int], str | None], list[Merge]]:
    """Each formula's saved value, by row and column, and the merged ranges.

    openpyxl gives None both for no value and for the empty text, and drops the merged ranges
    unless it holds every sheet in memory.
    """
    from openpyxl.utils import coordinate_to_tuple, range_boundaries
    from openpyxl.xml.constants import SHEET_MAIN_NS
    from openpyxl.xml.functions import iterparse

    prefix = f"{{{SHEET_MAIN_NS}}}"
    formulas: dict[tuple[int, int], str | None] = {}
    merges, row = [], 0
    with sheet._get_source() as source:
        for _, element in iterparse(source):
            if element.tag == f"{prefix}mergeCell":
                left, top, right, bottom = range_boundaries(element.get("ref"))
                merges.append(Merge(range(top - 1, bottom), range(left - 1, right)))
            elif element.tag == f"{prefix}row":
                row, column = int(float(element.get("r", row + 1))), 0
                for cell in element:
                    column = coordinate_to_tuple(cell.get("r"))[1] if cell.get("r") else column + 1
                    if cell.find(f"{prefix}f") is not None and cell.get("t") != "inlineStr":
                        saved = cell.findtext(f"{prefix}v")
                        is_text = cell.get("t") == "str"
                        formulas[row - 1, column - 1] = saved if is_text else saved or None
                element.clear()
    return formulas, merges


def _typed(cell: Any) -> Cell:
    """A spreadsheet keeps 15 digits of what is typed; any more are binary noise."""
    value = cell.value
    if type(value) not in (int, float):
        return "" if value is None else str(value).strip()
    digits = f"{value:.15g}" if isinstance(value, float) else str(value)
    shape = _number_format(cell)
    # A percent sign in quotes or after a backslash is only shown, and scales nothing.
    if "%" in re.sub(r'"[^"]*"|\\.', "", shape):
        return ShownAsPercentage(digits)
    return MarkedAsPercent(digits) if "%" in shape else Decimal(digits)


def _number_format(cell: Any) -> str:
    try:
        return str(cell.number_format)
    except IndexError:
        return ""
