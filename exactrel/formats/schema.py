"""The pieces that the sections of a model file are declared with."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Annotated, Any, Literal, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    PlainValidator,
    Tag,
    ValidationError,
    model_validator,
)

from exactrel.errors import InputError, at, unknown
from exactrel.model.component import UNNAMED, Performance, Thresholds
from exactrel.numbers.digits import brief_text
from exactrel.numbers.rational import Rational, describe, read_number

_Item = TypeVar("_Item")
_Section = TypeVar("_Section", bound="Section")

FORMAT = 1

# pydantic puts the tag of a union's branch into an error's place; no key starts like these.
_ONE, _TABLE = "\0one", "\0table"


def field_reader(read: Callable[[Any], Any], takes: Any = float | str) -> PlainValidator:
    """A validator whose input errors pydantic gives a place. `takes` is for the JSON Schema."""

    def validate(given: object) -> Any:
        try:
            return read(given)
        except InputError as error:
            raise ValueError(error) from None

    return PlainValidator(validate, json_schema_input_type=takes)


def read_whole(given: object) -> int:
    number = read_number(given)
    if not isinstance(number, int) or number < 0:
        raise InputError(f"expected a whole number, 0 or more, found {brief_text(number)}")
    if number > 10**18:
        raise InputError(f"{brief_text(number)} is too large to count anything")
    return number


def read_probability(given: object) -> Rational:
    number = read_number(given)
    if not 0 <= number <= 1:
        fix = f'; for a percentage write "{brief_text(number)}%"' if 2 <= number <= 100 else ""
        raise InputError(f"{brief_text(number)} is not a probability, from 0 to 1{fix}")
    return number


def _read_text(given: object) -> str:
    if not isinstance(given, str):
        raise InputError(f"expected text in quotes, found {describe(given)}")
    return given


def _read_name(given: object) -> str:
    is_label = isinstance(given, int) and not isinstance(given, bool) and abs(given) < 10**18
    return str(given) if is_label else _read_text(given)


def _read_flag(given: object) -> bool:
    if not isinstance(given, bool):
        raise InputError(f"expected true or false, found {describe(given)}")
    return given


def is_list(given: object) -> bool:
    is_array = getattr(given, "ndim", 0) > 0
    return is_array or (isinstance(given, Sequence) and not isinstance(given, str | bytes))


def _as_list(given: Any) -> list[object]:
    if not is_list(given):
        raise ValueError(f"expected a list, found {describe(given)}")
    return list(given)


def one_of(*choices: str) -> PlainValidator:
    def read(given: object) -> str:
        if (text := _read_text(given)) not in choices:
            raise InputError(unknown("value", text, choices))
        return text

    return field_reader(read, Literal[choices])


Number = Annotated[Rational, field_reader(read_number)]
Whole = Annotated[int, field_reader(read_whole)]
Probability = Annotated[Rational, field_reader(read_probability)]
Text = Annotated[str, field_reader(_read_text, str)]
Name = Annotated[str, field_reader(_read_name, str | int)]
Flag = Annotated[bool, field_reader(_read_flag, bool)]
Items = Annotated[list[_Item], BeforeValidator(_as_list)]
ByName = Annotated[
    Annotated[_Item, Tag(_ONE)] | Annotated[dict[str, _Item], Tag(_TABLE)],
    Discriminator(lambda given: _TABLE if isinstance(given, Mapping) else _ONE),
]
"""One item, or a table of them by performance name."""


class Section(BaseModel):
    """A table of a file. A key that it does not declare is an error."""

    model_config = ConfigDict(frozen=True, defer_build=True, extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: object) -> object:
        if not isinstance(given, Mapping):
            raise ValueError(f"expected a table, found {describe(given)}")
        keys = [field.alias or name for name, field in cls.model_fields.items()]
        for key in given:
            if key not in keys:
                raise ValueError(unknown("key", str(key), keys))
        return dict(given)

    def given(self, *keys: str) -> list[str]:
        """Those of `keys` that have a value."""
        return [key for key in keys if getattr(self, key) is not None]

    def exactly_one(self, *keys: str) -> str:
        found = self.given(*keys)
        if len(found) > 1:
            raise InputError(f"give only one of {found[0]!r} and {found[1]!r}")
        if not found:
            raise InputError(f"give one of {', '.join(map(repr, keys))}")
        return found[0]


def read_section(section: type[_Section], given: object) -> _Section:
    try:
        return section.model_validate(given)
    except ValidationError as failure:
        error = failure.errors()[0]
    place = [step for step in error["loc"] if step not in (_ONE, _TABLE, "[key]")]
    reason = error.get("ctx", {}).get("error")
    if isinstance(reason, ValueError):
        inner = reason.args[0]
        if isinstance(inner, InputError):
            raise InputError(inner.cause, *place, *inner.place)
        raise InputError(str(inner), *place)
    if error["type"] == "missing":
        raise InputError(f"the key {place[-1]!r} is missing", *place[:-1])
    if error["type"] == "dict_type":
        raise InputError(f"expected a table, found {describe(error['input'])}", *place)
    raise InputError(re.sub("^Input should be", "expected", error["msg"]), *place)


def check_format(version: int) -> None:
    if version != FORMAT:
        raise InputError(f"this release reads format {FORMAT}, not {version}", "format")


def some_by_name(
    given: Rational | Mapping[str, Rational] | None, names: tuple[str, ...]
) -> Thresholds:
    """One entry a performance name, None where none was given."""
    if given is None:
        return (None,) * len(names)
    if not isinstance(given, Mapping):
        if len(names) > 1:
            example = ", ".join(f"{name} = ..." for name in names)
            raise InputError(f"there are several performances; write {{ {example} }}")
        return (given,)
    if names == UNNAMED:
        raise InputError("the performance here is one number with no name; give a number")
    if not given:
        raise InputError("the table is empty; name a performance in it")
    for name in given:
        if name not in names:
            raise InputError(unknown("performance", name, names))
    return tuple(given.get(name) for name in names)


def all_by_name(given: Rational | Mapping[str, Rational], names: tuple[str, ...]) -> Performance:
    amounts = some_by_name(given, names)
    if None in amounts:
        raise InputError(f"the performance {names[amounts.index(None)]!r} is missing")
    return tuple(amount for amount in amounts if amount is not None)


def each_at(key: str, read: Callable[[Any], _Item], items: Sequence[Any]) -> list[_Item]:
    """Read each item of the list under `key`, so that an error names the item."""
    results = []
    for index, item in enumerate(items):
        with at(key, index):
            results.append(read(item))
    return results
