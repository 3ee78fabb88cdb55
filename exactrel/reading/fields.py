"""The kinds of value that a key can have."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal, TypeAlias, TypeVar

from exactrel.errors import InputError, unknown
from exactrel.numbers.digits import brief_text
from exactrel.numbers.expressions.tree import Real
from exactrel.numbers.rational import Rational, describe
from exactrel.reading.reals import (
    as_probability,
    read_chance,
    read_constant,
    read_rate,
    read_rational,
)

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Reader:
    """Marks an annotation with the function that reads its values."""

    read: Callable[[Any], Any]
    takes: Any
    """The type of what a file may give, for the JSON Schema."""


def field_reader(read: Callable[[Any], Any], takes: Any = float | str) -> Reader:
    return Reader(read, takes)


def read_whole(given: object) -> int:
    number = read_rational(given)
    if not isinstance(number, int) or number < 0:
        raise InputError(f"expected a whole number, 0 or more, found {brief_text(number)}")
    if number > 10**18:
        raise InputError(f"{brief_text(number)} is too large to count anything")
    return number


def read_probability(given: object) -> Rational:
    number = read_rational(given)
    as_probability(number)
    return number


def read_text(given: object) -> str:
    if not isinstance(given, str):
        raise InputError(f"expected text in quotes, found {describe(given)}")
    return given


def read_name(given: object) -> str:
    is_label = isinstance(given, int) and not isinstance(given, bool) and abs(given) < 10**18
    return str(given) if is_label else read_text(given)


def _read_flag(given: object) -> bool:
    if not isinstance(given, bool):
        raise InputError(f"expected true or false, found {describe(given)}")
    return given


def is_list(given: object) -> bool:
    is_array = getattr(given, "ndim", 0) > 0
    return is_array or (isinstance(given, Sequence) and not isinstance(given, str | bytes))


def format_word(given: str, choices: Sequence[str], what: str = "value") -> str:
    """The choice that is meant. A word of the format may be in any letter case."""
    for choice in choices:
        if choice.lower() == given.strip().lower():
            return choice
    raise InputError(unknown(what, given, choices))


def is_word(given: object, word: str) -> bool:
    return isinstance(given, str) and given.strip().lower() == word


def one_of(*choices: str) -> Reader:
    def read(given: object) -> str:
        return format_word(read_text(given), choices)

    return field_reader(read, Literal[choices])


@dataclass(frozen=True)
class NameOr:
    """Marks a value that is a name or a table of the same sort again. Its reader descends by
    itself; this tells the JSON Schema."""

    section: Callable[[], type]


Number = Annotated[Rational, field_reader(read_rational)]
Constant = Annotated[Real, field_reader(read_constant)]
Rate = Annotated[Real, field_reader(read_rate)]
Chance = Annotated[Real, field_reader(read_chance)]
Whole = Annotated[int, field_reader(read_whole)]
Probability = Annotated[Rational, field_reader(read_probability)]
Text = Annotated[str, field_reader(read_text, str)]
Name = Annotated[str, field_reader(read_name, str | int)]
Flag = Annotated[bool, field_reader(_read_flag, bool)]
Items: TypeAlias = list[_Item]
"""Any sequence but text is taken, and an array too."""
ByName: TypeAlias = _Item | dict[str, _Item]
"""One item, or a table of them by performance name."""
