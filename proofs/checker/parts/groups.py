"""Groups of components that depend on each other."""

from typing import Any

from ..expressions import Scope
from ..reading import read_keys, read_list, read_word, require
from .common_causes import read_common_cause
from .components import Inventory
from .sources import Source

GROUPS = {"common-cause": read_common_cause}


def read_groups(value: Any, inventory: Inventory, scope: Scope) -> list[Source]:
    groups = []
    grouped = []
    for entry in read_list(value, "groups"):
        keys = read_keys(entry, "a group")
        read_group = GROUPS[read_word(keys.get("kind"), "the kind of a group", GROUPS)]
        positions = []
        for name in read_list(keys.get("members"), "members"):
            positions += inventory.positions_of(name)
        groups.append(read_group(keys, positions, inventory, scope))
        grouped += positions
    require(len(grouped) == len(set(grouped)), "a component is in two groups, or twice in one")
    return groups
