"""Work that is done once, and kept."""

from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any, TypeVar

_Result = TypeVar("_Result")


class Memory:
    @cached_property
    def _memory(self) -> dict[Hashable, Any]:
        return {}

    def remember(self, key: Hashable, compute: Callable[[], _Result]) -> _Result:
        """Share work between the questions that are asked of one thing."""
        if key not in self._memory:
            self._memory[key] = compute()
        remembered: _Result = self._memory[key]
        return remembered
