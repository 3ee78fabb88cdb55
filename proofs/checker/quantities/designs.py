"""Redundancy allocation: subsystems in series, each built from units of its choices."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

from ..enclosures import ONE, ZERO, Enclosure, exactly, exponential, logarithm, power
from ..model import Model
from ..parts.components import RESOURCES, Component, Inventory
from ..parts.laws import Fixed
from ..reading import (
    Refusal,
    Table,
    only_key,
    read_flag,
    read_list,
    read_names,
    read_table,
    read_word,
    require,
    row_text,
)
from ..systems.blocks import Block, Blocks, KthLargest, Sum, least_of

BENEFITS = ("reliability", "reliability_low", "reliability_high", "utility")
COMPROMISES = ("membership", "preference")

Counts = tuple[int, ...]
"""How many units of each choice one subsystem has."""
Units = tuple[Counts, ...]


@dataclass(frozen=True, eq=False)
class Subsystem:
    choices: list[Component]
    combine: str
    min_units: int
    max_units: int
    is_mixing: bool
    alpha: list[Fraction]
    beta: list[Fraction]

    def allows(self, counts: Counts) -> bool:
        versions = sum(count > 0 for count in counts)
        return self.min_units <= sum(counts) <= self.max_units and (self.is_mixing or versions == 1)

    def describe(self) -> str:
        names = [choice.name for choice in self.choices]
        words = f"the {self.combine} of {self.min_units} to {self.max_units} units of {names}"
        if self.alpha:
            words += f", costed by alpha {row_text(self.alpha)} and beta {row_text(self.beta)}"
        return words if self.is_mixing else f"{words}, all of one version"


class Design:
    def __init__(self, model: Model) -> None:
        goals = ["maximize", "minimize", "front"]
        optional = [*goals, "demand", "limits", "at_least", "formulas", "ranges", "mission_time"]
        keys = read_table(model.section("design"), "design", ["subsystems"], optional)
        require(len(model.inventory.names) == 1, "a design takes one performance")
        require(not model.groups, "a design with groups is unsupported")
        self.model = model
        self.demand_name = keys.get("demand")
        self.formulas = read_word(keys.get("formulas", "sums"), "formulas", ["sums", "dhingra"])
        self.mission_time = model.scope.not_negative(keys.get("mission_time", 0), "mission_time")
        entries = read_list(keys["subsystems"], "subsystems")
        self.subsystems = [read_subsystem(entry, model) for entry in entries]
        require(self.subsystems, "a design needs a subsystem")

        goal = only_key(keys, goals, "design")
        allowed = {
            "maximize": (*BENEFITS, "membership"),
            "minimize": (*RESOURCES, "preference"),
            "front": (*BENEFITS, *RESOURCES),
        }
        given = read_list(keys[goal], goal) if goal == "front" else [keys[goal]]
        self.criteria = [read_word(each, goal, allowed[goal]) for each in given]
        self.limits = self.read_bounds(keys, "limits", RESOURCES)
        self.at_least = self.read_bounds(keys, "at_least", BENEFITS)
        ranges = read_table(keys.get("ranges", {}), "ranges", optional=allowed["front"])
        for name, points in ranges.items():
            require(read_list(points, "a range"), "a range is empty")
            worst = model.scope.rationals(points, "a range")[-1]
            if name in RESOURCES:
                self.limits[name] = min(self.limits.get(name, worst), worst)
            else:
                self.at_least[name] = max(self.at_least.get(name, worst), worst)

    def read_bounds(self, keys: Table, key: str, names: Sequence[str]) -> dict[str, Fraction]:
        table = read_table(keys.get(key, {}), key, optional=names)
        return {name: self.model.scope.rational(value, key) for name, value in table.items()}

    def describe(self) -> list[str]:
        lines = [f"design for {self.criteria}: the least performance of these subsystems"]
        lines += [f"  {subsystem.describe()}" for subsystem in self.subsystems]
        lines += [f"  {name} at most {exactly(most)}" for name, most in self.limits.items()]
        lines += [f"  {name} at least {exactly(least)}" for name, least in self.at_least.items()]
        lines.append(f"  cost and weight by {self.formulas!r}, mission time {self.mission_time}")
        return lines

    def read_units(self, value: Any) -> Units:
        """One table of counts by component, or a list of them by subsystem."""
        if isinstance(value, list):
            tables = read_list(value, "units", len(self.subsystems))
        else:
            tables = [{} for _ in self.subsystems]
            for name, count in read_names(value, "units").items():
                component = self.model.inventory.named(name)
                places = [i for i, each in enumerate(self.subsystems) if component in each.choices]
                require(len(places) == 1, f"{name!r} must be a choice of exactly one subsystem")
                tables[places[0]][name] = count
        units = []
        for subsystem, table in zip(self.subsystems, tables, strict=True):
            counts = dict.fromkeys([choice.name for choice in subsystem.choices], 0)
            for name, count in read_names(table, "units").items():
                require(name in counts, f"{name!r} is no choice of its subsystem")
                counts[name] = self.model.scope.whole(count, "a count of units", 0, 1000)
            units.append(tuple(counts.values()))
        return tuple(units)

    def unit_resource(self, name: str, subsystem: Subsystem, unit: Component) -> Enclosure:
        if name == "cost" and subsystem.alpha:
            return self.cost_of_probabilities(subsystem, unit)
        require(name in unit.resources, f"{unit.name!r} has no {name}")
        return exactly(unit.resources[name])

    def cost_of_probabilities(self, subsystem: Subsystem, unit: Component) -> Enclosure:
        """The sum of alpha_k (-t / ln r_k)^beta_k, where r_k = p_k / (p_0 + ... + p_k).

        Tian 2007, eq. 7.19.
        """
        if not isinstance(unit.law, Fixed) or unit.law.state_count != len(subsystem.alpha) + 1:
            raise Refusal("alpha and beta need fixed probabilities, and an entry a state above 0")
        digits = self.model.scope.digits
        so_far, *others = unit.law.probabilities
        cost = ZERO
        for probability, alpha, beta in zip(others, subsystem.alpha, subsystem.beta, strict=True):
            so_far = so_far + probability
            life = -self.mission_time / logarithm(probability / so_far, digits)
            cost = cost + exactly(alpha) * power(life, exactly(beta), digits)
        return cost

    def resource_of_subsystem(self, name: str, subsystem: Subsystem, counts: Counts) -> Enclosure:
        total = ZERO
        for unit, count in zip(subsystem.choices, counts, strict=True):
            if count > 0:
                total = total + exactly(count) * self.unit_resource(name, subsystem, unit)
        if self.formulas == "sums" or sum(counts) == 0:
            return total
        # Tian 2007, eq. 7.5 and 7.6: n units cost c (n + exp(n / 4)) and weigh w n exp(n / 4).
        size = exactly(sum(counts))
        connections = exponential(size / exactly(4), self.model.scope.digits)
        return total * (connections if name == "weight" else ONE + connections / size)

    def resource(self, name: str, units: Units) -> Enclosure:
        pairs = zip(self.subsystems, units, strict=True)
        return sum((self.resource_of_subsystem(name, each, counts) for each, counts in pairs), ZERO)


def read_subsystem(value: Any, model: Model) -> Subsystem:
    optional = ["combine", "min_units", "mixing", "alpha", "beta"]
    keys = read_table(value, "a subsystem", ["choices", "max_units"], optional)
    choices = [model.inventory.named(name) for name in read_list(keys["choices"], "choices")]
    require(0 < len(choices) == len(set(choices)), "a subsystem needs different choices")
    for choice in choices:
        is_constant = not choice.law.changes_with_time and not choice.outputs.changes
        require(is_constant and choice.count == 1, f"{choice.name!r} cannot be a choice")
        require(min(choice.outputs.first)[0] >= 0, f"{choice.name!r} has a negative performance")
    alpha = model.scope.rationals(keys.get("alpha", []), "alpha")
    return Subsystem(
        choices=choices,
        combine=read_word(keys.get("combine", "sum"), "combine", ["sum", "max"]),
        min_units=model.scope.whole(keys.get("min_units", 1), "min_units", 1, 1000),
        max_units=model.scope.whole(keys["max_units"], "max_units", 1, 1000),
        is_mixing=read_flag(keys.get("mixing", True), "mixing"),
        alpha=alpha,
        beta=model.scope.rationals(keys.get("beta", []), "beta", len(alpha)),
    )


@lru_cache(maxsize=32)
def design_of(model: Model) -> Design:
    design = Design(model)
    model.say_once(*design.describe())
    return design


@lru_cache(maxsize=32)
def built(design: Design, units: Units) -> Model:
    """The design as a block diagram. A choice keeps its name, and so its one distribution."""
    components: list[Component] = []
    blocks: list[Block] = []
    size = 0
    for subsystem, counts in zip(design.subsystems, units, strict=True):
        for choice, count in zip(subsystem.choices, counts, strict=True):
            if count > 0:
                components.append(replace(choice, count=count))
        positions = range(size, size + sum(counts))
        is_sum = subsystem.combine == "sum" or not positions
        blocks.append(Sum(positions) if is_sum else KthLargest(1, positions))
        size += sum(counts)
    require(components, "a design needs a unit")
    inventory = Inventory(components, design.model.inventory.names)
    system = Blocks(inventory, least_of(blocks), "a design")
    return replace(design.model, inventory=inventory, system=system, order=())
