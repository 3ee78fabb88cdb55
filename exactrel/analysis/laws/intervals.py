"""The infimum and the supremum over all distributions that fit the intervals."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, product
from math import prod

from exactrel.analysis.laws.segments import turning_points
from exactrel.analysis.measures import Expectation, Measure, Measured, Reliability
from exactrel.analysis.setting import Setting
from exactrel.analysis.solver import solve
from exactrel.errors import InputError, LimitError
from exactrel.model.component import Component, Fixed, Intervals
from exactrel.model.demand import Band, reaches
from exactrel.model.model import Model
from exactrel.model.weighted import Weighted
from exactrel.numbers.rational import Rational
from exactrel.numbers.results import numeric
from exactrel.numbers.value import Value

Row = tuple[Rational, ...]
Case = tuple[dict[str, Row], Measured]
Evaluate = Callable[[Model], Measured]

_MAX_CORNERS = 5000
_MAX_CORNER_STATES = 12
_MAX_SEGMENT_COPIES = 60


def filled(law: Intervals, order: Sequence[int]) -> Row:
    """As much as fits in each state in turn. From the worst state up this is Sun et al.'s
    Algorithm 1, and from the best state down their Algorithm 2."""
    row, spare = list(law.low), 1 - sum(law.low)
    for state in order:
        added = min(spare, law.high[state] - law.low[state])
        row[state], spare = row[state] + added, spare - added
    return tuple(row)


def corners(law: Intervals) -> list[Row]:
    """At a corner every probability but one is at an end of its interval."""
    if len(law.low) > _MAX_CORNER_STATES:
        raise LimitError("the intervals have too many corners")
    found: dict[Row, None] = {}
    for ends in product(*map(dict.fromkeys, zip(law.low, law.high, strict=True))):
        for state, end in enumerate(ends):
            if law.low[state] <= (rest := 1 - sum(ends) + end) <= law.high[state]:
                found[*ends[:state], rest, *ends[state + 1 :]] = None
    return list(found)


def extremes(setting: Setting, measure: Measure, from_state: int, evaluate: Evaluate) -> Measured:
    """A component whose states can be ranked takes its worst and its best distribution. The result
    is linear in that of any other single component, so its extremes are at corners. Between the two
    corners of one component with copies, they may also be at turning points."""
    model = setting.model
    if not measure.is_linear:
        raise InputError("this quantity is not available under interval probabilities")
    laws = {each.name: each.law for each in model.components if isinstance(each.law, Intervals)}
    trend = measure.trend(len(model.performance_names))
    by_name = {each.name: each for each in model.components}
    orders = {name: _ranking(model, by_name[name], from_state, trend) for name in laws}
    unranked = [name for name in laws if orders[name] is None]
    attained = None
    with suppress(LimitError):
        choices = {name: corners(laws[name]) for name in unranked}
        if prod(map(len, choices.values())) > _MAX_CORNERS:
            raise LimitError("the intervals have too many corners")
        shared = [n for n in unranked if by_name[n].count > 1 and len(choices[n]) > 1]
        ends = []
        for direction in (1, -1):
            ranked = {
                n: filled(laws[n], order[::direction]) for n, order in orders.items() if order
            }
            cases = [
                ranked | dict(zip(unranked, each, strict=True))
                for each in product(*choices.values())
            ]
            ends.append([(case, evaluate(_with_rows(model, case))) for case in cases])
        attained = _range(*ends)
        if len(shared) > 1:
            raise LimitError("several components with copies have no order of their states")
        for name in shared:
            for own in ends:
                own += _inside(model, by_name[name], choices[name], own, evaluate)
        return _range(*ends)
    if isinstance(measure, Expectation):
        return _span_of(setting, measure, from_state)
    assert isinstance(measure, Reliability)
    outer = _outer_bounds(setting, measure, from_state)
    if attained is not None and attained.value == replace(outer, sharp=True):
        return attained
    return Measured(outer, "bounds")


def _inside(
    model: Model, component: Component, ends: list[Row], cases: list[Case], evaluate: Evaluate
) -> list[Case]:
    """The turning points between the component's two corners, for each case of the others."""
    name, count = component.name, component.count
    if len(ends) > 2 or count > _MAX_SEGMENT_COPIES or count * len(cases) > _MAX_CORNERS:
        raise LimitError("the extremes may lie between the corners")

    def row(t: Fraction) -> dict[str, Row]:
        return {name: tuple(a + t * (b - a) for a, b in zip(*ends, strict=True))}

    found = []
    for case, measured in (each for each in cases if each[0][name] == ends[0]):
        samples = (_with_rows(model, case | row(Fraction(i, count))) for i in range(count + 1))
        values = [numeric(evaluate(each).value) for each in samples]
        if any(each.exact is None for each in values):
            raise LimitError("turning points need exact values")
        for t, value in turning_points([each.lower for each in values]):
            found.append((case | row(t), replace(measured, value=value)))
    return found


def _span_of(setting: Setting, measure: Expectation, from_state: int) -> Measured:
    """A mean lies between the least and the greatest value that can occur."""
    distribution = solve(setting.structure(from_state), None, setting.options).answer
    values = [Fraction(measure.function(each)) for each, p in distribution.items() if p != 0]
    return Measured(Value(min(values), max(values), sharp=False, is_range=True), "bounds")


def _range(lows: list[Case], highs: list[Case]) -> Measured:
    worst, low = min(lows, key=lambda each: numeric(each[1].value).lower)
    best, high = max(highs, key=lambda each: numeric(each[1].value).upper)
    limit = next((each.limit for _, each in lows + highs if each.limit), None)
    value = Value(numeric(low.value).lower, numeric(high.value).upper, limit is None, is_range=True)
    checked_by = tuple(name for name in low.checked_by if name in high.checked_by)
    return Measured(value, low.method, checked_by, limit, (worst, best), (low.value, high.value))


def _with_rows(model: Model, rows: dict[str, Row]) -> Model:
    components = (
        replace(each, law=Fixed(rows[each.name])) if each.name in rows else each
        for each in model.components
    )
    return replace(model, components=tuple(components))


def _ranking(
    model: Model, component: Component, from_state: int, trend: tuple[int, ...] | None
) -> list[int] | None:
    """The states from worst to best, if that order holds whatever the other components do."""
    system = model.system
    if trend is None or not system.is_monotone:
        return None
    outputs = component.outputs(from_state)
    if system.top_state is not None:
        outputs = tuple((state,) for state in range(len(outputs)))
    elif isinstance(system, Weighted):
        outputs = tuple(map(system.contribution, outputs))
    merit = [
        tuple(sign * amount for sign, amount in zip(trend, each, strict=True)) for each in outputs
    ]
    order = sorted(range(len(merit)), key=merit.__getitem__)
    return order if all(reaches(merit[b], merit[a]) for a, b in pairwise(order)) else None


def _outer_bounds(setting: Setting, measure: Reliability, from_state: int) -> Value:
    bounds = Value(Fraction(0), Fraction(1), sharp=False, is_range=True)
    if all(isinstance(each.law, Fixed | Intervals) for each in setting.model.components):
        with suppress(LimitError):
            lower, upper = (
                sum(
                    q * _relaxed(setting, band, from_state, best)
                    for band, q in measure.requirement.bands
                )
                for best in (False, True)
            )
            return replace(bounds, lower=Fraction(lower), upper=Fraction(upper))
    return bounds


def _relaxed(setting: Setting, band: Band, from_state: int, best: bool) -> Rational:
    """Every node of the decision diagram takes its own extreme distribution."""
    from exactrel.methods.diagrams.structure import diagram_of

    diagram, copies = diagram_of(setting.structure(from_state), band), setting.model.copies
    values: list[Rational] = [0, 1]
    for position, children in diagram.levels:
        law = copies[position].law
        for row in children.tolist():
            setting.budget.check()
            below = [values[child] for child in row]
            if isinstance(law, Intervals):
                chosen = filled(law, sorted(range(len(row)), key=below.__getitem__, reverse=best))
            else:
                assert isinstance(law, Fixed)
                chosen = law.probabilities
            values.append(sum(p * value for p, value in zip(chosen, below, strict=True)))
    return values[diagram.root]
