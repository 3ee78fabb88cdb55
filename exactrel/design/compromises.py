"""One score from several criteria: fuzzy memberships, and physical programming."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import pairwise

from flint import arb, ctx

from exactrel.model.design import Design
from exactrel.numbers.balls import enclosure
from exactrel.numbers.rational import Rational, to_flint
from exactrel.numbers.results import affine, numeric, plus
from exactrel.numbers.value import Value, exactly

_BITS = 300
_FIRST_HEIGHT, _FIRST_SLOPE = Fraction(1, 10), Fraction(1, 20)

Knots = list[tuple[Fraction, Fraction, Fraction]]
"""At each boundary of a range: where it is, the class function, and its slope."""


def score(design: Design, values: Mapping[str, Value]) -> Value:
    """The least membership (Tian 2007, eq. 7.14), or the aggregate preference (eq. 7.1)."""
    ranges = design.ranges or {}
    with ctx.workprec(_BITS):
        if design.criteria == ("membership",):
            parts = [
                _over(values[name], lambda x, n=name: _membership(x, *ranges[n])) for name in ranges
            ]
            return Value(min(each.lower for each in parts), min(each.upper for each in parts))
        knots = dict(zip(ranges, _knots(tuple(ranges.values())), strict=True))
        parts = [
            _over(
                values[name],
                lambda x, n=name: _class_function(
                    x if ranges[n][0] < ranges[n][1] else -x, knots[n]
                ),
            )
            for name in ranges
        ]
        mean = numeric(affine(reduce(plus, parts), Fraction(1, len(parts))))
        return _over(mean, lambda x: enclosure(arb(to_flint(x)).log() / arb(10).log()))


def _over(value: Value, monotone: Callable[..., Value]) -> Value:
    ends = [monotone(end) for end in {value.lower, value.upper}]
    return Value(min(each.lower for each in ends), max(each.upper for each in ends))


def _membership(x: Fraction, best: Rational, worst: Rational) -> Value:
    """The logistic curve from -5 to 5, stretched to run from 0 at the worst to 1 at the best."""
    share = (x - worst) / (best - worst)
    if not 0 < share < 1:
        return exactly(int(share >= 1))
    low, own, high = (1 / (1 + arb(to_flint(5 - 10 * each)).exp()) for each in (0, share, 1))
    return enclosure((own - low) / (high - low))


@lru_cache(64)
def _knots(ranges: tuple[Sequence[Rational], ...]) -> list[Knots]:
    """Messac's rule (1996), which the thesis cites and does not state. Each range rises by
    beta x (the number of criteria) times the one before; beta grows until all are convex."""
    beta = Fraction(3, 2)
    while True:
        found = [_convex_knots(points, beta * len(ranges)) for points in ranges]
        if all(found):
            return found
        beta += Fraction(max(1, beta // 10), 2)


def _convex_knots(points: Sequence[Rational], growth: Fraction) -> Knots:
    places = [Fraction(each if points[0] < points[1] else -each) for each in points]
    rise = _FIRST_HEIGHT
    knots = [(places[0], rise, _FIRST_SLOPE * growth * rise / (places[1] - places[0]))]
    for start, end in pairwise(places):
        _, height, slope = knots[-1]
        rise *= growth
        mean_slope = rise / (end - start)
        least, most = (4 * mean_slope - slope) / 3, 4 * mean_slope - 3 * slope
        if most <= least:
            return []
        knots.append((end, height + rise, least + _FIRST_SLOPE * (most - least)))
    return knots


def _class_function(x: Fraction, knots: Knots) -> Value:
    """Class 1-S: an exponential up to the first boundary, then quartic splines."""
    if x <= knots[0][0]:
        place, height, slope = knots[0]
        return enclosure(arb(to_flint(slope / height * (x - place))).exp() * to_flint(height))
    (start, low, left), (end, high, right) = next(
        (pair for pair in pairwise(knots) if x <= pair[1][0]), (knots[-2], knots[-1])
    )
    t = (x - start) / (end - start)
    rising = ((t - 1) ** 4 - t**4 + 4 * t - 1) / 2
    from_left = (t**4 - 3 * (t - 1) ** 4 - 4 * t + 3) / 8
    from_right = (3 * t**4 - (t - 1) ** 4 - 4 * t + 1) / 8
    return exactly(
        low + (high - low) * rising + (end - start) * (left * from_left + right * from_right)
    )
