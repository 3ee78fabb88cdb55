"""Reading files and their values strictly, and writing values for a person to read."""

import json
import tomllib
from collections.abc import Collection, Iterable
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

Table = dict[str, Any]


class Refusal(Exception):
    """The checker does not understand something, and so proves nothing about it."""


class Rejection(Exception):
    """The certificate states something false, or does not fit the model."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Refusal(reason)


def confirm(condition: object, reason: str) -> None:
    if not condition:
        raise Rejection(reason)


def read_file(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise Refusal(f"{path}: {error.strerror}") from None


def decode(content: bytes) -> str:
    if content.startswith((b"\xff\xfe", b"\xfe\xff")):
        return content.decode("utf-16")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("windows-1252")


def load_document(path: Path, is_json: bool) -> Any:
    """The content of a JSON or TOML file. A number with a point keeps its digits."""
    try:
        text = decode(read_file(path))
        if is_json:
            return json.loads(text, parse_float=Decimal, object_pairs_hook=without_repeats)
        return tomllib.loads(text, parse_float=Decimal)
    except (ValueError, RecursionError) as error:
        raise Refusal(f"{path.name}: {error}") from None


def without_repeats(pairs: Iterable[tuple[str, Any]]) -> Table:
    found: Table = {}
    for key, value in pairs:
        require(key not in found, f"{key!r} is given twice")
        found[key] = value
    # JSON's null stands for a key that is left out.
    return {key: value for key, value in found.items() if value is not None}


def read_names(value: Any, what: str) -> Table:
    """A table whose keys are names that the model's author chose."""
    require(isinstance(value, dict), f"{what} must be a table")
    return dict(value)


def read_keys(value: Any, what: str) -> Table:
    """A table whose keys are words of the format, which may be in any letter case."""
    pairs = read_names(value, what).items()
    return without_repeats((key.lower(), entry) for key, entry in pairs)


def read_table(
    value: Any, what: str, needed: Collection[str] = (), optional: Collection[str] = ()
) -> Table:
    """A table with all the needed keys, perhaps the optional ones, and no other."""
    table = read_keys(value, what)
    for key in table:
        require(key in needed or key in optional, f"{what}: {key!r} is unknown or unsupported")
    for key in needed:
        require(key in table, f"{what}: {key!r} is missing")
    return table


def only_key(table: Table, keys: Collection[str], what: str) -> str:
    present = [key for key in keys if key in table]
    require(len(present) == 1, f"{what} needs exactly one of {', '.join(keys)}")
    return present[0]


def read_list(value: Any, what: str, length: int | None = None) -> list[Any]:
    require(isinstance(value, list), f"{what} must be a list")
    require(length is None or len(value) == length, f"{what} must have {length} entries")
    return list(value)


def read_name(value: Any, what: str) -> str:
    require(type(value) in (str, int), f"{what} must be a name")
    return str(value)


def read_flag(value: Any, what: str) -> bool:
    require(isinstance(value, bool), f"{what} must be true or false")
    return bool(value)


def is_word(value: Any, word: str) -> bool:
    return isinstance(value, str) and value.strip().lower() == word


def read_word(value: Any, what: str, words: Collection[str]) -> str:
    """One of these words of the format, which may be written in any letter case."""
    for word in words:
        if is_word(value, word):
            return word
    raise Refusal(f"{what}: {value!r} is unknown or unsupported")


def exact_text(number: Fraction) -> str:
    """A decimal if a short one is equal to the number, and otherwise a fraction."""
    decimal = Decimal(number.numerator) / number.denominator
    return str(decimal) if decimal == number else str(number)


def rough_text(number: Fraction) -> str:
    decimal = Decimal(number.numerator) / number.denominator
    return f"{decimal:.15g}"


def row_text(row: Iterable[object]) -> str:
    """The entries in brackets, or one entry by itself. An entry may be a row too."""
    texts = []
    for entry in row:
        if isinstance(entry, Fraction):
            texts.append(exact_text(entry))
        elif isinstance(entry, tuple | list):
            texts.append(row_text(entry))
        else:
            texts.append(str(entry))
    return texts[0] if len(texts) == 1 else f"({', '.join(texts)})"


def printable(line: str) -> str:
    """No name in a model may start a line of its own, or send a command to the terminal."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in line)


def say(line: str) -> None:
    print(printable(line), flush=True)
