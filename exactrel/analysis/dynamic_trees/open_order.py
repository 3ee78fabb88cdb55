"""The least and the greatest value, where the order of simultaneous failures is left open."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from flint import ctx

from exactrel.analysis.answer import Answer
from exactrel.analysis.dynamic_trees.whole_tree import coherent_tree, dynamic_groups, whole_tree
from exactrel.analysis.measures import Measure, Reliability
from exactrel.analysis.moments import change_times
from exactrel.analysis.setting import Setting
from exactrel.dependence.dynamic.exploration import Behaviour, behaviour_of
from exactrel.elements.demand import Demand, Requirement, View
from exactrel.elements.time import Period
from exactrel.errors import InputError
from exactrel.laws.fixed import Fixed
from exactrel.laws.open_order import ONLY_EXTREMES
from exactrel.markov.deadlines import chance_by
from exactrel.markov.decisions import DecisionProcess, chance_ever, mean_time
from exactrel.model.model import Model
from exactrel.numbers.balls import bits_for, enclosure
from exactrel.numbers.expressions.tree import Expression
from exactrel.numbers.results import complement, numeric
from exactrel.numbers.value import JSON_DIGITS, Value, exactly, is_accurate
from exactrel.structures.fault_tree import FaultTree

METHOD = "markov-automaton"

_NOT_CHECKED = (
    "the plain chain confirms only the MTTF, and a probability at a time whose best order does "
    "not depend on the clock, of a small tree (a larger one with --cross-check)"
)
_NOTE = (
    "the order of simultaneous failures is left open, so the ends are the least and the greatest "
    "value over all ways to choose it"
)


def reliability_range(
    setting: Setting, measure: Measure, view: View, evaluate: Callable[[Model], Answer]
) -> Answer:
    """The top event rises with every output. So a module with one output is at its own extreme,
    whatever the others do; otherwise the choices are made for the tree as a whole."""
    if not isinstance(measure, Reliability):
        raise InputError(ONLY_EXTREMES)
    static = _static_gates(setting, measure.requirement, view)
    groups = [each for each in dynamic_groups(setting.declared) if each.behaviour.process.is_open]
    if any(len(each.members) > 1 for each in groups):
        whole = _as_a_whole(setting, static)
        return _range(*(numeric(complement(_down(whole, setting, sign))) for sign in (1, -1)))

    def given(downs: dict[str, Fraction]) -> Answer:
        variables = (
            replace(each, law=Fixed((downs[each.name], 1 - downs[each.name])))
            if each.name in downs
            else each
            for each in setting.model.components
        )
        return evaluate(replace(setting.model, components=tuple(variables)))

    ends, limit = [], None
    for side, sign in enumerate((1, -1)):
        downs = {each.variable_name: _down(each.behaviour, setting, sign) for each in groups}
        worse = given({name: each.upper for name, each in downs.items()})
        better = given({name: each.lower for name, each in downs.items()})
        low, high = (numeric(it.ends[side] if it.ends else it.value) for it in (worse, better))
        ends.append(Value(low.lower, high.upper, low.sharp and high.sharp))
        limit = limit or worse.limit or better.limit
    return replace(_range(*ends), limit=limit)


def mttf_range(setting: Setting, demand: Demand) -> Answer:
    """The best order may depend on what has failed elsewhere, so this takes the whole tree."""
    if demand.is_sum or demand.view.time_share != 1 or change_times(setting.original):
        raise InputError(ONLY_EXTREMES)
    whole = _as_a_whole(setting, _static_gates(setting, demand.requirement, demand.view))
    failed = _failed_states(whole)
    least, greatest = (mean_time(whole.process, failed, extreme) for extreme in (min, max))
    return _range(Value(least, least), Value(greatest, greatest))


def _range(least: Value, greatest: Value) -> Answer:
    is_range = least != greatest or least.lower != least.upper
    value = Value(least.lower, greatest.upper, least.sharp and greatest.sharp, is_range)
    notes = (_NOTE,) * is_range
    return Answer(value, METHOD, ends=(least, greatest), notes=notes, not_checked=_NOT_CHECKED)


def _static_gates(setting: Setting, requirement: Requirement, view: View) -> FaultTree:
    static = coherent_tree(setting.declared, requirement, view)
    if static is None:
        raise InputError(f"{ONLY_EXTREMES}, for the top event of a tree without 'not' and 'xor'")
    return static


def _as_a_whole(setting: Setting, static: FaultTree) -> Behaviour:
    tree = whole_tree(setting.declared, static)
    if tree is None:
        raise InputError(
            "the order of simultaneous failures is left open and it matters, so this needs "
            "constant rates and no repair in the whole tree"
        )
    return setting.shapes.remember(
        (behaviour_of, setting.declared, static.top), lambda: behaviour_of(tree, setting.budget)
    )


def _failed_states(behaviour: Behaviour) -> set[int]:
    if any(isinstance(each, Expression) for each in behaviour.process.weights()):
        raise InputError(
            "the order of simultaneous failures is left open, so rates and probabilities must be "
            "rational numbers; give each parameter a value (--set)"
        )
    return {state for state, up in enumerate(behaviour.up) if up == (0,)}


def _down(behaviour: Behaviour, setting: Setting, sign: int) -> Value:
    """The greatest probability that its one output has failed, or for the sign -1 the least."""
    process, failed, time = behaviour.process, _failed_states(behaviour), setting.time
    if time is None or isinstance(time, Period):
        raise InputError(ONLY_EXTREMES)
    extreme = max if sign > 0 else min
    ever = chance_ever(process, failed, extreme)
    frozen = DecisionProcess(((),) * len(process.moves), process.options, process.initial)
    at_first = chance_ever(frozen, failed, extreme)
    if isinstance(time, str) or time == 0 or at_first == ever:
        return exactly(at_first if time == 0 else ever)
    digits = setting.options.digits or JSON_DIGITS
    for bits in (bits_for(digits) + 40, 3 * bits_for(digits)):
        with ctx.workprec(bits):
            value = enclosure(chance_by(process, failed, time, sign, setting.budget))
        if is_accurate(value, digits, near=(0, 1)):
            break
    return Value(max(value.lower, at_first), min(value.upper, ever))
