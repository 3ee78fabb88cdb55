"""The first failure of a system: the probability of none until a time, and the mean time to it."""

from contextlib import suppress
from dataclasses import replace

from flint import ctx

from exactrel.analysis.answer import Answer
from exactrel.analysis.arithmetics.truncation import between_extremes, is_truncated
from exactrel.analysis.dynamic_trees.open_order import mttf_range
from exactrel.analysis.dynamic_trees.second_opinion import checked_mttf
from exactrel.analysis.dynamics import definition, integrals
from exactrel.analysis.dynamics.joint import Joint, band_of, joint_chain
from exactrel.analysis.measures import Reliability
from exactrel.analysis.moments import is_monotone, may_recover, needs_time
from exactrel.analysis.study import Study
from exactrel.components.component import Component
from exactrel.elements.demand import Band, Demand
from exactrel.elements.performance import UNNAMED
from exactrel.elements.time import Period, Time, scaled
from exactrel.errors import InputError, LimitError
from exactrel.laws.chain import Chain
from exactrel.markov.chain import MarkovChain
from exactrel.markov.exploration import explore
from exactrel.markov.solving import mean_time_to
from exactrel.numbers.balls import bits_for
from exactrel.numbers.results import ValueOrFormula, numeric, value_of
from exactrel.numbers.value import INFINITY, JSON_DIGITS, Value
from exactrel.structures.weighted import Weighted

_JOINT = "joint-chain"
_NEVER = Value(INFINITY, INFINITY)


def survival(study: Study, name: str) -> Answer:
    """The probability that the demand is met from 0 to the study's time, throughout."""
    time, demand = study.time, study.original.demands[name]
    if isinstance(time, Period) or (time is None and needs_time(study.original)):
        raise InputError("'survival' needs the time up to which the demand must be met")
    if time is not None:
        band_of(demand)
    if time is None or time == 0 or not may_recover(study.original, demand):
        return study.reliability(name)
    timeless = _timeless(study)
    if is_truncated(timeless.model):
        return between_extremes(
            timeless,
            is_monotone(study.original, demand),
            lambda it: _survival(timeless.of(it), demand, time),
        )
    answer = _survival(timeless, demand, time)
    return definition.checked(study, demand, answer, "survival")


def mttf(study: Study, name: str) -> Answer:
    """The expected time until the demand is first missed."""
    study, demand = _timeless(study), study.original.demands[name]
    if demand.view.time_share != 1:
        raise InputError("a phase of a mission has no mean time to failure")
    if study.has_open_order:
        return checked_mttf(study, demand, mttf_range(study, demand))
    if is_truncated(study.model):
        return between_extremes(
            study, is_monotone(study.original, demand), lambda it: _by_chain(study.of(it), demand)
        )
    band_of(demand)
    if may_recover(study.original, demand) or "symbolic" in study.numbers:
        answer = _by_chain(study, demand)
    else:
        answer = _without_repair(study, demand)
    if study.original.is_dynamic_tree:
        return checked_mttf(study, demand, answer)
    return definition.checked(study, demand, answer, "mttf")


def _timeless(study: Study) -> Study:
    timeless = study.at(None)
    if timeless.has_changes:
        raise InputError("the time to a failure needs thresholds and demands that do not change")
    return timeless


def _survival(study: Study, demand: Demand, time: Time) -> Answer:
    joint = joint_chain(study, demand)

    def staying_out_of(states: set[int]) -> Answer:
        performance = tuple((int(state not in states),) for state in range(joint.chain.size))
        whole = Component("system", Chain(joint.chain), performance, (None,))
        model = replace(
            study.model, components=(whole,), structure=Weighted(), performance_names=UNNAMED
        )
        options = replace(study.options, method="enumeration", checked=False)
        own = Study(model, options, scaled(time, demand.view.time_share), study.budget)
        return own.measure(Reliability(Band.reaching((1,))))

    best = staying_out_of(joint.failed)
    if joint.rest is None:
        return replace(best, method=_JOINT)
    worst = staying_out_of({*joint.failed, joint.rest})
    return _bounds(numeric(worst.value), numeric(best.value), joint)


def _without_repair(study: Study, demand: Demand) -> Answer:
    """Then the survival is the reliability, and no joint chain is needed."""
    if not study.numbers <= {"rational", "real"}:
        raise InputError("the mean time to failure needs one number for each probability")
    lasting = study.at("steady").reliability(demand.name)
    if numeric(lasting.value).lower > 0:
        return replace(lasting, value=_NEVER, limit=None)
    if lasting.value.exact != 0:
        raise LimitError(lasting.limit or "it is not known whether the system can last for ever")
    if (exact := integrals.by_exponentials(study, demand)) is not None:
        return exact
    if all(each.law.chain() for each in study.model.components):
        with suppress(LimitError), study.budget.within(study.budget.seconds_left / 2):
            if joint_chain(study, demand).rest is None:
                return _by_chain(study, demand)
    return integrals.by_quadrature(study, demand)


def _by_chain(study: Study, demand: Demand) -> Answer:
    joint = joint_chain(study, demand)
    if joint.rest is None:
        return Answer(_mean_time(study, joint.chain, joint.failed), _JOINT)
    least = numeric(_mean_time(study, joint.chain, {*joint.failed, joint.rest}))
    most = _NEVER
    if _is_best_at_the_start(study, demand):
        # A state that was left out is no better than a new start.
        moves = (
            tuple((to * (to != joint.rest), r) for to, r in row if (state, to) != (0, joint.rest))
            for state, row in enumerate(joint.chain.moves)
        )
        renewed = explore({0: 1}, list(moves).__getitem__, joint.chain.size)
        targets = {number for number, state in enumerate(renewed[0]) if state in joint.failed}
        most = numeric(_mean_time(study, renewed[1], targets))
    return _bounds(least, most, joint)


def _is_best_at_the_start(study: Study, demand: Demand) -> bool:
    """Independent components of two states that all start up, in a monotone system."""
    chains = (each.law.chain() for each in study.model.components)
    starts_up = all(chain is not None and chain.initial == (0, 1) for chain in chains)
    return starts_up and not study.original.events.groups and is_monotone(study.original, demand)


def _mean_time(study: Study, chain: MarkovChain, targets: set[int]) -> ValueOrFormula:
    with ctx.workprec(bits_for(study.options.digits or JSON_DIGITS) + 64):
        mean = mean_time_to(chain, targets, study.budget)
        return _NEVER if mean is None else value_of(mean)


def _bounds(least: Value, most: Value, joint: Joint) -> Answer:
    limit = f"the joint chain has more than {joint.rest:,} states"
    return Answer(Value(least.lower, most.upper, sharp=False), f"truncated {_JOINT}", limit=limit)
