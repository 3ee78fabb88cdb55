"""Laws that are given by an expression in the time, piece by piece."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from flint import acb, arb

from exactrel.elements.performance import texts
from exactrel.elements.time import Period, Time, time_text
from exactrel.errors import InputError, LimitError
from exactrel.laws.fixed import Fixed
from exactrel.laws.law import Law, Numbers, RealLaw
from exactrel.laws.symbolic import Symbolic
from exactrel.limits import Budget
from exactrel.markov.chain import MarkovChain
from exactrel.numbers.exponentials import Shape
from exactrel.numbers.expressions import algebra, evaluation
from exactrel.numbers.expressions.binding import at_time
from exactrel.numbers.expressions.tree import Expression, Real, has_time, names_in, total
from exactrel.numbers.rational import Rational, simplest
from exactrel.reading.sections import Table

Row = tuple[Real, ...]


def law_of_row(row: Sequence[Real]) -> Law:
    """The simplest law that has these probabilities."""
    if names_in(row):
        return Symbolic(tuple(map(algebra.as_quotient, row)))
    plain = tuple(map(_rational_if_it_is, row))
    rationals = tuple(each for each in plain if not isinstance(each, Expression))
    return Fixed(rationals) if len(rationals) == len(plain) else Expressions(plain)


def _rational_if_it_is(real: Real) -> Real:
    if not isinstance(real, Expression):
        return simplest(real)
    if not has_time(real) and real.depth > 8:
        return real
    normal = algebra.as_exponentials(real)
    return real if normal is None or normal.rational is None else normal.rational


class ByFormula(RealLaw):
    """A subclass states its formula, and inherits its balls, second opinion and averages."""

    @abstractmethod
    def down(self, near: Real) -> Real:
        """The probability of state 0 as an expression in the time, for the piece that holds the
        instant `near`. At a break, that is the piece that ends there."""

    def row(self, near: Real) -> Row:
        down = self.down(near)
        return down, total([1, -down])

    def in_the_long_run(self) -> Law:
        """By default it ends down."""
        return Fixed((1, 0))

    @property
    def states(self) -> int:
        return 2

    @property
    def numbers(self) -> Numbers:
        return "real"

    @property
    def varies(self) -> bool:
        return True

    def at(self, time: Time) -> Law:
        if isinstance(time, str):
            return self.in_the_long_run()
        if self.symbols:
            raise InputError("symbolic rates give only steady states and mean times")
        if isinstance(time, Period):
            row = self.row(time.middle)
            return self if self.breaks(time) or any(map(has_time, row)) else law_of_row(row)
        return law_of_row([at_time(each, time) for each in self.row(time)])

    def balls(self, time: Time | None, budget: Budget) -> Sequence[arb]:
        known: dict[Expression, Any] = {}
        return [evaluation.ball(each, known) for each in self._at_instant(time)]

    def second_opinion(self, time: Time | None) -> Sequence[Any]:
        return list(map(evaluation.in_mpmath, self._at_instant(time)))

    def function(self, piece: Period) -> Callable[[acb, bool], Sequence[acb]]:
        return evaluation.of_complex_time(self.row(piece.middle))

    def in_sympy(self, state: int) -> Any:
        if self.cycle is not None or self.row(0) != self.row(10**100):
            raise InputError("a closed form in time needs laws of one formula for all times")
        return algebra.in_sympy(self.row(0)[state])

    def share(self, factor: Real, of_rate: bool) -> Law:
        return _Share(self, factor)

    def _at_instant(self, time: Time | None) -> Row:
        if not self.varies:
            return self.row(0)
        if time is None or isinstance(time, str | Period):
            raise InputError("this needs one instant of time")
        return tuple(at_time(each, time) for each in self.row(time))


@dataclass(frozen=True)
class Expressions(ByFormula):
    """Any expressions that sum to 1. Nothing but their values shows that they are probabilities."""

    probabilities: Row

    def down(self, near: Real) -> Real:
        return self.probabilities[0]

    def row(self, near: Real) -> Row:
        return self.probabilities

    @property
    def states(self) -> int:
        return len(self.probabilities)

    @property
    def varies(self) -> bool:
        return any(map(has_time, self.probabilities))

    @property
    def is_repaired(self) -> bool:
        """Nothing says that it is not, unless it is 1 less some decaying exponentials. With
        another constant in place of the 1, it is just the formula of a repairable component."""
        normal = algebra.as_exponentials(self.probabilities[0])
        if not self.varies or normal is None or self.states > 2:
            return self.varies
        others = [
            (shape, c) for shape, c in normal.terms if shape.rate >= 0 or shape.power or c > 0
        ]
        return others != [(Shape(), 1)]

    def keys(self) -> Table:
        if self.states == 2:
            return {"unreliability": texts(self.probabilities)[0]}
        return {"probability": [*texts(self.probabilities[:-1]), "rest"]}

    def possible(self) -> list[bool]:
        return [p != 0 for p in self.probabilities]

    @property
    def has_one_support(self) -> bool:
        irrational = (p for p in self.probabilities if isinstance(p, Expression))
        return all(has_time(p) or evaluation.sign(p) is not None for p in irrational)

    def chain(self) -> MarkovChain | None:
        return None if self.varies else MarkovChain(((),) * self.states, self.probabilities)

    def at(self, time: Time) -> Law:
        if not self.varies:
            return self
        if isinstance(time, Period):
            # A constant plus one such term lies between its values at the two ends.
            self._require_one_exponential()
            self.at(time.start)
            self.at(time.end)
            return self
        row = self._limit() if isinstance(time, str) else self._at_instant(time)
        if any(evaluation.sign(each) == -1 for each in row):
            raise InputError(f"at time {time_text(time)}, its probability is not from 0 to 1")
        return law_of_row(row)

    def _limit(self) -> Row:
        normals = list(map(algebra.as_exponentials, self.probabilities))
        if None in normals:
            raise InputError("its probability has no steady state that is known")
        return tuple(algebra.from_exponentials(each.limit()) for each in normals if each)

    def _require_one_exponential(self) -> None:
        for normal in map(algebra.as_exponentials, self.probabilities):
            terms = () if normal is None else normal.terms
            varying = [shape for shape, _ in terms if shape.power or shape.rate]
            if normal is None or len(varying) > 1 or any(s.power and s.rate for s in varying):
                raise InputError(
                    "an average over time needs a named law, or a probability with a single "
                    "power or exponential of the time"
                )


@dataclass(frozen=True)
class _Share(ByFormula):
    """A share of another law's probability of being down."""

    whole: ByFormula
    factor: Real

    def down(self, near: Real) -> Real:
        return self.factor * self.whole.down(near)

    def at(self, time: Time) -> Law:
        whole = self.whole.at(time)
        return self if whole is self.whole else whole.share(self.factor, of_rate=False)

    def keys(self) -> Table:
        return self.whole.keys() | {"share": texts([self.factor])[0]}

    def possible(self) -> list[bool]:
        return [self.factor != 0 and self.whole.possible()[0], True]

    @property
    def varies(self) -> bool:
        return self.whole.varies

    @property
    def is_repaired(self) -> bool:
        return self.whole.is_repaired

    @property
    def symbols(self) -> set[str]:
        return self.whole.symbols

    def breaks(self, period: Period) -> Sequence[Rational]:
        return self.whole.breaks(period)

    @property
    def cycle(self) -> Rational | None:
        return self.whole.cycle


MAX_BREAKS = 20_000


def recurring(first: Rational, step: Rational, period: Period) -> list[Rational]:
    """The times `first`, `first + step`, ... that lie inside the period."""
    numbers = range(max((period.start - first) // step + 1, 0), -((first - period.end) // step))
    if numbers.stop - numbers.start > MAX_BREAKS:
        raise LimitError(f"the period holds more than {MAX_BREAKS:,} tests of one component")
    return [simplest(first + number * step) for number in numbers]
