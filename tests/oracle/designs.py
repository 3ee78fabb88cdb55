"""Every design of a redundancy allocation, with its values."""

from collections import Counter
from fractions import Fraction
from itertools import combinations_with_replacement, product

from tests.oracle.arithmetic import exp, number
from tests.oracle.extremes import box_of, extremes
from tests.oracle.laws import has_intervals
from tests.oracle.quantities import polynomial, value_at

RESOURCES = ("cost", "weight")
TIE = Fraction(1, 10**50)
"""Amounts that hold exp count as equal when they are this near."""


def all_units(design):
    """Every design that the subsystems allow."""
    options = [
        [
            dict(Counter(names))
            for size in range(each.get("min_units", 1), each["max_units"] + 1)
            for names in combinations_with_replacement(each["choices"], size)
            if each.get("mixing", True) or len(set(names)) == 1
        ]
        for each in design["subsystems"]
    ]
    return [list(each) for each in product(*options)]


def criteria_of(design):
    return design.get("front") or [design.get("maximize") or design["minimize"]]


def compared(design):
    """The criteria, and all that is limited."""
    return sorted({*criteria_of(design), *design.get("limits", {}), *design.get("at_least", {})})


def value_of(description, units, criterion):
    design = description["design"]
    if criterion in RESOURCES:
        return sum(_amount(description, own, criterion) for own in units)
    demand = {} if criterion == "utility" else {"demand": design["demand"]}
    terms = polynomial(description, {"quantity": criterion, "units": units} | demand)
    # More performance never hurts here, so even a shared distribution is extreme at a corner.
    components = {name: description["components"][name] for own in units for name in own}
    boxes = {name: box_of(each) for name, each in components.items() if has_intervals(each)}
    low, high = extremes(lambda rows: value_at(terms, rows), boxes)
    return high if criterion == "reliability_high" else low


def _amount(description, own, resource):
    total = sum(n * number(description["components"][name][resource]) for name, n in own.items())
    if description["design"].get("formulas") != "dhingra":
        return total
    n = sum(own.values())
    mean, growth = Fraction(total, n), exp(Fraction(n, 4))
    return mean * (n + growth) if resource == "cost" else mean * n * growth


def is_within_limits(design, values):
    most, least = design.get("limits", {}), design.get("at_least", {})
    return all(values[name] <= number(most[name]) for name in most) and all(
        values[name] >= number(least[name]) for name in least
    )


def advantage(first, second, criterion):
    """1 if the first values are better by the criterion, -1 if they are worse, and else 0."""
    gain = (first[criterion] - second[criterion]) * (-1 if criterion in RESOURCES else 1)
    return (gain > TIE) - (gain < -TIE)


def is_dominated(values, rivals, criteria):
    comparisons = ([advantage(rival, values, each) for each in criteria] for rival in rivals)
    return any(min(each) >= 0 and max(each) > 0 for each in comparisons)
