"""Screening: every listed mix of components is evaluated as a weighted system."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import islice

from ..enclosures import Enclosure, exactly
from ..expressions import rational_in
from ..model import Model
from ..parts.components import Inventory
from ..reading import Table, only_key, read_list, read_names, read_table, require
from ..systems.weighted import Weighted
from .expectations import reliability
from .question import Quantity, Question

MOST_MIXES = 100_000


@dataclass(frozen=True)
class Screened:
    cost: Fraction
    reliability: Fraction
    is_reliable_enough: bool


def ways_to_share(total: int, ranges: Sequence[range]) -> Iterator[tuple[int, ...]]:
    """Every way to take one number from each range so that they have this total."""
    first, *others = ranges
    if not others:
        if total in first:
            yield (total,)
        return
    for count in first:
        if count <= total:
            for rest in ways_to_share(total - count, others):
                yield (count, *rest)


def read_mixes(keys: Table, model: Model) -> list[tuple[int, ...]]:
    """How many units of each component there are in each design."""
    names = [component.name for component in model.inventory.components]
    if only_key(keys, ["designs", "total_units"], "screening") == "designs":
        require("units" not in keys, "'units' needs 'total_units'")
        mixes = []
        for entry in read_list(keys["designs"], "designs"):
            counts = read_names(entry, "a design")
            require(counts.keys() <= set(names), "a design names an unknown component")
            mixes.append(tuple(model.scope.whole(counts.get(name, 0), name) for name in names))
        return mixes
    total = model.scope.whole(keys["total_units"], "total_units", 1, 1000)
    ranges = dict.fromkeys(names, range(total + 1))
    for name, ends in read_names(keys.get("units", {}), "units").items():
        require(name in names, f"there is no component {name!r}")
        least, most = [model.scope.whole(end, name) for end in read_list(ends, name, 2)]
        ranges[name] = range(least, min(most, total) + 1)
    return list(islice(ways_to_share(total, list(ranges.values())), MOST_MIXES + 1))


@lru_cache(maxsize=4)
def screened(model: Model) -> list[Screened]:
    optional = ["demand", "designs", "total_units", "units"]
    keys = read_table(model.section("screening"), "screening", ["at_least"], optional)
    is_sum = isinstance(model.system, Weighted) and model.system.multipliers is None
    is_plain = model.system is None or is_sum
    require(is_plain and not model.groups, "screening needs a plain weighted system")
    demand = model.demand(keys.get("demand")).name
    required = model.scope.rational(keys["at_least"], "at_least")
    mixes = read_mixes(keys, model)
    require(0 < len(mixes) <= MOST_MIXES, f"screening is supported for 1 to {MOST_MIXES} designs")
    model.say_once(f"screening: {len(mixes)} designs, for {demand!r} at least {exactly(required)}")

    found = []
    for mix in mixes:
        components = []
        cost = Fraction(0)
        for component, count in zip(model.inventory.components, mix, strict=True):
            require("cost" in component.resources, f"{component.name!r} has no cost")
            cost += count * component.resources["cost"]
            components.append(replace(component, count=count))
        inventory = Inventory(components, model.inventory.names)
        system = replace(model, inventory=inventory, system=Weighted(inventory))
        value = rational_in(reliability(Question(system, {"demand": demand})), "a reliability")
        found.append(Screened(cost, value, value >= required))
    return found


def screened_cost(question: Question) -> Enclosure:
    costs = [each.cost for each in screened(question.model) if each.is_reliable_enough]
    require(costs, "no design is reliable enough")
    return exactly(min(costs))


def screened_lowest(question: Question) -> Enclosure:
    return exactly(min(each.reliability for each in screened(question.model)))


def screened_highest(question: Question) -> Enclosure:
    return exactly(max(each.reliability for each in screened(question.model)))


OF_SCREENINGS = {
    "screened_cost": Quantity(screened_cost, []),
    "screened_lowest": Quantity(screened_lowest, []),
    "screened_highest": Quantity(screened_highest, []),
}
