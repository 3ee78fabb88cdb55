"""Reliability, and the other quantities that are the mean of a function of the performance."""

from fractions import Fraction

from ..enclosures import ONE, ZERO, Enclosure, exactly, whole_power
from ..kernel import Performance
from ..model import utility_of
from ..parts.components import read_performance
from ..parts.demands import Load
from ..parts.times import Moment, Period
from ..reading import Refusal, require
from ..study import Measure, being_met
from .question import Quantity, Question


def reliability_extremes(question: Question) -> tuple[Enclosure, Enclosure]:
    demand = question.demand()

    def measure_at(moment: Moment) -> Measure:
        return being_met(demand.requirement.at(moment), demand.from_state)

    return question.extremes(measure_at)


def reliability_low(question: Question) -> Enclosure:
    least, _ = reliability_extremes(question.only_term())
    return least


def reliability_high(question: Question) -> Enclosure:
    _, greatest = reliability_extremes(question.only_term())
    return greatest


def reliability(question: Question) -> Enclosure:
    return ONE - unreliability(question)


def unreliability(question: Question) -> Enclosure:
    total = ZERO
    for weight, term in question.terms():
        least, greatest = reliability_extremes(term)
        total = total + exactly(weight) * (ONE - Enclosure(least.lower, greatest.upper))
    return total


def uptime(question: Question) -> Enclosure:
    period = question.time()
    if not isinstance(period, Period):
        raise Refusal("uptime needs a period")
    return reliability(question) * exactly(period.end - period.start)


def periods_of_profile(question: Question) -> Enclosure:
    time = question.time()
    schedule = question.demand().requirement
    require(not (isinstance(time, Period) and schedule.changes), "the demand changes in the period")
    load = schedule.at(time.start if isinstance(time, Period) else time)
    if not isinstance(load, Load) or load.periods is None:
        raise Refusal("this quantity needs a load profile")
    return exactly(load.periods)


def loss_of_load(question: Question) -> Enclosure:
    return periods_of_profile(question) * unreliability(question)


def unsupplied(question: Question) -> Enclosure:
    demand = question.demand()
    index = question.index()

    def measure_at(moment: Moment) -> Measure:
        requirement = demand.requirement.at(moment)

        def shortfall(performance: Performance) -> Fraction:
            return requirement.shortfall(performance, index)

        return Measure(shortfall, demand.from_state, is_monotone=True)

    return question.mean(measure_at)


def unsupplied_total(question: Question) -> Enclosure:
    return periods_of_profile(question) * unsupplied(question)


def mean_performance(question: Question) -> Enclosure:
    index = question.index()
    amount = Measure(lambda performance: performance[index], question.from_state(), True)
    return question.mean(lambda moment: amount)


def variance(question: Question) -> Enclosure:
    study = question.at_one_moment()
    index = question.index()
    amount = Measure(lambda performance: performance[index], question.from_state())
    square = Measure(lambda performance: performance[index] ** 2, question.from_state())
    return study.mean(square, {}) - whole_power(study.mean(amount, {}), 2)


def expected_utility(question: Question) -> Enclosure:
    utility = utility_of(question.model)
    is_rising = all(gain >= 0 for gain in utility.gains())
    levels = frozenset(level[0] for level in utility.levels)
    worth = Measure(utility.of, question.from_state(), is_rising, lambda grain: levels)
    return question.mean(lambda moment: worth)


def probability_of_performance(question: Question) -> Enclosure:
    question = question.alone()
    model = question.model
    given = question.keys.get("performance")
    wanted = read_performance(given, model.names, "performance", model.scope)
    is_wanted = Measure(lambda performance: Fraction(performance == wanted), question.from_state())
    return question.mean(lambda moment: is_wanted)


def possible_amounts(question: Question) -> list[Fraction]:
    index = question.index()
    amount = Measure(lambda performance: performance[index], question.from_state())
    distribution = question.at_one_moment().distribution(amount, {})
    weights = distribution.weights
    is_exact = sum(weights.values()) == distribution.denominator
    require(is_exact or all(weights.values()), "it is not known which performances can occur")
    return [performance[index] for performance, weight in weights.items() if weight > 0]


def lowest_performance(question: Question) -> Enclosure:
    return exactly(min(possible_amounts(question)))


def highest_performance(question: Question) -> Enclosure:
    return exactly(max(possible_amounts(question)))


EXPECTATIONS = {
    "reliability": Quantity(reliability, ["demand", "units"]),
    "availability": Quantity(reliability, ["demand", "units"]),
    "unreliability": Quantity(unreliability, ["demand", "units"]),
    "unavailability": Quantity(unreliability, ["demand", "units"]),
    "reliability_low": Quantity(reliability_low, ["demand", "units"]),
    "reliability_high": Quantity(reliability_high, ["demand", "units"]),
    "uptime": Quantity(uptime, ["demand", "units"]),
    "loss_of_load": Quantity(loss_of_load, ["demand", "units"]),
    "unsupplied": Quantity(unsupplied, ["demand", "name"]),
    "unsupplied_total": Quantity(unsupplied_total, ["demand", "name"]),
    "mean": Quantity(mean_performance, ["demand", "name", "units"]),
    "variance": Quantity(variance, ["demand", "name", "units"]),
    "lowest": Quantity(lowest_performance, ["demand", "name", "units"]),
    "highest": Quantity(highest_performance, ["demand", "name", "units"]),
    "utility": Quantity(expected_utility, ["demand", "units"]),
    "probability": Quantity(probability_of_performance, ["demand", "performance", "component"]),
}
