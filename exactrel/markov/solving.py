"""The long run and the time to absorption, by whichever way suits the chain."""

from typing import Any

from flint import fmpq, fmpq_mat

from exactrel.limits import Budget
from exactrel.markov import elimination
from exactrel.markov.chain import MarkovChain
from exactrel.numbers.rational import to_flint

_ALWAYS_SPARSE = 40


def long_run(chain: MarkovChain, budget: Budget) -> dict[int, Any]:
    """The limit of the probability of each state where that is not 0."""
    start = next(state for state, p in enumerate(chain.initial) if p != 0)
    states = [state for state, can in enumerate(chain.reachable) if can]
    if not _fills_in(chain) or not _leading_to(chain, {start}) >= set(states):
        return elimination.long_run(chain, chain.number, budget)
    # Between two visits to the start, the time in each other state is in proportion.
    others = [state for state in states if state != start]
    weights = {start: fmpq(1)} | _stays(chain, others, dict(chain.moves[start]), budget)
    whole = sum(weights.values(), fmpq(0))
    return {state: weight / whole for state, weight in weights.items() if weight}


def mean_time_to(chain: MarkovChain, targets: set[int], budget: Budget) -> Any:
    """The expected time until one of the targets, which have no moves, is reached. None if it is
    infinite."""
    states = [state for state, can in enumerate(chain.reachable) if can and state not in targets]
    if not _leading_to(chain, targets) >= set(states):
        return None
    if not _fills_in(chain):
        return elimination.mean_time_to(chain, targets, chain.number, budget)
    return sum(_stays(chain, states, dict(enumerate(chain.initial)), budget).values(), fmpq(0))


def _fills_in(chain: MarkovChain) -> bool:
    """Whether FLINT's dense solver is likely to beat sparse elimination in Python."""
    moves = sum(map(len, chain.moves))
    backward = sum(to < state for state, to, _ in chain.transitions())
    is_large = _ALWAYS_SPARSE < chain.size <= 3000
    return chain.is_rational and is_large and moves > 3 * chain.size and 4 * backward > moves


def _leading_to(chain: MarkovChain, targets: set[int]) -> set[int]:
    sources: list[list[int]] = [[] for _ in chain.moves]
    for state, to, _ in chain.transitions():
        sources[to].append(state)
    found, waiting = set(targets), list(targets)
    for state in waiting:
        new = [each for each in sources[state] if each not in found]
        found.update(new)
        waiting += new
    return found


def _stays(
    chain: MarkovChain, states: list[int], entries: dict[int, Any], budget: Budget
) -> dict[int, fmpq]:
    """The expected time in each of these states until they are left: what comes in goes out."""
    size, numbers = len(states), {state: number for number, state in enumerate(states)}
    budget.check(300 * size**2)
    budget.expect(size**3 // 100)
    matrix = fmpq_mat(size, size)
    for state, to, rate in chain.transitions():
        if state in numbers:
            matrix[numbers[state], numbers[state]] += chain.number(rate)
            if to in numbers:
                matrix[numbers[to], numbers[state]] -= chain.number(rate)
    column = fmpq_mat([[to_flint(entries.get(state, 0))] for state in states])
    return dict(zip(states, matrix.solve(column).entries(), strict=True))
