"""A chain that was cut off at some number of states, and gives only bounds."""

from dataclasses import dataclass

from exactrel.elements.time import Time
from exactrel.errors import LimitError
from exactrel.laws.chain import Chain
from exactrel.laws.law import Law
from exactrel.markov.chain import MarkovChain
from exactrel.numbers.expressions.tree import Real, quotient


@dataclass(frozen=True)
class Truncated(Chain):
    """The last state of its process stands for all that were left out, where nothing is known of
    the members. The law has two states in its place: all members down, and all up."""

    is_truncated = True

    time_to_mend: Real | None = None
    """A bound on the mean time from any state to the first one."""

    @property
    def states(self) -> int:
        return self.process.size + 1

    def at(self, time: Time) -> Law:
        return self

    def possible(self) -> list[bool]:
        return [True] * self.states

    @property
    def has_one_support(self) -> bool:
        return False

    def chain(self) -> MarkovChain:
        raise LimitError(self.limit)

    @property
    def limit(self) -> str:
        return f"a group's chain has more than {self.process.size - 1:,} states"

    def extremes(self, time: Time | None) -> tuple[Law, Law]:
        """At a time, what has left the known states never returns. In the long run it returns to
        the first after the longest time that this can take, which overstates its share."""
        moves, rest = self.process.moves[:-1], self.process.size - 1
        back: tuple[tuple[int, Real], ...] = ()
        if time == "steady":
            if (
                self.time_to_mend is None
                or self.process.initial[0] != 1
                or self.state_names[0] != "all up"
            ):
                raise LimitError(f"{self.limit}, and no bound on its long run is known")
            back = ((0, quotient(1, self.time_to_mend)),)

        def leaving_to(state: int) -> Law:
            own = (tuple((state if to == rest else to, rate) for to, rate in row) for row in moves)
            return Chain(MarkovChain((*own, back, back), (*self.process.initial, 0)))

        return leaving_to(rest), leaving_to(rest + 1)
