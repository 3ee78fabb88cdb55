"""`layout.toml`: how a casebook's claims are set out as the paper's tables, and its figures."""

import re
from typing import Annotated, Any

from exactrel.errors import InputError
from exactrel.formats.tables.selection import TableSection
from exactrel.reading.fields import Items, Name, Number, Text, Whole, field_reader, read_whole
from exactrel.reading.sections import FORMAT, Section, declare

_MOST_DECIMALS = 100


def _read_file_name(given: object) -> str:
    if not isinstance(given, str) or not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9.-]{0,80}", given):
        raise InputError('expected letters, digits, dots and hyphens, such as "table-3.2"')
    return given


def _read_decimals(given: object) -> int:
    if (decimals := read_whole(given)) > _MOST_DECIMALS:
        raise InputError(f"must be at most {_MOST_DECIMALS}")
    return decimals


FileName = Annotated[str, field_reader(_read_file_name)]


class TableLayout(Section):
    name: FileName
    title: Text
    header: Items[Name]
    rows: Items[Items[Name]]
    """A cell "@id" is that claim; any other is a label."""


class GridLayout(TableSection):
    """A table in a file, whose rows are values of a model's parameters."""

    name: FileName
    title: Text
    model: Text
    labels: Items[Text] = declare(default=[])
    """Columns that are only shown."""
    parameters: Items[Text]
    """Columns, each of which has the name of the parameter that it sets."""
    printed: dict[str, dict[str, Any]]
    """For each column of figures, the keys of a claim that say what they are about."""
    decimals: Annotated[int, field_reader(_read_decimals)] = 0
    """A figure with fewer has lost its last zeros."""
    refuted: dict[str, Text] = declare(default={})
    """The known errors: for each id, a note."""


class CurveLayout(Section):
    model: Text
    label: Text
    demand: Name | None = None
    component: Name | None = None


class FigureLayout(Section):
    name: FileName
    title: Text
    until: Number
    curves: Items[CurveLayout]


class Layout(Section):
    format: Whole = FORMAT
    tables: Items[TableLayout] | None = None
    grids: Items[GridLayout] | None = None
    figures: Items[FigureLayout] | None = None
