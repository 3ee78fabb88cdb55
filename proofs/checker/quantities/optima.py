"""Claims about designs: what one costs, whether it is feasible, and whether another is better."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from ..enclosures import ZERO, Enclosure, exactly
from ..parts.components import RESOURCES
from ..reading import Refusal, Rejection, confirm, read_word, require
from .designs import BENEFITS, COMPROMISES, Design, Units, built, design_of
from .expectations import EXPECTATIONS
from .question import Quantity, Question, truth
from .search import Search, terms_of


@lru_cache(maxsize=256)
def criterion_value(design: Design, units: Units, criterion: str) -> Enclosure:
    """A benefit is found by the general kernel, which shares nothing with the search's bounds."""
    if criterion in RESOURCES:
        return design.resource(criterion, units)
    keys = {}
    if criterion != "utility":
        keys["demand"] = design.model.demand(design.demand_name).name
    return EXPECTATIONS[criterion].value(Question(built(design, units), keys))


def is_at_most(first: Enclosure, second: Enclosure) -> bool:
    if first.upper <= second.lower:
        return True
    require(first.lower > second.upper, "two values are too close to compare")
    return False


def is_feasible(design: Design, units: Units) -> bool:
    for subsystem, counts in zip(design.subsystems, units, strict=True):
        if not subsystem.allows(counts):
            return False
    for name, most in design.limits.items():
        if not is_at_most(criterion_value(design, units, name), exactly(most)):
            return False
    for name, least in design.at_least.items():
        if not is_at_most(exactly(least), criterion_value(design, units, name)):
            return False
    return True


def is_no_worse(design: Design, first: Units, second: Units, criterion: str) -> bool:
    of_first = criterion_value(design, first, criterion)
    of_second = criterion_value(design, second, criterion)
    if criterion in RESOURCES:
        return is_at_most(of_first, of_second)
    return is_at_most(of_second, of_first)


def beats(design: Design, rival: Units, own: Units, criteria: Sequence[str]) -> bool:
    """Whether the rival is feasible, no worse by any of the criteria, and better by one."""
    if rival == own or not is_feasible(design, rival):
        return False
    if not all(is_no_worse(design, rival, own, criterion) for criterion in criteria):
        return False
    return not all(is_no_worse(design, own, rival, criterion) for criterion in criteria)


@lru_cache(maxsize=32)
def is_unbeaten(design: Design, own: Units, criteria: tuple[str, ...]) -> bool:
    limits = dict(design.limits)
    floors = dict(design.at_least)
    # A rival must be feasible, and no worse than the design itself.
    for criterion in criteria:
        value = criterion_value(design, own, criterion)
        if criterion in RESOURCES:
            limits[criterion] = min(limits.get(criterion, value.upper), value.upper)
        else:
            floors[criterion] = max(floors.get(criterion, value.lower), value.lower)
    rivals = Search(design, limits, floors).candidates()
    return not any(beats(design, rival, own, criteria) for rival in rivals)


def claimed_units(question: Question) -> tuple[Design, Units]:
    design = design_of(question.model)
    return design, design.read_units(question.keys.get("units"))


def claimed_criterion(question: Question, design: Design) -> str:
    is_clear = "criterion" in question.keys or len(design.criteria) == 1
    require(is_clear, "it is not said which criterion is meant")
    given = question.keys.get("criterion", design.criteria[0])
    return read_word(given, "the criterion", [*BENEFITS, *RESOURCES])


def witness_of(question: Question, design: Design) -> Units:
    try:
        witness = design.read_units(question.witness)
    except Refusal as refusal:
        raise Rejection(f"the certificate's design does not fit: {refusal}") from None
    confirm(is_feasible(design, witness), "the certificate's design is not feasible")
    return witness


def is_feasible_and_unbeaten(question: Question, criteria: Sequence[str]) -> Enclosure:
    design, own = claimed_units(question)
    if not is_feasible(design, own):
        return truth(False)
    if question.witness is not None and beats(design, witness_of(question, design), own, criteria):
        return truth(False)
    return truth(is_unbeaten(design, own, tuple(criteria)))


def feasible(question: Question) -> Enclosure:
    design, units = claimed_units(question)
    return truth(is_feasible(design, units))


def optimal(question: Question) -> Enclosure:
    criterion = claimed_criterion(question, design_of(question.model))
    return is_feasible_and_unbeaten(question, [criterion])


def not_dominated(question: Question) -> Enclosure:
    """By the design's criteria, and by all that it limits."""
    design = design_of(question.model)
    names = dict.fromkeys([*design.criteria, *design.at_least, *design.limits])
    return is_feasible_and_unbeaten(question, [name for name in names if name not in COMPROMISES])


def optimum(question: Question) -> Enclosure:
    design = design_of(question.model)
    criterion = claimed_criterion(question, design)
    require(question.witness is not None, "the certificate names no best design")
    best = witness_of(question, design)
    value = criterion_value(design, best, criterion)
    if criterion in BENEFITS:
        # The optimum is no less than any feasible design gives, and no more than certainty would.
        certainty = sum((term.worth for term in terms_of(design, criterion)), Fraction(0))
        bounds = Enclosure(value.lower, certainty)
        if question.is_decided_by(bounds):
            return bounds
    confirm(is_unbeaten(design, best, (criterion,)), "the certificate's design is not the best")
    return value


def resource_of(question: Question, name: str) -> Enclosure:
    if "units" in question.keys:
        design, units = claimed_units(question)
        return design.resource(name, units)
    is_plain_sum = question.model.system and "component_design" not in question.model.sections
    require(is_plain_sum, f"this {name} is unsupported")
    total = ZERO
    for component in question.model.inventory.components:
        require(name in component.resources, f"{component.name!r} has no {name}")
        total = total + exactly(component.count * component.resources[name])
    return total


def cost_of(question: Question) -> Enclosure:
    return resource_of(question, "cost")


def weight_of(question: Question) -> Enclosure:
    return resource_of(question, "weight")


OF_DESIGNS = {
    "cost": Quantity(cost_of, ["units"]),
    "weight": Quantity(weight_of, ["units"]),
    "feasible": Quantity(feasible, ["units"], is_truth=True),
    "optimal": Quantity(optimal, ["units", "criterion"], is_truth=True),
    "not_dominated": Quantity(not_dominated, ["units"], is_truth=True),
    "optimum": Quantity(optimum, ["criterion"]),
}
