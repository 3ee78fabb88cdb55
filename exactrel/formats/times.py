"""Times, and what changes with them."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from exactrel.errors import InputError, at
from exactrel.model.time import Period, Time
from exactrel.numbers.rational import Rational, read_number

_Item = TypeVar("_Item")


def read_time(given: object) -> Time:
    """A number, "steady", or "A..B" for the average over that period."""
    if isinstance(given, str) and given.strip().lower() == "steady":
        return "steady"
    if isinstance(given, str) and ".." in given:
        start, _, end = given.partition("..")
        period = Period(_instant(start), _instant(end))
        if period.start >= period.end:
            raise InputError("a period must end after it starts")
        return period
    return _instant(given)


def _instant(given: object) -> Rational:
    try:
        time = read_number(given)
    except InputError as error:
        raise InputError(f'{error.cause}; a time may also be "steady" or a period "0..2"') from None
    if time < 0:
        raise InputError("a time cannot be negative")
    return time


def read_changes(
    tables: Sequence[object] | None, read: Callable[[dict[str, object]], _Item]
) -> tuple[tuple[Rational, _Item], ...]:
    """Each table has a `time`, and what holds from then on."""
    changes: list[tuple[Rational, _Item]] = []
    for index, table in enumerate(tables or ()):
        with at("changes", index):
            if not isinstance(table, Mapping) or "time" not in table:
                raise InputError("expected a table with a 'time'")
            with at("time"):
                time = _instant(table["time"])
                if time <= (changes[-1][0] if changes else 0):
                    raise InputError("must be after 0, and after the change before")
            changes.append((time, read({key: table[key] for key in table if key != "time"})))
    return tuple(changes)
