"""Importance. U is the unreliability, and U_s that given one copy of a component in state s."""

from fractions import Fraction
from itertools import product
from math import prod

from ..enclosures import ONE, ZERO, Enclosure
from ..parts.demands import Bounds
from ..reading import read_name, require
from ..study import Assumptions, being_met, certainly
from ..systems.k_out_of_n import KOutOfN
from ..systems.vectors import States
from ..systems.weighted import Weighted
from .question import Quantity, Question, is_in_group
from .states import chance_of_states

MOST_STATE_VECTORS = 2**16


class Importance:
    def __init__(self, question: Question) -> None:
        question = question.only_term()
        model = question.model
        self.question = question
        self.study = question.at_one_moment()
        demand = question.demand()
        self.requirement = demand.requirement.at(self.study.moment)
        self.is_met = being_met(self.requirement, demand.from_state)

        name = read_name(question.keys.get("component"), "component")
        require(not is_in_group(model, name), "the importance of a group's member is unsupported")
        self.position, *other_copies = model.inventory.positions_of(name)
        are_alike = isinstance(model.system, Weighted | KOutOfN)
        require(are_alike or not other_copies, "the copies of this component may differ")
        self.state_counts = model.inventory.state_counts
        self.best_state = self.state_counts[self.position] - 1

    def state(self, usual: int, least: int = 0) -> int:
        given = self.question.keys.get("state", usual)
        return self.question.model.scope.whole(given, "state", least, self.best_state)

    def unreliability(self, given_state: int | None = None) -> Enclosure:
        # By independence, knowing one state leaves the chances of the others as they were.
        assumptions: Assumptions = {}
        if given_state is not None:
            assumptions = {self.position: certainly(given_state, self.best_state + 1)}
        return ONE - self.study.mean(self.is_met, assumptions)

    def chance_down(self) -> Enclosure:
        require(self.best_state == 1, "this measure is supported for a component of two states")
        return chance_of_states(self.study, {self.position: 0})


def birnbaum(question: Question) -> Enclosure:
    importance = Importance(question)
    state = importance.state(usual=importance.best_state, least=1)
    return importance.unreliability(state - 1) - importance.unreliability(state)


def risk_achievement_worth(question: Question) -> Enclosure:
    importance = Importance(question)
    return importance.unreliability(importance.state(usual=0)) / importance.unreliability()


def risk_reduction_worth(question: Question) -> Enclosure:
    importance = Importance(question)
    state = importance.state(usual=importance.best_state)
    return importance.unreliability() / importance.unreliability(state)


def risk_decrease(question: Question) -> Enclosure:
    importance = Importance(question)
    state = importance.state(usual=importance.best_state)
    return ONE - importance.unreliability(state) / importance.unreliability()


def criticality(question: Question) -> Enclosure:
    importance = Importance(question)
    return birnbaum(question) * importance.chance_down() / importance.unreliability()


def diagnostic_importance(question: Question) -> Enclosure:
    """That the component is down, given that the system is: Bayes's theorem."""
    importance = Importance(question)
    return importance.chance_down() * importance.unreliability(0) / importance.unreliability()


def failing_states(importance: Importance) -> dict[States, bool]:
    """For every state vector, from the best down, whether the demand is missed."""
    require(isinstance(importance.requirement, Bounds), "cut vectors need a demand with bounds")
    require(not importance.question.model.groups, "cut vectors are unsupported with groups")
    state_counts = importance.state_counts
    require(prod(state_counts) <= MOST_STATE_VECTORS, "there are too many state vectors")
    value_at = importance.study.evaluator(importance.is_met)
    vectors = product(*(reversed(range(count)) for count in state_counts))
    return {states: value_at(states) == Fraction(0) for states in vectors}


def fussell_vesely(question: Question) -> Enclosure:
    """P(the states are at or below a minimal cut vector with the component in state s) / U."""
    importance = Importance(question)
    wanted_state = importance.state(usual=0)
    fails = failing_states(importance)
    covered: set[States] = set()
    probability = ZERO
    for states, is_failed in fails.items():
        raised = [(*states[:i], state + 1, *states[i + 1 :]) for i, state in enumerate(states)]
        above = [vector for vector in raised if vector in fails]
        is_failed_above = any(fails[vector] for vector in above)
        require(is_failed or not is_failed_above, "this measure needs a monotone structure")
        is_minimal_cut = is_failed and not is_failed_above
        is_wanted_cut = is_minimal_cut and states[importance.position] == wanted_state
        if is_wanted_cut or not covered.isdisjoint(above):
            covered.add(states)
            probability = probability + chance_of_states(importance.study, dict(enumerate(states)))
    return probability / importance.unreliability()


IMPORTANCE = {
    "birnbaum": Quantity(birnbaum, ["demand", "component", "state"]),
    "risk_achievement_worth": Quantity(risk_achievement_worth, ["demand", "component", "state"]),
    "risk_reduction_worth": Quantity(risk_reduction_worth, ["demand", "component", "state"]),
    "risk_decrease": Quantity(risk_decrease, ["demand", "component", "state"]),
    "fussell_vesely": Quantity(fussell_vesely, ["demand", "component", "state"]),
    "criticality": Quantity(criticality, ["demand", "component"]),
    "diagnostic_importance": Quantity(diagnostic_importance, ["demand", "component"]),
}
