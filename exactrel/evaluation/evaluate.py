"""The reliability of each demand, and any other quantity."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import islice
from typing import Any

from exactrel.analysis.answer import Answer
from exactrel.analysis.evidence import why_not_checked
from exactrel.analysis.moments import needs_time
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Number, Study, time_in
from exactrel.display import Displayed, Results
from exactrel.elements.time import Time, time_text
from exactrel.errors import InputError, LimitError, in_file
from exactrel.formats.questions import QuestionSection, question_keys, read_question
from exactrel.limits import Limits
from exactrel.model.claim import Question
from exactrel.model.model import Model, select_demands
from exactrel.numbers.results import ValueOrFormula, affine, complement
from exactrel.parallel import Workers
from exactrel.quantities.inquiry import Inquiry
from exactrel.quantities.quantity import Quantity
from exactrel.quantities.registry import QUANTITIES
from exactrel.reading.sections import keys_of, lower_keys

_MAX_LISTED = 100_000


@dataclass(frozen=True, kw_only=True)
class Result(Displayed):
    """What was found for one demand at one time."""

    demand: str
    reliability: Any
    unreliability: Any
    """Each a `Value` or a `Formula`. None only where quantities were asked for that need no time
    or demand, and none was given."""
    method: str
    checked_by: tuple[str, ...]
    not_checked: str | None = None
    """Why it has no second opinion, and which flag would get one."""
    time: str | None = None
    time_unit: str | None = None
    loss_of_load: ValueOrFormula | None = None
    """For a load profile, the expected number of its periods in which the load is not met."""
    worst_case: Mapping[str, tuple[Fraction, ...]] | None = None
    best_case: Mapping[str, tuple[Fraction, ...]] | None = None
    """Under interval probabilities, the distributions that attain the two ends."""
    quantities: Mapping[str, Any] | None = None
    """Those that were asked for: each a value, a truth, a list of vectors, or by component a
    table of those."""
    set: Mapping[str, str] | None = None
    """In a sweep, the values of the parameters."""
    limit: str | None = None
    """The limit that was reached, if the values are only bounds for that reason."""
    notes: tuple[str, ...] = ()
    """How the input was understood and what the values mean, where that needs saying."""
    _answers: Sequence[tuple[Question, Answer]] = field(default=(), repr=False, compare=False)


def evaluate(
    model: Model,
    *,
    demand: str | None = None,
    time: Number | None = None,
    digits: int | None = None,
    method: str | None = None,
    cross_check: bool = False,
    limits: Limits | None = None,
    workers: Workers | None = None,
    quantities: Sequence[str] = (),
    given: Mapping[str, object] | None = None,
) -> list[Result]:
    """The probability that each demand is met, and any other quantity.

    Args:
        model: From `load` or `build`.
        demand: The name of one demand; by default all.
        time: A number or an expression, "steady", or a period such as "0..2" for the average.
        digits: Gives a proven enclosure with that many significant digits, in place of a fraction.
        method: The name of a method; by default the cheapest that applies.
        cross_check: Whether every method that applies and is affordable must agree.
        limits: On time and memory.
        workers: The cores or the cluster to use.
        quantities: Names of further quantities, as in a claim.
        given: Further keys for those, as in a claim, such as `{"component": "pump"}`.

    Returns:
        A result for each demand. If a limit was reached, it has proven bounds and says so.

    Raises:
        InputError: A name is unknown, or the model changes with time and no time is given.
        LimitError: A limit was reached, and not even bounds are known.
        DisagreementError: Two methods disagree, so there is no result.

    >>> pumps = {"pump": {"reliability": 0.9, "count": 3}}
    >>> model = exactrel.build({"components": pumps, "system": {"kind": "k-out-of-n", "k": 2}})
    >>> [result] = exactrel.evaluate(model)
    >>> result.reliability.exact
    Fraction(243, 250)
    """
    options = Options(method, cross_check, limits or Limits(), digits, workers)
    return results_of(model, Request(demand, (time,), quantities, given or {}), Inquiry(options))


@dataclass(frozen=True)
class Request:
    demand: str | None = None
    times: Sequence[Number | None] = (None,)
    quantities: Sequence[str] = ()
    given: Mapping[str, object] = field(default_factory=dict)
    """Further keys for the quantities, as a claim would have them."""


def results_of(model: Model, request: Request, inquiry: Inquiry) -> list[Result]:
    with in_file(model.file):
        wanted = [request.quantities] if isinstance(request.quantities, str) else request.quantities
        quantities = list(map(QUANTITIES.find, wanted))
        given = lower_keys(request.given)
        for key in given:
            if not any(key in _keys_for(each) for each in quantities):
                raise InputError(f"no quantity that was asked for takes the key {key!r}")
        has_demands = model.demands or not quantities or request.demand
        names = [it.name for it in select_demands(model, request.demand)] if has_demands else [""]
        return Results(
            _result(model, name, time_in(model, time), quantities, given, inquiry)
            for time in request.times
            for name in names
        )


def _keys_for(quantity: Quantity) -> set[str]:
    keys = {
        *quantity.needs,
        *quantity.takes,
        *question_keys(quantity)[len(keys_of(QuestionSection)) :],
    }
    return keys | ({"events"} if "states" in keys else set())


def _result(
    model: Model,
    demand: str,
    time: Time | None,
    quantities: Sequence[Quantity],
    given: Mapping[str, object],
    inquiry: Inquiry,
) -> Result:
    answers: list[tuple[Question, Answer]] = []
    values = {}
    for quantity in quantities:
        questions = _questions(model, quantity, demand, time, given)
        own = {key: inquiry.answer(model, question) for key, question in questions.items()}
        answers += zip(questions.values(), own.values(), strict=True)
        shown = {key: _shown(quantity, answer) for key, answer in own.items()}
        values[quantity.name] = shown.get(None, shown)
    is_askable = demand and model.structure.is_built and (time is not None or not needs_time(model))
    if quantities and not is_askable:
        first = answers[0][1]
        result = Result(
            demand=demand,
            reliability=None,
            unreliability=None,
            method=first.method,
            checked_by=first.checked_by,
        )
    else:
        question = Question("reliability", demand=demand, time=time)
        answers.insert(0, (question, inquiry.answer(model, question)))
        result = _of_reliability(inquiry.study(model, question), demand, answers[0][1])
    return replace(
        result,
        time=None if time is None else time_text(time),
        time_unit=model.time_unit,
        quantities=values or None,
        not_checked=next(filter(None, (why_not_checked(it) for _, it in answers)), None),
        limit=next((answer.limit for _, answer in answers if answer.limit), None),
        notes=tuple(dict.fromkeys([*model.notes, *(n for _, it in answers for n in it.notes)])),
        _answers=[(question, replace(answer, family=None)) for question, answer in answers],
    )


def _of_reliability(study: Study, demand: str, answer: Answer) -> Result:
    unreliability = complement(answer.value)
    periods = None if study.has_changes else study.declared.demands[demand].periods
    worst, best = (
        {name: tuple(map(Fraction, row)) for name, row in case.items()} or None
        for case in answer.attained_by or ({}, {})
    )
    return Result(
        demand=demand,
        reliability=answer.value,
        unreliability=unreliability,
        method=answer.method,
        checked_by=answer.checked_by,
        loss_of_load=None if periods is None else affine(unreliability, periods),
        worst_case=worst,
        best_case=best,
    )


def _questions(
    model: Model, quantity: Quantity, demand: str, time: Time | None, given: Mapping[str, object]
) -> dict[str | None, Question]:
    """One; or, if it needs a component and none is named, one for each."""
    keys = _keys_for(quantity)
    table = {key: value for key, value in given.items() if key in keys}
    table |= {"quantity": quantity.name} | (
        {"demand": demand} if demand and "demand" in keys else {}
    )
    tables: dict[str | None, dict[str, object]] = {None: table}
    if "component" in quantity.needs and "component" not in table:
        free = {each.name for each in model.independent.components}
        names = (each.name for each in model.events.components if each.name in free)
        tables = {name: table | {"component": name} for name in names}
    elif quantity.entries and table.keys() <= set(keys_of(QuestionSection)):
        tables = {label: table | own for label, own in quantity.entries(model).items()}
    time = None if quantity.is_timeless else time
    with model.scope():
        return {key: replace(read_question(it, model), time=time) for key, it in tables.items()}


def _shown(quantity: Quantity, answer: Answer) -> Any:
    if quantity.form == "truth":
        return answer.value.exact == 1
    if answer.family is None:
        return answer.value
    if answer.family.count > _MAX_LISTED:
        raise LimitError(f"there are more than {_MAX_LISTED:,} vectors; use `exactrel vectors`")
    return sorted(islice(answer.family, _MAX_LISTED))


def answers_of(result: Result) -> Sequence[tuple[Question, Answer]]:
    return result._answers
