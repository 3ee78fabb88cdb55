"""When a result is asked for."""

from typing import Literal, NamedTuple, TypeVar

from exactrel.numbers.digits import exact_text
from exactrel.numbers.rational import Rational

_Item = TypeVar("_Item")


class Period(NamedTuple):
    """Asks for the average from `start` to `end`."""

    start: Rational
    end: Rational


Time = Rational | Literal["steady"] | Period


def time_text(time: Time) -> str:
    if isinstance(time, Period):
        return f"{exact_text(time.start)}..{exact_text(time.end)}"
    return time if isinstance(time, str) else exact_text(time)


def in_force(first: _Item, changes: tuple[tuple[Rational, _Item], ...], time: Time) -> _Item:
    """A change holds from its own time on. For a period, what holds at its start."""
    now = time.start if isinstance(time, Period) else time
    return [first, *(item for since, item in changes if isinstance(now, str) or since <= now)][-1]
