"""A component: a finite random variable, each state with a performance."""

from collections.abc import Sequence
from dataclasses import dataclass

from exactrel.elements.performance import UNNAMED, Outputs, Thresholds, by_name_form, texts
from exactrel.laws.law import Law
from exactrel.numbers.digits import exact_text
from exactrel.numbers.rational import Rational
from exactrel.reading.sections import Table, present


@dataclass(frozen=True)
class Component:
    name: str
    law: Law
    performance: Outputs
    threshold: Thresholds
    count: int = 1
    cost: Rational | None = None
    weight: Rational | None = None
    changes: tuple[tuple[Rational, Thresholds], ...] = ()
    """Times, each with the threshold from then on."""

    def outputs(self, from_state: int = 0) -> Outputs:
        """What the component contributes in each state.

        Nothing below `from_state` (Li and Zuo's Model II), and nothing where a performance is
        below its threshold (Chen et al., eq. 1: Model III).
        """
        if not from_state and self.threshold == (None,):
            return self.performance
        return tuple(
            tuple(
                0 if state < from_state or (least is not None and amount < least) else amount
                for amount, least in zip(performance, self.threshold, strict=True)
            )
            for state, performance in enumerate(self.performance)
        )

    @property
    def copy_names(self) -> list[str]:
        """`pump`, or `pump#1`, `pump#2` for copies."""
        if self.count == 1:
            return [self.name]
        return [f"{self.name}#{copy + 1}" for copy in range(self.count)]

    def other_keys(self, names: tuple[str, ...] = UNNAMED) -> Table:
        """As a model file would state it, apart from its law."""
        columns = dict(zip(names, map(texts, zip(*self.performance, strict=True)), strict=True))
        changes = [
            {"time": exact_text(time), "threshold": by_name_form(threshold, names)}
            for time, threshold in self.changes
        ]
        return present(
            {
                "performance": columns.get("", columns),
                "threshold": by_name_form(self.threshold, names),
                "changes": changes,
                "count": self.count,
            }
        )


def two_state(name: str, law: Law, count: int = 1) -> Component:
    return Component(name, law, ((0,), (1,)), (None,), count)


def copies_of(components: Sequence[Component]) -> list[Component]:
    """The component at each place of a state vector."""
    return [component for component in components for _ in range(component.count)]
