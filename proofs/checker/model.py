"""A whole model: components, groups, a system and demands."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .expressions import Scope
from .parts.components import LABELS, Inventory, read_components
from .parts.demands import Demand, DemandTerm, Utility, read_requirements, read_utility, take_terms
from .parts.groups import read_groups
from .parts.sources import Single, Source
from .parts.times import HOURS_IN
from .reading import (
    Refusal,
    Table,
    is_word,
    read_keys,
    read_list,
    read_name,
    read_names,
    read_table,
    read_word,
    require,
    say,
)
from .systems.blocks import read_blocks
from .systems.fault_trees import FaultTree, read_fault_tree, with_chosen_top
from .systems.k_out_of_n import read_k_out_of_n
from .systems.neighbours import read_consecutive, read_window
from .systems.networks import read_network
from .systems.open_psa import read_open_psa
from .systems.safety_functions import read_safety_function
from .systems.system import System
from .systems.vectors import read_given_vectors
from .systems.weighted import read_weighted

TRANSLATORS = {
    "weighted": read_weighted,
    "blocks": read_blocks,
    "k-out-of-n": read_k_out_of_n,
    "network": read_network,
    "paths": read_given_vectors,
    "cuts": read_given_vectors,
    "fault-tree": read_fault_tree,
    "consecutive": read_consecutive,
    "window": read_window,
}

PROBLEM_SECTIONS = ("time_unit", "components", "groups", "system", "demands")
OTHER_SECTIONS = ("claims", "utility", "design", "screening", "component_design")
"""None of these can change a reliability. Each is read when a claim needs it."""


@dataclass(frozen=True)
class Hints:
    """What a certificate adds to a model's file."""

    digits: int = 40
    """How many decimals to keep of a number that is not rational."""
    order: Sequence[str] = ()
    """Components in an order that is fast to sweep. Any order gives the same results."""
    top: str | None = None
    """Which of the top events of a fault tree is meant."""


@dataclass(frozen=True, eq=False)
class Model:
    inventory: Inventory
    groups: Sequence[Source]
    system: System | None
    """A model for design has none, until a claim says which units to build it from."""
    demands: dict[str, Demand]
    sections: Table
    scope: Scope
    order: Sequence[str] = ()
    said: set[str] = field(default_factory=set)

    @property
    def names(self) -> tuple[str, ...]:
        """Of the system's performances."""
        return self.inventory.names if self.system is None else self.system.names

    def demand(self, name: Any) -> Demand:
        """The demand of this name, or without a name the only one."""
        if name is None:
            require(len(self.demands) == 1, "it is not said which demand is meant")
            return next(iter(self.demands.values()))
        name = read_name(name, "a demand")
        require(name in self.demands, f"there is no demand {name!r}")
        return self.demands[name]

    def section(self, key: str) -> Any:
        require(key in self.sections, f"the model has no [{key}]")
        return self.sections[key]

    def say_once(self, *lines: str) -> None:
        """Prints a section that was read only when a claim needed it."""
        if lines[0] not in self.said:
            self.said.add(lines[0])
            for line in lines:
                say(f"  {line}")

    def sources(self) -> list[Source]:
        """Each independent source of chance once, in the order of the sweep."""
        source_at: dict[int, Source] = {}
        for position, component in enumerate(self.inventory.copies):
            source_at[position] = Single(position, component.law)
        for group in self.groups:
            source_at.update(dict.fromkeys(group.positions, group))
        position_of = {label: position for position, label in enumerate(self.inventory.labels)}
        hinted = [position_of[label] for label in self.order if label in position_of]
        natural = [] if self.system is None else self.system.natural_order()
        sources = [source_at[position] for position in [*hinted, *natural, *source_at]]
        return list(dict.fromkeys(sources))

    def describe(self) -> list[str]:
        lines = []
        if self.scope.time_unit is not None:
            lines.append(f"times are in {self.scope.time_unit}, and a year has 8760 hours")
        for name in self.scope.parameters:
            try:
                lines.append(f"parameter {name!r} = {self.scope.parameter(name)}")
            except Refusal as refusal:
                lines.append(f"{refusal}; nothing that uses it is checked")
        lines += self.inventory.describe()
        for group in self.groups:
            labels = [self.inventory.labels[position] for position in group.positions]
            lines.append(f"group {labels}: {group.words}")
        if self.system is not None:
            lines += self.system.lines
        for demand in self.demands.values():
            lines += demand.describe(self.names)
        return lines


def utility_of(model: Model) -> Utility:
    utility = read_utility(model.section("utility"), model.names, model.scope)
    model.say_once(utility.describe())
    return utility


def read_scope(sections: Table, settings: Table, digits: int) -> Scope:
    parameters = read_names(sections.get("parameters", {}), "parameters")
    parameters = {
        name: read_table(it, name, ["value"], LABELS)["value"] if isinstance(it, dict) else it
        for name, it in parameters.items()
    }
    for name in settings:
        require(name in parameters, f"there is no parameter {name!r} to set")
    time_unit = None
    if "time_unit" in sections:
        time_unit = read_word(sections["time_unit"], "time_unit", HOURS_IN)
    return Scope(parameters | settings, digits, time_unit)


def read_system(
    sections: Table, folder: Path, more_files: Sequence[Path], scope: Scope
) -> tuple[Inventory, System | None]:
    keys = read_keys(sections.get("system", {}), "system")
    if is_word(keys.get("kind"), "fault-tree") and "files" in keys:
        read_table(keys, "system", ["kind", "files"], ["top"])
        require("components" not in sections, "the components of a fault tree are its basic events")
        files = [folder / read_name(file, "a file") for file in read_list(keys["files"], "files")]
        top = read_name(keys["top"], "the top event") if "top" in keys else None
        tree = read_open_psa([*files, *more_files], top)
        return tree.inventory, tree
    require(not more_files, "only a fault tree takes more files")
    if is_word(keys.get("kind"), "safety-function"):
        require("components" not in sections, "a safety function brings its own components")
        tree = read_safety_function(keys, scope)
        return tree.inventory, tree
    inventory = read_components(sections.get("components", {}), scope)
    if "system" not in sections:
        require("design" in sections or "screening" in sections, "'system' is missing")
        return inventory, None
    kind = read_word(keys.get("kind"), "the kind of the system", TRANSLATORS)
    require(kind == "weighted" or len(inventory.names) == 1, f"{kind!r} takes one performance")
    return inventory, TRANSLATORS[kind](keys, inventory, scope)


def read_demands(
    value: Any, inventory: Inventory, system: System | None, scope: Scope
) -> dict[str, Demand]:
    names = inventory.names if system is None else system.names
    tables = read_names(value, "demands")
    highest_from_state = max(inventory.state_counts) - 1
    if system is not None and system.top_state:
        tables = tables or system.default_demands()
        highest_from_state = 0
    demands = {}
    for name, table in tables.items():
        keys = read_keys(table, f"demand {name!r}")
        from_state = scope.whole(keys.pop("from_state", 0), "from_state", 0, highest_from_state)
        terms: tuple[DemandTerm, ...] = ()
        if isinstance(system, FaultTree):
            terms = take_terms(keys, scope)
            keys = keys or {"at_least": 1}
        demands[name] = Demand(name, read_requirements(keys, names, scope), from_state, terms)
    return demands


def read_model(
    content: Any, settings: Table, hints: Hints, folder: Path, more_files: Sequence[Path] = ()
) -> Model:
    """`settings` replace parameters, and `folder` is where the files that it names are."""
    keys = ["format", "title", "parameters", *PROBLEM_SECTIONS, *OTHER_SECTIONS]
    keys += ["document", "revision", "assumptions"]
    sections = read_table(content, "the model", optional=keys)
    scope = read_scope(sections, settings, hints.digits)
    scope.whole(sections.get("format", 1), "format", 1, 1)
    inventory, system = read_system(sections, folder, more_files, scope)
    if hints.top is not None:
        system = with_chosen_top(system, hints.top)
    groups = read_groups(sections.get("groups", []), inventory, scope)

    demands = read_demands(sections.get("demands", {}), inventory, system, scope)
    return Model(inventory, groups, system, demands, sections, scope, hints.order)
