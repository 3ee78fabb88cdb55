"""CSV in which text stays text when a spreadsheet opens it."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence

from exactrel.analysis.curves import Curve
from exactrel.numbers.digits import decimal_text
from exactrel.numbers.rational import looks_like_number
from exactrel.output.as_text import printable


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    file = io.StringIO()
    csv.writer(file, lineterminator="\n").writerows(map(_cell, row) for row in rows)
    return file.getvalue()


def _cell(content: object) -> str:
    text = "" if content is None else printable(str(content))
    if looks_like_number(text) and "/" not in text:
        return text
    # Where the separator is a semicolon, what follows one would start a cell of its own.
    pieces = (
        f"'{each}" if each.lstrip(' "')[:1] in tuple("=+-@") else each for each in text.split(";")
    )
    return ";".join(pieces)


def curves_csv(found: Mapping[str, Curve], digits: int) -> str:
    rows = [["time", *(f"{name} {end}" for name in found for end in ("lower", "upper"))]]
    for cells in zip(*found.values(), strict=True):
        rows.append([decimal_text(cells[0][0], 30)])
        for _, value in cells:
            rows[-1].append(decimal_text(value.lower, digits, "down"))
            rows[-1].append(decimal_text(value.upper, digits, "up"))
    return csv_text(rows)
