"""From the bytes of a text file or a workbook to rows of cells."""

import csv
import io
import re
from collections.abc import Collection, Iterator

from exactrel.errors import InputError
from exactrel.formats.sources import Sources
from exactrel.formats.tables.cells import Cell, Grid, Unreadable, check_size, heading_key
from exactrel.formats.tables.workbooks import read_sheets

HEADER_WITHIN = 100

_WORD = re.compile(r'"[^"]*"|[^ ]+')
_PHRASE = re.compile(r'"[^"]*"|[^ ]+(?: [^ "][^ ]*)*')
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))


class Unaligned(Unreadable):
    """A line of an aligned table that cannot be divided among the columns."""

    line: str


def readings(name: str, sheet: str | None, sources: Sources) -> Iterator[Grid]:
    """Each sheet of a workbook, or the text under each separator that it may have."""
    content = sources.read(name)
    if content.startswith(b"PK\x03\x04"):
        yield from read_sheets(content, sheet)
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
        check_size(text.count(separator) + text.count("\n"))
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        try:
            yield Grid([list(map(_trimmed, row)) for row in reader], separator)
        except csv.Error as error:
            raise InputError(f"line {reader.line_num}: not valid CSV: {error}") from None


def _trimmed(cell: str) -> str:
    """A line end at the start stays: it shows that a lone quote has drawn in the next line."""
    if "\n" in cell:
        return re.sub(r"\A[^\S\n]+", "", cell).rstrip()
    return cell.strip() if cell.isascii() else cell.translate(_INVISIBLE).strip()


def aligned(text: str, headings: Collection[str]) -> tuple[Grid, int] | None:
    """The text as columns set apart by spaces, and the index of the line with these headings."""
    check_size(len(text) // 2)
    lines = text.expandtabs().split("\n")
    known = "|".join(
        "[ _]".join(map(re.escape, each.split())) for each in sorted(headings, key=len)[::-1]
    )
    known_or_word = re.compile(rf"(?:{known})(?![^ ])|{_WORD.pattern}", re.IGNORECASE)
    # A title may have the same words as the header, but the rows do not fit under it.
    candidates = [
        (index, header)
        for pattern in (_PHRASE, known_or_word)
        for index, line in enumerate(lines[:HEADER_WITHIN])
        if len(header := list(pattern.finditer(re.sub("^#", " ", line)))) > 1
        and set(headings) <= set(map(heading_key, _texts(header)))
    ]
    if not candidates:
        return None
    index, header = max(candidates, key=lambda each: _fit(lines, *each))
    rows = [_divided(each, header) for each in lines[index + 1 :]]
    return Grid([*([] for _ in range(index)), _texts(header), *rows], " "), index


def _fit(lines: list[str], index: int, header: list[re.Match[str]]) -> tuple[int, int]:
    """How many rows of numbers fill the columns, and then how late the header comes."""
    rows = (_divided(each, header) for each in lines[index + 1 : 2 * HEADER_WITHIN])
    with_digits = (row for row in rows if any(re.search(r"\d", str(cell)) for cell in row))
    return sum(map(all, with_digits)), index


def _divided(line: str, header: list[re.Match[str]]) -> list[Cell]:
    """Two spaces always end a cell. One space does only where nothing else fills the columns."""
    phrases, words = list(_PHRASE.finditer(line)), list(_WORD.finditer(line))
    if len(phrases) == len(header) or not re.search(r"[^-=_+ ]", line):
        return _texts(phrases)
    for pieces in (phrases, words):
        under = [
            [i for i, top in enumerate(header) if top.start() < it.end() and it.start() < top.end()]
            for it in pieces
        ]
        if all(len(each) == 1 for each in under) and len({each[0] for each in under}) == len(under):
            by_column = dict(zip((each[0] for each in under), _texts(pieces), strict=True))
            return [by_column.get(index, "") for index in range(len(header))]
    if len(words) == len(header):
        return _texts(words)
    cell = Unaligned("does not line up with the header; put two spaces between the cells")
    cell.line = line.strip()
    return [cell] * len(header)


def _texts(pieces: list[re.Match[str]]) -> list[Cell]:
    return [_trimmed(each[0].strip('"')) for each in pieces]
