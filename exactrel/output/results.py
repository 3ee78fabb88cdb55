"""The results of `evaluate`, as lines, as JSON, as a table and as points."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import cycle

from exactrel.errors import InputError
from exactrel.evaluation.evaluate import Result, answers_of
from exactrel.formats.model_file import bind
from exactrel.model.claim import Question
from exactrel.model.model import Model
from exactrel.numbers.digits import Rounding, decimal_text, exact_text
from exactrel.numbers.results import ValueOrFormula
from exactrel.numbers.value import INFINITY, Value
from exactrel.output.as_csv import csv_text
from exactrel.output.as_json import without_absent
from exactrel.output.as_text import aligned, demand_heading, provenance
from exactrel.quantities.quantity import Quantity
from exactrel.quantities.registry import QUANTITIES
from exactrel.reading.reals import read_rational


def result_lines(model: Model, result: Result) -> list[str]:
    rows: list[tuple[str, object]] = [*_labelled(model, result)]
    rows += [
        (f"{label} case", f"{name}: {', '.join(map(exact_text, row))}")
        for label, case in (("worst", result.worst_case), ("best", result.best_case))
        for name, row in (case or {}).items()
    ]
    rows += [("method", each) for each in _methods(model, result)]
    rows += [("limit", result.limit)]
    rows += [("note", each) for each in result.notes if each not in model.notes]
    return ["", demand_heading(model, result.demand), *aligned(rows)]


def _methods(model: Model, result: Result) -> list[str]:
    """Where they differ, each says which values it gave."""
    nouns: dict[str, dict[str, None]] = {}
    for question, answer in answers_of(result):
        noun = QUANTITIES.find(question.quantity).noun(model, question)
        nouns.setdefault(provenance(answer), {})[noun] = None
    if len(nouns) == 1:
        return list(nouns)
    return [f"for {', '.join(own)}: {method}" for method, own in nouns.items()]


def sweep_lines(model: Model, results: Sequence[Result]) -> list[str]:
    """One row a result."""
    table = _table(results, [dict(_columns(model, each)) for each in results], with_time=False)
    checks = dict.fromkeys(provenance(each) for each in results)
    notes = dict.fromkeys(
        note for each in results for note in each.notes if note not in model.notes
    )
    limits = dict.fromkeys(each.limit for each in results if each.limit)
    remarks = [
        (key, it)
        for key, own in (("method", checks), ("limit", limits), ("note", notes))
        for it in own
    ]
    return ["", *aligned(table), "", *aligned(remarks)]


def results_csv(model: Model, results: Sequence[Result], digits: int) -> str:
    """A value has a proven lower and upper end."""
    rows = []
    for result in results:
        own: dict[str, object] = {}
        for name, value in _columns(model, result):
            if isinstance(value, Value):
                own[f"{name} lower"] = _end_text(value.lower, digits, "down")
                own[f"{name} upper"] = _end_text(value.upper, digits, "up")
            else:
                own[name] = value
        rows.append(own)
    return csv_text(_table(results, rows, with_time=True))


def _table(
    results: Sequence[Result], rows: Sequence[Mapping[str, object]], with_time: bool
) -> list[list[object]]:
    """Results may differ in what they have, as a reliability becomes an availability once a
    repair rate is above 0. So each value goes under its own name, and other cells stay empty."""
    names = list(dict.fromkeys(name for row in rows for name in row))
    parameters = list(dict.fromkeys(name for each in results for name in each.set or ()))
    with_time = with_time or any(each.time for each in results)
    table: list[list[object]] = [[*parameters, "demand", *["time"] * with_time, *names]]
    for result, row in zip(results, rows, strict=True):
        about = [*(result.set or {}).values(), result.demand, *[result.time or ""] * with_time]
        table.append([*about, *(row.get(name, "") for name in names)])
    return table


def sweep_series(
    model: Model, results: Sequence[Result]
) -> tuple[tuple[str, str], dict[str, list[tuple[Fraction, Fraction]]]]:
    """The axes and lines of a plot: the last quantity against the first parameter."""
    series: dict[str, list[tuple[Fraction, Fraction]]] = {}
    names: dict[str, None] = {}
    for result in results:
        (parameter, text), *others = (result.set or {}).items()
        name, value = _plotted(model, result)
        names[name] = None
        with model.scope():
            x = Fraction(read_rational(text))
        if not isinstance(value, Value) or value.upper == INFINITY:
            raise InputError(f"a plot needs finite numbers, and {name} is {value}")
        words = [demand_heading(model, result.demand), *(f"{n} = {it}" for n, it in others)]
        label = ", ".join(words + [f"time {result.time}"] * bool(result.time))
        is_wide = value.is_range or not value.sharp
        series.setdefault(f"{label}, lower" if is_wide else label, []).append((x, value.lower))
        if is_wide:
            series.setdefault(f"{label}, upper", []).append((x, value.upper))
    return (parameter, " or ".join(names)), series


def _plotted(model: Model, result: Result) -> tuple[str, object]:
    """Only some demands have a loss of load, so it cannot share an axis with the others."""
    return _columns(model, replace(result, loss_of_load=None))[-1]


def _end_text(end: Fraction, digits: int, rounding: Rounding) -> str:
    return "inf" if end == INFINITY else decimal_text(end, digits, rounding)


def _labelled(model: Model, result: Result) -> list[tuple[str, object]]:
    """Each value, named in words that say when it holds."""
    return _values(model, result, Quantity.words)


def _columns(model: Model, result: Result) -> list[tuple[str, object]]:
    return _values(model, result, Quantity.noun)


def _values(
    model: Model, result: Result, name: Callable[[Quantity, Model, Question], str]
) -> list[tuple[str, object]]:
    # What a value is called can depend on the parameters, such as a repair rate.
    model = bind(model, result.set) if result.set else model

    def label(question: Question) -> str:
        quantity = QUANTITIES.find(question.quantity)
        noun = quantity.noun(model, question)
        of = f" of {question.component}" if question.component else ""
        words = name(quantity, model, question).replace(noun, noun + of, 1)
        return quantity.with_unit(words, model)

    answers, values = list(answers_of(result)), dict[str, object]()
    if result.reliability is not None:
        question, _ = answers.pop(0)
        if not model.structure.has_top_event:
            values[label(question)] = result.reliability
        values[label(replace(question, quantity="unreliability"))] = result.unreliability
    if result.loss_of_load is not None:
        values["loss of load (periods)"] = result.loss_of_load
    # A table of values is in the order of its answers.
    entries = {
        quantity: cycle(shown.values() if isinstance(shown, Mapping) else [shown])
        for quantity, shown in (result.quantities or {}).items()
    }
    for question, answer in answers:
        shown = next(entries[question.quantity])
        values[label(question)] = ("no", "yes")[shown] if isinstance(shown, bool) else shown
        if answer.truth is not None:
            values[label(replace(question, approximation=None))] = answer.truth
    return list(values.items())


def result_json(result: Result) -> dict[str, object]:
    return without_absent(
        demand=result.demand or None,
        set=result.set,
        time=result.time,
        time_unit=result.time and result.time_unit,
        reliability=result.reliability,
        unreliability=result.unreliability,
        loss_of_load=result.loss_of_load,
        worst_case=_distributions(result.worst_case),
        best_case=_distributions(result.best_case),
        method=result.method,
        checked_by=list(result.checked_by),
        not_checked=result.not_checked,
        limit=result.limit,
        notes=result.notes or None,
    ) | {name: _quantity(each) for name, each in (result.quantities or {}).items()}


def _quantity(found: object) -> object:
    if isinstance(found, Mapping):
        return {component: _quantity(each) for component, each in found.items()}
    return found.to_json() if isinstance(found, ValueOrFormula) else found


def _distributions(rows: Mapping[str, Sequence[Fraction]] | None) -> object:
    return rows and {name: list(map(exact_text, row)) for name, row in rows.items()}
