"""Quantities of one component within the system: its importance, and its extreme cases."""

from functools import partial

from exactrel.analysis.answer import Answer, by_definition, evidenced
from exactrel.analysis.importance import importance_of
from exactrel.analysis.study import Study
from exactrel.components.component import Component
from exactrel.errors import InputError
from exactrel.laws.intervals import Intervals, filled
from exactrel.model.claim import Question
from exactrel.numbers.value import INFINITY, Value
from exactrel.quantities.quantity import Quantity, asked_demand


def _component(study: Study, question: Question) -> tuple[Component, int]:
    """With the position of its first copy."""
    parts = study.model.parts
    if question.component not in parts.by_name:
        raise InputError(
            f"{question.component!r} is in a group, and this needs an independent component; "
            "for a common cause, name one of its events, such as '[a b]'"
        )
    copies = parts.by_name[question.component]
    component = parts.components[copies.component]
    if question.state is not None and question.state >= len(component.performance):
        raise InputError(f"{component.name!r} has no state {question.state}", "state")
    return component, copies.positions[0]


def _extreme_case(direction: int, study: Study, question: Question) -> Answer:
    component, _ = _component(study, question)
    if not isinstance(component.law, Intervals) or len(component.performance[0]) > 1:
        raise InputError(f"{component.name!r} needs interval probabilities and one performance")
    order = sorted(range(len(component.performance)), key=component.performance.__getitem__)
    return by_definition(filled(component.law, order[::direction])[question.state or 0])


def _importance(of_the_best: bool, study: Study, question: Question) -> Answer:
    component, position = _component(study, question)
    if component.count > 1 and not study.model.structure.treats_copies_alike:
        raise InputError("the copies of this component differ in importance; name each on its own")
    usual = len(component.performance) - 1 if of_the_best else 0
    state = usual if question.state is None else question.state
    by_cuts = question.quantity == "fussell_vesely"
    found = importance_of(study, asked_demand(study, question), position, state, by_cuts)
    value = getattr(found, question.quantity)
    if value == "infinite":
        value = Value(INFINITY, INFINITY)
    if value is None or isinstance(value, str):
        raise InputError(f"this measure is {value or 'not defined here'}, so no number can be it")
    if by_cuts:
        checked_by = found.fussell_vesely_checked_by or ()
        return Answer(value, "cut sets", checked_by, not_checked=found.not_checked)
    return evidenced(value, found)


_MEASURES = {
    "birnbaum": (True, "the reliability with the component in a state, less that one state lower"),
    "criticality": (
        False,
        "Birnbaum's measure times the probability of being down, over the unreliability",
    ),
    "diagnostic_importance": (False, "the probability that it is down, given that the system is"),
    "fussell_vesely": (
        False,
        "the probability of a minimal cut set with it, over the unreliability",
    ),
    "risk_decrease": (True, "the share of the unreliability that goes if it is at its best"),
    "risk_achievement_worth": (False, "the unreliability if it is down, over the unreliability"),
    "risk_reduction_worth": (True, "the unreliability, over that if it is at its best"),
}
"""Whether each is by default that of the best state, and its meaning."""

_of_a_state = partial(Quantity, needs=("component", "state"), isolates=False)

MEMBERS = (
    *(
        Quantity(
            name,
            meaning,
            partial(_importance, of_the_best),
            needs=("demand", "component"),
            takes=("state",),
            isolates=False,
            confused_with=tuple(_MEASURES),
        )
        for name, (of_the_best, meaning) in _MEASURES.items()
    ),
    _of_a_state("worst_case_probability", "by Sun's Algorithm 1", partial(_extreme_case, 1)),
    _of_a_state("best_case_probability", "by Sun's Algorithm 2", partial(_extreme_case, -1)),
)
