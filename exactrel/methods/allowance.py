"""What a second opinion may spend, and what it says."""

from typing import NamedTuple

from exactrel.errors import LimitError
from exactrel.limits import Budget


class Opinion(NamedTuple):
    words: str
    """The method, and how it ran if it was not exact."""
    agrees: bool
    resembles: tuple[str, ...] = ()
    """The first methods that are too like it."""


class TooCostlyError(LimitError):
    """The second opinion would take more work than it was allowed."""

    def __init__(self, microseconds: float) -> None:
        super().__init__(microseconds)
        self.microseconds = microseconds
        """What it would take at the least."""

    def __str__(self) -> str:
        return "a second opinion would take too long"


class Allowance:
    """Counts estimated microseconds, not measured ones, so a model is always checked alike."""

    def __init__(self, microseconds: float, budget: Budget) -> None:
        self.microseconds = microseconds
        self.budget = budget
        self.spent = 0.0

    @property
    def left(self) -> float:
        return self.microseconds - self.spent

    def require(self, microseconds: float) -> None:
        """Refuse now if that much could not be spent later."""
        if microseconds > self.left:
            raise TooCostlyError(self.spent + microseconds)

    def spend(self, microseconds: float, size_in_bytes: int = 0) -> None:
        self.require(microseconds)
        self.budget.check(size_in_bytes)
        self.spent += microseconds
