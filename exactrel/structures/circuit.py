"""Boolean circuits over component states: the form in which a structure becomes a diagram."""

from collections.abc import Callable, Container, Iterable, Iterator
from typing import Literal, NamedTuple

from exactrel.limits import Budget
from exactrel.memory import Memory

FALSE, TRUE = 0, 1


class Gate(NamedTuple):
    operator: Literal["constant", "in", "at_least", "not", "xor"]
    number: int
    """The k of `at_least`; the position that `in` looks at."""
    inputs: tuple[int, ...] = ()
    states: frozenset[int] = frozenset()


class Circuit(Memory):
    """Gates by number, each after its inputs. Equal gates are one, and constants are folded."""

    def __init__(self, state_counts: list[int], budget: Budget) -> None:
        self.state_counts = state_counts
        self.budget = budget
        self.gates = [Gate("constant", FALSE), Gate("constant", TRUE)]
        self.has_sums = False
        self._numbers: dict[Gate, int] = {}

    def state_in(self, position: int, states: Iterable[int]) -> int:
        chosen = frozenset(states)
        if len(chosen) in (0, self.state_counts[position]):
            return TRUE if chosen else FALSE
        return self._add(Gate("in", position, states=chosen))

    def at_least(self, k: int, inputs: Iterable[int]) -> int:
        given = list(inputs)
        k -= given.count(TRUE)
        open_ = [each for each in given if each > TRUE]
        if k <= 0 or k > len(open_):
            return TRUE if k <= 0 else FALSE
        if k in (1, len(open_)):
            open_ = list(dict.fromkeys(open_))
            k = min(k, len(open_))
        return open_[0] if len(open_) == 1 else self._add(Gate("at_least", k, tuple(open_)))

    def all_of(self, inputs: Iterable[int]) -> int:
        given = list(inputs)
        return self.at_least(len(given), given)

    def any_of(self, inputs: Iterable[int]) -> int:
        return self.at_least(1, inputs)

    def negation(self, of: int) -> int:
        gate = self.gates[of]
        if gate.operator == "in":
            return self.state_in(
                gate.number, set(range(self.state_counts[gate.number])) - gate.states
            )
        if gate.operator == "not":
            return gate.inputs[0]
        return 1 - of if of <= TRUE else self._add(Gate("not", 0, (of,)))

    def xor(self, first: int, second: int) -> int:
        low, high = sorted((first, second))
        if low <= TRUE:
            return self.negation(high) if low == TRUE else high
        return self._add(Gate("xor", 0, (first, second)))

    def under(self, root: int, leaves: Container[int] = ()) -> dict[int, Gate]:
        """The root and the gates under it, each after its inputs, going no deeper than `leaves`."""
        numbers = depth_first(root, lambda each: () if each in leaves else self.gates[each].inputs)
        return {number: self.gates[number] for number in numbers}

    def _add(self, gate: Gate) -> int:
        if gate not in self._numbers:
            self._numbers[gate] = len(self.gates)
            self.gates.append(gate)
            if len(self.gates) % 1024 == 0:
                self.budget.check(600 * len(self.gates))
        return self._numbers[gate]


def depth_first(root: int, inputs_of: Callable[[int], Iterable[int]]) -> Iterator[int]:
    """Each gate under the root once, after its inputs."""
    seen = {root}
    stack = [(root, iter(inputs_of(root)))]
    while stack:
        for each in stack[-1][1]:
            if each not in seen:
                seen.add(each)
                stack.append((each, iter(inputs_of(each))))
                break
        else:
            yield stack.pop()[0]


def supports_of(gates: Iterable[tuple[int, Gate]], budget: Budget) -> dict[int, int]:
    """For each gate, a bit at each position under it. A gate must come after its inputs."""
    found: dict[int, int] = {}
    bits = 0
    for number, gate in gates:
        own = 1 << gate.number if gate.operator == "in" else 0
        for each in gate.inputs:
            own |= found[each]
        found[number] = own
        bits += own.bit_length()
        budget.check(bits // 7)
    return found
