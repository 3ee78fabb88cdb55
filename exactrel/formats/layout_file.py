"""`layout.toml`: how a casebook's claims are set out as the paper's tables, and its figures."""

import re
from typing import Annotated

from exactrel.errors import InputError
from exactrel.reading.fields import Items, Name, Number, Text, Whole, field_reader
from exactrel.reading.sections import FORMAT, Section


def _read_file_name(given: object) -> str:
    if not isinstance(given, str) or not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9.-]{0,80}", given):
        raise InputError('expected letters, digits, dots and hyphens, such as "table-3.2"')
    return given


FileName = Annotated[str, field_reader(_read_file_name)]


class TableLayout(Section):
    name: FileName
    title: Text
    header: Items[Name]
    rows: Items[Items[Name]]
    """A cell "@id" is that claim; any other is a label."""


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
    figures: Items[FigureLayout] | None = None
