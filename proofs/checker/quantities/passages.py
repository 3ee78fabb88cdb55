"""When, and how often, a demand passes from met to missed.

The definition of each is the Markov chain of all the components together.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from ..enclosures import Enclosure, exactly
from ..parts.demands import Bounds
from ..parts.lifetimes import Tested
from ..parts.markov import (
    Matrix,
    Row,
    evolve,
    generator_of,
    side_by_side,
    solve_row,
    steady_state,
    times_matrix,
)
from ..parts.times import Period
from ..reading import Refusal, require
from ..study import being_met, study_of
from .expectations import reliability, unreliability
from .question import Quantity, Question


class JointChain:
    def __init__(self, question: Question) -> None:
        question = question.only_term()
        model = question.model
        demand = question.demand()
        requirement = demand.requirement.first
        require(isinstance(requirement, Bounds), "this quantity needs a demand with bounds")
        require(not question.changes(), "this quantity is unsupported with changes")
        require(question.time_share == 1, "this quantity is unsupported for a phase")
        sources = model.sources()
        is_tested = any(isinstance(each.law, Tested) for each in model.inventory.components)
        require(not is_tested, "this quantity is unsupported for a tested component")
        self.digits = model.scope.digits
        self.parts = [source.chain_from(Fraction(0), self.digits) for source in sources]
        chain = side_by_side(self.parts)
        require(sum(chain.initial) == 1, "this quantity needs rational probabilities")
        self.rates = chain.rates
        self.initial = chain.initial

        is_met_at = study_of(model, Fraction(0)).evaluator(
            being_met(requirement, demand.from_state)
        )
        positions = [position for source in sources for position in source.positions]
        self.met: list[int] = []
        self.missed: list[int] = []
        for index, label in enumerate(chain.labels):
            states = [state for _, state in sorted(zip(positions, label, strict=True))]
            (self.met if is_met_at(states) else self.missed).append(index)

    def stopped_rates(self) -> Matrix:
        """Of the chain that stays where it is once the demand is missed."""
        still = [Fraction(0)] * len(self.rates)
        return [still if state in self.missed else row for state, row in enumerate(self.rates)]

    def long_run(self) -> Row:
        """The parts are independent, so each may settle by itself."""
        settled = [
            replace(each, initial=steady_state(each.rates, each.initial)) for each in self.parts
        ]
        return side_by_side(settled).initial


def mean_over(chances: Row, values: Sequence[Fraction]) -> Enclosure:
    """The chances may be rounded down. The missing chance may have any of the values."""
    lower = sum(
        (chance * value for chance, value in zip(chances, values, strict=True)), Fraction(0)
    )
    missing = 1 - sum(chances)
    return Enclosure(lower + missing * min(values), lower + missing * max(values))


def reachable(rates: Matrix, starts: Iterable[int]) -> list[int]:
    found = list(starts)
    for state in found:
        found += [
            target for target, rate in enumerate(rates[state]) if rate and target not in found
        ]
    return found


def survival(question: Question) -> Enclosure:
    time = question.time()
    if not isinstance(time, Fraction):
        raise Refusal("survival is supported up to an instant")
    chain = JointChain(question)
    chances, _ = evolve(chain.stopped_rates(), chain.initial, time, chain.digits)
    return mean_over(chances, [Fraction(state in chain.met) for state in range(len(chances))])


def mean_time_to_failure(question: Question) -> Enclosure:
    """The mean times x spent in the states before the first miss solve x Q = -initial on them."""
    require("time" not in question.keys, "the MTTF takes no time")
    chain = JointChain(question)
    rates = chain.stopped_rates()
    starts = [state for state, chance in enumerate(chain.initial) if chance > 0]
    states = [state for state in reachable(rates, starts) if state in chain.met]
    if not states:
        return exactly(0)
    # If a miss can follow from each of them, the solution is finite, and there is only one.
    for state in states:
        can_fail = any(later in chain.missed for later in reachable(rates, [state]))
        require(can_fail, "an infinite MTTF is unsupported")
    generator = generator_of(rates)
    among_states = [[generator[row][column] for column in states] for row in states]
    target = [-chain.initial[state] for state in states]
    times = solve_row(among_states, target)
    require(times_matrix(times, among_states) == target, "the MTTF was not found")
    return exactly(sum(times, Fraction(0)))


def frequency(question: Question) -> Enclosure:
    """The mean rate from the states that meet the demand to those that miss it."""
    chain = JointChain(question)
    rates_to_missed = [Fraction(0)] * len(chain.rates)
    for state in chain.met:
        for target in chain.missed:
            rates_to_missed[state] += chain.rates[state][target]
    time = question.time()
    if time == "steady":
        return mean_over(chain.long_run(), rates_to_missed)
    start = time.start if isinstance(time, Period) else time
    chances, _ = evolve(chain.rates, chain.initial, start, chain.digits)
    if isinstance(time, Period):
        _, chances = evolve(chain.rates, chances, time.end - time.start, chain.digits)
    return mean_over(chances, rates_to_missed)


def in_the_long_run(question: Question) -> Question:
    question = replace(question, keys={"time": "steady"} | question.keys)
    require(question.time() == "steady", "this quantity is of the steady state")
    return question


def over_period_or_long_run(question: Question) -> Question:
    is_period = "time" in question.keys and isinstance(question.time(), Period)
    return question if is_period else in_the_long_run(question)


def mean_up_time(question: Question) -> Enclosure:
    question = in_the_long_run(question)
    return reliability(question) / frequency(question)


def mean_down_time(question: Question) -> Enclosure:
    question = in_the_long_run(question)
    return unreliability(question) / frequency(question)


def average_unavailability(question: Question) -> Enclosure:
    return unreliability(over_period_or_long_run(question))


def average_frequency(question: Question) -> Enclosure:
    return frequency(over_period_or_long_run(question))


def integrity_level(question: Question) -> Enclosure:
    """For low demand: level n needs an average unavailability below 10^-n."""
    average = average_unavailability(question)
    edges = [Fraction(1, 10**level) for level in range(1, 5)]
    surely_reached = sum(average.upper < edge for edge in edges)
    perhaps_reached = sum(average.lower < edge for edge in edges)
    return Enclosure(Fraction(surely_reached), Fraction(perhaps_reached))


OF_PASSAGES = {
    "survival": Quantity(survival, ["demand"]),
    "mttf": Quantity(mean_time_to_failure, ["demand"]),
    "frequency": Quantity(frequency, ["demand"]),
    "mean_up_time": Quantity(mean_up_time, ["demand"]),
    "mean_down_time": Quantity(mean_down_time, ["demand"]),
    "pfd_avg": Quantity(average_unavailability, ["demand"]),
    "sil": Quantity(integrity_level, ["demand"]),
    "pfh": Quantity(average_frequency, ["demand"]),
}
