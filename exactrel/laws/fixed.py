"""Known rational probabilities."""

from dataclasses import dataclass

from exactrel.elements.performance import texts
from exactrel.errors import InputError
from exactrel.laws.law import Law, Numbers
from exactrel.markov.chain import MarkovChain
from exactrel.numbers.expressions.tree import Expression, Real
from exactrel.numbers.rational import Rational, simplest
from exactrel.reading.sections import Table


@dataclass(frozen=True)
class Fixed(Law):
    """Over time, the state is drawn once and then stays."""

    probabilities: tuple[Rational, ...]

    @property
    def states(self) -> int:
        return len(self.probabilities)

    @property
    def numbers(self) -> Numbers:
        return "rational"

    def keys(self) -> Table:
        return {"probability": texts(self.probabilities)}

    def possible(self) -> list[bool]:
        return [p != 0 for p in self.probabilities]

    def chain(self) -> MarkovChain:
        return MarkovChain(((),) * self.states, self.probabilities)

    def share(self, factor: Real, of_rate: bool) -> Law:
        if isinstance(factor, Expression):
            raise InputError("a factor must be a rational number")
        down = simplest(self.probabilities[0] * factor)
        return Fixed((down, 1 - down))


def rational_row(law: Law) -> tuple[Rational, ...]:
    if not isinstance(law, Fixed):
        raise InputError("this needs fixed, rational probabilities")
    return law.probabilities
