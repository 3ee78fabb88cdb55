"""The errors that a user can meet, and the means to say where they arose."""

import difflib
import importlib.util
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class ExactrelError(Exception):
    """The base of every error that this package raises on purpose."""


class InputError(ExactrelError):
    """Bad input. The message names the file, the place in it and the cause."""

    def __init__(self, cause: str, *place: str | int) -> None:
        super().__init__(cause)
        self.cause = cause
        self.place = place
        self.file: str | None = None

    def __str__(self) -> str:
        return ": ".join(filter(None, (self.file, _key_path(self.place), self.cause)))


class LimitError(ExactrelError):
    """The work would pass a limit on time or size."""


class DisagreementError(ExactrelError):
    """Two methods gave different results, so neither is reported."""


@contextmanager
def at(*place: str | int) -> Iterator[None]:
    """Put `place` in front of the place of an input error raised inside."""
    try:
        yield
    except InputError as error:
        if error.file is None:
            error.place = place + error.place
        raise


@contextmanager
def in_file(file: str | None) -> Iterator[None]:
    """Name `file` in an input error raised inside, unless it names one already."""
    try:
        yield
    except InputError as error:
        error.file = error.file or file
        raise


def unknown(what: str, name: str, known: Iterable[str]) -> str:
    """The message for a name that is not among `known`, with the likely fix."""
    names = list(known)
    by_lower_case = {each.lower(): each for each in names}
    message = f"unknown {what} {quoted(name)}"
    if close := difflib.get_close_matches(name.strip().lower()[:100], by_lower_case, n=1):
        return f"{message}, did you mean {quoted(by_lower_case[close[0]])}?"
    if not names:
        return f"{message}; there are none"
    more = ", ..." if len(names) > 16 else ""
    return f"{message}; expected one of {', '.join(map(quoted, names[:16]))}{more}"


def quoted(text: str) -> str:
    return repr(text if len(text) <= 60 else f"{text[:57]}...")


def _key_path(place: tuple[str | int, ...]) -> str:
    steps = [
        f"[{step}]"
        if isinstance(step, int)
        else "." + (step if re.fullmatch(r"[\w -]+", step) else quoted(step))
        for step in place
    ]
    if len(steps) > 16:
        steps[8:-6] = [".."]
    return "".join(steps).removeprefix(".")


def needs_extra(module: str, extra: str) -> None:
    if importlib.util.find_spec(module) is None:
        raise InputError(
            f"this needs {module}, which comes with the extra {extra!r}; "
            f"run pip install '.[{extra}]' in a checkout, or else pip install {module}"
        )


@contextmanager
def within_floats(user: str) -> Iterator[None]:
    try:
        yield
    except OverflowError:
        raise InputError(f"{user} works in floats, and a number is too large for one") from None
