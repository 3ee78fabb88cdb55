"""Averages over a period, where each component has two states and constant rates.

The chance of each state is then a + b exp(-r s), at the time s into the period. The kernel's sum of
products is made with such sums of exponentials in place of numbers, and then integrated term by
term. That needs no joint chain.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import floor, lcm

from .enclosures import ONE, ZERO, Enclosure, exactly, exponential, rounded_outward
from .kernel import Distribution, Performance, Summary, Sweep
from .parts.markov import Chain
from .reading import require

ExponentialSum = dict[int, int]
"""For each rate r, the coefficient of exp(-r s). Both are scaled to whole numbers."""

MOST_TERMS = 200_000


def limit_and_excess(chain: Chain) -> tuple[list[Fraction], list[Fraction], Fraction]:
    """The a and the b of each state, and r. The initial chances may be rounded down."""
    if not any(any(row) for row in chain.rates):
        return list(chain.initial), [Fraction(0)] * len(chain.initial), Fraction(0)
    (_, repair_rate), (failure_rate, _) = chain.rates
    rate = failure_rate + repair_rate
    total = sum(chain.initial)
    limits = [total * failure_rate / rate, total * repair_rate / rate]
    excesses = [initial - limit for initial, limit in zip(chain.initial, limits, strict=True)]
    return limits, excesses, rate


def add_product(total: ExponentialSum, terms: ExponentialSum, factor: int, rate: int) -> None:
    """Adds terms * factor * exp(-rate s) to the total."""
    if factor != 0:
        for own_rate, coefficient in terms.items():
            total[own_rate + rate] = total.get(own_rate + rate, 0) + coefficient * factor


def average_of_decay(exponent: Fraction, digits: int) -> Enclosure:
    """The average of exp(-x) for x from 0 to the exponent."""
    if exponent == 0:
        return ONE
    decayed = rounded_outward(exponential(exactly(-exponent), 2 * digits), 2 * digits)
    return rounded_outward((ONE - decayed) / exactly(exponent), digits)


def average_distribution(
    sweep: Sweep, chains: Sequence[tuple[int, Chain]], length: Fraction, digits: int
) -> Distribution:
    """Lower bounds on the average chance of each performance. Each chain is of one position."""
    forms = [(position, *limit_and_excess(chain)) for position, chain in chains]
    rate_scale = lcm(*(rate.denominator for _, _, _, rate in forms))
    sums: dict[Summary, ExponentialSum] = {sweep.start: {0: 1}}
    denominator = 1
    for position, limits, excesses, rate in forms:
        scale = lcm(*(number.denominator for number in [*limits, *excesses]))
        following: dict[Summary, ExponentialSum] = {}
        for summary, terms in sums.items():
            for state, (limit, excess) in enumerate(zip(limits, excesses, strict=True)):
                total = following.setdefault(sweep.step(summary, position, state), {})
                add_product(total, terms, int(limit * scale), 0)
                add_product(total, terms, int(excess * scale), int(rate * rate_scale))
        sums = following
        denominator *= scale
        require(sum(map(len, sums.values())) <= MOST_TERMS, "the average has too many terms")

    weights: dict[Performance, int] = {}
    for summary, terms in sums.items():
        average = ZERO
        for scaled_rate, coefficient in terms.items():
            exponent = Fraction(scaled_rate, rate_scale) * length
            average = average + exactly(coefficient) * average_of_decay(exponent, 2 * digits)
        weight = max(floor(average.lower * 10**digits / denominator), 0)
        performance = sweep.performance(summary)
        weights[performance] = weights.get(performance, 0) + weight
    return Distribution(weights, 10**digits)
