"""An event that has no probability yet. Its cut sets need none."""

from dataclasses import dataclass

from exactrel.elements.random_models import Choose
from exactrel.errors import InputError
from exactrel.laws.law import Law, LawKeys, Numbers
from exactrel.numbers.expressions.tree import Real
from exactrel.reading.fields import Flag
from exactrel.reading.sections import Table


@dataclass(frozen=True)
class Unknown(Law):
    @property
    def states(self) -> int:
        return 2

    @property
    def numbers(self) -> Numbers:
        return "unknown"

    def keys(self) -> Table:
        return {"unquantified": True}

    def share(self, factor: Real, of_rate: bool) -> Law:
        return self


class UnknownKeys(LawKeys):
    name = "unknown"
    selectors = ("unquantified",)
    meaning = "`true`: two states and no probability, which is enough for cut sets"

    unquantified: Flag

    def law(self, component: str) -> Law:
        if not self.unquantified:
            raise InputError("leave it out, and give a probability", "unquantified")
        return Unknown()

    @staticmethod
    def random(choose: Choose) -> Table:
        return Unknown().keys()


MEMBERS = (UnknownKeys,)
