"""The tables of a file, declared by their keys."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from exactrel.errors import InputError, at, unknown
from exactrel.numbers.rational import describe
from exactrel.reading.fields import BRANCH_TAGS

_Item = TypeVar("_Item")
_Section = TypeVar("_Section", bound="Section")

FORMAT = 1

Table = dict[str, Any]


def lower_keys(given: Mapping[Any, _Item]) -> dict[str, _Item]:
    """Of a table whose keys are all words of the format."""
    table: dict[str, _Item] = {}
    for key, value in given.items():
        word = str(key).lower()
        if word in table:
            raise InputError(f"the key {word!r} is given twice, in different letter case")
        table[word] = value
    return table


def known_keys(given: object, keys: Iterable[str]) -> Table:
    """The table with its keys in lower case. Any other key is an error."""
    if not isinstance(given, Mapping):
        raise InputError(f"expected a table, found {describe(given)}")
    for key in given:
        if str(key).lower() not in keys:
            raise InputError(unknown("key", str(key), keys))
    return lower_keys(given)


@cache
def keys_of(section: type["Section"]) -> tuple[str, ...]:
    return tuple(field.alias or name for name, field in section.model_fields.items())


class Section(BaseModel):
    """A table of a file. A key that it does not declare is an error."""

    model_config = ConfigDict(
        frozen=True, defer_build=True, extra="forbid", arbitrary_types_allowed=True
    )

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: object) -> object:
        try:
            return known_keys(given, keys_of(cls))
        except InputError as error:
            raise ValueError(error) from None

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
    place = [step for step in error["loc"] if step not in (*BRANCH_TAGS, "[key]")]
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


def each_at(key: str, read: Callable[[Any], _Item], items: Sequence[Any]) -> list[_Item]:
    """Read each item of the list under `key`, so that an error names the item."""
    results = []
    for index, item in enumerate(items):
        with at(key, index):
            results.append(read(item))
    return results


def present(table: Table) -> Table:
    """Without the keys that have nothing to say."""
    return {key: value for key, value in table.items() if value}
