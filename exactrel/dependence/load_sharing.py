"""Members that fail sooner while they carry the load of others."""

from collections.abc import Sequence
from dataclasses import dataclass

from exactrel.components.component import Component
from exactrel.dependence.group import Group, GroupKeys
from exactrel.dependence.rates import Effect, RateGroup, Up
from exactrel.elements.performance import texts
from exactrel.elements.random_models import Choose, rate
from exactrel.errors import InputError
from exactrel.numbers.expressions.tree import Real
from exactrel.reading.fields import Items, Rate
from exactrel.reading.sections import Table


class LoadSharingKeys(GroupKeys):
    factors: Items[Rate]


@dataclass(frozen=True)
class LoadSharing(RateGroup):
    kind = "load-sharing"
    Keys = LoadSharingKeys
    meaning = (
        "with j members down, the failure rates of the others are multiplied by `factors[j]`; "
        "the first factor is for none down"
    )

    factors: tuple[Real, ...]

    @classmethod
    def read(cls, keys: LoadSharingKeys, members: Sequence[Component]) -> Group:
        cls.require_rates(members)
        size = sum(each.count for each in members)
        if len(keys.factors) != size:
            cause = (
                f"has {len(keys.factors)} entries; give {size}, for 0 to {size - 1} members down"
            )
            raise InputError(cause, "factors")
        return cls(tuple(keys.members), tuple(keys.factors))

    def keys(self) -> Table:
        return {"factors": texts(self.factors)}

    def effects(self, up: Up) -> Sequence[Effect]:
        return [Effect(self.factors[up.count(False)] if any(up) else 1)] * len(up)

    @property
    def factors_in_use(self) -> tuple[Real, ...]:
        return self.factors

    @staticmethod
    def random(choose: Choose, size: int) -> Table:
        return {"factors": ["1", *(rate(choose) for _ in range(size - 1))]}


MEMBERS = (LoadSharing,)
