"""Times, and what changes with them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Generic, Literal, TypeVar

from ..expressions import DIGITS, IDENTIFIER, Scope
from ..reading import Refusal, Table, exact_text, is_word, read_keys, read_list, require

Moment = Fraction | Literal["steady"]
Setting = TypeVar("Setting")

HOURS_IN = {"hours": 1, "days": 24, "years": 8760}
SPELLINGS_OF_UNITS = {"hours": "h|hrs?|hours?", "days": "d|days?", "years": "y|yrs?|years?"}


@dataclass(frozen=True)
class Period:
    start: Fraction
    end: Fraction


def split_unit(value: Any) -> tuple[Any, str]:
    """A time such as "2 years" or "interval days" as its amount and its unit, if it has one."""
    for unit, spellings in SPELLINGS_OF_UNITS.items():
        match = re.fullmatch(
            rf" *({DIGITS}|{IDENTIFIER} ) *(?:{spellings}) *", str(value), re.IGNORECASE
        )
        if match:
            return match[1], unit
    return value, ""


def read_instant(value: Any, scope: Scope) -> Fraction:
    number, unit = split_unit(value)
    instant = scope.rational(number, "a time")
    if unit:
        if scope.time_unit is None:
            raise Refusal(f"the time {value!r} has a unit, but the model has no time_unit")
        instant *= Fraction(HOURS_IN[unit], HOURS_IN[scope.time_unit])
    require(instant >= 0, "a time cannot be negative")
    return instant


def read_time(value: Any, scope: Scope) -> Moment | Period:
    if is_word(value, "steady"):
        return "steady"
    if isinstance(value, str) and ".." in value:
        require("..." not in value, f"the period {value!r} is ambiguous")
        start, _, end = value.partition("..")
        _, unit = split_unit(end)
        if unit and not split_unit(start)[1]:  # in "1..2 years" the unit is that of both ends
            require(re.fullmatch(DIGITS, start.strip()), f"the period {value!r} is ambiguous")
            start = f"{start} {unit}"
        period = Period(read_instant(start, scope), read_instant(end, scope))
        require(period.start < period.end, "a period must end after it starts")
        return period
    return read_instant(value, scope)


@dataclass(frozen=True)
class Schedule(Generic[Setting]):
    """Something that holds from time 0, and what replaces it from certain times on."""

    first: Setting
    changes: tuple[tuple[Fraction, Setting], ...] = ()

    def at(self, moment: Moment) -> Setting:
        current = self.first
        for time, setting in self.changes:
            if moment == "steady" or time <= moment:
                current = setting
        return current

    def settings(self) -> list[Setting]:
        return [self.first, *(setting for _, setting in self.changes)]

    def lines(self, describe: Callable[[Setting], str]) -> list[str]:
        lines = [describe(self.first)]
        for time, setting in self.changes:
            lines.append(f"  from time {exact_text(time)}: {describe(setting).strip()}")
        return lines


def read_schedule(
    first: Setting, changes: Any, read: Callable[[Table], Setting], scope: Scope
) -> Schedule[Setting]:
    found = []
    latest = Fraction(0)
    for entry in read_list(changes, "changes"):
        change = read_keys(entry, "a change")
        time = read_instant(change.pop("time", None), scope)
        require(time > latest, "a change must come after time 0, and after the change before")
        found.append((time, read(change)))
        latest = time
    return Schedule(first, tuple(found))
