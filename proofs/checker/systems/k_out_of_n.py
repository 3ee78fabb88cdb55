"""Multi-state k-out-of-n systems, by Huang's definition and by Tian's."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import comb, lcm

from ..expressions import Scope
from ..kernel import NormalForm, Performance, Stage, Sweep, Variable
from ..parts.components import UNNAMED, Inventory
from ..reading import Table, read_list, read_table, read_word, require
from .diagrams import FALSE, TRUE, Diagrams
from .system import Request, System

Tally = tuple[int, int]
"""How many components have been given a state, and the system's state by the levels so far."""


class KOutOfN(System):
    """Level j holds if at least needs[j] components are in state j or above."""

    def __init__(self, inventory: Inventory, needs: dict[int, int], definition: str) -> None:
        super().__init__(inventory)
        self.names = UNNAMED
        self.needs = needs
        self.definition = definition
        self.size = len(inventory.copies)
        self.top_state = len(needs)
        rule = "that holds" if definition == "huang" else "up to which all hold"
        self.lines.append(f"system: k-out-of-{self.size}, in the highest level {rule}, or 0")
        for level, need in needs.items():
            self.lines.append(f"  level {level} holds if {need} or more reach state {level}")

    def sweep(self, request: Request) -> Sweep:
        diagrams = Diagrams(request.order)
        system_state = FALSE
        all_hold = TRUE
        for level, need in self.needs.items():
            tests = []
            for position, state_count in enumerate(self.inventory.state_counts):
                tests.append(diagrams.test(position, [s >= level for s in range(state_count)]))
            holds = diagrams.at_least(need, tests)
            if self.definition == "tian":
                all_hold = diagrams.all_of([all_hold, holds])
                holds = all_hold
            system_state = diagrams.choose(holds, diagrams.constant(Fraction(level)), system_state)
        return diagrams.sweep_from(system_state)

    def normal_form(self, request: Request, variables: Sequence[Variable]) -> NormalForm:
        chances = variables[0].chances
        are_single = len(variables) == self.size
        if are_single and all(variable.chances == chances for variable in variables):
            return self.by_counting([chances[(state,)] for state in range(len(chances))])
        return super().normal_form(request, variables)

    def by_counting(self, chances: Sequence[Fraction]) -> NormalForm:
        """For identical components: one stage for each state, which says how many are in it.

        By the multinomial theorem, counts c_0, c_1, ... have the chance that is the product over
        j of p_j^c_j and the number of ways to choose c_j of the components that are left.
        """
        denominator = lcm(*(chance.denominator for chance in chances))
        stages = []
        for state, chance in enumerate(chances):
            moves = CountingMoves(self, state, int(chance * denominator))
            # Each component brings one factor of the denominator, whichever stage places it.
            stages.append(Stage(moves, denominator**self.size if state == 0 else 1))

        def performance(tally: Tally) -> Performance:
            _, system_state = tally
            return (Fraction(system_state),)

        return NormalForm((0, 0), stages, performance)


class CountingMoves:
    """The moves that put some of the remaining components into one state."""

    def __init__(self, system: KOutOfN, state: int, weight: int) -> None:
        self.system = system
        self.state = state
        self.weight = weight

    def __call__(self, tally: Tally) -> Iterator[tuple[Tally, int]]:
        placed, system_state = tally
        remaining = self.system.size - placed
        if self.state == self.system.top_state:
            yield (self.system.size, system_state), self.weight**remaining
            return
        level = self.state + 1
        may_rise = self.system.definition == "huang" or system_state == level - 1
        for count in range(remaining + 1):
            # The components that are still left after this are those that reach the level.
            holds = remaining - count >= self.system.needs[level]
            following = (placed + count, level if holds and may_rise else system_state)
            yield following, comb(remaining, count) * self.weight**count


def read_k_out_of_n(keys: Table, inventory: Inventory, scope: Scope) -> System:
    read_table(keys, "system", ["kind", "k"], ["type", "definition"])
    size = len(inventory.copies)
    top_state = max(inventory.state_counts) - 1
    require(top_state > 0, "a k-out-of-n system needs components with two states or more")
    given = keys["k"] if isinstance(keys["k"], list) else [keys["k"]] * top_state
    ks = [scope.whole(k, "k") for k in read_list(given, "k", top_state)]
    if read_word(keys.get("type", "G"), "type", ["g", "f"]) == "g":
        needs = [min(k, size + 1) for k in ks]
    else:
        # Fewer than k components are below a level exactly if at least n - k + 1 reach it.
        needs = [max(size - k + 1, 0) for k in ks]
    # Where the needs never fall, a level that holds implies all below it: the definitions agree.
    require("definition" in keys or needs == sorted(needs), "the definitions differ: name one")
    definition = read_word(keys.get("definition", "huang"), "definition", ["huang", "tian"])
    return KOutOfN(inventory, dict(enumerate(needs, start=1)), definition)
