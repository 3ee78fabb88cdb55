"""A model at one time: what is in force, and the simplest law of each component."""

from dataclasses import replace

from exactrel.components.component import Component
from exactrel.elements.demand import Demand
from exactrel.elements.time import Time, in_force
from exactrel.errors import at
from exactrel.laws.law import Law
from exactrel.model.model import Model
from exactrel.numbers.rational import Rational


def change_times(model: Model) -> list[Rational]:
    times = {time for each in model.components for time, _ in each.changes}
    return sorted(times | {time for each in model.demands.values() for time, _ in each.changes})


def needs_time(model: Model) -> bool:
    return bool(change_times(model)) or _wears(model)


def _wears(model: Model) -> bool:
    return model.is_dynamic_tree or any(each.law.varies for each in model.components)


def may_recover(model: Model, demand: Demand) -> bool:
    """Whether a demand that was missed earlier can be met again."""
    return is_restored(model) or (_wears(model) and not is_monotone(model, demand))


def is_restored(model: Model) -> bool:
    """Whether a repair, or a change in what is asked, can make up for a failure."""
    return bool(change_times(model)) or any(each.law.is_repaired for each in model.components)


def is_monotone(model: Model, demand: Demand) -> bool:
    """Whether a component's better state is certain never to make the demand be missed."""
    structure = model.structure
    rows = [each.outputs(demand.from_state) for each in model.components]
    return (
        all(structure.seen_by(view).is_monotone for _, view in demand.terms)
        and structure.merits_rise(rows)
        and demand.requirement.is_rising
    )


def in_force_at(model: Model, time: Time) -> Model:
    """With the thresholds and demands of that time."""
    if not change_times(model):
        return model
    components = tuple(
        replace(each, threshold=in_force(each.threshold, each.changes, time), changes=())
        for each in model.components
    )
    demands = {
        name: replace(each, requirement=in_force(each.requirement, each.changes, time), changes=())
        for name, each in model.demands.items()
    }
    return replace(model, components=components, demands=demands)


def with_laws_at(model: Model, time: Time) -> Model:
    simpler: dict[Law, Law] = {}

    def at_the_time(component: Component) -> Component:
        if not component.law.varies:
            return component
        if component.law not in simpler:
            with at("components", component.name):
                simpler[component.law] = component.law.at(time)
        return replace(component, law=simpler[component.law])

    return replace(model, components=tuple(map(at_the_time, model.components)))
