"""A model at one time: from its laws and its system to the kernel, and back to a mean."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise, permutations, product
from math import prod

from .averages import average_distribution
from .enclosures import Enclosure
from .kernel import Distribution, NormalForm, Performance, Variable, distribution_of, expectation
from .model import Model
from .parts.components import Component, Outputs
from .parts.demands import Requirement, reaches
from .parts.laws import Chances, Intervals, motionless_chain
from .parts.markov import evolve, side_by_side
from .parts.sources import Source, as_joint
from .parts.times import Moment, Period
from .reading import Refusal, require
from .systems.system import Request, common_denominator, remembered_sweep

Assumptions = Mapping[int, Chances]
"""For some positions, chances that stand in place of their laws."""

MOST_CORNERS = 5000


@dataclass(frozen=True)
class Measure:
    """A function of the performance, whose mean is wanted."""

    function: Callable[[Performance], Fraction]
    from_state: int = 0
    is_monotone: bool = False
    """Whether it never falls, or never rises, as the performance rises."""
    levels: Callable[[Fraction], frozenset[Fraction]] | None = None
    """If it depends only on which of some levels are reached: these, given the grain."""


def being_met(requirement: Requirement, from_state: int) -> Measure:
    return Measure(requirement.chance, from_state, requirement.is_rising(), requirement.levels)


class Study:
    """Over a period, which must have no change and no break inside, every chance is its average."""

    def __init__(self, model: Model, time: Moment | Period) -> None:
        if model.system is None:
            raise Refusal("the model has no system")
        self.model = model
        self.system = model.system
        self.time = time
        self.moment = time.start if isinstance(time, Period) else time
        self.sources = model.sources()
        self.known_distributions: dict[object, Distribution] = {}
        self.known_variables: dict[Source, Variable] = {}
        self.is_averaged_by_terms = isinstance(time, Period) and self.has_two_state_chains()
        if isinstance(time, Period) and not self.is_averaged_by_terms:
            self.join_over(time)

    def has_two_state_chains(self) -> bool:
        """Whether something ages, and all that does is a single component of two states."""
        ageing = [source for source in self.sources if source.changes_with_time]
        state_counts = {self.model.inventory.state_counts[each.positions[0]] for each in ageing}
        return state_counts == {2} and not self.model.groups

    def averaged_by_terms(
        self, period: Period, measure: Measure, assumptions: Assumptions
    ) -> Distribution:
        digits = self.model.scope.digits
        chains = []
        for source in self.sources:
            [position] = source.positions
            if position in assumptions:
                chain = motionless_chain(assumptions[position])
            else:
                chain = source.chain_from(period.start, digits)
            chains.append((position, chain))
        order = [position for position, _ in chains]
        sweep = remembered_sweep(self.system, self.request(order, measure))
        return average_distribution(sweep, chains, period.end - period.start, digits)

    def join_over(self, period: Period) -> None:
        """At a moment that is drawn at random from a period, all that ages is one variable."""
        ageing = [source for source in self.sources if source.changes_with_time]
        if not ageing:
            return
        digits = self.model.scope.digits
        chain = side_by_side([source.chain_from(period.start, digits) for source in ageing])
        _, average = evolve(chain.rates, chain.initial, period.end - period.start, digits)
        positions = tuple(position for source in ageing for position in source.positions)
        self.known_variables[ageing[0]] = Variable(positions, chain.by_label(average))
        self.sources = [source for source in self.sources if source not in ageing[1:]]

    def variable(self, source: Source, assumptions: Assumptions) -> Variable:
        if source.positions[0] in assumptions:
            return Variable(source.positions, as_joint(assumptions[source.positions[0]]))
        if source not in self.known_variables:
            chances = source.chances(self.moment, self.model.scope.digits)
            self.known_variables[source] = Variable(source.positions, chances)
        return self.known_variables[source]

    def outputs(self, component: Component, from_state: int) -> Outputs:
        outputs = component.outputs_at(self.moment, from_state)
        return tuple(self.system.contribution(output) for output in outputs)

    def request(self, order: Iterable[int], measure: Measure) -> Request:
        inventory = self.model.inventory
        by_component = {
            each: self.outputs(each, measure.from_state) for each in inventory.components
        }
        levels = None
        if measure.levels is not None and len(self.system.names) == 1 and not self.system.top_state:
            grain = Fraction(1, common_denominator(list(by_component.values())))
            levels = measure.levels(grain)
        return Request(tuple(order), tuple(by_component[copy] for copy in inventory.copies), levels)

    def normal_form(self, variables: Sequence[Variable], measure: Measure) -> NormalForm:
        order = [position for variable in variables for position in variable.positions]
        is_whole = sorted(order) == list(range(len(self.model.inventory.copies)))
        require(is_whole, "each component must be in exactly one variable")
        return self.system.normal_form(self.request(order, measure), variables)

    def distribution(self, measure: Measure, assumptions: Assumptions) -> Distribution:
        levels = self.request([], measure).levels
        question = (measure.from_state, levels, tuple(assumptions.items()))
        if question not in self.known_distributions:
            if isinstance(self.time, Period) and self.is_averaged_by_terms:
                distribution = self.averaged_by_terms(self.time, measure, assumptions)
            else:
                variables = [self.variable(source, assumptions) for source in self.sources]
                distribution = distribution_of(self.normal_form(variables, measure))
            self.known_distributions[question] = distribution
        return self.known_distributions[question]

    def mean(self, measure: Measure, assumptions: Assumptions) -> Enclosure:
        lower, upper = expectation(self.distribution(measure, assumptions), measure.function)
        return Enclosure(lower, upper)

    def evaluator(self, measure: Measure) -> Callable[[Sequence[int]], Fraction]:
        """The measure as a function of the states of all the components."""
        order = [position for source in self.model.sources() for position in source.positions]
        sweep = remembered_sweep(self.system, self.request(order, measure))

        def value_at(states: Sequence[int]) -> Fraction:
            summary = sweep.start
            for position in order:
                summary = sweep.step(summary, position, states[position])
            return measure.function(sweep.performance(summary))

        return value_at

    def extremes(self, measure: Measure) -> tuple[Enclosure, Enclosure]:
        """The least and the greatest mean under interval probabilities. Without any, the mean."""
        means = [self.mean(measure, corner) for corner in self.corners(measure)]
        lowers = [mean.lower for mean in means]
        uppers = [mean.upper for mean in means]
        return Enclosure(min(lowers), min(uppers)), Enclosure(max(lowers), max(uppers))

    def corners(self, measure: Measure) -> list[Assumptions]:
        """Distributions for the components with intervals, among which both extremes are found."""
        inventory = self.model.inventory
        laws = {}
        for component in inventory.components:
            if isinstance(component.law, Intervals):
                laws[component.name] = component.law
        if not laws:
            return [{}]
        rankings = [self.ranking(inventory.named(name), measure.from_state) for name in laws]

        choices: list[tuple[Chances, ...]]
        if measure.is_monotone and self.system.is_monotone and all(rankings):
            # Filling the worst states first gives a distribution that is stochastically below all
            # that fit, and the best first, one above all. A monotone mean lies between their two.
            pairs = list(zip(laws.values(), rankings, strict=True))
            worst = tuple(law.corner(ranking) for law, ranking in pairs)
            best = tuple(law.corner(reversed(ranking)) for law, ranking in pairs)
            choices = [worst, best]
        else:
            # The mean is linear in the distribution of a single copy, so it is extreme at a corner.
            are_single = all(len(inventory.positions[name]) == 1 for name in laws)
            require(are_single, "copies share an interval, and the result may not be monotone")
            corners = [all_corners(law) for law in laws.values()]
            require(prod(map(len, corners)) <= MOST_CORNERS, "the intervals have too many corners")
            choices = list(product(*corners))

        found: list[Assumptions] = []
        for choice in choices:
            assumptions: dict[int, Chances] = {}
            for name, chances in zip(laws, choice, strict=True):
                assumptions.update(dict.fromkeys(inventory.positions[name], chances))
            found.append(assumptions)
        return found

    def ranking(self, component: Component, from_state: int) -> list[int]:
        """The states from the worst to the best, or nothing if some two cannot be compared."""
        states = list(range(component.law.state_count))
        if self.system.top_state:
            return states
        outputs = self.outputs(component, from_state)
        states.sort(key=outputs.__getitem__)
        is_ranked = all(
            reaches(outputs[better], outputs[worse]) for worse, better in pairwise(states)
        )
        return states if is_ranked else []


def all_corners(law: Intervals) -> list[Chances]:
    require(law.state_count <= 7, "the intervals have too many corners")
    return sorted({law.corner(preferred) for preferred in permutations(range(law.state_count))})


def certainly(state: int, state_count: int) -> Chances:
    return tuple(Fraction(other == state) for other in range(state_count))


@lru_cache(maxsize=32)
def study_of(model: Model, time: Moment | Period) -> Study:
    return Study(model, time)
