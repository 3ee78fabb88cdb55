"""The bounds and the intermediate probabilities of Tian 2007, chapters 3, 4 and 6."""

from collections.abc import Sequence
from dataclasses import replace

from ..enclosures import ONE, ZERO, Enclosure
from ..parts.demands import Bounds
from ..reading import Refusal, read_word, require
from ..systems.k_out_of_n import KOutOfN
from ..systems.vectors import GivenVectors
from .expectations import reliability
from .question import Quantity, Question
from .states import chance_of_states


def level_of(question: Question, top_state: int) -> int:
    schedule = question.demand().requirement
    requirement = schedule.first
    if not isinstance(requirement, Bounds) or not requirement.is_rising() or schedule.changes:
        raise Refusal("this quantity needs a constant demand of 'at_least'")
    level = requirement.bounds[0].amount
    require(level in range(1, top_state + 1), "this quantity needs a demand for one of the states")
    return int(level)


def nominal_levels(question: Question) -> tuple[KOutOfN, list[int]]:
    """The system, and the levels that decide the demand, by rising k of the nominal system.

    By Huang's definition the demand is met if any level from its own upward holds, and by Tian's
    if all up to its own hold. Either way, a level can be left out unless it needs fewer components
    (Huang) or more (Tian) than every level that is nearer to the demand's.
    """
    system = question.model.system
    if not isinstance(system, KOutOfN):
        raise Refusal("this quantity needs a k-out-of-n system")
    own = level_of(question, system.top_state)
    require(all(1 <= need <= system.size for need in system.needs.values()), "a k is out of range")
    levels = [own]
    if system.definition == "huang":
        for level in range(own + 1, system.top_state + 1):
            if system.needs[level] < system.needs[levels[-1]]:
                levels.append(level)
    else:
        for level in range(own - 1, 0, -1):
            if system.needs[level] > system.needs[levels[-1]]:
                levels.append(level)
    return system, levels


def nominal_probability(question: Question) -> Enclosure:
    """That of a class of states, between two of the levels that decide the demand."""
    system, levels = nominal_levels(question)
    inventory = question.model.inventory
    is_clear = "component" in question.keys or len(inventory.components) == 1
    require(is_clear, "it is not said which component is meant")
    position = inventory.positions_of(question.keys.get("component", inventory.copies[0].name))[0]
    borders = [0, *sorted(levels), system.top_state + 1]
    nominal_state = question.model.scope.whole(question.keys.get("state"), "state", 0, len(levels))
    probability = ZERO
    for state in range(borders[nominal_state], borders[nominal_state + 1]):
        probability = probability + chance_of_states(question.at_one_moment(), {position: state})
    return probability


def fewer_terms(needs: Sequence[int], series: str, terms: int) -> list[int]:
    """The nominal vector with only so many different entries (eq. 3.28, 3.30 and 3.32)."""
    repeats = max(len(needs) - terms, 0)
    kept = len(needs) - repeats
    if series == "upper":
        return [*needs[:kept], *[needs[kept - 1]] * repeats]
    if series == "lower":
        return [*needs[: kept - 1], *[needs[-1]] * (repeats + 1)]
    return [*[needs[repeats]] * repeats, *needs[repeats:]]


def thesis_bound(question: Question) -> Enclosure:
    """On the unreliability by Huang's definition, and on the reliability by Tian's."""
    system, levels = nominal_levels(question)
    series = read_word(question.keys.get("series"), "series", ["upper", "lower", "second_lower"])
    terms = question.model.scope.whole(question.keys.get("terms"), "terms", 1)
    is_huang = system.definition == "huang"
    # The levels that are left out never hold (Huang), or always hold (Tian).
    needs = dict.fromkeys(system.needs, system.size + 1 if is_huang else 0)
    simplified = fewer_terms([system.needs[level] for level in levels], series, terms)
    needs.update(zip(levels, simplified, strict=True))
    simpler = KOutOfN(system.inventory, needs, system.definition)
    value = reliability(replace(question, model=replace(question.model, system=simpler)))
    return ONE - value if is_huang else value


def rsdp_term(question: Question) -> Enclosure:
    """That the states are at or above one path vector, and no earlier one (eq. 6.9)."""
    system = question.model.system
    if not isinstance(system, GivenVectors) or not system.are_paths:
        raise Refusal("this quantity is supported for a system that is given by its paths")
    level_of(question, top_state=1)
    term = question.model.scope.whole(question.keys.get("term"), "term", 1, len(system.vectors))

    def above_one_of_first(count: int) -> Enclosure:
        first = GivenVectors(system.inventory, system.vectors[:count], are_paths=True)
        return reliability(replace(question, model=replace(question.model, system=first)))

    return above_one_of_first(term) - above_one_of_first(term - 1)


OF_THE_THESIS = {
    "nominal_probability": Quantity(nominal_probability, ["demand", "state", "component"]),
    "bound": Quantity(thesis_bound, ["demand", "series", "terms"]),
    "rsdp_term": Quantity(rsdp_term, ["demand", "term"]),
}
