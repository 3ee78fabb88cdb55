"""The chain of all variables together, up to the first failure of the system."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, product
from math import factorial, prod
from typing import NamedTuple

from exactrel.analysis.study import Study
from exactrel.components.component import Component
from exactrel.elements.demand import Band, Demand
from exactrel.errors import InputError, LimitError
from exactrel.markov.chain import MarkovChain
from exactrel.markov.exploration import explore
from exactrel.numbers.expressions.functions import power
from exactrel.numbers.expressions.tree import Real
from exactrel.numbers.sizes import capped_product, multisets

MAX_STATES_WITH_REPAIR = 1500
MAX_STATES = 60_000

State = tuple[tuple[int, ...], ...]
"""For each lump of copies that can be exchanged, their states in rising order."""

FAILED: State = ()


class Joint(NamedTuple):
    chain: MarkovChain
    failed: set[int]
    """The one state in which the demand is missed."""
    rest: int | None
    """The state for all that were left out, if there were too many."""


def chain_of(component: Component) -> MarkovChain:
    chain = component.law.chain()
    if chain is None:
        raise InputError(
            f"{component.name!r} needs constant rates or a fixed probability for this, since the "
            "system can recover; proof tests at fixed times and wear have no constant rate"
        )
    return chain


def band_of(demand: Demand) -> Band:
    if not isinstance(demand.requirement, Band):
        raise InputError("the time to a failure needs one level of demand, and not 'levels'")
    return demand.requirement


def joint_chain(study: Study, demand: Demand) -> Joint:
    """Of a study that has no time. States in which the demand is missed are not explored."""
    return study.remember((Joint, demand.name), lambda: _Explorer(study, demand).joint())


class _Explorer:
    def __init__(self, study: Study, demand: Demand) -> None:
        self._budget, self._band = study.budget, band_of(demand)
        self._problem = study.plain_problem(demand.view)
        lumps = self._problem.structure.treats_copies_alike
        self._lumps = [
            (chain, size)
            for each in study.model.components
            for chain in [chain_of(each)]
            for size in ([each.count] if lumps else [1] * each.count)
        ]
        self._is_met: dict[State, bool] = {}
        has_repair = any(each.law.is_repaired for each in study.original.components)
        is_single = len(self._lumps) == 1
        self._most = MAX_STATES_WITH_REPAIR if has_repair and not is_single else MAX_STATES

    def joint(self) -> Joint:
        states, chain = explore(self._starts(), self._moves, self._most, self._budget)
        failed = {states.index(FAILED)}
        return Joint(chain, failed, len(states) if chain.size > len(states) else None)

    def _starts(self) -> dict[State, Real]:
        choices = [self._lump_starts(chain, size) for chain, size in self._lumps]
        if capped_product(map(len, choices)) > self._most:
            raise LimitError(f"the system can start in more than {self._most:,} states")
        # The failure is numbered early, so that a truncation never loses it.
        starts: dict[State, Real] = {}
        for choice in product(*(each.items() for each in choices)):
            state = self._unless_failed(tuple(own for own, _ in choice))
            starts[state] = starts.get(state, 0) + prod(chance for _, chance in choice)
        return starts | {FAILED: starts.get(FAILED, 0)}

    def _lump_starts(self, chain: MarkovChain, size: int) -> dict[tuple[int, ...], Real]:
        possible = [state for state, p in enumerate(chain.initial) if p != 0]
        if multisets(len(possible), size) > self._most:
            raise LimitError(f"the system can start in more than {self._most:,} states")
        starts = {}
        for states in combinations_with_replacement(possible, size):
            counts = Counter(states)
            orders = factorial(size) // prod(map(factorial, counts.values()))
            starts[states] = orders * prod(power(chain.initial[s], n) for s, n in counts.items())
        return starts

    def _moves(self, state: State) -> Iterator[tuple[State, Real]]:
        for index, ((chain, _), own) in enumerate(zip(self._lumps, state, strict=False)):
            for current, count in Counter(own).items():
                at = own.index(current)
                for to, rate in chain.moves[current]:
                    changed = tuple(sorted((*own[:at], to, *own[at + 1 :])))
                    yield (
                        self._unless_failed((*state[:index], changed, *state[index + 1 :])),
                        count * rate,
                    )

    def _unless_failed(self, state: State) -> State:
        if state not in self._is_met:
            self._is_met[state] = self._meets([each for own in state for each in own])
        return state if self._is_met[state] else FAILED

    def _meets(self, states: Sequence[int]) -> bool:
        outputs = [copy.outputs[s] for copy, s in zip(self._problem.copies, states, strict=True)]
        return bool(self._band.chance(self._problem.structure.performance(states, outputs)))
