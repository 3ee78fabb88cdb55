"""Holds a result for a dynamic fault tree against the plain chain of the whole tree."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from exactrel.analysis.answer import Answer
from exactrel.analysis.dynamic_trees.whole_tree import coherent_tree, whole_tree
from exactrel.analysis.moments import change_times
from exactrel.analysis.setting import Setting
from exactrel.analysis.solver import disagreement
from exactrel.elements.demand import Demand
from exactrel.elements.time import Period
from exactrel.errors import LimitError
from exactrel.methods.second.dynamic_trees import PlainChain
from exactrel.numbers.balls import bits_for
from exactrel.numbers.expressions.tree import Expression
from exactrel.numbers.results import numeric
from exactrel.numbers.value import JSON_DIGITS, Value

NAME = "plain-chain"

# By default, and in a cross-check.
_MOST_ELEMENTS = 40, 100
_MOST_STATES = 150, 20_000
_MOST_WORK = 12_000, 1_000_000
_MOST_BITS = 2000


def checked_reliability(setting: Setting, demand: Demand, answer: Answer) -> Answer:
    time = setting.time
    if time is None or isinstance(time, str | Period):
        return answer
    if (chain := _plain_chain(setting, demand, answer)) is None:
        return answer
    import mpmath

    least, greatest = map(numeric, answer.ends or (answer.value, answer.value))
    smallest = min(filter(None, (least.upper, 1 - greatest.lower)))
    bits = bits_for(setting.options.digits or JSON_DIGITS) + int(1 / smallest).bit_length()
    if bits > _MOST_BITS:
        return answer
    work, slack = _MOST_WORK[setting.options.cross_check], Fraction(1, 2**bits)
    with suppress(LimitError), mpmath.workprec(bits + 40):
        downs = [chain.unreliability(time, it, work) for it in (max, min)[: 1 + chain.has_options]]
        low, high = (1 - Fraction(int(it * 2**bits), 2**bits) for it in (downs[0], downs[-1]))
        # Its choices know more than ours, so its ends may lie outside ours, but never inside.
        if least.upper < low - 2 * slack or greatest.lower > high + 2 * slack:
            raise disagreement(answer.method, NAME)
        if least.lower <= low + 2 * slack and greatest.upper >= high - 2 * slack:
            return _confirmed(answer)
    return answer


def checked_mttf(setting: Setting, demand: Demand, answer: Answer) -> Answer:
    if (chain := _plain_chain(setting, demand, answer)) is None:
        return answer
    ends = map(numeric, answer.ends or (answer.value, answer.value))
    for end, extreme in zip(ends, (min, max), strict=True):
        if not end.lower <= chain.mttf(extreme) <= end.upper:
            raise disagreement(answer.method, NAME)
    return _confirmed(answer)


def _confirmed(answer: Answer) -> Answer:
    return replace(answer, checked_by=(*answer.checked_by, NAME), not_checked=None)


def _plain_chain(setting: Setting, demand: Demand, answer: Answer) -> PlainChain | None:
    """If the model is a dynamic tree with rational numbers, and small enough."""
    model, is_thorough = setting.original, setting.options.cross_check
    is_number = isinstance(answer.value, Value) and answer.value.sharp
    if not (setting.options.checked and is_number) or demand.is_sum or change_times(model):
        return None
    static = coherent_tree(model, demand.requirement, demand.view)
    if static is None or demand.view.time_share != 1:
        return None

    def build() -> PlainChain | None:
        tree = whole_tree(model, static)
        if tree is None or len(tree.events) + len(tree.gates) > _MOST_ELEMENTS[is_thorough]:
            return None
        numbers = [*(it for event in tree.events.values() for it in event)]
        numbers += [gate.probability for gate in tree.gates.values()]
        if not any(isinstance(each, Expression) for each in numbers):
            with suppress(LimitError):
                return PlainChain(tree, _MOST_STATES[is_thorough])
        return None

    return setting.shapes.remember((PlainChain, model, static.top, is_thorough), build)
