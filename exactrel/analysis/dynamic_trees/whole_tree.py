"""A model with dynamic groups, put together as one dynamic fault tree."""

from exactrel.components.component import Component
from exactrel.dependence.dynamic.group import Dynamic
from exactrel.dependence.dynamic.tree import DynamicGate, DynamicTree, Event
from exactrel.elements.demand import Band, Requirement, View
from exactrel.laws.exponential import Exponential
from exactrel.laws.fixed import Fixed
from exactrel.model.model import Model
from exactrel.structures.fault_tree import FaultTree


def dynamic_groups(model: Model) -> list[Dynamic]:
    return [each for each in model.groups if isinstance(each, Dynamic)]


def coherent_tree(model: Model, requirement: Requirement, view: View) -> FaultTree | None:
    """The static gates, if the demand is that the top event of a monotone tree has not occurred."""
    tree = model.events.structure.seen_by(view)
    is_plain = isinstance(tree, FaultTree) and tree.is_monotone and not view.from_state
    return tree if is_plain and requirement == Band.reaching((1,)) else None  # type: ignore[return-value]


def whole_tree(model: Model, static: FaultTree) -> DynamicTree | None:
    """With the top event as its one output. None unless all else is without repair, and has
    constant rates or probabilities."""
    model, groups = model.events, dynamic_groups(model)
    if len(groups) < len(model.groups):
        return None
    events: dict[str, Event] = {}
    gates: dict[str, DynamicGate] = {}
    stands_for: dict[str, str] = {}
    for index, group in enumerate(groups):
        # Each group has names of its own.
        prefix = f"{static.top}/{index}/"
        events |= {prefix + name: event for name, event in group.tree.events.items()}
        for name, gate in group.tree.gates.items():
            gates[prefix + name] = gate._replace(inputs=tuple(prefix + it for it in gate.inputs))
        stands_for |= {name: prefix + name for name in group.members}
    names: list[str] = []
    for component in model.copies:
        names.append(stands_for.get(component.name) or f"{static.top}/{len(names)}")
        if component.name not in stands_for:
            if (event := _as_event(component)) is None:
                return None
            events[names[-1]] = event
    for connective in static.connectives:
        name, inputs = f"{static.top}/{len(names)}", tuple(names[it] for it in connective.inputs)
        if 1 <= connective.k <= len(inputs):
            gates[name] = DynamicGate("atleast", inputs, connective.k)
        else:
            events[name] = Event(down=int(connective.k == 0))
        names.append(name)
    gates[static.top] = DynamicGate("or", (names[-1],))
    return DynamicTree(events, gates, (static.top,), tuple(stands_for.values()))


def _as_event(component: Component) -> Event | None:
    law = component.law
    if isinstance(law, Fixed):
        return Event(down=law.probabilities[0])
    if isinstance(law, Exponential) and not law.is_repaired:
        return Event(law.failure_rate, down=law.starts_down)
    return None
