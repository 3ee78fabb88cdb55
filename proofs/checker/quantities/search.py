"""The proof that no design is good enough: a tree of bounds, as in VIPR.

Each branching fixes the configuration of one more subsystem. A branch is closed if a bound shows
that it has no design within the limits whose benefits reach the floors. The checker grows the
tree itself, since that takes no longer than to check one that it is given.

Subsystems are independent and in series, so each benefit has the form

    the sum over some levels of (the level's worth) * (the product over the subsystems of
                                                       the chance that it reaches the level).
"""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, comb

from ..enclosures import ZERO, Enclosure
from ..kernel import Distribution, Stage, Variable, advance, stage_of
from ..model import utility_of
from ..parts.components import Component
from ..parts.demands import Load
from ..parts.laws import Intervals
from ..parts.sources import as_joint
from ..reading import require
from .designs import Counts, Design, Subsystem, Units

MOST_CONFIGURATIONS = 10_000
"""Of one subsystem."""

BOUND_SCALE = 10**20
"""A bound on a chance is multiplied by this, and rounded up."""


@dataclass(frozen=True)
class Term:
    """One level of one benefit."""

    benefit: str
    level: Fraction
    worth: Fraction
    from_state: int


@dataclass(frozen=True)
class Configuration:
    counts: Counts
    resources: tuple[Enclosure, ...]
    """How much it takes of each resource that is limited."""
    chances: tuple[Fraction, ...]
    """For each term, the probability that it reaches the level."""

    def is_no_worse_than(self, other: "Configuration") -> bool:
        for own, others in zip(self.resources, other.resources, strict=True):
            if own.upper > others.lower:
                return False
        return all(own >= others for own, others in zip(self.chances, other.chances, strict=True))


def terms_of(design: Design, benefit: str) -> list[Term]:
    if benefit == "utility":
        utility = utility_of(design.model)
        require(min(utility.gains()) >= 0, "the utility of a design must never fall")
        pairs = zip(utility.levels, utility.gains(), strict=True)
        return [Term(benefit, level, gain, 0) for (level,), gain in pairs]
    demand = design.model.demand(design.demand_name)
    requirement = demand.requirement.first
    is_plain = requirement.is_rising() and not demand.requirement.changes
    require(is_plain, "a design needs a constant demand of 'at_least' or 'levels'")
    if isinstance(requirement, Load):
        draws = requirement.draws
        return [Term(benefit, level, chance, demand.from_state) for (level,), chance in draws]
    return [Term(benefit, requirement.bounds[0].amount, Fraction(1), demand.from_state)]


def stage_of_unit(unit: Component, combine: str, terms: Sequence[Term]) -> Stage:
    """One more unit, for the terms of one benefit. The summary is the subsystem's performance."""
    outputs = [amount for (amount,) in unit.outputs_at(Fraction(0), terms[0].from_state)]
    if isinstance(unit.law, Intervals):
        # A benefit never falls as a unit improves, so its extremes are at these two corners.
        benefit = terms[0].benefit
        require(benefit in ("reliability_low", "reliability_high"), f"{benefit} is a range here")
        is_best_first = benefit == "reliability_high"
        ranking = sorted(range(len(outputs)), key=outputs.__getitem__, reverse=is_best_first)
        chances = unit.law.corner(ranking)
    else:
        chances = unit.law.chances(Fraction(0), digits=0)
    require(sum(chances) == 1, "a search needs rational probabilities")
    highest_level = max(term.level for term in terms)

    def step(performance: Fraction, position: int, state: int) -> Fraction:
        output = outputs[state]
        combined = performance + output if combine == "sum" else max(performance, output)
        return min(combined, highest_level)

    return stage_of(Variable((0,), as_joint(chances)), step)


def chances_by_counts(subsystem: Subsystem, terms: Sequence[Term]) -> dict[Counts, list[Fraction]]:
    """For every allowed configuration, its chance of reaching each level of one benefit."""
    distributions: dict[Counts, Distribution] = {(): Distribution({Fraction(0): 1}, 1)}
    for unit in subsystem.choices:
        stage = stage_of_unit(unit, subsystem.combine, terms)
        following = {}
        for counts, distribution in distributions.items():
            following[(*counts, 0)] = distribution
            if subsystem.is_mixing or sum(counts) == 0:
                for count in range(1, subsystem.max_units - sum(counts) + 1):
                    distribution = advance(distribution, stage)
                    following[(*counts, count)] = distribution
        distributions = following

    found = {}
    for counts, distribution in distributions.items():
        if subsystem.allows(counts):
            found[counts] = [chance_of_reaching(distribution, term.level) for term in terms]
    return found


def chance_of_reaching(distribution: Distribution, level: Fraction) -> Fraction:
    weights = [weight for amount, weight in distribution.weights.items() if amount >= level]
    return Fraction(sum(weights), distribution.denominator)


class Staircase:
    """For each budget of a resource, a bound on the chance that some subsystems reach a level.

    The other resources and levels are left out of account, which can only raise the bound.
    """

    def __init__(self, points: Sequence[tuple[Fraction, int]]) -> None:
        self.budgets: list[Fraction] = []
        self.chances: list[int] = []
        for budget, chance in sorted(points):
            if not self.chances or chance > self.chances[-1]:
                self.budgets.append(budget)
                self.chances.append(chance)

    def bound(self, budget: Fraction) -> int | None:
        """None if the budget buys nothing."""
        affordable = bisect_right(self.budgets, budget)
        return self.chances[affordable - 1] if affordable else None

    def in_series_with(self, other: "Staircase", limit: Fraction) -> "Staircase":
        best: dict[Fraction, int] = {}
        for budget, chance in zip(self.budgets, self.chances, strict=True):
            for other_budget, other_chance in zip(other.budgets, other.chances, strict=True):
                total = budget + other_budget
                if total > limit:
                    break
                rounded_up = -(-chance * other_chance // BOUND_SCALE)
                best[total] = max(best.get(total, 0), rounded_up)
        return Staircase(list(best.items()))


class Search:
    """Finds the designs that may keep within the limits and reach the floors.

    It leaves out a design only if a bound excludes it, or if another is no worse in anything.
    """

    def __init__(
        self, design: Design, limits: Mapping[str, Fraction], floors: Mapping[str, Fraction]
    ) -> None:
        require(floors, "a design needs a benefit")
        self.design = design
        self.limits = limits
        self.floors = floors
        self.terms = [term for benefit in floors for term in terms_of(design, benefit)]
        self.options = [self.useful_configurations(each) for each in design.subsystems]
        # With no limit, one resource that nothing takes gives the same bounds.
        self.budgets = list(limits.values()) or [Fraction(0)]
        self.staircases: dict[tuple[int, int], list[Staircase]] = {}
        for term in range(len(self.terms)):
            for resource in range(len(self.budgets)):
                self.staircases[term, resource] = self.staircases_from_each(term, resource)

    def useful_configurations(self, subsystem: Subsystem) -> list[Configuration]:
        versions = len(subsystem.choices)
        mixes = comb(subsystem.max_units + versions, versions)
        is_small = mixes <= MOST_CONFIGURATIONS or not subsystem.is_mixing
        require(is_small, f"a subsystem has over {MOST_CONFIGURATIONS} configurations to search")
        chances: dict[Counts, list[Fraction]] = {}
        for benefit in self.floors:
            for counts, row in chances_by_counts(subsystem, terms_of(self.design, benefit)).items():
                chances.setdefault(counts, []).extend(row)
        configurations = []
        for counts, row in chances.items():
            resources = []
            for name in self.limits:
                resources.append(self.design.resource_of_subsystem(name, subsystem, counts))
            require(all(each.lower >= 0 for each in resources), "a resource cannot be negative")
            configurations.append(Configuration(counts, tuple(resources) or (ZERO,), tuple(row)))

        # Any order is right. In this one, few are kept that a later one would have replaced.
        configurations.sort(key=lambda each: [resource.lower for resource in each.resources])
        useful: list[Configuration] = []
        for configuration in configurations:
            if not any(other.is_no_worse_than(configuration) for other in reversed(useful)):
                useful.append(configuration)
        return useful

    def staircases_from_each(self, term: int, resource: int) -> list[Staircase]:
        """Entry i is for the subsystems from number i on. The last entry is for none."""
        staircases = [Staircase([(Fraction(0), BOUND_SCALE)])]
        for options in reversed(self.options):
            points = []
            for option in options:
                chance = ceil(option.chances[term] * BOUND_SCALE)
                points.append((option.resources[resource].lower, chance))
            both = Staircase(points).in_series_with(staircases[0], self.budgets[resource])
            staircases.insert(0, both)
        return staircases

    def is_closed(self, fixed: int, left: Sequence[Fraction], chances: Sequence[Fraction]) -> bool:
        """Given what the first subsystems leave of each budget, and their product for each term."""
        bounds = dict.fromkeys(self.floors, Fraction(0))
        for index, term in enumerate(self.terms):
            of_the_rest = BOUND_SCALE
            for resource, budget in enumerate(left):
                bound = self.staircases[index, resource][fixed].bound(budget)
                if bound is None:
                    return True
                of_the_rest = min(of_the_rest, bound)
            bounds[term.benefit] += term.worth * chances[index] * Fraction(of_the_rest, BOUND_SCALE)
        return any(bounds[benefit] < floor for benefit, floor in self.floors.items())

    def leaves(
        self, units: Units, left: Sequence[Fraction], chances: Sequence[Fraction]
    ) -> Iterator[Units]:
        if self.is_closed(len(units), left, chances):
            return
        if len(units) == len(self.options):
            yield units
            return
        for option in self.options[len(units)]:
            spent = zip(left, option.resources, strict=True)
            still_left = [budget - resource.lower for budget, resource in spent]
            factors = zip(chances, option.chances, strict=True)
            products = [so_far * chance for so_far, chance in factors]
            yield from self.leaves((*units, option.counts), still_left, products)

    def candidates(self) -> Iterator[Units]:
        return self.leaves((), self.budgets, [Fraction(1)] * len(self.terms))
