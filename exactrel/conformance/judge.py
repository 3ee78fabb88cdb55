"""Judges one answer."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from exactrel.analysis.importance import importance
from exactrel.conformance.cases import Case
from exactrel.errors import InputError
from exactrel.evaluation.evaluate import evaluate
from exactrel.numbers.digits import brief_text, magnitude
from exactrel.numbers.rational import Rational, describe, read_number
from exactrel.numbers.results import affine, numeric
from exactrel.numbers.value import Value

Outcome = Literal["passed", "wrong", "unsupported", "rejected", "crashed", "timed out"]

TOLERANCE = Fraction(1, 10**9)
QUANTITIES = ("reliability", "unreliability")

# An error cannot be relative to 0, so there this much of the tolerance is allowed outright.
_SHARE_AT_ZERO = Fraction(1, 10**5)
# In exact mode, for a value that is not rational.
_IRRATIONAL_TOLERANCE = Fraction(1, 10**25)
_MOST_DIGITS = 99


@dataclass(frozen=True)
class Judgement:
    case: Case
    outcome: Outcome
    reason: str = ""
    got: Mapping[str, str] | None = None
    digits: int | None = None
    """The correct significant digits of the worse quantity; None if it is exactly right."""

    @property
    def is_failure(self) -> bool:
        return self.outcome not in ("passed", "unsupported")


def judge(case: Case, answer: object, tolerance: Rational) -> Judgement:
    """A tolerance of 0 asks for exact answers."""
    if not isinstance(answer, Mapping):
        answer = {"reliability": answer}
    if answer.get("unsupported") is True:
        return Judgement(case, "unsupported")
    if answer.get("error"):
        return Judgement(
            case, "passed" if case.is_invalid else "rejected", str(answer["error"])[:300]
        )
    given = {key: answer[key] for key in QUANTITIES if answer.get(key) is not None}
    if not given:
        return Judgement(case, "crashed", "the answer has no 'reliability' or 'unreliability'")
    if case.is_invalid:
        return Judgement(case, "wrong", "the model is invalid, and should be refused")
    truths = {key: numeric(getattr(case.expected, key)) for key in given}
    errors = {key: relative_error(given[key], truths[key]) for key in given}
    if (further := _further(case, answer)) is not None:
        key = case.extra["quantity"]
        given[key], errors[key] = further
    is_rational = all(truth.exact is not None for truth in truths.values())
    allowed = tolerance or (0 if is_rational else _IRRATIONAL_TOLERANCE)
    key = max(errors, key=errors.__getitem__)
    got = {name: _text(each) for name, each in given.items()}
    digits = min(max(-magnitude(errors[key]) - 1, 0), _MOST_DIGITS) if errors[key] else None
    if errors[key] <= allowed:
        return Judgement(case, "passed", got=got, digits=digits)
    return Judgement(case, "wrong", f"correct digits of the {key}: {digits}", got, digits)


def relative_error(given: object, truth: Value) -> Rational:
    """At least this much, wherever in its bounds the truth lies; 1 for what is no number."""
    try:
        number = Fraction(read_number(given))
    except InputError:
        return 1
    distance = max(truth.lower - number, number - truth.upper, Fraction(0))
    return Fraction(distance, max(abs(truth.lower), abs(truth.upper)) or _SHARE_AT_ZERO)


def _further(case: Case, answer: Mapping[str, Any]) -> tuple[object, Rational] | None:
    """The answer's uptime or importance, if the case judges one, and its error."""
    quantity = case.extra.get("quantity")
    given = answer.get(quantity or "")
    if isinstance(given, Mapping):
        given = given.get(case.extra.get("component"))
    if quantity is None or given is None:
        return None
    if quantity == "uptime":
        average = evaluate(case.model, time=case.extra["time"])[0].reliability
        return given, relative_error(given, numeric(affine(average, read_number(case.time))))
    state = 0 if quantity == "fussell_vesely" else 1
    key = case.extra["component"], state
    truth = getattr(
        next(i for i in importance(case.model) if (i.component, i.state) == key), quantity
    )
    if isinstance(truth, Value):
        return given, relative_error(given, truth)
    return given, int(str(given).lower() not in ("inf", "infinite", "infinity"))


def _text(given: object) -> str:
    if isinstance(given, bool | list | dict):
        return describe(given)
    return (brief_text(given) if isinstance(given, int | Fraction) else str(given))[:200]
