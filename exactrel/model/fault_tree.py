"""Fault trees. Each basic event is a component, in state 0 once the event has occurred."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from exactrel.model.component import Performance
from exactrel.model.system import System


class Formula(NamedTuple):
    operator: Literal["at_least", "not", "xor"]
    inputs: tuple[int, ...]
    """A number below that of the basic events is one of them; the formulas are numbered on."""
    k: int = 0


@dataclass(frozen=True)
class FaultTree(System):
    """1 while the top event, which is the last formula, has not occurred."""

    kind = "fault-tree"
    call_cost = 3
    formulas: tuple[Formula, ...]
    top: str

    def performance(self, states: Sequence[int], outputs: Sequence[Performance]) -> Performance:
        occurred = [state == 0 for state in states]
        for operator, inputs, k in self.formulas:
            count = sum(occurred[each] for each in inputs)
            if operator == "at_least":
                occurred.append(count >= k)
            else:
                occurred.append(count == 0 if operator == "not" else count % 2 == 1)
        return (int(not occurred[-1]),)

    @property
    def top_state(self) -> int:
        return 1

    @property
    def is_monotone(self) -> bool:
        return all(formula.operator == "at_least" for formula in self.formulas)
