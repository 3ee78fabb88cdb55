"""Proven bounds where the chain of a group was cut off."""

from collections.abc import Callable
from dataclasses import replace

from exactrel.analysis.answer import Answer
from exactrel.analysis.evidence import joint_checks
from exactrel.analysis.measures import Measure
from exactrel.analysis.setting import Setting
from exactrel.elements.demand import View
from exactrel.errors import LimitError
from exactrel.model.model import Model
from exactrel.numbers.results import numeric
from exactrel.numbers.value import Value


def is_truncated(model: Model) -> bool:
    return any(each.law.is_truncated for each in model.components)


def rises_with_members(model: Model, measure: Measure, view: View) -> bool:
    """Or falls with them: all that matters is that it moves one way."""
    trend = measure.trend(len(model.performance_names))
    rows = [each.outputs(view.from_state) for each in model.components]
    structure = model.structure.seen_by(view)
    is_one_way = trend is not None and not {1, -1} <= set(trend)
    return is_one_way and structure.is_monotone and structure.merits_rise(rows)


def between_extremes(
    setting: Setting, is_monotone: bool, evaluate: Callable[[Model], Answer]
) -> Answer:
    """In the states that were left out, the members are first all down, and then all up. That
    bounds a value which moves only one way as members fail."""
    from exactrel.laws.truncated import Truncated

    model = setting.declared.independent
    laws = {it.name: it.law for it in model.components if isinstance(it.law, Truncated)}
    limit = next(iter(laws.values())).limit
    if not is_monotone:
        raise LimitError(f"{limit}, and bounds on this need a monotone system")
    extremes = {name: law.extremes(setting.time) for name, law in laws.items()}
    answers = []
    for side in (0, 1):
        components = (
            replace(each, law=extremes[each.name][side]) if each.name in laws else each
            for each in model.components
        )
        answers.append(evaluate(replace(model, components=tuple(components))))
    values = [numeric(each.value) for each in answers]
    lower, upper = min(it.lower for it in values), max(it.upper for it in values)
    bounds = Value(lower, upper, sharp=False, is_range=any(it.is_range for it in values))
    checked_by, not_checked = joint_checks(answers)
    method = f"{answers[0].method} on a truncated chain"
    return Answer(bounds, method, checked_by, limit, not_checked=not_checked)
