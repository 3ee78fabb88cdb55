"""A component: an independent finite random variable, each state with a performance."""

from dataclasses import dataclass

from flint import fmpq_mpoly

from exactrel.numbers.exponentials import Exponentials
from exactrel.numbers.rational import Rational

Performance = tuple[Rational, ...]
"""One number for each performance name; an ordinary performance has the one name ""."""

Thresholds = tuple[Rational | None, ...]

UNNAMED = ("",)


@dataclass(frozen=True)
class Fixed:
    """Known rational probabilities, one a state."""

    probabilities: tuple[Rational, ...]


@dataclass(frozen=True)
class Lifetime:
    """Two states, with a probability of having failed that is a function of time."""

    unreliability: Exponentials


@dataclass(frozen=True)
class Chain:
    """A continuous-time Markov chain. `rates[i][j]` is the rate from state i to state j."""

    rates: tuple[tuple[Rational, ...], ...]
    initial: tuple[Rational, ...]


@dataclass(frozen=True)
class Intervals:
    """Any distribution between these ends. Copies share the one unknown distribution."""

    low: tuple[Rational, ...]
    high: tuple[Rational, ...]


@dataclass(frozen=True, eq=False)
class Symbolic:
    probabilities: tuple[fmpq_mpoly, ...]


Law = Fixed | Lifetime | Chain | Intervals | Symbolic


@dataclass(frozen=True)
class Component:
    name: str
    law: Law
    performance: tuple[Performance, ...]
    threshold: Thresholds
    count: int = 1
    cost: Rational | None = None
    weight: Rational | None = None
    changes: tuple[tuple[Rational, Thresholds], ...] = ()
    """Times, each with the threshold from then on."""

    def outputs(self, from_state: int = 0) -> tuple[Performance, ...]:
        """What the component contributes in each state.

        Nothing below `from_state` (Li and Zuo's Model II), and nothing where a performance is
        below its threshold (Chen et al., eq. 1: Model III).
        """
        return tuple(
            tuple(
                0 if state < from_state or (least is not None and amount < least) else amount
                for amount, least in zip(performance, self.threshold, strict=True)
            )
            for state, performance in enumerate(self.performance)
        )


def copies_of(components: tuple[Component, ...]) -> list[Component]:
    """The component at each place of a state vector."""
    return [component for component in components for _ in range(component.count)]
