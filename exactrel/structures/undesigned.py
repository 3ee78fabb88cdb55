"""What stands where a model has only a design problem, and no system yet."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NoReturn

from exactrel.elements.performance import Performance
from exactrel.errors import InputError
from exactrel.structures.structure import Structure


@dataclass(frozen=True)
class Undesigned(Structure):
    kind = "design"
    meaning = (
        "that of a system still to be designed: subsystems in series, each made of units chosen "
        "from these components"
    )
    is_built = False

    def performance(self, states: Sequence[int], outputs: Sequence[Performance]) -> Performance:
        self.require_built()

    def require_built(self) -> NoReturn:
        raise InputError("the model has no [system]; use `exactrel optimize`, or a claim's 'units'")
