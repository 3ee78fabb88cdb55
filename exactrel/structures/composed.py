"""A structure over dependent components, restated over the independent variables behind them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from exactrel.elements.demand import Band, View
from exactrel.elements.performance import Outputs, Performance
from exactrel.numbers.rational import Rational
from exactrel.structures.inputs import Inputs, Source
from exactrel.structures.structure import Structure


@dataclass(frozen=True)
class Composed(Structure):
    """Each component of the inner structure is in the least state that its sources allow."""

    kind = "grouped"
    meaning = "that of the system, whose components depend on each other"

    inner: Structure
    rows: tuple[tuple[int, Outputs], ...]
    """The count and the outputs of each inner component."""
    sources: tuple[tuple[Source, ...], ...]
    """At each inner position."""

    @cached_property
    def outputs(self) -> list[Outputs]:
        """At each inner position."""
        return [outputs for count, outputs in self.rows for _ in range(count)]

    def inner_states(self, states: Sequence[int]) -> list[int]:
        return [min(table[states[at]] for at, table in own) for own in self.sources]

    def performance(self, states: Sequence[int], outputs: Sequence[Performance]) -> Performance:
        inner = self.inner_states(states)
        own = [row[state] for row, state in zip(self.outputs, inner, strict=True)]
        return self.inner.performance(inner, own)

    def performance_cost(self, size: int) -> int:
        return sum(map(len, self.sources)) + self.inner.performance_cost(len(self.sources))

    @property
    def top_state(self) -> int | None:
        return self.inner.top_state

    @cached_property
    def is_monotone(self) -> bool:
        tables = {table for own in self.sources for _, table in own}
        return self.rises_with_members and all(a <= b for it in tables for a, b in pairwise(it))

    @cached_property
    def rises_with_members(self) -> bool:
        return self.inner.is_monotone and self.inner.merits_rise([row for _, row in self.rows])

    @property
    def treats_copies_alike(self) -> bool:
        return self.inner.treats_copies_alike

    def direction(self, position: int, state: int, to: int) -> int | None:
        tables = self._tables_of[position]
        ways = {(it[to] > it[state]) - (it[to] < it[state]) for it in tables} - {0}
        return None if len(ways) > 1 else sum(ways)

    @cached_property
    def _tables_of(self) -> dict[int, list[Sequence[int]]]:
        tables: dict[int, list[Sequence[int]]] = defaultdict(list)
        for at, table in (source for own in self.sources for source in own):
            tables[at].append(table)
        return tables

    def performance_names(self, component_names: tuple[str, ...]) -> tuple[str, ...]:
        return self.inner.performance_names(component_names)

    def merits(self, outputs: Outputs) -> Outputs:
        size = len(self.inner.performance_names(("",) * len(outputs[0])))
        return tuple((state,) * size for state in range(len(outputs)))

    def resolution(self, rows: Sequence[Outputs]) -> Fraction | None:
        return self.inner.resolution([outputs for _, outputs in self.rows])

    def values(self, rows: Sequence[Outputs]) -> Sequence[Rational] | None:
        return self.inner.values(self.outputs)

    def circuit_work(self, rows: Sequence[tuple[int, Outputs]]) -> int | None:
        work = self.inner.circuit_work(self.rows)
        return work and work + sum(len(table) for own in self.sources for _, table in own)

    def meets(self, inputs: Inputs, band: Band) -> int:
        return self.inner.meets(_Through(inputs, self), band)

    def seen_by(self, view: View) -> Structure:
        def counted(outputs: Outputs) -> Outputs:
            nothing = (0,) * len(outputs[0])
            return (nothing,) * min(view.from_state, len(outputs)) + outputs[view.from_state :]

        rows = tuple((count, counted(outputs)) for count, outputs in self.rows)
        return replace(self, inner=self.inner.seen_by(view), rows=rows)

    def require_built(self) -> None:
        self.inner.require_built()


class _Through(Inputs):
    """The inner components, as gates over the variables."""

    def __init__(self, variables: Inputs, composed: Composed) -> None:
        super().__init__(variables.circuit, composed.outputs)
        self._variables, self._sources = variables, composed.sources

    def state_in(self, position: int, states: Iterable[int]) -> int:
        chosen, sources, circuit = set(states), self._sources[position], self.circuit
        if len(sources) == 1:
            [(at, table)] = sources
            return self._variables.state_in(at, (s for s, it in enumerate(table) if it in chosen))
        # Only components of two states have several sources.
        is_up = circuit.all_of(
            self._variables.state_in(at, (s for s, it in enumerate(table) if it))
            for at, table in sources
        )
        return circuit.any_of(is_up if state else circuit.negation(is_up) for state in chosen)
