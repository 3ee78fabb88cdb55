"""Groups of components that depend on each other."""

from typing import Any

from ..expressions import Scope
from ..reading import read_keys, read_list, read_word, require
from .common_causes import read_common_cause
from .components import Inventory
from .dynamic_groups import RULES, joined_groups
from .sources import Source


def read_groups(value: Any, inventory: Inventory, scope: Scope) -> list[Source]:
    groups = []
    rules = []
    for entry in read_list(value, "groups"):
        keys = read_keys(entry, "a group")
        kind = read_word(keys.get("kind"), "the kind of a group", ["common-cause", *RULES])
        members = []
        for name in read_list(keys.get("members"), "members"):
            members += inventory.positions_of(name)
        require(0 < len(members) == len(set(members)), "a group needs members, each named once")
        if kind == "common-cause":
            groups.append(read_common_cause(keys, members, inventory, scope))
        else:
            rules.append(RULES[kind](keys, members, scope))
    groups += joined_groups(rules, inventory)
    grouped = [position for group in groups for position in group.positions]
    require(len(grouped) == len(set(grouped)), "a member with a common cause is in another group")
    return groups
