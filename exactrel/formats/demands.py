"""The [demands] and [utility] sections."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise, product
from math import prod
from typing import Any

from exactrel.errors import InputError, at
from exactrel.formats.distributions import Share, complete
from exactrel.formats.schema import (
    ByName,
    Items,
    Number,
    Section,
    Whole,
    all_by_name,
    each_at,
    is_list,
    read_section,
    some_by_name,
)
from exactrel.formats.times import read_changes
from exactrel.model.component import Performance
from exactrel.model.demand import Band, Demand, RandomDemand, Requirement, Utility, reaches
from exactrel.model.system import System
from exactrel.numbers.rational import Rational, read_number, simplest

MAX_LEVELS = 2_000_000

_BOUNDS = ("at_least", "at_most", "below")


class RequirementSection(Section):
    at_least: ByName[Number] | None = None
    at_most: ByName[Number] | None = None
    below: ByName[Number] | None = None
    levels: Items[Any] | None = None
    probability: Items[Share] | None = None


class DemandSection(RequirementSection):
    from_state: Whole = 0
    changes: Items[Any] | None = None


class ProductSection(Section):
    product: Items[Any]


class UtilitySection(Section):
    levels: Items[ByName[Number]] | None = None
    values: Items[Number]


def read_demands(
    tables: Mapping[str, object], system: System, names: tuple[str, ...]
) -> dict[str, Demand]:
    if not tables and system.top_state is not None:
        return {
            str(state): Demand(str(state), Band.reaching((state,)))
            for state in range(1, system.top_state + 1)
        }
    demands = {}
    for name, table in tables.items():
        with at(name):
            section = read_section(DemandSection, table)
            if section.from_state and system.top_state is not None:
                raise InputError(f"has no meaning in a {system.kind!r} system", "from_state")
            changes = read_changes(
                section.changes,
                lambda it: _requirement(read_section(RequirementSection, it), names),
            )
            demands[name] = Demand(name, _requirement(section, names), section.from_state, changes)
    return demands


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
        return [all_by_name(read_number(entry), names)]
    if not is_list(entry.get("product")):
        return [all_by_name({name: read_number(entry[name]) for name in entry}, names)]
    factors = each_at(
        "product",
        lambda factor: list(map(read_number, factor if is_list(factor) else [factor])),
        read_section(ProductSection, entry).product,
    )
    if not factors or not all(factors):
        raise InputError("a product needs factors, and each factor a number", "product")
    if prod(map(len, factors)) > room:
        raise InputError(f"a demand may have at most {MAX_LEVELS:,} levels")
    return [all_by_name(simplest(prod(choice)), names) for choice in product(*factors)]
