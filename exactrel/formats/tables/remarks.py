"""Rows that speak about the data: units under the header, comments and footnotes."""

import re
from collections.abc import Sequence

from exactrel.errors import quoted
from exactrel.formats.tables.cells import Unreadable
from exactrel.formats.tables.grids import Unaligned
from exactrel.formats.tables.table import Row

_NO_VALUE = re.compile(
    r"n\.?/?a\.?|n\.?d\.?|nan|none|null|nil|tb[acd]|\?+|#[A-Z/0]+[!?]?|unknown|missing|rest|steady",
    re.IGNORECASE,
)
_NO_UNIT = re.compile(r"[-\u2013\u2014]*|[(\[].*[)\]]|units?:?", re.IGNORECASE)
_UNIT = re.compile(
    r"[(\[].*[)\]]|(?:in|per) .+|.*\w ?/ ?[^\W\d].*|/\w+|.*%.*|‰|p\.? ?u\.?|ppm|fit|per ?cent"
    r"|[kmgt]?(?:w|wh|va|var|v|j|g|l|pa|bps|bit|b)(?:e|el|th)?|m[23²³]?|km|t|bar|kg|pcs|[$€£]|usd|eur"
    r"|\w*watts?(?:[- ]?hours?)?"
    r"|s|min|h|hrs?|hours?|d|days?|yrs?|years?|fraction|probability|ratio|count|[a-z]+\^?(?:-1|⁻¹)",
    re.IGNORECASE,
)
_PERCENT = re.compile(r"[(\[]? ?(?:in )?(?:%|per ?cent|pct) ?[)\]]?", re.IGNORECASE)
_FACTOR = re.compile(
    r"10|\de[+-]?\d|000|‰|\b(?:ppm|fit|thousands?|millions?|mille)\b", re.IGNORECASE
)
_CAPTION = re.compile(
    r"\W*(?:sources?|(?:foot)?notes?|n\.?b\.?|remarks?|quellen?|hinweis|anmerkung|stand|fuente"
    r"|notas?|fonte|bron|källa|источник|примечание|注|来源|出典) ?[:\uff1a]",
    re.IGNORECASE,
)
_MARKER = re.compile(
    r"(?:[*†‡§©¹²³⁴]+|#+ |//|[(\[]?\w[)\]] |[^\W\d][\w ]*: ).*[^\W\d]{2}", re.DOTALL
)


def texts_of(row: Row) -> list[str]:
    """What the row says. A merged cell counts once."""
    cells = (each.line if isinstance(each, Unaligned) else str(each) for each in row.cells)
    return list(dict.fromkeys(filter(None, cells)))


def is_row_of_units(row: Row) -> bool:
    """A first row whose numbers are merely missing or mistyped is not one."""
    table = row.table
    units = [str(row.at(each)) for each in table.numeric if row.at(each) != ""]
    if not units or any(isinstance(each, Unreadable) for each in row.cells):
        return False
    if row.at(0) == "1" or not all(map(_may_be_unit, map(str, row.cells))):
        return False
    if any(map(_NO_VALUE.fullmatch, units)):
        return False
    first = min(i for i, cell in enumerate(table.header) if cell != "")
    is_name = first in table.positions(table.wanted.labels)
    patterns = [_NO_UNIT] if is_name else [_NO_UNIT, _UNIT]
    is_unnamed = first not in table.numeric and any(
        each.fullmatch(str(row.at(first))) for each in patterns
    )
    return any(map(_UNIT.fullmatch, units)) or (is_unnamed and set(units) != {"1"})


def _may_be_unit(text: str) -> bool:
    """Digits stand in a unit only as a factor, a power, or the 1 of 1/h."""
    rest = re.sub(
        r"10 ?[\^⁻²³⁴-⁹]\S*|[xX\u00d7] ?1\S+|(?:per |/ ?)1[0, ]+|(?<=[^\W\d])\^?-?\d\b", "", text
    )
    return re.fullmatch(r"\D*|\W*1(?:\W*|/\D+)", rest) is not None


def apply_units(row: Row) -> str:
    """Makes percentages of the probabilities under a `%`, and gives the note for the row."""
    table, said = row.table, []
    for position in table.numeric:
        unit, heading = str(row.at(position)), str(table.header[position])
        is_probability = position in table.positions(table.wanted.probabilities)
        if is_probability and _PERCENT.fullmatch(unit):
            table.in_percent.add(position)
            said.append(f"{heading!r} is read as percentages")
        elif _FACTOR.search(unit) or (re.search("%.*(/|per )", unit) is not None):
            row.refuse(
                f"the unit {quoted(unit)} scales the numbers; write them in full, "
                f"or take them as they stand with skip_rows = [{row.line}]",
                heading,
            )
        elif unit:
            said.append(f"{heading!r} is in {quoted(unit)}, and is not converted")
    return f"row {row.line} holds units, and is left out: {'; '.join(said)}"


def remarks(rows: Sequence[Row]) -> list[Row]:
    """The comments among the rows, and the footnotes under them."""
    found = [row for row in rows if _is_comment(row)]
    comments = set(found)
    rest = [row for row in rows if row not in comments]
    end = len(rest)
    while end > 1 and _is_only_text(rest[end - 1]):
        end -= 1
    if end == len(rest) or not _has_numbers(rest[end - 1]):
        return found
    longest = max(len(text.split()) for row in rest[:end] for text in texts_of(row)[:1])
    is_footnote = False
    for row in rest[end:]:
        is_footnote |= _reads_as_prose(row, longest) or any(
            each.line == row.line - 1 > rest[end - 1].line for each in found[-1:]
        )
        found += [row] * is_footnote
    return sorted(found, key=lambda row: row.line)


def _has_numbers(row: Row) -> bool:
    return any(map(row.has_number_at, row.table.numeric))


def _is_only_text(row: Row) -> bool:
    is_unknown = any(type(row.at(each)) is Unreadable for each in row.table.numeric)
    return not (_has_numbers(row) or is_unknown or any(map(_NO_VALUE.fullmatch, texts_of(row))))


def _is_comment(row: Row) -> bool:
    """A caption is one even where a comma has put its year into a column of numbers."""
    texts, numeric = texts_of(row), row.table.numeric
    if _CAPTION.match(texts[0]) and not _has_a_column_for_it(row):
        return len(numeric) < 2 or not all(map(row.has_number_at, numeric))
    if not _is_only_text(row):
        return False
    is_banner = len(texts) == 1 and sum(type(it) is str and it != "" for it in row.cells) > 1
    if is_banner and row.table.grid.merges and any(row.at(each) for each in numeric):
        return True
    # Where no number is wanted, a row of text may well be data.
    needs_number = set(numeric) & set(row.table.positions(row.table.wanted.never_empty))
    is_alone = len(texts) == 1 and len(texts[0].split()) > 2
    is_marked = _MARKER.match(texts[0]) is not None
    return is_marked and (is_alone or (bool(needs_number) and not texts[0][0].isalpha()))


def _has_a_column_for_it(row: Row) -> bool:
    """Whether the row's first text is under a heading such as "Source", with data beside it."""
    position = next(i for i, cell in enumerate(row.cells) if cell != "")
    heading = "".join(map(str, row.table.header[position : position + 1]))
    is_for_remarks = position > 0 or _CAPTION.match(f"{heading}:") or "comment" in heading.lower()
    return bool(is_for_remarks) and len(texts_of(row)) > 1


def _reads_as_prose(row: Row, longest_label: int) -> bool:
    """As opposed to the name of a row whose numbers are missing, or a mistyped number."""
    texts, numeric = texts_of(row), row.table.numeric
    words = re.findall(r"[^\W\d]{2,}", texts[0])
    if isinstance(row.cells[0], Unaligned):
        return len(words) > 2 and not re.search(r"\d\s+\d|\s\s\d", texts[0])
    if not words or (texts[0][0].isdigit() and len(words) < 3):
        return False
    if _MARKER.match(texts[0]) or texts[0].endswith((".", "。")):
        return True
    if any(str(row.at(each)) == texts[0] for each in numeric):
        return len(words) > 2
    if re.search(r" \d\d?$", texts[0]) and not row.follows_gap:
        return False
    has_small_word = any(len(each) < 5 and each.islower() for each in words)
    is_sentence = len(words) + has_small_word > 3
    is_longer = is_sentence and len(texts[0].split()) > longest_label
    is_out_of_place = longest_label == 1 and len(words) > 1 and _are_numbered(row)
    return is_longer or (len(texts) == 1 and (row.follows_gap or is_out_of_place))


def _are_numbered(row: Row) -> bool:
    """Whether the nearest line above that has a first cell has no word there."""
    above = (cells for cells in row.table.grid.rows[row.line - 2 :: -1] if cells and cells[0] != "")
    return not re.search(r"[^\W\d]{2}", str(next(above, ["header"])[0]))
