"""Members that share repair crews."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from exactrel.components.component import Component
from exactrel.dependence.group import Group, GroupKeys
from exactrel.dependence.rates import Effect, RateGroup, Up
from exactrel.elements.random_models import Choose
from exactrel.errors import InputError
from exactrel.reading.fields import Whole
from exactrel.reading.scope import note
from exactrel.reading.sections import Table


class RepairKeys(GroupKeys):
    crews: Whole = 1


@dataclass(frozen=True)
class SharedRepair(RateGroup):
    kind = "repair"
    Keys = RepairKeys
    meaning = (
        "only the first `crews` (default 1) members that are down are under repair, so an earlier "
        "member takes a crew from a later one"
    )

    crews: int

    @classmethod
    def read(cls, keys: RepairKeys, members: Sequence[Component]) -> Group:
        cls.require_rates(members)
        if not keys.crews:
            raise InputError("must be 1 or more", "crews")
        for each in members:
            if not each.law.is_repaired:
                note(f"{each.name!r} has no 'repair_rate', so it can hold a crew for ever")
        return cls(tuple(keys.members), keys.crews)

    def keys(self) -> Table:
        return {"crews": self.crews}

    def effects(self, up: Up) -> Sequence[Effect]:
        served, waiting = Effect(), Effect(is_repaired=False)
        down_so_far = accumulate(int(not is_up) for is_up in up)
        return [served if count <= self.crews else waiting for count in down_so_far]

    @staticmethod
    def random(choose: Choose, size: int) -> Table:
        return {"crews": choose(1, size)}


MEMBERS = (SharedRepair,)
