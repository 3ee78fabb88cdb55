"""The distribution of a chain without cycles, exactly, as sums of c t^k exp(-r t).

A state's probability is its inflow, convolved with the exponential of the rate of leaving it. So
only those rates occur as r, and the cost is the transitions times the terms.
"""

from graphlib import CycleError, TopologicalSorter
from typing import Any

from flint import fmpq

from exactrel.limits import Budget
from exactrel.markov.chain import MarkovChain
from exactrel.numbers.rational import Rational, to_flint

Terms = dict[tuple[Rational, int], fmpq]
"""For each r and k, the coefficient c."""


def exponential_terms(chain: MarkovChain, budget: Budget) -> list[Terms] | None:
    """For each state. None if the chain has a cycle, or a number that is not rational."""
    if not chain.is_rational:
        return None
    moves: Any = chain.moves
    try:
        successors = {state: [to for to, _ in row] for state, row in enumerate(moves)}
        last_first = list(TopologicalSorter(successors).static_order())
    except CycleError:
        return None
    inflows: list[Terms] = [{} for _ in moves]
    found: list[Terms] = [{} for _ in moves]
    for state in reversed(last_first):
        budget.check()
        leaving = sum(rate for _, rate in moves[state])
        found[state] = _held(chain.number(chain.initial[state]), inflows[state], leaving)
        for to, rate in moves[state]:
            for key, coefficient in found[state].items():
                _add(inflows[to], key, coefficient * to_flint(rate))
    return found


def _held(start: fmpq, inflow: Terms, leaving: Rational) -> Terms:
    """The solution of p' = inflow - leaving p, by integrating each term by parts."""
    terms: Terms = {(leaving, 0): start}
    for (rate, power), coefficient in inflow.items():
        if rate == leaving:
            _add(terms, (rate, power + 1), coefficient / (power + 1))
            continue
        gap = to_flint(leaving - rate)
        part = coefficient / gap
        for lower in range(power, 0, -1):
            _add(terms, (rate, lower), part)
            part = -part * lower / gap
        _add(terms, (rate, 0), part)
        _add(terms, (leaving, 0), -part)
    return {key: coefficient for key, coefficient in terms.items() if coefficient != 0}


def _add(terms: Terms, key: tuple[Rational, int], coefficient: fmpq) -> None:
    terms[key] = terms.get(key, 0) + coefficient
