"""The [system] section: one reader a kind."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Annotated, Any, Literal

from exactrel.errors import InputError, at, unknown
from exactrel.formats.networks import read_network
from exactrel.formats.parts import Parts, check_states
from exactrel.formats.schema import (
    ByName,
    Items,
    Number,
    Section,
    Whole,
    all_by_name,
    each_at,
    field_reader,
    is_list,
    one_of,
    read_section,
    read_whole,
)
from exactrel.model.blocks import Block, Blocks, Copies
from exactrel.model.k_out_of_n import KOutOfN
from exactrel.model.system import System
from exactrel.model.unions import Cuts, GivenVectors, Paths
from exactrel.model.weighted import Weighted

MAX_NESTING = 100


def _read_k(given: Any) -> int | list[int]:
    return [read_whole(each) for each in given] if is_list(given) else read_whole(given)


class WeightedSection(Section):
    multipliers: ByName[Number] | None = None


class BlocksSection(Section):
    structure: Any


class BlockSection(Section):
    sum: Items[Any] | None = None
    min: Items[Any] | None = None
    max: Items[Any] | None = None
    k: Whole | None = None
    of: Items[Any] | None = None


class KOutOfNSection(Section):
    k: Annotated[int | list[int], field_reader(_read_k, int | list[int])]
    type: Annotated[Literal["G", "F"], one_of("G", "F")] = "G"
    definition: Annotated[Literal["huang", "tian"], one_of("huang", "tian")] | None = None


class VectorsSection(Section):
    vectors: Items[Items[Whole]]


def read_system(table: Mapping[str, object], parts: Parts) -> System:
    kind = table.get("kind")
    if kind is None:
        raise InputError(f"the key 'kind' is missing; give one of {', '.join(map(repr, _KINDS))}")
    if not isinstance(kind, str) or kind not in _READERS:
        raise InputError(unknown("kind", str(kind), _KINDS), "kind")
    return _READERS[kind]({key: table[key] for key in table if key != "kind"}, parts)


def _weighted(table: object, parts: Parts) -> System:
    multipliers = read_section(WeightedSection, table).multipliers
    if multipliers is None:
        return Weighted()
    with at("multipliers"):
        return Weighted(all_by_name(multipliers, parts.performance_names))


def _blocks(table: object, parts: Parts) -> System:
    structure = read_section(BlocksSection, table).structure
    parts.require_one_performance("blocks")
    with at("structure"):
        root = _block(structure, parts, MAX_NESTING)
        if isinstance(root, Copies) and len(root.positions) > 1:
            raise InputError("say how the copies combine: put the name in a sum, min or max")
    parts.note_unused()
    return Blocks(root if isinstance(root, Block) else Block("sum", (root,)))


def _block(given: object, parts: Parts, depth_left: int) -> Block | Copies:
    if isinstance(given, str):
        return parts.find(given)
    if depth_left == 0:
        raise InputError(f"blocks may be nested at most {MAX_NESTING} deep")
    if not isinstance(given, Mapping):
        raise InputError("expected a component's name, or a table such as { sum = [...] }")
    section = read_section(BlockSection, given)
    key = section.exactly_one("sum", "min", "max", "of")
    if (section.k is None) == (key == "of"):
        raise InputError("'k' and 'of' go together, as in { k = 2, of = [...] }")
    members = []
    for index, member in enumerate(getattr(section, key)):
        with at(key, index):
            members.append(_block(member, parts, depth_left - 1))
    if not members:
        raise InputError("a block needs at least one member", key)
    operator: Any = "k" if key == "of" else key
    block = Block(operator, tuple(members), section.k or 0)
    if key == "of" and not 1 <= block.k <= block.size:
        raise InputError(f"must be from 1 to {block.size}, the number of members", "k")
    return block


def _k_out_of_n(table: object, parts: Parts) -> System:
    section = read_section(KOutOfNSection, table)
    parts.use_states_alone("k-out-of-n")
    levels = max(len(each.performance) for each in parts.components) - 1
    if levels == 0:
        raise InputError("a 'k-out-of-n' system needs components of two states or more")
    k = [section.k] * levels if isinstance(section.k, int) else section.k
    if len(k) != levels:
        cause = f"has {len(k)} entries, but the components have {levels} levels above state 0"
        raise InputError(cause, "k")
    system = KOutOfN(len(parts.copies), tuple(k), section.type, section.definition or "huang")
    if section.definition is None and not system.definitions_agree:
        raise InputError(
            'the two definitions differ for this k; add definition = "huang" (any level at or '
            'above j suffices) or "tian" (every level up to j is needed)'
        )
    return system


def _given_vectors(kind: type[GivenVectors], table: object, parts: Parts) -> System:
    vectors = read_section(VectorsSection, table).vectors
    parts.use_states_alone(kind.kind)
    each_at("vectors", partial(check_states, components=parts.copies), vectors)
    return kind(tuple(map(tuple, vectors)))


_READERS: dict[str, Callable[[object, Parts], System]] = {
    "weighted": _weighted,
    "blocks": _blocks,
    "k-out-of-n": _k_out_of_n,
    "network": read_network,
    "paths": partial(_given_vectors, Paths),
    "cuts": partial(_given_vectors, Cuts),
}
_KINDS = (*_READERS, "fault-tree")
