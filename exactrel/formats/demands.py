"""The [demands] and [utility] sections."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise, product
from math import prod
from typing import Any

from exactrel.components.parts import Parts
from exactrel.elements.demand import Band, Demand, RandomDemand, Requirement, Utility, View
from exactrel.elements.performance import Performance, all_by_name, reaches, some_by_name
from exactrel.elements.time import read_changes
from exactrel.errors import InputError, at
from exactrel.numbers.rational import Rational, simplest
from exactrel.reading.fields import (
    ByName,
    Items,
    Name,
    Number,
    Probability,
    Whole,
    is_list,
    is_word,
)
from exactrel.reading.reals import read_rational
from exactrel.reading.sections import Section, each_at, keys_of, read_section
from exactrel.reading.shares import Share, complete
from exactrel.structures.structure import Structure

MAX_LEVELS = 2_000_000

_BOUNDS = ("at_least", "at_most", "below")


class RequirementSection(Section):
    at_least: ByName[Number] | None = None
    at_most: ByName[Number] | None = None
    below: ByName[Number] | None = None
    levels: Items[Any] | None = None
    probability: Items[Share] | None = None


class ViewSection(Section):
    top: Name | None = None
    time_share: Probability = 1


class TermSection(ViewSection):
    weight: Probability = 1


class DemandSection(RequirementSection, ViewSection):
    from_state: Whole = 0
    sum: Items[TermSection] | None = None
    changes: Items[Any] | None = None


class ProductSection(Section):
    product: Items[Any]


class UtilitySection(Section):
    levels: Items[ByName[Number]] | None = None
    values: Items[Number]


def read_demands(
    tables: Mapping[str, object], structure: Structure, parts: Parts
) -> dict[str, Demand]:
    demands = {}
    for name, table in (tables or structure.default_demands).items():
        with at(name):
            demands[name] = _demand(name, read_section(DemandSection, table), structure, parts)
    return demands


def _demand(name: str, section: DemandSection, structure: Structure, parts: Parts) -> Demand:
    names = structure.performance_names(parts.performance_names)
    if section.from_state:
        if structure.top_state is not None:
            raise InputError(f"has no meaning in a {structure.kind!r} system", "from_state")
        highest = max(len(each.performance) for each in parts.components) - 1
        if section.from_state > highest:
            raise InputError(f"no component has a state above {highest}", "from_state")
    if section.sum is not None and (not section.sum or section.top or section.time_share != 1):
        raise InputError("give one or more terms, each with its own 'top' and 'time_share'", "sum")
    weighted: list[tuple[Rational, ViewSection]] = [
        (each.weight, each) for each in section.sum or ()
    ] or [(1, section)]
    terms = tuple((w, View(section.from_state, it.top, it.time_share)) for w, it in weighted)
    for _, view in terms:
        if not view.time_share:
            raise InputError("must be above 0", "time_share")
        structure.check_view(view)
    changes = read_changes(
        section.changes, lambda it: _requirement(read_section(RequirementSection, it), names)
    )
    if structure.has_top_event and not section.given(*keys_of(RequirementSection)):
        return Demand(name, Band.reaching((1,)), terms, changes)
    return Demand(name, _requirement(section, names), terms, changes)


def read_utility(table: object, names: tuple[str, ...]) -> Utility:
    section = read_section(UtilitySection, table)
    given = range(len(section.values)) if section.levels is None else section.levels
    levels = each_at("levels", lambda level: all_by_name(level, names), given)
    if len(levels) != len(section.values) or not levels:
        raise InputError("give one value for each level, and at least one", "values")
    if any(low == high or not reaches(high, low) for low, high in pairwise(levels)):
        raise InputError("must rise from each to the next", "levels")
    return Utility(tuple(levels), tuple(section.values))


def _requirement(section: RequirementSection, names: tuple[str, ...]) -> Requirement:
    bounds = section.given(*_BOUNDS)
    if section.levels is not None:
        if bounds:
            raise InputError(f"give only one of 'levels' and {bounds[0]!r}")
        return _random_demand(section.levels, section.probability, names)
    if section.probability is not None:
        raise InputError("'probability' needs 'levels'")
    if not bounds:
        raise InputError("give 'at_least', 'at_most', 'below' or 'levels'")
    thresholds = []
    for key in _BOUNDS:
        with at(key):
            thresholds.append(some_by_name(getattr(section, key), names))
    return Band(*thresholds)


def _random_demand(
    entries: list[object], shares: list[Share] | None, names: tuple[str, ...]
) -> RandomDemand:
    levels: list[Performance] = []
    for index, entry in enumerate(entries):
        with at("levels", index):
            levels += _levels(entry, names, MAX_LEVELS - len(levels))
    if not levels:
        raise InputError("give at least one level", "levels")
    chances: dict[Performance, Rational] = {}
    if shares is None:
        chances = {level: Fraction(times, len(levels)) for level, times in Counter(levels).items()}
    elif len(shares) != len(levels):
        raise InputError(f"has {len(shares)} entries for {len(levels)} levels", "probability")
    else:
        with at("probability"):
            for level, chance in zip(levels, complete(shares), strict=True):
                chances[level] = chances.get(level, 0) + chance
    distinct = tuple(sorted(chances))
    periods = len(levels) if shares is None else None
    return RandomDemand(distinct, tuple(chances[level] for level in distinct), periods)


def _levels(entry: object, names: tuple[str, ...], room: int) -> list[Performance]:
    """One level, or every product of one number from each factor."""
    if not isinstance(entry, Mapping):
        return [all_by_name(read_rational(entry), names)]
    if not any(is_word(key, "product") and is_list(entry[key]) for key in entry):
        return [all_by_name({name: read_rational(entry[name]) for name in entry}, names)]
    factors = each_at(
        "product",
        lambda factor: list(map(read_rational, factor if is_list(factor) else [factor])),
        read_section(ProductSection, entry).product,
    )
    if not factors or not all(factors):
        raise InputError("a product needs factors, and each factor a number", "product")
    if prod(map(len, factors)) > room:
        raise InputError(f"a demand may have at most {MAX_LEVELS:,} levels")
    return [all_by_name(simplest(prod(choice)), names) for choice in product(*factors)]
