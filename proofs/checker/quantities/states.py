"""Quantities of one state vector, and of the states of one component."""

from fractions import Fraction
from itertools import pairwise

from ..enclosures import ONE, Enclosure, exactly
from ..parts.demands import Bounds, reaches
from ..parts.laws import Intervals
from ..reading import Refusal, require
from ..study import Measure, Study, being_met
from .question import Quantity, Question, truth


def chance_of_states(study: Study, states: dict[int, int]) -> Enclosure:
    """The probability that the components at these positions are in these states."""
    probability = ONE
    for source in study.sources:
        if not states.keys().isdisjoint(source.positions):
            chances = study.variable(source, {}).chances
            lower = Fraction(0)
            for own_states, chance in chances.items():
                pairs = zip(source.positions, own_states, strict=True)
                if all(states.get(position, state) == state for position, state in pairs):
                    lower += chance
            lost_to_rounding = 1 - sum(chances.values())
            probability = probability * Enclosure(lower, lower + lost_to_rounding)
    return probability


def state_probability(question: Question) -> Enclosure:
    question = question.alone()
    return chance_of_states(question.at_one_moment(), dict(enumerate(question.states())))


def performance_of_states(question: Question) -> Enclosure:
    question = question.alone()
    index = question.index()
    amount = Measure(lambda performance: performance[index], question.from_state())
    amount_at = question.at_one_moment().evaluator(amount)
    return exactly(amount_at(question.states()))


def is_met_in_states(question: Question) -> Enclosure:
    study = question.at_one_moment()
    demand = question.demand()
    requirement = demand.requirement.at(study.moment)
    require(isinstance(requirement, Bounds), "the states do not decide a random demand")
    is_met_at = study.evaluator(being_met(requirement, demand.from_state))
    return exactly(is_met_at(question.states()))


def is_increasing(question: Question) -> Enclosure:
    """Whether no performance falls as a state rises (Larsen et al., Definitions I and II)."""
    question = question.alone()
    system = question.model.system
    for component in question.model.inventory.components:
        outputs = component.performances
        if system is not None:
            outputs = tuple(system.contribution(output) for output in outputs)
        if not all(reaches(better, worse) for worse, better in pairwise(outputs)):
            return truth(False)
    return truth(True)


def extreme_case(question: Question, is_best: bool) -> Enclosure:
    """A probability of the worst or the best distribution (Sun et al., Algorithms 1 and 2)."""
    model = question.model
    component = model.inventory.named(question.keys.get("component"))
    law = component.law
    if not isinstance(law, Intervals) or len(model.inventory.names) > 1:
        raise Refusal("this quantity needs interval probabilities and one performance")
    state = model.scope.whole(question.keys.get("state"), "state", 0, law.state_count - 1)
    ranking = sorted(range(law.state_count), key=component.performances.__getitem__)
    chances = law.corner(reversed(ranking) if is_best else ranking)
    return exactly(chances[state])


def worst_case_probability(question: Question) -> Enclosure:
    return extreme_case(question, is_best=False)


def best_case_probability(question: Question) -> Enclosure:
    return extreme_case(question, is_best=True)


OF_STATES = {
    "state_probability": Quantity(state_probability, ["states", "component"]),
    "performance": Quantity(performance_of_states, ["states", "component", "demand", "name"]),
    "met": Quantity(is_met_in_states, ["states", "demand"], is_truth=True),
    "increasing": Quantity(is_increasing, ["component"], is_truth=True),
    "worst_case_probability": Quantity(worst_case_probability, ["component", "state"]),
    "best_case_probability": Quantity(best_case_probability, ["component", "state"]),
}
