"""The long run and the time to absorption, by eliminating one state after another.

This is the algorithm of Grassmann, Taksar and Heyman (1985). It never subtracts, so it serves
rationals, quotients of polynomials and balls alike. Its cost follows the fill-in: linear for a
chain without cycles or of birth and death, and cubic at worst.
"""

import heapq
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from exactrel.limits import Budget
from exactrel.markov.chain import MarkovChain


class _Eliminated(NamedTuple):
    state: int
    leaving: Any
    """The total rate out of it, to the states that were left."""
    arriving: dict[int, Any]
    mass: Any
    """The probability of starting in it, or of reaching it first among those left."""


class _Reduction:
    """What remains is one state of each closed class, with the probability of ending there."""

    def __init__(self, chain: MarkovChain, number: Callable[[Any], Any], budget: Budget) -> None:
        states = [state for state, can in enumerate(chain.reachable) if can]
        self._out = {s: {to: number(rate) for to, rate in chain.moves[s]} for s in states}
        self._into: dict[int, set[int]] = {state: set() for state in states}
        for state, row in self._out.items():
            for to in row:
                self._into[to].add(state)
        self.masses = {s: number(p) for s, p in enumerate(chain.initial) if p != 0}
        self.steps = []
        for state in self._cheapest_first():
            budget.check()
            self.steps.append(self._eliminate(state))

    def _cheapest_first(self) -> Iterator[int]:
        def fill(state: int) -> int:
            return len(self._into[state]) * len(self._out[state])

        waiting = [(fill(state), state) for state in self._out]
        heapq.heapify(waiting)
        while waiting:
            cost, state = heapq.heappop(waiting)
            if state not in self._out or not self._out[state] or cost != fill(state):
                continue
            neighbours = self._into[state] | self._out[state].keys()
            yield state
            for each in neighbours:
                heapq.heappush(waiting, (fill(each), each))

    def _eliminate(self, state: int) -> _Eliminated:
        row = self._out.pop(state)
        leaving = sum(row.values())
        shares = {to: rate / leaving for to, rate in row.items()}
        arriving = {source: self._out[source].pop(state) for source in self._into.pop(state)}
        mass = self.masses.pop(state, None)
        for to, share in shares.items():
            self._into[to].discard(state)
            if mass is not None:
                self.masses[to] = self.masses.get(to, 0) + mass * share
            for source, rate in arriving.items():
                if source != to:
                    self._out[source][to] = self._out[source].get(to, 0) + rate * share
                    self._into[to].add(source)
        return _Eliminated(state, leaving, arriving, mass)


def long_run(
    chain: MarkovChain, number: Callable[[Any], Any], budget: Budget | None = None
) -> dict[int, Any]:
    """The limit of the probability of each state where that is not 0. It depends on the start if
    the chain is reducible."""
    reduction = _Reduction(chain, number, budget or Budget())
    weights = dict.fromkeys(reduction.masses, number(1))
    class_of = {state: state for state in reduction.masses}
    for state, leaving, arriving, _ in reversed(reduction.steps):
        if sources := [source for source in arriving if source in weights]:
            weights[state] = sum(weights[each] * arriving[each] for each in sources) / leaving
            class_of[state] = class_of[sources[0]]
    totals: dict[int, Any] = {}
    for state, weight in weights.items():
        totals[class_of[state]] = totals.get(class_of[state], 0) + weight
    return {
        state: reduction.masses[class_of[state]] * weight / totals[class_of[state]]
        for state, weight in weights.items()
    }


def mean_time_to(
    chain: MarkovChain, targets: set[int], number: Callable[[Any], Any], budget: Budget
) -> Any:
    """The expected time until one of the targets, which have no moves, is reached. None if it is
    infinite."""
    reduction = _Reduction(chain, number, budget)
    if reduction.masses.keys() - targets:
        return None
    stays: dict[int, Any] = {}
    for state, leaving, arriving, mass in reversed(reduction.steps):
        entries = sum(stays[source] * rate for source, rate in arriving.items())
        stays[state] = (entries + (0 if mass is None else mass)) / leaving
    return sum(stays.values(), number(0))
