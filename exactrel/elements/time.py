"""When a result is asked for, and what changes with the time."""

import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple, TypeVar

from exactrel.errors import InputError, at, quoted
from exactrel.numbers.expressions.evaluation import certain_sign
from exactrel.numbers.expressions.parser import tokens_of
from exactrel.numbers.expressions.text import real_text
from exactrel.numbers.expressions.tree import Expression, Real, names_in, product
from exactrel.numbers.rational import Rational
from exactrel.reading.fields import is_word
from exactrel.reading.reals import read_constant, unbound
from exactrel.reading.scope import current_scope
from exactrel.reading.sections import lower_keys

_Item = TypeVar("_Item")

HOURS_IN = {"hours": 1, "days": 24, "years": 8760}

_WITH_UNIT = re.compile(
    r"(.*[\d.)]|.*[\w.)]\s+)(h|hrs?|hours?|d|days?|y|yrs?|years?)", re.IGNORECASE
)
_ENDS_INSIDE_A_NAME = re.compile(r"(?<![\w.])[A-Za-z_]\w*$")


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


def time_words(time: Time, unit: str | None) -> str:
    """With the model's unit, if it names one."""
    if unit is None or isinstance(time, str):
        return time_text(time)
    return f"{time_text(time)} {unit.removesuffix('s') if time == 1 else unit}"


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
    unit = _split_unit(end)[1]
    if unit and not _split_unit(start)[1]:
        # In "1..2 years" the unit is that of both ends. A parameter may well be in another.
        if names_in([unbound(start)]):
            raise InputError(f"give the start of the period, {quoted(start)}, its unit too")
        start = f"{start} {unit}"
    period = Period(rational_time(start), rational_time(end))
    if period.start >= period.end:
        raise InputError("a period must end after it starts")
    return period


def rational_time(given: object) -> Rational:
    time = _instant(given)
    if isinstance(time, Expression):
        raise InputError("this time must be rational; only a single instant may be irrational")
    return time


def _split_unit(given: object) -> tuple[object, str | None]:
    """The amount, and its unit if it has one. A parameter such as `t1h` has none."""
    match = _WITH_UNIT.fullmatch(given.strip()) if isinstance(given, str) else None
    if match is None or _ENDS_INSIDE_A_NAME.search(match[1]):
        return given, None
    amount, unit = match.groups()
    if _is_a_bare_sum(amount):
        raise InputError(
            f"in {quoted(match[0])} the unit could be that of the last term or of the whole sum; "
            "put the sum in brackets, or leave the unit out"
        )
    return amount, unit


def _is_a_bare_sum(text: str) -> bool:
    """Whether a + or a - joins two terms outside all brackets."""
    depth, before = 0, ""
    for token in tokens_of(text):
        depth += (token == "(") - (token == ")")
        if depth == 0 and token in ("+", "-") and before not in ("", "*", "/", "^", "**"):
            return True
        before = token
    return False


def _instant(given: object) -> Real:
    factor: Rational = 1
    given, unit = _split_unit(given)
    if unit:
        own = current_scope().time_unit
        if own is None:
            raise InputError(
                "the model does not say in which unit its rates are; "
                'leave the unit out, or give it time_unit = "hours"'
            )
        hours = next(size for name, size in HOURS_IN.items() if name[0] == unit[0].lower())
        factor = Fraction(hours, HOURS_IN[own])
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
