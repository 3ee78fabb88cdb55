"""Spares that wait: cold, warm or hot, with a switch that may fail."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from exactrel.components.component import Component
from exactrel.dependence.group import Group, GroupKeys
from exactrel.dependence.rates import Effect, RateGroup, Up
from exactrel.elements.performance import texts
from exactrel.elements.random_models import Choose, pick
from exactrel.errors import InputError
from exactrel.numbers.expressions.tree import Real
from exactrel.reading.fields import Chance, Whole
from exactrel.reading.sections import Table


class StandbyKeys(GroupKeys):
    active: Whole = 1
    dormancy: Chance = 0
    switch: Chance = 1


@dataclass(frozen=True)
class Standby(RateGroup):
    kind = "standby"
    Keys = StandbyKeys
    meaning = (
        "the first `active` (default 1) members that are up run. The others wait, count as up, "
        "and fail at `dormancy` (default 0) times their rate. When one that runs fails, the "
        "change-over succeeds with the probability `switch` (default 1); or else that spare is "
        "down, and the next is tried. A repaired member takes its place again without fail"
    )

    active: int
    dormancy: Real
    switch: Real

    @classmethod
    def read(cls, keys: StandbyKeys, members: Sequence[Component]) -> Group:
        cls.require_rates(members)
        size = sum(each.count for each in members)
        if not 1 <= keys.active <= size:
            raise InputError(f"must be from 1 to {size}, the number of members", "active")
        return cls(tuple(keys.members), keys.active, keys.dormancy, keys.switch)

    def keys(self) -> Table:
        dormancy, switch = texts([self.dormancy, self.switch])
        return {"active": self.active, "dormancy": dormancy, "switch": switch}

    def effects(self, up: Up) -> Sequence[Effect]:
        running, waiting = Effect(), Effect(self.dormancy, is_running=False)
        return [
            running if so_far <= self.active else waiting for so_far in accumulate(map(int, up))
        ]

    def after_failure(self, up: Up, failed: int) -> list[tuple[Real, list[int]]]:
        spares = [at for at, is_up in enumerate(up) if is_up][self.active :]
        if failed in spares or not self.cascades:
            return [(1, [])]
        cases: list[tuple[Real, list[int]]] = []
        none_yet: Real = 1
        for tried in range(len(spares)):
            cases.append((none_yet * self.switch, spares[:tried]))
            none_yet *= 1 - self.switch
        return [*cases, (none_yet, spares)]

    @property
    def cascades(self) -> bool:
        return self.switch != 1

    @staticmethod
    def random(choose: Choose, size: int) -> Table:
        dormancy, switch = pick(choose, ("0", "0.25", "1")), pick(choose, ("1", "0.75"))
        return {"active": choose(1, size), "dormancy": dormancy, "switch": switch}


MEMBERS = (Standby,)
