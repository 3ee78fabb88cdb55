"""The components of a model, as the reader of its system sees them."""

from dataclasses import dataclass, field
from functools import cached_property

from exactrel.errors import InputError, unknown
from exactrel.model.blocks import Copies
from exactrel.model.component import Component


@dataclass
class Parts:
    components: tuple[Component, ...]
    performance_names: tuple[str, ...]
    notes: list[str] = field(default_factory=list)
    _named: set[str] = field(default_factory=set)

    @cached_property
    def _copies(self) -> dict[str, Copies]:
        copies, start = {}, 0
        for index, component in enumerate(self.components):
            copies[component.name] = Copies(index, range(start, start + component.count))
            start += component.count
        return copies

    def find(self, name: str) -> Copies:
        if name not in self._copies:
            raise InputError(unknown("component", name, self._copies))
        self._named.add(name)
        return self._copies[name]

    def note_unused(self) -> None:
        if unused := [name for name in self._copies if name not in self._named]:
            self.notes.append(f"the system does not use {', '.join(map(repr, unused))}")

    def require_one_performance(self, kind: str) -> None:
        if len(self.performance_names) > 1:
            raise InputError(
                f"a {kind!r} system needs one performance a component; "
                "several are for 'weighted' systems"
            )

    @cached_property
    def state_counts(self) -> list[int]:
        """How many states there are at each place of a state vector."""
        return [len(each.performance) for each in self.components for _ in range(each.count)]

    def use_states_alone(self, kind: str) -> None:
        for each in self.components:
            if each.outputs() != tuple((state,) for state in range(len(each.performance))):
                self.notes.append(
                    f"a {kind!r} system looks at states alone, so the performances and "
                    f"thresholds given (as for {each.name!r}) play no part"
                )
                return
