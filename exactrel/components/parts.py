"""The components of a model, as the readers of its structure and its groups see them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from exactrel.components.component import Component, copies_of
from exactrel.errors import InputError, unknown
from exactrel.reading.scope import note


@dataclass(frozen=True)
class Copies:
    """A component's name. It stands for all the copies, found at `positions`."""

    component: int
    positions: range


@dataclass
class Parts:
    components: tuple[Component, ...]
    performance_names: tuple[str, ...]
    _named: set[str] = field(default_factory=set)

    @cached_property
    def by_name(self) -> dict[str, Copies]:
        copies, start = {}, 0
        for index, component in enumerate(self.components):
            copies[component.name] = Copies(index, range(start, start + component.count))
            start += component.count
        return copies

    @cached_property
    def copies(self) -> list[Component]:
        return copies_of(self.components)

    def find(self, name: str) -> Copies:
        if name not in self.by_name:
            raise InputError(unknown("component", name, self.by_name))
        self._named.add(name)
        return self.by_name[name]

    def note_unused(self) -> None:
        if unused := [name for name in self.by_name if name not in self._named]:
            note(f"the system does not use {', '.join(map(repr, unused))}")

    def require_one_performance(self, kind: str) -> None:
        if len(self.performance_names) > 1:
            raise InputError(
                f"a {kind!r} system needs one performance a component; "
                "several are for 'weighted' systems"
            )

    def require_two_states(self, kind: str) -> None:
        for each in self.components:
            if len(each.performance) != 2:
                raise InputError(
                    f"{each.name!r} has {len(each.performance)} states, but {kind!r} needs two"
                )

    def use_states_alone(self, kind: str) -> None:
        for each in self.components:
            if each.changes or any(least is not None for least in each.threshold):
                raise InputError(
                    f"{each.name!r} has a threshold, but {kind!r} looks at states alone"
                )
        if any(
            each.performance != tuple(zip(range(len(each.performance)))) for each in self.components
        ):
            note(f"a {kind!r} system looks at states, so performances play no part")


def check_states(states: Sequence[int], components: Sequence[Component]) -> None:
    if len(states) != len(components):
        raise InputError(f"has {len(states)} states; give {len(components)}, one a component")
    for index, (state, component) in enumerate(zip(states, components, strict=True)):
        if state >= len(component.performance):
            raise InputError(f"{component.name!r} has no state {state}", index)
