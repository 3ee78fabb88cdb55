"""The [system] section of a network."""

from collections import Counter

from pydantic import Field

from exactrel.errors import InputError, at, unknown
from exactrel.formats.parts import Parts
from exactrel.formats.schema import Flag, Items, Name, Section, read_section
from exactrel.model.network import Link, Network


class LinkSection(Section):
    tail: Name = Field(alias="from")
    to: Name
    component: Name
    directed: Flag | None = None


class NetworkSection(Section):
    source: Name
    sink: Name
    directed: Flag
    links: Items[LinkSection]
    nodes: Items[Name] | None = None


def read_network(table: object, parts: Parts) -> Network:
    section = read_section(NetworkSection, table)
    parts.require_one_performance("network")
    nodes = dict.fromkeys(section.nodes or [])
    nodes |= dict.fromkeys(end for link in section.links for end in (link.tail, link.to))
    for key in ("source", "sink"):
        if getattr(section, key) not in nodes:
            cause = unknown("node", getattr(section, key), nodes)
            raise InputError(f"{cause} (a node that no link touches must be in 'nodes')", key)
    if section.source == section.sink:
        raise InputError("must differ from the source", "sink")
    uses = Counter(link.component for link in section.links)
    taken: Counter[str] = Counter()
    links = []
    for index, link in enumerate(section.links):
        with at("links", index, "component"):
            position = _position(link.component, parts, taken[link.component], uses[link.component])
        taken[link.component] += 1
        directed = section.directed if link.directed is None else link.directed
        links.append(Link(link.tail, link.to, position, directed))
    parts.note_unused()
    return Network(section.source, section.sink, tuple(links))


def _position(name: str, parts: Parts, earlier: int, uses: int) -> int:
    copies = parts.find(name)
    count = len(copies.positions)
    if any(capacity < 0 for (capacity,) in parts.components[copies.component].outputs()):
        raise InputError(f"{name!r} has a negative performance, which cannot be a capacity")
    if count not in (1, uses):
        raise InputError(
            f"{name!r} has {count} copies but is named by {uses} links; give each copy one link"
        )
    if count < uses and not earlier:
        parts.notes.append(f"{uses} links share the one component {name!r}, and fail together")
    return copies.positions[earlier % count]
