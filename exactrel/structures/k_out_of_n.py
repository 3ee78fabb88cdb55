"""Multi-state k-out-of-n systems, by Huang's and by Tian's definition."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Annotated, Any, ClassVar, Literal

from exactrel.components.parts import Parts
from exactrel.elements.performance import (
    Outputs,
    Performance,
)
from exactrel.elements.random_models import Choose, component, demand, model, pick, some
from exactrel.errors import InputError
from exactrel.numbers.rational import Rational
from exactrel.numbers.sizes import capped_product
from exactrel.reading.fields import field_reader, is_list, one_of, read_whole
from exactrel.reading.sections import Section, Table
from exactrel.structures.inputs import Inputs
from exactrel.structures.sketch import Branch, Sketch, leaf
from exactrel.structures.structure import Misread, Structure


def _read_k(given: Any) -> int | list[int]:
    return [read_whole(each) for each in given] if is_list(given) else read_whole(given)


class KOutOfNSection(Section):
    k: Annotated[int | list[int], field_reader(_read_k, int | str | list[int | str])]
    type: Annotated[Literal["G", "F"], one_of("G", "F")] = "G"
    definition: Annotated[Literal["huang", "tian"], one_of("huang", "tian")] | None = None


def _random(choose: Choose) -> Table:
    levels = choose(1, 3)
    if choose(0, 1):
        components = some(choose, lambda: component(choose, range(levels + 1)), 1, 5)
    else:
        components = [component(choose, range(levels + 1), choose(1, 5))]
    n = sum(each["count"] for each in components)
    k = [
        choose(1, n) if choose(0, 11) < 11 else pick(choose, (0, n + 1, n + 2))
        for _ in range(levels)
    ]
    system = {
        "kind": "k-out-of-n",
        "k": k if choose(0, 2) else sorted(k, reverse=True),
        "type": pick(choose, ("G", "F")),
        "definition": pick(choose, ("huang", "tian")),
    }
    return model(components, system, [demand(choose, lambda: str(choose(1, levels)))])


@dataclass(frozen=True)
class KOutOfN(Structure):
    """The system state, 0 to M. A level holds in a G system if at least its k components reach
    it, and in an F system unless at least its k components are below it.

    Huang (Tian 2007, Definitions 3.4 and 3.5): the highest level that holds.
    Tian (Definitions 4.9 and 4.11): the highest level up to which all hold.
    """

    kind = "k-out-of-n"
    Keys = KOutOfNSection
    meaning = (
        "the system state, 0 to M. `k` is one number, or one a level. A level holds in a "
        '`type = "G"` system if at least its k components reach it, and in an `"F"` system unless '
        "at least its k are below it. The state is the highest level that holds "
        '(`definition = "huang"`), or the highest up to which all hold (`"tian"`)'
    )
    families: ClassVar = {"k-out-of-n": _random}
    is_monotone = True
    treats_copies_alike = True

    n: int
    k: tuple[int, ...]
    type: Literal["G", "F"]
    definition: Literal["huang", "tian"]

    @classmethod
    def read(cls, keys: KOutOfNSection, parts: Parts) -> Structure:
        parts.use_states_alone("k-out-of-n")
        levels = max(len(each.performance) for each in parts.components) - 1
        if levels == 0:
            raise InputError("a 'k-out-of-n' system needs components of two states or more")
        k = [keys.k] * levels if isinstance(keys.k, int) else keys.k
        if len(k) != levels:
            cause = f"has {len(k)} entries, but the components have {levels} levels above state 0"
            raise InputError(cause, "k")
        system = KOutOfN(
            sum(each.count for each in parts.components),
            tuple(k),
            keys.type,
            keys.definition or "huang",
        )
        if keys.definition is None and not system.definitions_agree:
            raise InputError(
                'the two definitions differ for this k; add definition = "huang" (any level at or '
                'above j suffices) or "tian" (every level up to j is needed)'
            )
        return system

    def keys(self, parts: Parts) -> Table:
        return {"k": list(self.k), "type": self.type, "definition": self.definition}

    def performance(self, states: Sequence[int], outputs: Sequence[Performance]) -> Performance:
        holds = [
            sum(state >= level for state in states) >= k
            if self.type == "G"
            else sum(state < level for state in states) < k
            for level, k in enumerate(self.k, 1)
        ]
        if self.definition == "huang":
            return (max(level for level, held in enumerate([True, *holds]) if held),)
        return ([*holds, False].index(False),)

    @property
    def top_state(self) -> int:
        return len(self.k)

    def k_as(self, type_: Literal["G", "F"]) -> tuple[int, ...]:
        """The k vector of the same system written as G or F: k' = n - k + 1, within 0 to n + 1."""
        within = (min(k, self.n + 1) for k in self.k)
        return tuple(k if type_ == self.type else self.n - k + 1 for k in within)

    @property
    def definitions_agree(self) -> bool:
        """Where k rises as G, a level that holds implies those below it."""
        return all(low <= high for low, high in pairwise(self.k_as("G")))

    def deciding_levels(self, level: int) -> dict[int, int]:
        """The levels that bear on reaching `level`, each with its k: as F under Huang's
        definition, and as G under Tian's. A level whose k is no higher than one before it in this
        order is absorbed (Tian 2007, sections 3.1.4 and 4.2.5)."""
        is_huang = self.definition == "huang"
        asked, found, highest = self.k_as("F" if is_huang else "G"), {}, 0
        for each in range(level, self.top_state + 1) if is_huang else range(level, 0, -1):
            if asked[each - 1] > highest:
                found[each] = highest = asked[each - 1]
        return found

    def circuit_work(self, rows: Sequence[tuple[int, Outputs]]) -> int:
        ends = (self.deciding_levels(level).values() for level in (1, self.top_state))
        return self.n * self.top_state * max(capped_product(k + 1 for k in own) for own in ends)

    def reaches(self, inputs: Inputs, level: Rational) -> int:
        circuit, k = inputs.circuit, self.k_as("G")
        holds = [
            circuit.at_least(k[each - 1], (inputs.state_reaches(i, each) for i in range(self.n)))
            for each in self.deciding_levels(int(level))
        ]
        return circuit.any_of(holds) if self.definition == "huang" else circuit.all_of(holds)

    def sketch(self, parts: Parts) -> Sketch:
        label = f"{self.k[0] if len(self.k) == 1 else 'k'}-out-of-{self.n}:{self.type}"
        needs = self.k_as("G")[0] if len(self.k) == 1 else 1
        return Branch(label, map(leaf, parts.components), "parallel", needs=needs)

    def misreadings(self, parts: Parts) -> Iterator[Misread]:
        other = replace(self, definition="tian" if self.definition == "huang" else "huang")
        words = f"{other.definition.title()}'s definition in place of {self.definition.title()}'s"
        yield Misread("huang-or-tian", words, other)
        other = replace(self, type="F" if self.type == "G" else "G")
        yield Misread("g-or-f", f"{other.type} in place of {self.type}", other)
        for step in (1, -1):
            other = replace(self, k=tuple(max(k + step, 0) for k in self.k))
            yield Misread("off-by-one", f"k = {other.k} in place of {self.k}", other)


MEMBERS = (KOutOfN,)
