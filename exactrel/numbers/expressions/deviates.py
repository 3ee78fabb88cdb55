"""Open-PSA's random deviates, each of which stands for its mean."""

from fractions import Fraction
from itertools import pairwise

from exactrel.errors import InputError
from exactrel.numbers.expressions.evaluation import certain_sign
from exactrel.numbers.expressions.functions import Function, exp
from exactrel.numbers.expressions.tree import Real, quotient, total


def require_above(value: Real, least: Real, what: str) -> None:
    if certain_sign(value - least) <= 0:
        raise InputError(what)


def _uniform(least: Real, most: Real) -> Real:
    require_above(most, least, "a uniform deviate needs its lower bound below its upper bound")
    return quotient(least + most, 2)


def _normal(mean: Real, deviation: Real) -> Real:
    require_above(deviation, 0, "a standard deviation must be above 0")
    return mean


def _lognormal(first: Real, second: Real, level: Real | None = None) -> Real:
    """By its mean, error factor and confidence level; or by those of its logarithm."""
    if level is None:
        return exp(_normal(first, second) + second * second * Fraction(1, 2))
    require_above(first, 0, "the mean of a lognormal deviate must be above 0")
    require_above(second, 1, "an error factor must be above 1")
    require_above(level * (1 - level), 0, "a confidence level must be between 0 and 1")
    return first


def _gamma(shape: Real, scale: Real) -> Real:
    for each in (shape, scale):
        require_above(each, 0, "the shape and the scale of a gamma deviate must be above 0")
    return shape * scale


def _beta(alpha: Real, beta: Real) -> Real:
    for each in (alpha, beta):
        require_above(each, 0, "both shapes of a beta deviate must be above 0")
    return quotient(alpha, alpha + beta)


def _histogram(start: Real, *bins: Real) -> Real:
    """After the lower bound come each bin's upper bound and value. As the standard defines it,
    a bin is drawn in proportion to its width."""
    if not bins or len(bins) % 2:
        raise InputError("a histogram needs a lower bound, and a bound and a value for each bin")
    ends, values = (start, *bins[::2]), bins[1::2]
    widths = [high - low for low, high in pairwise(ends)]
    for width in widths:
        require_above(width, 0, "the bounds of a histogram must rise")
    weighted = total(width * value for width, value in zip(widths, values, strict=True))
    return quotient(weighted, ends[-1] - start)


DEVIATES: dict[str, Function] = {
    "uniform_deviate": (_uniform, (2,)),
    "normal_deviate": (_normal, (2,)),
    "lognormal_deviate": (_lognormal, (2, 3)),
    "gamma_deviate": (_gamma, (2,)),
    "beta_deviate": (_beta, (2,)),
    "histogram": (_histogram, None),
}
