"""A component that is a continuous-time Markov chain."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Annotated, Any

from flint import acb, arb

from exactrel.elements.performance import texts
from exactrel.elements.random_models import Choose, rate
from exactrel.elements.time import Period, Time
from exactrel.errors import InputError, at
from exactrel.laws.by_formula import law_of_row
from exactrel.laws.exponential import Exponential
from exactrel.laws.fixed import Fixed
from exactrel.laws.law import Law, LawKeys, Numbers, RealLaw
from exactrel.laws.symbolic import Symbolic
from exactrel.limits import Budget
from exactrel.markov import modes, solving, transient
from exactrel.markov.chain import MarkovChain
from exactrel.markov.elimination import long_run
from exactrel.numbers.expressions.evaluation import ball, in_mpmath
from exactrel.numbers.expressions.tree import Real
from exactrel.numbers.rational import Rational, from_flint
from exactrel.reading.fields import Items, field_reader
from exactrel.reading.reals import as_rate, read_real
from exactrel.reading.sections import Table
from exactrel.reading.shares import Share, complete

MAX_CHAIN_STATES = 200


@dataclass(frozen=True)
class Chain(RealLaw):
    assumption = Exponential.assumption

    process: MarkovChain
    state_names: tuple[str, ...] = field(default=(), compare=False)
    """Of a chain that was derived from a group."""

    @property
    def states(self) -> int:
        return self.process.size

    @property
    def numbers(self) -> Numbers:
        return "symbolic" if self.symbols else "real"

    @property
    def symbols(self) -> set[str]:
        return self.process.symbols

    @property
    def varies(self) -> bool:
        return True

    @property
    def is_repaired(self) -> bool:
        return any(to > state for state, to, _ in self.process.transitions())

    def keys(self) -> Table:
        rates = list(map(texts, self.process.matrix()))
        return {"rates": rates, "initial": texts(self.process.initial)}

    def chain(self) -> MarkovChain:
        return self.process

    def possible(self) -> list[bool]:
        return self.process.reachable

    def at(self, time: Time) -> Law:
        if time == 0 or self.process.is_stationary:
            return law_of_row(self.process.initial)
        if isinstance(time, str):
            return _steady(self.process)
        if self.symbols:
            raise InputError("symbolic rates give only steady states and mean times")
        return self

    def balls(self, time: Time | None, budget: Budget) -> Sequence[arb]:
        return transient.transient(self.process, _instant(time), budget)

    def second_opinion(self, time: Time | None) -> Sequence[Any]:
        return transient.transient_in_mpmath(self.process, _instant(time))

    @property
    def second_opinion_cost(self) -> int:
        return 80 * self.states**3 + 500 * self.states**2

    def function(self, piece: Period) -> Callable[[acb, bool], Sequence[acb]]:
        entire = transient.of_complex_time(self.process)
        # A sum of exponentials is analytic everywhere, so the integrator's flag asks nothing.
        return lambda time, analytic: entire(time)

    def time_left(self, after: Rational) -> arb:
        """No state is visited twice, so the stays in all of them bound what is left."""
        exits = [sum(ball(rate) for _, rate in row) for row in self.process.moves if row]
        row = zip(self.balls(after, Budget()), self.process.moves, strict=True)
        return sum((p for p, moves in row if moves), arb(0)) * sum(1 / each for each in exits)

    def in_sympy(self, state: int) -> Any:
        if not self.process.is_rational:
            raise InputError("a closed form in time needs rational rates")
        return modes.in_sympy(self.process, state)

    def share(self, factor: Real, of_rate: bool) -> Law:
        (_, repair), (failure, _) = self.process.matrix()
        return Exponential(failure, repair, self.process.initial[0]).share(factor, of_rate)

    def misreadings(self) -> Iterator[tuple[str, str, Law]]:
        best = MarkovChain(self.process.moves, (0,) * (self.states - 1) + (1,))
        yield "initial-state", "every chain started in its best state", Chain(best)


class _Settled(Chain):
    """The steady state of irrational rates."""

    @property
    def varies(self) -> bool:
        return False

    def at(self, time: Time) -> Law:
        return self

    def possible(self) -> list[bool]:
        lasting = long_run(self.process, ball)
        return [state in lasting for state in range(self.states)]

    def balls(self, time: Time | None, budget: Budget) -> Sequence[arb]:
        return _row(self.process, ball)

    def second_opinion(self, time: Time | None) -> Sequence[Any]:
        return _row(self.process, in_mpmath)

    def function(self, piece: Period) -> Callable[[acb, bool], Sequence[acb]]:
        row = list(map(acb, _row(self.process, ball)))
        return lambda time, analytic: row


def _instant(time: Time | None) -> Real:
    if time is None or isinstance(time, str | Period):
        raise InputError("this needs one instant of time")
    return time


def _row(chain: MarkovChain, number: Callable[[Any], Any]) -> list[Any]:
    lasting = long_run(chain, number)
    return [lasting.get(state, number(0)) for state in range(chain.size)]


@lru_cache(1024)
def _steady(chain: MarkovChain) -> Law:
    if chain.is_rational:
        lasting = solving.long_run(chain, Budget())
        return Fixed(tuple(from_flint(lasting.get(state, 0)) for state in range(chain.size)))
    return Symbolic(tuple(_row(chain, chain.number))) if chain.symbols else _Settled(chain)


class ChainKeys(LawKeys):
    name = "chain"
    selectors = ("rates",)
    meaning = (
        "a Markov chain: `rates[i][j]` is from state i to state j, and the diagonal is 0. It "
        "starts in the best state, or as `initial` says"
    )

    rates: Items[Items[Annotated[Real, field_reader(read_real)]]]
    initial: Items[Share] | None = None

    def law(self, component: str) -> Law:
        rates = self.rates
        if not rates or len(rates) > MAX_CHAIN_STATES:
            raise InputError(f"give from 1 to {MAX_CHAIN_STATES} rows, one a state", "rates")
        for i, row in enumerate(rates):
            if len(row) != len(rates):
                raise InputError(f"has {len(row)} entries for {len(rates)} states", "rates", i)
            if row[i] != 0:
                cause = "the diagonal must be 0; it follows from the other rates"
                raise InputError(cause, "rates", i, i)
            for j, entry in enumerate(row):
                with at("rates", i, j):
                    as_rate(entry)
        initial = [0] * (len(rates) - 1) + [1] if self.initial is None else self.initial
        with at("initial"):
            if len(initial) != len(rates):
                raise InputError(f"has {len(initial)} entries for {len(rates)} states")
            return Chain(MarkovChain.of_matrix(rates, complete(initial)))

    @staticmethod
    def random(choose: Choose) -> Table:
        return {"rates": [["0", rate(choose)], [rate(choose), "0"]]}


MEMBERS = (ChainKeys,)
