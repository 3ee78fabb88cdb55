"""From the bytes of a file to plain data, keeping every digit."""

import codecs
import json
import re
import tomllib
from decimal import Decimal, InvalidOperation
from pathlib import Path

from exactrel.errors import InputError, quoted

MAX_FILE_BYTES = 100 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

_STRING_OR_COMMENT = (
    r'"""(?:\\.|[^\\])*?"{3,5}'
    r"|'''.*?'{3,5}"
    r'|"(?:\\.|[^"\\\n])*"'
    r"|'[^'\n]*'|#[^\n]*"
)
_TYPOGRAPHY = re.compile(
    rf"(?P<kept>{_STRING_OR_COMMENT})"
    r'|[\u201c\u201e](?P<quoted>[^"\n\u201c\u201d]*)[\u201c\u201d]'
    r"|(?P<minus>\u2212)"
    r"|[\u00a0\u2000-\u200b\u202f\u205f\u2060\u3000\ufeff]",
    re.DOTALL,
)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        raise InputError(f"cannot be read: {reason}") from None
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"is larger than {MAX_FILE_BYTES // 2**20} MiB")
    return content


def decode(content: bytes) -> str:
    """UTF-8, or what a byte-order mark says, with any line end."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None and content[:2].count(0) == 1:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"line {line}: byte 0x{content[error.start]:02x} is not valid {error.encoding}; "
            "save the file as UTF-8"
        ) from None
    return re.sub(r"\r+\n?", "\n", text.lstrip("\ufeff")).removesuffix("\x1a")


def without_code_fence(text: str) -> str:
    """Text copied from Markdown with the lines of backticks around it. Line numbers hold."""
    fenced = re.fullmatch(r"(\s*)```\w* *(\n.*\n)```\s*", text, re.DOTALL)
    return fenced[1] + fenced[2] if fenced else text


def parse_data(text: str, suffix: str) -> object:
    """The content of a TOML or JSON file. A number with a point or an exponent is a `Decimal`."""
    suffix = suffix.lower()
    is_json = suffix == ".json" or (suffix != ".toml" and text.lstrip().startswith("{"))
    return parse_json(text) if is_json else _parse_toml(text)


def _as_typed(text: str) -> str:
    """Undoes what a word processor or a web page does to spaces, quotes and minus signs.

    Strings stay as they are. Elsewhere these characters are never valid, so no valid file changes.
    """

    def plain(match: re.Match[str]) -> str:
        if match["quoted"] is not None:
            return f'"{match["quoted"]}"'
        return match["kept"] or ("-" if match["minus"] else " ")

    return text if text.isascii() else _TYPOGRAPHY.sub(plain, text)


def parse_json(text: str) -> object:
    try:
        return json.loads(
            _as_typed(text),
            parse_float=_decimal,
            parse_int=lambda digits: int(digits) if len(digits) < 600 else Decimal(digits),
            parse_constant=Decimal,
            object_pairs_hook=_without_repeats,
        )
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{where}: not valid JSON: {error.msg}{_json_hint(error)}") from None
    except RecursionError:
        raise InputError("is nested too deeply") from None


def _json_hint(error: json.JSONDecodeError) -> str:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :]
    if rest.startswith(("//", "/*", "#")):
        return "; JSON has no comments"
    is_trailing = before.endswith(",") and rest.startswith(("]", "}"))
    return "; remove the comma after the last item" * is_trailing


def _parse_toml(text: str) -> object:
    try:
        return tomllib.loads(_as_typed(text), parse_float=_decimal)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"not valid TOML: {error}{_toml_hint(text, str(error))}") from None
    except ValueError:
        raise InputError("an integer is too long for TOML; put it in quotes") from None
    except RecursionError:
        raise InputError("is nested too deeply") from None


def _toml_hint(text: str, message: str) -> str:
    where = re.search(r"at line (\d+), column (\d+)", message)
    if where is None:
        return ""
    rest = text.split("\n")[int(where[1]) - 1][int(where[2]) - 1 :]
    if rest.startswith(("/", "%", "rest")):
        return '; put it in quotes, as in "1/3", "99.5%" or "rest"'
    if re.match(r",\d", rest):
        return "; use a decimal point, not a comma"
    return f"; near {quoted(rest)}" if rest else ""


def _decimal(digits: str) -> Decimal:
    try:
        return Decimal(digits)
    except InvalidOperation:
        raise InputError(f"the exponent of {quoted(digits)} is out of range") from None


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    table: dict[str, object] = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key {quoted(key)} is given twice in one object")
        table[key] = value
    return table
