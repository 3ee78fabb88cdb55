"""The second opinion on what happens over time: the plain product chain, in mpmath.

It has a state for each combination of the components' own states. It lumps nothing, uses no
method, and shares with the first opinion only the definitions of the structure and the groups.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from math import prod
from operator import getitem
from typing import Any

from exactrel.analysis.answer import Answer
from exactrel.analysis.moments import change_times
from exactrel.analysis.setting import Setting
from exactrel.analysis.solver import disagreement
from exactrel.dependence.rates import RateGroup
from exactrel.elements.demand import Band, Demand
from exactrel.elements.time import Period
from exactrel.model.model import Model
from exactrel.numbers.expressions.evaluation import in_mpmath
from exactrel.numbers.sizes import capped_product
from exactrel.numbers.value import INFINITY, Value

NAME = "product-chain"

_MOST_STATES, _MOST_STATES_IF_ASKED = 16, 64
_ONLY_IF_ASKED = "a second opinion would take too long without --cross-check"
_DIGITS, _AGREEING_DIGITS = 90, 28

States = tuple[int, ...]


def checked(setting: Setting, demand: Demand, answer: Answer, quantity: str) -> Answer:
    """`quantity` is reliability, survival, mttf or frequency. A larger model is left as it is."""
    model, value, options = setting.original.events, answer.value, setting.options
    if not options.checked or not isinstance(value, Value) or answer.limit or value.is_range:
        return answer
    size = capped_product(len(each.performance) ** min(each.count, 20) for each in model.components)
    if size > _MOST_STATES_IF_ASKED or not _applies(model, demand):
        return answer
    if size > _MOST_STATES and not options.cross_check:
        return answer if answer.checked_by else replace(answer, not_checked=_ONLY_IF_ASKED)
    import mpmath

    with mpmath.workdps(_DIGITS):
        theirs = getattr(_ProductChain(model, demand), quantity)(setting.time)
        if theirs is None:
            return answer
        if INFINITY in (value.lower, theirs):
            agrees = value.lower == theirs
        else:
            slack = abs(theirs) * mpmath.mpf(10) ** -_AGREEING_DIGITS + mpmath.mpf(10) ** (
                30 - _DIGITS
            )
            agrees = in_mpmath(value.lower) - slack <= theirs <= in_mpmath(value.upper) + slack
    if not agrees:
        raise disagreement(answer.method, NAME)
    return replace(answer, checked_by=(*answer.checked_by, NAME), not_checked=None)


def _applies(model: Model, demand: Demand) -> bool:
    chains = [each.law.chain() for each in model.components]
    return (
        all(chain is not None and not chain.symbols for chain in chains)
        and all(isinstance(each, RateGroup) for each in model.groups)
        and isinstance(demand.requirement, Band)
        and not change_times(model)
        and not demand.is_sum
        and demand.view.time_share == 1
    )


class _ProductChain:
    def __init__(self, model: Model, demand: Demand) -> None:
        import mpmath

        self._mp, self._model, copies = mpmath, model, model.copies
        self._chains: list[Any] = [each.law.chain() for each in copies]
        self._states = list(product(*(range(chain.size) for chain in self._chains)))
        structure, view = model.structure.seen_by(demand.view), demand.view
        outputs = [each.outputs(view.from_state) for each in copies]
        self._met = [
            bool(
                demand.requirement.chance(
                    structure.performance(it, list(map(getitem, outputs, it)))
                )
            )
            for it in self._states
        ]
        self._start = [
            prod(in_mpmath(chain.initial[s]) for chain, s in zip(self._chains, it, strict=True))
            for it in self._states
        ]
        self._rates = mpmath.zeros(len(self._states))
        for number, states in enumerate(self._states):
            for target, rate in self._moves(states):
                self._rates[number, self._states.index(target)] += rate

    def _moves(self, states: States) -> Iterator[tuple[States, Any]]:
        by_name = self._model.parts.by_name
        for position, state in enumerate(states):
            for to, rate in self._chains[position].moves[state]:
                cases = [(in_mpmath(rate), {position: to})]
                for group in self._model.groups:
                    places = [at for name in group.members for at in by_name[name].positions]
                    if position not in places or not isinstance(group, RateGroup):
                        continue
                    up, own = tuple(states[at] == 1 for at in places), places.index(position)
                    effect = group.effects(up)[own]
                    if to == 1:
                        cases = cases if effect.is_repaired else []
                        continue
                    cases = [
                        (
                            so_far * in_mpmath(effect.failure_factor * p),
                            changes | {places[i]: 0 for i in more},
                        )
                        for so_far, changes in cases
                        for p, more in group.after_failure(up, own)
                    ]
                for own_rate, changes in cases:
                    yield tuple(changes.get(at, s) for at, s in enumerate(states)), own_rate

    def _generator(self, is_stopped: bool) -> Any:
        matrix, size = self._rates.copy(), len(self._states)
        for row in range(size):
            if is_stopped and not self._met[row]:
                matrix[row, :] = self._mp.zeros(1, size)
            matrix[row, row] = -sum(matrix[row, :])
        return matrix

    def _distribution(self, time: Any, is_stopped: bool = False) -> Any:
        """The long run is taken as the average under a discount that is too slow to matter."""
        generator, start = self._generator(is_stopped), self._mp.matrix(self._start)
        if time == "steady":
            with self._mp.extradps(2 * _DIGITS):
                discount = self._mp.mpf(10) ** (-_DIGITS * 3 // 2)
                system = discount * self._mp.eye(len(start)) - self._generator(is_stopped)
                return self._mp.lu_solve(system.T, start) * discount
        with self._mp.extraprec(
            2 * int(self._mp.mag(1 + self._mp.norm(generator) * in_mpmath(time)))
        ):
            return self._mp.expm(self._generator(is_stopped) * in_mpmath(time)).T * start

    def _share_met(self, time: Any, is_stopped: bool) -> Any:
        if time is None or isinstance(time, Period):
            return None
        row = self._distribution(time, is_stopped)
        return sum(p for p, is_met in zip(row, self._met, strict=True) if is_met) + self._mp.mpf(0)

    def reliability(self, time: Any) -> Any:
        return self._share_met(time, is_stopped=False)

    def survival(self, time: Any) -> Any:
        return self._share_met(time, is_stopped=True)

    def frequency(self, time: Any) -> Any:
        if time is None or isinstance(time, Period):
            return None
        row, numbers = self._distribution(time), range(len(self._states))
        pairs = ((i, j) for i in numbers for j in numbers if self._met[i] and not self._met[j])
        return sum(row[i] * self._rates[i, j] for i, j in pairs) + self._mp.mpf(0)

    def mttf(self, time: Any) -> Any:
        numbers = range(len(self._states))
        reached = [i for i in numbers if self._met[i] and self._start[i]]
        for i in reached:
            reached += [
                j for j in numbers if self._met[j] and self._rates[i, j] and j not in reached
            ]
        failing = [j for j in numbers if not self._met[j]]
        for j in failing:
            failing += [i for i in reached if self._rates[i, j] and i not in failing]
        if not reached or not set(reached) <= set(failing):
            return INFINITY if reached else self._mp.mpf(0)
        with self._mp.extradps(2 * _DIGITS):
            generator = self._generator(is_stopped=True)
            inner = self._mp.matrix([[-generator[i, j] for j in reached] for i in reached])
            times = self._mp.lu_solve(inner, self._mp.ones(len(reached), 1))
        return sum(self._start[i] * each for i, each in zip(reached, times, strict=True))
