"""The probability that a demand is met, and what follows from it alone."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from exactrel.analysis.answer import Answer
from exactrel.analysis.moments import is_restored, may_recover
from exactrel.analysis.study import Study
from exactrel.elements.demand import Band
from exactrel.elements.time import Period, time_words
from exactrel.errors import InputError, LimitError, at
from exactrel.model.claim import Question
from exactrel.model.model import Model
from exactrel.numbers.results import affine, complement
from exactrel.numbers.sizes import capped_product, multisets
from exactrel.numbers.value import Value
from exactrel.quantities.quantity import Finder, Quantity, asked_demand
from exactrel.quantities.selection import SelectionSection, selection_of
from exactrel.reading.fields import format_word
from exactrel.reading.sections import keys_of

_CHEAP_STATES = 27


def reliability(study: Study, question: Question) -> Answer:
    answer = study.reliability(question.demand or "")
    if not any(each.changes_rates for each in study.original.groups):
        return answer
    from exactrel.analysis.dynamics import definition

    # Every method was given the same derived chains, so they need an opinion of their own.
    return definition.checked(study, asked_demand(study, question), answer, "reliability")


def unreliability(study: Study, question: Question) -> Answer:
    answer = reliability(study, question)
    answer = replace(answer, value=complement(answer.value))
    if question.approximation is not None:
        return beside_the_truth(_approximated(study, question), answer)
    keys = question.own
    if isinstance(keys, SelectionSection) and keys.given(*keys_of(SelectionSection)):
        raise InputError("which cut sets count has a meaning only beside an 'approximation'")
    return answer


def beside_the_truth(approximate: Answer, true: Answer) -> Answer:
    """Of a quantity that is safer when lower."""
    ours, truth, notes = approximate.value, true.value, true.notes + approximate.notes
    if isinstance(ours, Value) and isinstance(truth, Value):
        if ours.upper < truth.lower:
            notes += (side_note(is_safe=False),)
        elif ours.lower > truth.upper:
            notes += (side_note(is_safe=True),)
    return replace(approximate, truth=truth, notes=notes)


def side_note(is_safe: bool, what: str = "value") -> str:
    side, direction = ("on", "lower") if is_safe else ("not on", "higher")
    return f"here the approximation is {side} the safe side: the true {what} is {direction}"


def _approximated(study: Study, question: Question) -> Answer:
    from exactrel.analysis.approximations import OF_CUT_SETS, from_cut_sets

    with at("approximation"):
        name = format_word(question.approximation or "", OF_CUT_SETS)
    return from_cut_sets(study, asked_demand(study, question), name, selection_of(question))


def _end(side: int, study: Study, question: Question) -> Answer:
    answer = reliability(study, question)
    return answer if answer.ends is None else replace(answer, value=answer.ends[side])


def _uptime(study: Study, question: Question) -> Answer:
    if not isinstance(question.time, Period):
        raise InputError("the quantity 'uptime' needs a period, such as time = \"0..2\"")
    answer = reliability(study, question)
    return replace(answer, value=affine(answer.value, question.time.length))


def over_the_profile(per_period: Finder) -> Finder:
    def find(study: Study, question: Question) -> Answer:
        study.require_one_structure()
        periods = asked_demand(study, question).periods
        if periods is None:
            raise InputError(
                f"{question.quantity!r} needs a load profile: 'levels' without 'probability'"
            )
        answer = per_period(study, question)
        return replace(answer, value=affine(answer.value, periods))

    return find


def _is_availability(model: Model, question: Question) -> bool:
    if question.time is None:
        return False
    demand = model.demands[question.demand or ""]
    if demand.is_sequence:
        # Passing from one sequence to another, as more fails, is no recovery.
        return is_restored(model)
    return may_recover(model, demand)


def _called(model: Model, question: Question) -> str | None:
    name = question.quantity
    if _is_availability(model, question):
        name = name.replace("reliability", "availability")
    elif name == "unreliability" and model.structure.has_top_event:
        is_the_top_event = model.demands[question.demand or ""].requirement == Band.reaching((1,))
        name = "probability" if is_the_top_event else name
    return f"{name} by {question.approximation}" if question.approximation else name


def _caveat(study: Study, question: Question) -> str | None:
    model, time = study.original, question.time
    if time is None or isinstance(time, str | Period) or not _is_availability(model, question):
        return None
    when = time_words(time, model.time_unit)
    # `evaluate` asks a tree for its reliability, and shows the complement.
    is_turned = model.structure.has_top_event and question.quantity == "reliability"
    name = "value" if is_turned else _called(model, question)
    return (
        f"this is the {name} at time {when}: the system can "
        f"recover, and the value says nothing of failures before {when}. "
        "The probability of no failure until then is the quantity 'survival'"
        f"{_survival_if_cheap(study, question)}"
    )


def _survival_if_cheap(study: Study, question: Question) -> str:
    from exactrel.analysis.dynamics.passage import survival

    sizes = (multisets(it.law.states, it.count) for it in study.original.events.components)
    if capped_product(sizes) <= _CHEAP_STATES:
        with suppress(InputError, LimitError):
            value = survival(study.unchecked(), question.demand or "").value
            if isinstance(value, Value) and value.sharp and not value.is_range:
                return f", here {replace(value, digits=12)}"
    return ""


_of_a_demand = partial(Quantity, unit="probability", needs=("demand",), takes=("units",))
_of_success = partial(_of_a_demand, safer="higher", called=_called, caveat=_caveat)
_of_failure = partial(
    _of_success, safer="lower", takes=("units", "approximation"), own_keys=SelectionSection
)

MEMBERS = (
    _of_success("reliability", "the probability that the demand is met, at that time", reliability),
    _of_failure("unreliability", "the probability that it is not", unreliability),
    _of_success("availability", "another name for `reliability`", reliability, caveat=None),
    _of_failure("unavailability", "another name for `unreliability`", unreliability, caveat=None),
    _of_success("reliability_low", "the infimum under intervals", partial(_end, 0)),
    _of_success("reliability_high", "the supremum under intervals", partial(_end, 1)),
    _of_a_demand(
        "uptime",
        "the expected time for which the demand is met, in a period",
        _uptime,
        unit="time",
        safer="higher",
        is_total=True,
    ),
    _of_a_demand(
        "loss_of_load",
        "the expected number of periods of a load profile that are not met",
        over_the_profile(unreliability),
        unit="periods",
        safer="lower",
    ),
)
