"""What every translator provides."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import lcm

from ..kernel import NormalForm, Performance, Sweep, Variable, normal_form_of
from ..parts.components import Inventory, Outputs


@dataclass(frozen=True)
class Request:
    """What a translator is asked for."""

    order: tuple[int, ...]
    """Every position once, in the order of the sweep."""
    outputs: tuple[Outputs, ...]
    """For each position, what it contributes in each state."""
    levels: frozenset[Fraction] | None
    """If these are given, the performance may be replaced by any number that reaches the same
    ones of them. That can save much work. They are given only for a single performance."""


class System(ABC):
    top_state = 0
    """The highest performance, if the states decide the performance and outputs play no part."""

    is_monotone = True
    """Whether a better state, or a greater output, never lowers the performance."""

    def __init__(self, inventory: Inventory) -> None:
        self.inventory = inventory
        self.names = inventory.names
        self.lines: list[str] = []

    @abstractmethod
    def sweep(self, request: Request) -> Sweep: ...

    def normal_form(self, request: Request, variables: Sequence[Variable]) -> NormalForm:
        return normal_form_of(remembered_sweep(self, request), variables)

    def contribution(self, output: Performance) -> Performance:
        """What the output of a component is worth to the system."""
        return output

    def default_demands(self) -> dict[str, dict[str, int | str]]:
        """For a model that states none."""
        return {str(level): {"at_least": level} for level in range(1, self.top_state + 1)}

    def natural_order(self) -> list[int]:
        """Positions in an order that is likely to be fast. It need not have them all."""
        return []


@lru_cache(maxsize=8)
def remembered_sweep(system: System, request: Request) -> Sweep:
    return system.sweep(request)


def common_denominator(outputs: Sequence[Sequence[Performance]]) -> int:
    """Multiplied by this, all outputs are whole numbers, which are much faster to work with."""
    denominators: set[int] = set()
    for by_state in outputs:
        for performance in by_state:
            denominators.update(amount.denominator for amount in performance)
    return lcm(*denominators)
