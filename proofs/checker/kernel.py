"""The kernel: the distribution of a system's performance, by the law of total probability.

Every system is translated into one normal form, a walk through a fixed number of stages. The
walk remembers a *summary* of what has happened so far, such as the total capacity of the
components that it has seen. Each stage moves at random from a summary to a new one, and the last
summary gives the system's performance.

A probability that is not rational, such as 1 - exp(-1), is rounded down before it comes here. The
kernel only adds and multiplies, so each probability that it finds is then too small as well. What
is missing from their total of 1 is all that can be wrong, and `expectation` allows for it.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Any

Summary = Any
"""Any value that can be the key of a dictionary."""

Performance = tuple[Fraction, ...]
"""One amount for each name of a performance. Most models have only one."""


@dataclass(frozen=True)
class Stage:
    """One random step. The chance of a move is its weight over the denominator."""

    moves: Callable[[Summary], Iterable[tuple[Summary, int]]]
    """Each summary that can follow a given one, with the weight of that move."""
    denominator: int


@dataclass(frozen=True)
class NormalForm:
    start: Summary
    stages: Sequence[Stage]
    performance: Callable[[Summary], Performance]


@dataclass(frozen=True)
class Distribution:
    """Each outcome that can occur. Its chance is at least its weight over the denominator."""

    weights: dict[Any, int]
    denominator: int


def advance(before: Distribution, stage: Stage) -> Distribution:
    """The distribution of the summary after one more stage."""
    weights: dict[Summary, int] = {}
    for summary, weight in before.weights.items():
        for following, weight_of_move in stage.moves(summary):
            # The law of total probability: add up all the ways to reach a summary.
            weights[following] = weights.get(following, 0) + weight * weight_of_move
    return Distribution(weights, before.denominator * stage.denominator)


def distribution_of(form: NormalForm) -> Distribution:
    """The distribution of the system's performance."""
    summaries = Distribution({form.start: 1}, 1)
    for stage in form.stages:
        summaries = advance(summaries, stage)
    last_stage = Stage(lambda summary: [(form.performance(summary), 1)], 1)
    return advance(summaries, last_stage)


def expectation(
    distribution: Distribution, function: Callable[[Any], Fraction]
) -> tuple[Fraction, Fraction]:
    """A lower and an upper bound on the mean of a function of the outcome.

    They are equal unless a probability was rounded down.
    """
    values = []
    total = Fraction(0)
    for outcome, weight in distribution.weights.items():
        value = function(outcome)
        values.append(value)
        total += weight * value
    # The missing weight belongs to some of the outcomes, and it is not known to which.
    missing = distribution.denominator - sum(distribution.weights.values())
    lower = (total + missing * min(values)) / distribution.denominator
    upper = (total + missing * max(values)) / distribution.denominator
    return lower, upper


# The usual way to a normal form is to sweep over the components, one stage for each.


@dataclass(frozen=True)
class Variable:
    """A component, or a group of components, that is independent of all the others.

    A *position* numbers the components of a model from 0, with copies side by side.
    """

    positions: tuple[int, ...]
    chances: dict[tuple[int, ...], Fraction]
    """For each combination of their states, its probability, which may be rounded down."""


@dataclass(frozen=True)
class Sweep:
    """A structure that is told the state of one component after another. It holds no chance."""

    start: Summary
    step: Callable[[Summary, int, int], Summary]
    """The next summary, given the last one, a position, and the state at that position."""
    performance: Callable[[Summary], Performance]


def stage_of(variable: Variable, step: Callable[[Summary, int, int], Summary]) -> Stage:
    denominator = lcm(*(chance.denominator for chance in variable.chances.values()))
    is_exact = sum(variable.chances.values()) == 1
    outcomes = []
    for states, chance in variable.chances.items():
        # A chance that was rounded down to 0 is still a possibility.
        if chance > 0 or not is_exact:
            placed_states = list(zip(variable.positions, states, strict=True))
            outcomes.append((placed_states, int(chance * denominator)))

    def moves(summary: Summary) -> Iterator[tuple[Summary, int]]:
        # By independence, the variable has the same chances whatever the summary is.
        for placed_states, weight in outcomes:
            following = summary
            for position, state in placed_states:
                following = step(following, position, state)
            yield following, weight

    return Stage(moves, denominator)


def normal_form_of(sweep: Sweep, variables: Sequence[Variable]) -> NormalForm:
    stages = [stage_of(variable, sweep.step) for variable in variables]
    return NormalForm(sweep.start, stages, sweep.performance)
