"""What is in force while a section is read: the parameters, and a place for notes."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from exactrel.numbers.expressions.tree import Real, named


@dataclass
class Scope:
    parameters: Mapping[str, Real] = field(default_factory=dict)
    time_unit: str | None = None
    used: set[str] = field(default_factory=set)
    """The parameters that were looked up."""
    notes: list[str] = field(default_factory=list)

    def value_of(self, name: str) -> Real:
        """A name that is not a parameter is a symbol."""
        if name not in self.parameters:
            return named(name)
        self.used.add(name)
        return self.parameters[name]


# The readers of the fields are named in annotations, so the scope cannot be passed to them.
_CURRENT: ContextVar[Scope | None] = ContextVar("scope", default=None)


def current_scope() -> Scope:
    return _CURRENT.get() or Scope()


def note(text: str) -> None:
    """Say how the input was understood, beside every result."""
    current_scope().notes.append(text)


@contextmanager
def within(scope: Scope) -> Iterator[Scope]:
    token = _CURRENT.set(scope)
    try:
        yield scope
    finally:
        _CURRENT.reset(token)
