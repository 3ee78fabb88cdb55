"""The components, as the circuit of a structure sees them."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from exactrel.elements.performance import Outputs
from exactrel.structures.circuit import FALSE, TRUE, Circuit


class Source(NamedTuple):
    """An independent variable that bears on a component."""

    position: int
    states: tuple[int, ...]
    """For each state of the variable, the best that the component can then be in."""


class Member(NamedTuple):
    """A whole number that depends on the states."""

    values: Callable[[], list[int]]
    """In rising order, all that it can take and perhaps more."""
    reaches: Callable[[int], int]
    """The gate that is true where it is at least the argument."""


class Inputs:
    def __init__(self, circuit: Circuit, outputs: Sequence[Outputs]) -> None:
        self.circuit = circuit
        self.outputs = outputs
        """At each position."""

    def state_in(self, position: int, states: Iterable[int]) -> int:
        return self.circuit.state_in(position, states)

    def state_reaches(self, position: int, state: int) -> int:
        return self.state_in(position, range(state, len(self.outputs[position])))

    def member(self, position: int, amounts: Sequence[int]) -> Member:
        values = sorted(set(amounts))

        def reaches(level: int) -> int:
            return self.state_in(position, (s for s, a in enumerate(amounts) if a >= level))

        return Member(lambda: values, cache(reaches))

    def case_by_case(self, holds: Callable[[Sequence[int]], bool], is_monotone: bool) -> int:
        """The gate of any test of the states, by Shannon's expansion. A monotone test is settled
        as soon as the worst and the best completions agree."""
        circuit, best = self.circuit, [len(row) - 1 for row in self.outputs]

        def expand(known: tuple[int, ...]) -> int:
            circuit.budget.check()
            position = len(known)
            if position == len(best):
                return TRUE if holds(known) else FALSE
            if is_monotone and holds([*known, *[0] * (len(best) - position)]):
                return TRUE
            if is_monotone and not holds([*known, *best[position:]]):
                return FALSE
            cases = [expand((*known, state)) for state in range(best[position] + 1)]
            return circuit.any_of(
                circuit.all_of(
                    [self.state_in(position, (s for s, it in enumerate(cases) if it == gate)), gate]
                )
                for gate in dict.fromkeys(cases)
            )

        return expand(())


def sum_reaches(circuit: Circuit, members: list[Member], level: int) -> int:
    """A sum reaches a level if, for some v, its first member reaches v and the rest level - v."""
    values = [member.values() for member in members]
    least = [*accumulate((each[0] for each in reversed(values)), initial=0)][::-1]
    most = [*accumulate((each[-1] for each in reversed(values)), initial=0)][::-1]
    open_levels = [{level} if least[0] < level <= most[0] else set()]
    held = 0
    for index, own in enumerate(values, 1):
        held += len(open_levels[-1]) * len(own)
        circuit.budget.check(1200 * held)
        left = {each - value for each in open_levels[-1] for value in own}
        open_levels.append({each for each in left if least[index] < each <= most[index]})
    gates: dict[int, int] = {}
    circuit.has_sums = True

    def gate(index: int, needed: int) -> int:
        return TRUE if needed <= least[index] else gates.get(needed, FALSE)

    for index, own in reversed(list(enumerate(values))):
        gates = {
            needed: circuit.any_of(
                circuit.all_of([members[index].reaches(value), gate(index + 1, needed - value)])
                for value in own[: bisect_left(own, needed - least[index + 1]) + 1]
            )
            for needed in sorted(open_levels[index])
        }
    return gate(0, level)
