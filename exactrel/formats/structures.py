"""The [system] and [[groups]] sections, read by the registries."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any, TypeVar

from exactrel.components.parts import Parts
from exactrel.dependence.group import Group
from exactrel.dependence.lowering import joined
from exactrel.dependence.registry import GROUPS
from exactrel.errors import InputError, at
from exactrel.numbers.rational import describe
from exactrel.reading.sections import each_at, lower_keys, read_section
from exactrel.registry import Registry
from exactrel.structures.structure import Structure

_Kind = TypeVar("_Kind", type[Structure], type[Group])


def kind_of(table: object, registry: Registry[_Kind]) -> _Kind:
    if not isinstance(table, Mapping):
        raise InputError(f"expected a table, found {describe(table)}")
    kind = lower_keys(table).get("kind")
    if kind is None:
        choices = ", ".join(map(repr, registry.names))
        raise InputError(f"the key 'kind' is missing; give one of {choices}")
    with at("kind"):
        return registry.find(kind)


def own_keys(table: Any, kind: type[Structure] | type[Group]) -> Any:
    return read_section(kind.Keys, {k: v for k, v in lower_keys(table).items() if k != "kind"})


def read_groups(tables: Sequence[object], parts: Parts) -> tuple[Group, ...]:
    groups = each_at("groups", lambda table: _group(table, parts), tables)
    for cluster in joined(groups):
        if len(cluster) > 1 and not all(each.can_overlap for each in cluster):
            index, alone = next((groups.index(it), it) for it in cluster if not it.can_overlap)
            cause = f"a member of a {alone.kind!r} group can be in no other group"
            raise InputError(cause, "groups", index, "members")
        for first, second in combinations(cluster, 2):
            if first.kind == second.kind and (both := set(first.members) & set(second.members)):
                cause = f"{min(both)!r} is in two {first.kind!r} groups, and can be in only one"
                raise InputError(cause, "groups", groups.index(second), "members")
    return tuple(groups)


def _group(table: object, parts: Parts) -> Group:
    kind = kind_of(table, GROUPS)
    keys = own_keys(table, kind)
    found = each_at("members", parts.find, keys.members)
    members = [parts.components[each.component] for each in found]
    if not 0 < len(members) == len(set(keys.members)):
        raise InputError("name one or more different components", "members")
    for each in members:
        if len(each.performance) != 2:
            raise InputError(f"{each.name!r} needs two states to be in a group", "members")
    return kind.read(keys, members)
