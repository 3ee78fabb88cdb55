"""A Markov chain without cycles in which some steps are left open: a Markov automaton.

Its least and greatest values are over all ways to choose, even those that look at the past and at
the clock.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exactrel.markov.chain import Moves
from exactrel.numbers.expressions.tree import Real
from exactrel.numbers.value import INFINITY

Extreme = Callable[[Iterable[Any]], Any]
"""`min` or `max`."""


@dataclass(frozen=True, eq=False)
class DecisionProcess:
    """Every step leads to a state of a lower number."""

    moves: tuple[Moves, ...]
    options: tuple[tuple[Moves, ...], ...]
    """A state with options has no moves, and is left at once. Each option is a list of states with
    their probabilities."""
    initial: Moves

    @property
    def is_open(self) -> bool:
        return any(self.options)

    def weights(self) -> Iterator[Real]:
        rows = (self.initial, *self.moves, *(row for own in self.options for row in own))
        return (weight for row in rows for _, weight in row)


def mean_time(process: DecisionProcess, targets: Collection[int], extreme: Extreme) -> Fraction:
    """The extreme of the mean time to a target, perhaps INFINITY. The rates are rational."""
    return _by_induction(process, extreme, 1, lambda end: 0 if end in targets else INFINITY)


def chance_ever(process: DecisionProcess, targets: Collection[int], extreme: Extreme) -> Fraction:
    """The extreme of the probability to end in a target. The rates are rational."""
    return _by_induction(process, extreme, 0, lambda end: int(end in targets))


def _by_induction(
    process: DecisionProcess, extreme: Extreme, per_time: int, at_end: Callable[[int], Any]
) -> Fraction:
    values: list[Any] = []
    for state, (moves, options) in enumerate(zip(process.moves, process.options, strict=True)):
        if options:
            values.append(extreme(_mean(option, values) for option in options))
        else:
            values.append(_mean(moves, values, per_time) if moves else at_end(state))
    return _mean(process.initial, values)


def _mean(row: Sequence[tuple[int, Any]], values: Sequence[Any], extra: int = 0) -> Fraction:
    if any(values[state] == INFINITY for state, _ in row):
        return INFINITY
    weighted = sum(weight * values[state] for state, weight in row)
    return Fraction(extra + weighted, sum(weight for _, weight in row))
