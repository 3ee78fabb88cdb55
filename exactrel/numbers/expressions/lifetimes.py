"""Open-PSA's built-in laws: the probability of being down at a time. The laws of model files use
the same formulas."""

from exactrel.errors import InputError
from exactrel.numbers.expressions.deviates import require_above
from exactrel.numbers.expressions.evaluation import certain_sign
from exactrel.numbers.expressions.functions import exp, power
from exactrel.numbers.expressions.tree import Real, is_constant, quotient


def require_not_negative(value: Real, what: str) -> None:
    """A law takes another form at 0, so a value that may be 0 in disguise is refused too."""
    if is_constant(value) and certain_sign(value) == -1:
        raise InputError(f"{what} cannot be negative")


def require_probability(value: Real, what: str) -> None:
    if is_constant(value) and -1 in (certain_sign(value), certain_sign(1 - value)):
        raise InputError(f"{what} must be from 0 to 1")


def exponential(rate: Real, time: Real) -> Real:
    require_not_negative(rate, "a rate")
    require_not_negative(time, "a time")
    return 1 - exp(-rate * time)


def repairable(on_demand: Real, failure_rate: Real, repair_rate: Real, time: Real) -> Real:
    """The generalised life model: it starts down with the probability `on_demand`."""
    require_probability(on_demand, "a probability of failure on demand")
    for each in (failure_rate, repair_rate):
        require_not_negative(each, "a rate")
    both = failure_rate + repair_rate
    if both == 0:
        return on_demand
    lasting = 1 if repair_rate == 0 else quotient(failure_rate, both)
    return on_demand + (lasting - on_demand) * exponential(both, time)


def weibull(scale: Real, shape: Real, location: Real, time: Real) -> Real:
    for each in (scale, shape):
        require_above(each, 0, "the scale and the shape of a Weibull law must be above 0")
    require_not_negative(location, "the location of a Weibull law")
    if is_constant(time) and certain_sign(time - location) <= 0:
        return 0
    return 1 - exp(-power(quotient(time - location, scale), shape))
