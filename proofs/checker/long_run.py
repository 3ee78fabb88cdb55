"""The long run of a model with periodic tests: the average over one cycle, once it has settled."""

from copy import copy
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm

from .enclosures import ZERO, Enclosure
from .model import Model
from .parts.common_causes import CommonCause
from .parts.components import Inventory
from .parts.laws import Fixed, Law
from .parts.lifetimes import Tested
from .parts.times import Period
from .reading import Refusal, require


def settled_law(law: Law, digits: int) -> Law:
    """The law from a time on that is far off, and a whole number of cycles from time 0."""
    if not law.changes_with_time:
        return law
    if isinstance(law, Tested) and law.coverage.lower == 1:
        return replace(law, first=law.first % law.interval - law.interval, is_settled=True)
    if isinstance(law, Tested):
        # A failure that no test finds is never repaired, and in the end it happens.
        can_fail = law.failure_rate.lower > 0 and law.coverage.upper < 1
        require(can_fail or law.failure_rate == ZERO, "it is not known whether a rate is 0")
        chances: tuple[Fraction, ...] = (Fraction(can_fail), Fraction(not can_fail))
    else:
        chances = law.chances("steady", digits)
    lost_to_rounding = 1 - sum(chances)
    return Fixed(tuple(Enclosure(chance, chance + lost_to_rounding) for chance in chances))


def intervals_of_tests(model: Model) -> list[Fraction]:
    laws = [component.law for component in model.inventory.components]
    return [law.interval for law in laws if isinstance(law, Tested)]


@lru_cache(maxsize=32)
def settled_cycle(model: Model) -> tuple[Model, Period]:
    digits = model.scope.digits
    components = []
    for component in model.inventory.components:
        components.append(replace(component, law=settled_law(component.law, digits)))
    groups = []
    for group in model.groups:
        if not isinstance(group, CommonCause):
            raise Refusal("the long run is unsupported with both tests and this kind of group")
        settled = copy(group)
        settled.law_of_members = settled_law(group.law_of_members, digits)
        settled.events = [(failed, settled_law(law, digits)) for failed, law in group.events]
        groups.append(settled)
    inventory = Inventory(components, model.inventory.names)

    # The cycle is the least common multiple of the intervals.
    intervals = intervals_of_tests(model)
    numerator = lcm(*(interval.numerator for interval in intervals))
    denominator = gcd(*(interval.denominator for interval in intervals))
    cycle = Period(Fraction(0), Fraction(numerator, denominator))
    return replace(model, inventory=inventory, groups=groups), cycle
