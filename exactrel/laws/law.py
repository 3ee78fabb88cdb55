"""What every law says and does."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, ClassVar, Literal

from flint import acb, arb

from exactrel.elements.random_models import Choose
from exactrel.elements.time import Period, Time
from exactrel.errors import InputError
from exactrel.limits import Budget
from exactrel.markov.chain import MarkovChain
from exactrel.numbers.expressions.tree import Real
from exactrel.numbers.rational import Rational
from exactrel.reading.sections import Section, Table

Numbers = Literal["rational", "real", "symbolic", "interval", "unknown"]
"""The kind of number that a law's probabilities are, which decides how results are found."""

Transition = tuple[int, int, Real]
"""From a state, to a state, and a rate that may depend on the time."""


class Law(ABC):
    """The distribution of a component's state. Equal laws give equal distributions."""

    assumption: ClassVar[str | None] = None
    """What a report should tell its reader."""
    is_truncated: ClassVar[bool] = False
    """Whether some of its states were left out, so that it gives only bounds."""
    has_open_order: ClassVar[bool] = False
    """Whether it depends on an order of simultaneous failures that is left open."""

    @property
    @abstractmethod
    def states(self) -> int: ...

    @property
    @abstractmethod
    def numbers(self) -> Numbers: ...

    @abstractmethod
    def keys(self) -> Table:
        """As a model file would state it."""

    def plain(self) -> Table:
        """The same with the fewest kinds of key, for other programs to read."""
        return self.keys()

    @property
    def varies(self) -> bool:
        """Whether it depends on the time."""
        return False

    @property
    def is_repaired(self) -> bool:
        """Whether it can pass to a better state."""
        return False

    @property
    def symbols(self) -> set[str]:
        return set()

    def at(self, time: Time) -> "Law":
        """The simplest law that gives the same at that time."""
        return self

    def possible(self) -> list[bool]:
        """The states that can have a probability above 0."""
        return [True] * self.states

    @property
    def has_one_support(self) -> bool:
        """Whether the same states can occur in every distribution that it allows."""
        return True

    def chain(self) -> MarkovChain | None:
        """The same process as a Markov chain with constant rates, if it is one."""
        return None

    def transitions(self, near: Time) -> Sequence[Transition] | None:
        """The rates in force about that time; None if the law does not say. A change of state at
        a fixed time, such as a repair after a test, is not among them."""
        chain = self.chain()
        return None if chain is None else list(chain.transitions())

    def time_left(self, after: Rational) -> arb:
        """Without repair: a ball whose upper end bounds the expected time from then until the
        last change of state."""
        if self.varies:
            raise InputError("a mean time to failure needs constant rates or Weibull laws")
        return arb(0)

    def share(self, factor: Real, of_rate: bool) -> "Law":
        """The law of an event that has this share of a two-state component's probability of
        being down, or with `of_rate` of its failure rate if it has one."""
        raise InputError("its law cannot be split among common causes")

    def misreadings(self) -> Iterator[tuple[str, str, "Law"]]:
        """The usual ways to get it wrong: a flag of the conformance suite, words, and the law."""
        return iter(())


class RealLaw(Law):
    """A law whose probabilities may be irrational, so that they are enclosed in balls."""

    @abstractmethod
    def balls(self, time: Time | None, budget: Budget) -> Sequence[arb]:
        """At the precision in force."""

    @abstractmethod
    def second_opinion(self, time: Time | None) -> Sequence[Any]:
        """The same in mpmath, at its precision in force."""

    @property
    def second_opinion_cost(self) -> int:
        """In about microseconds, at a low precision."""
        return 200

    @abstractmethod
    def function(self, piece: Period) -> Callable[[acb, bool], Sequence[acb]]:
        """Of a complex time, for a piece with no break inside. Where the second argument is true,
        a value must be non-finite unless the function is analytic on the whole ball."""

    @abstractmethod
    def in_sympy(self, state: int) -> Any:
        """The probability of a state, in the symbol t."""

    def breaks(self, period: Period) -> Sequence[Rational]:
        """The times within the period at which its formula changes."""
        return ()

    @property
    def cycle(self) -> Rational | None:
        """The length of the cycle, if the law repeats itself in the long run."""
        return None


class LawKeys(Section):
    """The keys of a component that state one law. This is what the registry holds."""

    name: ClassVar[str]
    selectors: ClassVar[tuple[str, ...]]
    """Each key that chooses this law."""
    meaning: ClassVar[str]
    """For the manual."""

    @abstractmethod
    def law(self, component: str) -> Law: ...

    def performance(self) -> Mapping[str, list[Rational]] | None:
        """Of each state by name, if the law brings its own."""
        return None

    @staticmethod
    @abstractmethod
    def random(choose: Choose) -> Table:
        """The keys of a small instance with two states."""
