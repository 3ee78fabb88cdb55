"""The infimum and the supremum over all distributions that fit the intervals."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, product
from math import prod

from exactrel.analysis.answer import Answer
from exactrel.analysis.arithmetics.segments import turning_points
from exactrel.analysis.evidence import joint_checks
from exactrel.analysis.measures import Expectation, Measure, Reliability
from exactrel.analysis.setting import Setting
from exactrel.analysis.solver import solve
from exactrel.components.component import Component
from exactrel.elements.demand import Band, View
from exactrel.elements.performance import reaches
from exactrel.errors import InputError, LimitError
from exactrel.laws.fixed import Fixed, rational_row
from exactrel.laws.intervals import Intervals, Row, corners, filled
from exactrel.model.model import Model
from exactrel.numbers.rational import Rational
from exactrel.numbers.results import numeric
from exactrel.numbers.value import Value

Case = tuple[dict[str, Row], Answer]
Evaluate = Callable[[Model], Answer]

_MAX_CORNERS = 5000
_MAX_SEGMENT_COPIES = 60


def extremes(setting: Setting, measure: Measure, view: View, evaluate: Evaluate) -> Answer:
    """A component whose states can be ranked takes its worst and its best distribution. The result
    is linear in that of any other single component, so its extremes are at corners. Between the two
    corners of one component with copies, they may also be at turning points."""
    model = setting.model
    if not measure.is_linear:
        raise InputError("this quantity is not available under interval probabilities")
    laws = {each.name: each.law for each in model.components if isinstance(each.law, Intervals)}
    trend = measure.trend(len(model.performance_names))
    # A design has a variable for each subsystem that chooses a component. All are its copies.
    copies = Counter[str]()
    for each in model.components:
        copies[each.name] += each.count
    by_name = {each.name: replace(each, count=copies[each.name]) for each in model.components}
    orders = {name: _ranking(model, by_name[name], view, trend) for name in laws}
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
        return _span_of(setting, measure, view)
    outer = Value(Fraction(0), Fraction(1), sharp=False, is_range=True)
    if isinstance(measure, Reliability) and setting.numbers <= {"rational", "interval"}:
        with suppress(LimitError):
            outer = _outer_bounds(setting, measure, view)
    if attained is not None and attained.value == replace(outer, sharp=True):
        return attained
    return Answer(outer, "bounds")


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


def _span_of(setting: Setting, measure: Expectation, view: View) -> Answer:
    """A mean lies between the least and the greatest value that can occur."""
    distribution = solve(setting.plain_problem(view), None, setting.options).answer
    values = [Fraction(measure.function(each)) for each, p in distribution.items() if p != 0]
    return Answer(Value(min(values), max(values), sharp=False, is_range=True), "bounds")


def _range(lows: list[Case], highs: list[Case]) -> Answer:
    worst, low = min(lows, key=lambda each: numeric(each[1].value).lower)
    best, high = max(highs, key=lambda each: numeric(each[1].value).upper)
    limit = next((each.limit for _, each in lows + highs if each.limit), None)
    # Enclosures may overlap, so each end takes the extreme of both bounds.
    infimum, supremum = (
        replace(
            numeric(chosen.value),
            lower=extreme(numeric(each.value).lower for _, each in cases),
            upper=extreme(numeric(each.value).upper for _, each in cases),
        )
        for extreme, chosen, cases in ((min, low, lows), (max, high, highs))
    )
    value = Value(infimum.lower, supremum.upper, limit is None, is_range=True)
    checked_by, not_checked = joint_checks([each for _, each in lows + highs])
    ends = infimum, supremum
    return Answer(
        value, low.method, checked_by, limit, (worst, best), ends, not_checked=not_checked
    )


def _with_rows(model: Model, rows: dict[str, Row]) -> Model:
    components = (
        replace(each, law=Fixed(rows[each.name])) if each.name in rows else each
        for each in model.components
    )
    return replace(model, components=tuple(components))


def _ranking(
    model: Model, component: Component, view: View, trend: tuple[int, ...] | None
) -> list[int] | None:
    """The states from worst to best, if that order holds whatever the other components do."""
    structure = model.structure.seen_by(view)
    if trend is None or not structure.is_monotone:
        return None
    outputs = structure.merits(component.outputs(view.from_state))
    merit = [
        tuple(sign * amount for sign, amount in zip(trend, each, strict=True)) for each in outputs
    ]
    order = sorted(range(len(merit)), key=merit.__getitem__)
    return order if all(reaches(merit[b], merit[a]) for a, b in pairwise(order)) else None


def _outer_bounds(setting: Setting, measure: Reliability, view: View) -> Value:
    lower, upper = (
        sum(q * _relaxed(setting, band, view, best) for band, q in measure.requirement.bands)
        for best in (False, True)
    )
    return Value(Fraction(lower), Fraction(upper), sharp=False, is_range=True)


def _relaxed(setting: Setting, band: Band, view: View, best: bool) -> Rational:
    """Every node of the decision diagram takes its own extreme distribution."""
    from exactrel.methods.diagrams.structure import diagram_of

    diagram, copies = diagram_of(setting.plain_problem(view), band), setting.model.copies
    values: list[Rational] = [0, 1]
    for position, children in diagram.levels:
        law = copies[position].law
        for row in children.tolist():
            setting.budget.check()
            below = [values[child] for child in row]
            if isinstance(law, Intervals):
                chosen = filled(law, sorted(range(len(row)), key=below.__getitem__, reverse=best))
            else:
                chosen = rational_row(law)
            values.append(sum(p * value for p, value in zip(chosen, below, strict=True)))
    return values[diagram.root]
