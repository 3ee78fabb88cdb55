"""Quantities of the course of time: the first failure, frequencies, and safety integrity."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial

from flint import ctx

from exactrel.analysis.answer import Answer, combined
from exactrel.analysis.dynamics.frequency import frequency
from exactrel.analysis.dynamics.passage import mttf, survival
from exactrel.analysis.study import Study
from exactrel.elements.time import HOURS_IN, Period
from exactrel.errors import InputError, LimitError
from exactrel.model.claim import Question
from exactrel.model.model import Model
from exactrel.numbers.balls import bits_for
from exactrel.numbers.digits import decimal_text
from exactrel.numbers.expressions.algebra import as_quotient
from exactrel.numbers.expressions.evaluation import ball
from exactrel.numbers.expressions.tree import Expression
from exactrel.numbers.formula import Formula
from exactrel.numbers.results import ValueOrFormula, affine, numeric, ratio, symbolic, value_of
from exactrel.numbers.value import INFINITY, JSON_DIGITS, Value, exactly
from exactrel.quantities.quantity import Finder, Quantity
from exactrel.quantities.reliability import beside_the_truth, reliability, side_note, unreliability
from exactrel.structures.structure import Formulated

_TOP_OF_SIL_1 = {"pfd_avg": Fraction(1, 10), "pfh": Fraction(1, 10**5)}
"""IEC 61508-1, Tables 2 and 3. Each higher level ends a tenth as high."""

_MOSTLY_DOWN = (
    "the system is down for most of that time, so a low frequency says nothing of its safety; "
    'give the period of its mission, such as time = "0..8760"'
)
_NO_PERIOD = "the formula is for the long run; only the true value is averaged over the period"


def _of_the_demand(find: Callable[[Study, str], Answer]) -> Finder:
    return lambda study, question: find(study, question.demand or "")


def _mean_stay(share: Finder, study: Study, question: Question) -> Answer:
    steady = study.at("steady")
    above, below = share(steady, question), frequency(steady, question.demand or "")
    if below.value.exact == 0:
        if above.value.exact == 0:
            raise InputError(
                "in the long run the system is never in that state, so it has no mean time there"
            )
        value: ValueOrFormula = Value(INFINITY, INFINITY)
    elif isinstance(above.value, Formula) or isinstance(below.value, Formula):
        value = value_of(symbolic(above.value) / symbolic(below.value))
    elif below.value.lower <= 0:
        raise LimitError("the frequency is too small to divide by")
    else:
        value = ratio(above.value, below.value)
    return replace(combined([(1, below), (1, above)]), value=value)


def _averaged(name: str, study: Study, question: Question) -> Answer:
    if not isinstance(question.time, Period | str | None):
        raise InputError(
            f'{name!r} is an average: give a period such as "0..8760", or no time for the long run'
        )
    study = study.at(question.time or "steady")
    plain = replace(question, approximation=None)
    truth = (
        frequency(study, question.demand or "") if name == "pfh" else unreliability(study, plain)
    )
    is_mostly_down = name == "pfh" and _is_mostly_down(study, plain)
    notes = (_MOSTLY_DOWN,) if is_mostly_down else _integrity(name, study, truth)
    truth = replace(truth, notes=truth.notes + notes)
    if question.approximation is None:
        return truth
    found = study.original.structure.by_formula(question.approximation, name)
    if found is not None:
        if isinstance(question.time, Period):
            found = Formulated(found.value, (*found.notes, _NO_PERIOD))
        return beside_the_truth(_of_formula(study, found), truth)
    if name == "pfh" or question.approximation == "iec-61508":
        raise InputError(
            "the approximation 'iec-61508' is for the 'pfd_avg' or 'pfh' of a 'safety-function'",
            "approximation",
        )
    return unreliability(study, question)


def _is_mostly_down(study: Study, question: Question) -> bool:
    value = reliability(study, question).value
    return isinstance(value, Value) and 2 * value.upper < 1


def _of_formula(study: Study, formula: Formulated) -> Answer:
    real = formula.value
    if not isinstance(real, Expression):
        value: ValueOrFormula = exactly(real)
    elif real.names:
        value = value_of(as_quotient(real))
    else:
        with ctx.workprec(2 * bits_for(study.options.digits or JSON_DIGITS)):
            value = value_of(ball(real))
    return Answer(value, "definition", notes=formula.notes)


def _per_hour(name: str, study: Study, value: Value) -> Value:
    hours = HOURS_IN[study.original.time_unit or "hours"] if name == "pfh" else 1
    return numeric(affine(value, Fraction(1, hours)))


def _level(name: str, number: Fraction) -> int:
    return sum(number * 10**step < _TOP_OF_SIL_1[name] for step in range(4))


def _integrity(name: str, study: Study, answer: Answer) -> tuple[str, ...]:
    if not isinstance(answer.value, Value) or not answer.value.upper:
        return ()
    value = _per_hour(name, study, answer.value)
    level, mode = _level(name, value.upper), "high or continuous" if name == "pfh" else "low"
    assumed = (
        ", if the rates are per hour" if name == "pfh" and not study.original.time_unit else ""
    )
    edge = _TOP_OF_SIL_1[name] / 10 ** max(level - 1, 0)
    setting, end = f"for {mode} demand{assumed}", decimal_text(edge, 1, small=0)
    end += " per hour" * (name == "pfh")
    if not level:
        verb = "may not be" if _level(name, value.lower) else "is not"
        return (f"the true value {verb} below {end}, where SIL 1 begins {setting}",)
    at_least = "at least " * (_level(name, value.lower) > level)
    margin = decimal_text(edge / value.upper, 3, "down")
    nearly = ""
    if level < 4 and 1 <= (beyond := value.lower / (edge / 10)) < 2:
        factor = decimal_text(beyond, 3, "down")
        nearly = f", and only a factor {factor} above the band of SIL {level + 1}"
    return (
        f"the true value is {at_least}in the band of SIL {level} {setting}, a factor {margin} "
        f"below its edge at {end}{nearly}; a SIL has other requirements too",
    )


def _sil(name: str, study: Study, question: Question) -> Answer:
    answer = _averaged(name, study, question)
    if _MOSTLY_DOWN in answer.notes:
        raise InputError(f"there is no band: {_MOSTLY_DOWN}")

    def band(result: ValueOrFormula) -> Value:
        value = _per_hour(name, study, numeric(result))
        lower, upper = (Fraction(_level(name, end)) for end in (value.upper, value.lower))
        return replace(value, lower=lower, upper=upper, digits=None)

    truth = None if answer.truth is None else band(answer.truth)
    # Those notes compare the figures behind the bands.
    named = {side_note(is_safe): side_note(is_safe, name) for is_safe in (True, False)}
    notes = tuple(named.get(note, note) for note in answer.notes)
    return replace(answer, value=band(answer.value), truth=truth, notes=notes)


def _called(model: Model, question: Question) -> str | None:
    return question.approximation and f"{question.quantity} by {question.approximation}"


_of_a_demand = partial(Quantity, needs=("demand",))
_of_all_time = partial(_of_a_demand, unit="time", is_timeless=True, safer="higher")
_average = partial(_of_a_demand, takes=("approximation",), safer="lower", called=_called)

MEMBERS = (
    _of_a_demand(
        "survival",
        "the probability that the demand is met throughout, from 0 to `time`",
        _of_the_demand(survival),
        unit="probability",
        safer="higher",
        confused_with=("availability",),
        until=True,
    ),
    _of_all_time(
        "mttf",
        "the expected time until it is first missed",
        _of_the_demand(mttf),
        confused_with=("mean_up_time",),
    ),
    _of_a_demand(
        "frequency",
        "the rate of passing from met to missed",
        _of_the_demand(frequency),
        unit="rate",
        safer="lower",
    ),
    _of_all_time(
        "mean_up_time",
        "in the steady state, the mean time from a recovery to the next failure",
        partial(_mean_stay, reliability),
        confused_with=("mttf",),
    ),
    _of_all_time(
        "mean_down_time",
        "and that from a failure to the recovery",
        partial(_mean_stay, unreliability),
        safer="lower",
    ),
    _average(
        "pfd_avg",
        "the unavailability, averaged over a period; without one, over the long run",
        partial(_averaged, "pfd_avg"),
        unit="probability",
    ),
    _average("pfh", "the frequency, averaged likewise", partial(_averaged, "pfh"), unit="rate"),
    _average(
        "sil",
        "the band of `pfd_avg` for low demand: 1 to 4, or 0",
        partial(_sil, "pfd_avg"),
        unit="band",
        safer="higher",
    ),
    _average(
        "sil_high_demand", "the band of `pfh`", partial(_sil, "pfh"), unit="band", safer="higher"
    ),
)
