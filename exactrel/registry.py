"""What exists of one sort: laws, structures, groups, quantities or algorithms."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Generic, TypeVar

from exactrel.errors import InputError, unknown

_Member = TypeVar("_Member")


class Registry(Generic[_Member]):
    """Each module of the package lists what it defines in `MEMBERS`.

    A module is imported only when a search reaches it, so the commonest come first.
    """

    def __init__(self, what: str, package: str, modules: Sequence[str], name_in: str = "name"):
        self._what = what
        self._modules = [f"{package}.{module}" for module in modules]
        self._name_in = name_in
        self._added: list[_Member] = []

    def __iter__(self) -> Iterator[_Member]:
        for module in self._modules:
            yield from import_module(module).MEMBERS
        yield from self._added

    @property
    def names(self) -> list[str]:
        return [getattr(member, self._name_in) for member in self]

    def find(self, name: object) -> _Member:
        """In any letter case."""
        wanted = str(name).strip().lower()
        for member in self:
            if getattr(member, self._name_in) == wanted:
                return member
        raise InputError(unknown(self._what, str(name), self.names))

    @contextmanager
    def including(self, member: _Member) -> Iterator[None]:
        """With one more member for a while, as if its module were listed."""
        self._added.append(member)
        try:
            yield
        finally:
            self._added.remove(member)
