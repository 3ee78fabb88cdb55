"""From dependent components to independent variables. No method learns of the groups."""

from collections.abc import Sequence
from dataclasses import replace

from exactrel.components.component import Component
from exactrel.components.parts import Parts
from exactrel.dependence.group import Cause, Group
from exactrel.structures.composed import Composed
from exactrel.structures.inputs import Source
from exactrel.structures.structure import Structure


def joined(groups: Sequence[Group]) -> list[list[Group]]:
    """The groups that share members, directly or through others, each in the order given."""
    clusters: list[tuple[set[str], list[int]]] = []
    for index, group in enumerate(groups):
        names, indices = set(group.members), [index]
        for other in [each for each in clusters if not names.isdisjoint(each[0])]:
            clusters.remove(other)
            names, indices = names | other[0], indices + other[1]
        clusters.append((names, indices))
    return [[groups[index] for index in sorted(indices)] for _, indices in clusters]


def lowered(
    parts: Parts, structure: Structure, groups: Sequence[Group]
) -> tuple[tuple[Component, ...], Structure]:
    """The variables, and the structure over them. A group's variables stand where its first
    member stood, and a component in no group stays as it is."""
    causes_at: dict[str, list[Cause]] = {}
    for cluster in joined(groups):
        names = sorted(
            {name for group in cluster for name in group.members},
            key=lambda name: parts.by_name[name].component,
        )
        causes_at |= {name: [] for name in names}
        causes_at[names[0]] = type(cluster[0]).causes(cluster, parts, structure.treats_copies_alike)
    variables: list[Component] = []
    sources: list[list[Source]] = [[] for _ in parts.copies]
    size = 0
    for component in parts.components:
        if component.name not in causes_at:
            own = tuple(range(len(component.performance)))
            for copy, position in enumerate(parts.by_name[component.name].positions):
                sources[position].append(Source(size + copy, own))
            variables.append(component)
            size += component.count
        for variable, effects in causes_at.get(component.name, ()):
            for position, states in effects:
                sources[position].append(Source(size, states))
            variables.append(_with_dimensions(variable, len(parts.performance_names)))
            size += 1
    rewired = structure.rewired(sources, Parts(tuple(variables), parts.performance_names))
    rows = tuple((each.count, each.outputs()) for each in parts.components)
    return tuple(variables), rewired or Composed(structure, rows, tuple(map(tuple, sources)))


def _with_dimensions(variable: Component, dimensions: int) -> Component:
    performance = tuple(each * dimensions for each in variable.performance)
    return replace(variable, performance=performance, threshold=(None,) * dimensions)
