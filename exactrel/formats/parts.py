"""The components of a model, as the reader of its system sees them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from exactrel.errors import InputError, unknown
from exactrel.model.blocks import Copies
from exactrel.model.component import Component, copies_of


@dataclass
class Parts:
    components: tuple[Component, ...]
    performance_names: tuple[str, ...]
    notes: list[str] = field(default_factory=list)
    _named: set[str] = field(default_factory=set)

    @cached_property
    def _by_name(self) -> dict[str, Copies]:
        copies, start = {}, 0
        for index, component in enumerate(self.components):
            copies[component.name] = Copies(index, range(start, start + component.count))
            start += component.count
        return copies

    def find(self, name: str) -> Copies:
        if name not in self._by_name:
            raise InputError(unknown("component", name, self._by_name))
        self._named.add(name)
        return self._by_name[name]

    def note_unused(self) -> None:
        if unused := [name for name in self._by_name if name not in self._named]:
            self.notes.append(f"the system does not use {', '.join(map(repr, unused))}")

    def require_one_performance(self, kind: str) -> None:
        if len(self.performance_names) > 1:
            raise InputError(
                f"a {kind!r} system needs one performance a component; "
                "several are for 'weighted' systems"
            )

    @cached_property
    def copies(self) -> list[Component]:
        return copies_of(self.components)

    def use_states_alone(self, kind: str) -> None:
        for each in self.components:
            if each.changes or any(least is not None for least in each.threshold):
                raise InputError(
                    f"{each.name!r} has a threshold, but {kind!r} looks at states alone"
                )
        if any(
            each.performance != tuple(zip(range(len(each.performance)))) for each in self.components
        ):
            self.notes.append(f"a {kind!r} system looks at states, so performances play no part")


def check_states(states: Sequence[int], components: Sequence[Component]) -> None:
    if len(states) != len(components):
        raise InputError(f"has {len(states)} states; give {len(components)}, one a component")
    for index, (state, component) in enumerate(zip(states, components, strict=True)):
        if state >= len(component.performance):
            raise InputError(f"{component.name!r} has no state {state}", index)
