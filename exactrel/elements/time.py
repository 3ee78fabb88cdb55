"""When a result is asked for, and what changes with the time."""

import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple, TypeVar

from exactrel.errors import InputError, at
from exactrel.numbers.expressions.evaluation import certain_sign
from exactrel.numbers.expressions.text import real_text
from exactrel.numbers.expressions.tree import Expression, Real, product
from exactrel.numbers.rational import Rational
from exactrel.reading.fields import is_word
from exactrel.reading.reals import read_constant
from exactrel.reading.scope import current_scope
from exactrel.reading.sections import lower_keys

_Item = TypeVar("_Item")

HOURS_IN = {"hours": 1, "days": 24, "years": 8760}

_WITH_UNIT = re.compile(r"(.*[\d.)])\s*(h|hrs?|hours?|d|days?|y|yrs?|years?)", re.IGNORECASE)


class Period(NamedTuple):
    """Asks for the average from `start` to `end`."""

    start: Rational
    end: Rational

    @property
    def length(self) -> Rational:
        return self.end - self.start

    @property
    def middle(self) -> Rational:
        return Fraction(self.start + self.end, 2)


Time = Real | Literal["steady"] | Period


def time_text(time: Time) -> str:
    if isinstance(time, Period):
        return f"{real_text(time.start)}..{real_text(time.end)}"
    return time if isinstance(time, str) else real_text(time)


def scaled(time: Time, factor: Rational) -> Time:
    if isinstance(time, Period):
        return Period(time.start * factor, time.end * factor)
    return time if isinstance(time, str) else product([time, factor])


def in_force(first: _Item, changes: tuple[tuple[Rational, _Item], ...], time: Time) -> _Item:
    """A change holds from its own time on. For a period, what holds at its start."""
    now = time.start if isinstance(time, Period) else time
    past = (
        item for since, item in changes if isinstance(now, str) or certain_sign(now - since) >= 0
    )
    return [first, *past][-1]


def read_time(given: object) -> Time:
    """A number, "steady", or "A..B" for the average over that period."""
    if is_word(given, "steady"):
        return "steady"
    if not isinstance(given, str) or ".." not in given:
        return _instant(given)
    start, _, end = given.partition("..")
    unit = _unit_of(end)
    # In "1..2 years" the unit is that of both ends.
    period = Period(
        rational_time(f"{start} {unit}" if unit and not _unit_of(start) else start),
        rational_time(end),
    )
    if period.start >= period.end:
        raise InputError("a period must end after it starts")
    return period


def rational_time(given: object) -> Rational:
    time = _instant(given)
    if isinstance(time, Expression):
        raise InputError("this time must be rational; only a single instant may be irrational")
    return time


def _unit_of(given: object) -> str | None:
    """A parameter such as `t1h` has no unit."""
    match = _WITH_UNIT.fullmatch(given.strip()) if isinstance(given, str) else None
    is_name = isinstance(given, str) and re.search(r"(?<![\w.])[A-Za-z_]\w*\d[a-zA-Z]+\s*$", given)
    return None if match is None or is_name else match[2]


def _instant(given: object) -> Real:
    factor: Rational = 1
    if unit := _unit_of(given):
        own = current_scope().time_unit
        if own is None:
            raise InputError(
                "the model does not say in which unit its rates are; "
                'leave the unit out, or give it time_unit = "hours"'
            )
        hours = next(size for name, size in HOURS_IN.items() if name[0] == unit[0].lower())
        given, factor = str(given).strip().removesuffix(unit), Fraction(hours, HOURS_IN[own])
    try:
        time = read_constant(given)
    except InputError as error:
        raise InputError(f'{error.cause}; a time may also be "steady" or a period "0..2"') from None
    if certain_sign(time) < 0:
        raise InputError("a time cannot be negative")
    return product([time, factor])


def read_changes(
    tables: Sequence[object] | None, read: Callable[[dict[str, object]], _Item]
) -> tuple[tuple[Rational, _Item], ...]:
    """Each table has a `time`, and what holds from then on."""
    changes: list[tuple[Rational, _Item]] = []
    for index, given in enumerate(tables or ()):
        with at("changes", index):
            table = lower_keys(given) if isinstance(given, Mapping) else {}
            if "time" not in table:
                raise InputError("expected a table with a 'time'")
            with at("time"):
                time = rational_time(table.pop("time"))
                if time <= (changes[-1][0] if changes else 0):
                    raise InputError("must be after 0, and after the change before")
            changes.append((time, read(table)))
    return tuple(changes)
