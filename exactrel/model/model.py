"""A model: components, a system, demands on its performance, and claims about the results."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from exactrel.errors import InputError, unknown
from exactrel.model.claim import Claim
from exactrel.model.component import UNNAMED, Component, copies_of
from exactrel.model.demand import Demand, Utility
from exactrel.model.design import ComponentDesign, Design, Screening
from exactrel.model.system import System


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """A valid, frozen model. Get one from `load` or `build`."""

    title: str
    components: tuple[Component, ...]
    system: System
    performance_names: tuple[str, ...]
    demands: Mapping[str, Demand]
    utility: Utility | None = None
    design: Design | None = None
    component_design: ComponentDesign | None = None
    screening: Screening | None = None
    claims: tuple[Claim, ...] = ()
    notes: tuple[str, ...] = ()
    """What a reader of any result should know about how the input was understood."""
    output_names: tuple[str, ...] = UNNAMED
    """The names of the components' performances."""
    is_derived: bool = False
    """Whether some of it came from a function diagram, a graph or a table."""
    file: str | None = None
    inputs: tuple[tuple[str, str], ...] = ()
    """Each file that was read, with its SHA-256."""

    @property
    def copies(self) -> list[Component]:
        return copies_of(self.components)

    @property
    def component_names(self) -> list[str]:
        """A name for each place of a state vector: `pump`, or `pump#1`, `pump#2` for copies."""
        return [
            each.name if each.count == 1 else f"{each.name}#{copy + 1}"
            for each in self.components
            for copy in range(each.count)
        ]

    def __repr__(self) -> str:
        size = sum(component.count for component in self.components)
        return f"<Model {self.title!r}: {self.system.kind}, {size} components>"


def find_demand(model: Model, name: str | None) -> Demand:
    """The demand of that name; without a name, the only one."""
    if name is None and len(model.demands) == 1:
        return next(iter(model.demands.values()))
    if name is None:
        raise InputError(f"say which 'demand' is meant: the model has {len(model.demands)}")
    if name not in model.demands:
        raise InputError(unknown("demand", str(name), model.demands))
    return model.demands[name]


def select_demands(model: Model, name: str | None) -> list[Demand]:
    """The demand of that name; without a name, all of them."""
    if not model.demands:
        raise InputError("the model has no demand; add one, such as [demands.load] at_least = 10")
    return list(model.demands.values()) if name is None else [find_demand(model, name)]


def find_component(model: Model, name: str) -> int:
    names = [component.name for component in model.components]
    if name not in names:
        raise InputError(unknown("component", name, names))
    return names.index(name)


def input_paths(model: Model) -> list[Path]:
    return [Path(model.file or "").parent / name for name, _ in model.inputs]
