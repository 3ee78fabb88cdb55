"""What every structure is: a plain function from component states to a performance."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar

from exactrel.model.component import UNNAMED, Performance


class System(ABC):
    kind: ClassVar[str]
    call_cost: ClassVar[int] = 1
    """About how many microseconds `performance` takes for each component."""

    @abstractmethod
    def performance(self, states: Sequence[int], outputs: Sequence[Performance]) -> Performance:
        """The structure function. Both arguments are in component order, copies side by side."""

    def performance_names(self, component_names: tuple[str, ...]) -> tuple[str, ...]:
        """The names of the system's performances, given those of the components'."""
        return UNNAMED

    @property
    def top_state(self) -> int | None:
        """M, if the performance is a system state from 0 to M that the states alone decide."""
        return None

    @property
    def is_monotone(self) -> bool:
        """Whether the function is certain never to fall as its arguments rise."""
        return True
