"""The outputs of dynamic gates whose behaviour depends on an order that is left open."""

from collections.abc import Sequence
from dataclasses import dataclass

from exactrel.elements.time import Time
from exactrel.errors import InputError
from exactrel.laws.law import Law, Numbers, Transition
from exactrel.reading.sections import Table

ONLY_EXTREMES = (
    "the order of simultaneous failures is left open and it matters, so there are only the least "
    "and the greatest reliability, at one time or in the steady state, and MTTF"
)


@dataclass(frozen=True, eq=False)
class OpenOrder(Law):
    """A set of distributions, one for each way to choose. The analysis finds its extremes."""

    has_open_order = True

    size: int

    @property
    def states(self) -> int:
        return self.size

    @property
    def numbers(self) -> Numbers:
        return "interval"

    @property
    def varies(self) -> bool:
        return True

    @property
    def has_one_support(self) -> bool:
        return False

    def transitions(self, near: Time) -> Sequence[Transition]:
        raise InputError(ONLY_EXTREMES)

    def keys(self) -> Table:
        raise InputError(ONLY_EXTREMES)
