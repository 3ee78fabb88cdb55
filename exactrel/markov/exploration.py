"""Builds a chain from a rule for its moves."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import TypeVar

from exactrel.limits import Budget
from exactrel.markov.chain import MarkovChain, Moves
from exactrel.numbers.expressions.tree import Real, total

_State = TypeVar("_State", bound=Hashable)


def explore(
    starts: Mapping[_State, Real],
    moves_from: Callable[[_State], Iterable[tuple[_State, Real]]],
    most: int,
    budget: Budget | None = None,
) -> tuple[list[_State], MarkovChain]:
    """The states that can be reached, nearest first, and the chain among them. If there are more
    than `most`, the chain has one further state for all the rest, which it never leaves."""
    states = list(starts)
    numbers, rest = {state: number for number, state in enumerate(states)}, max(most, len(states))
    rows: list[Moves] = []
    for number, state in enumerate(states):
        if budget is not None:
            budget.check(2000 * len(states))
        rates: dict[int, list[Real]] = {}
        for target, rate in moves_from(state):
            if rate != 0 and target not in numbers and len(states) < most:
                numbers[target] = len(states)
                states.append(target)
            if rate != 0 and numbers.get(target) != number:
                rates.setdefault(numbers.get(target, rest), []).append(rate)
        rows.append(tuple((to, total(own)) for to, own in rates.items()))
    if any(to == rest for row in rows for to, _ in row):
        rows.append(())
    initial = [total([each]) for each in starts.values()]
    return states, MarkovChain(tuple(rows), (*initial, *[0] * (len(rows) - len(initial))))
