"""Weighted systems: Wu and Chen's, Models I to III, Larsen's, and Tian's unified model."""

from collections.abc import Sequence
from dataclasses import dataclass

from exactrel.model.component import UNNAMED, Performance
from exactrel.model.system import System
from exactrel.numbers.rational import Rational


@dataclass(frozen=True)
class Weighted(System):
    """The sum over all components, name by name (Larsen et al., Definition III).

    With multipliers, the one weighted sum of those (Definition IV).
    """

    kind = "weighted"
    multipliers: tuple[Rational, ...] | None = None

    def performance(self, states: Sequence[int], outputs: Sequence[Performance]) -> Performance:
        totals = tuple(map(sum, zip(*outputs, strict=True)))
        if self.multipliers is None:
            return totals
        return (sum(c * total for c, total in zip(self.multipliers, totals, strict=True)),)

    def performance_names(self, component_names: tuple[str, ...]) -> tuple[str, ...]:
        return component_names if self.multipliers is None else UNNAMED

    def contribution(self, output: Performance) -> Performance:
        """What one component adds to the system's performance (Larsen et al., eq. 3)."""
        return output if self.multipliers is None else self.performance((), (output,))
