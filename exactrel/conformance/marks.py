"""What the comparison of an answer with the truth gives, and how numbers are compared."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Literal, NamedTuple

from exactrel.errors import InputError
from exactrel.numbers.digits import brief_text, decimal_text, magnitude
from exactrel.numbers.rational import Rational, describe, read_number
from exactrel.numbers.value import INFINITY, Value

Outcome = Literal["passed", "wrong", "unsupported", "rejected", "crashed", "timed out"]

TOLERANCE = Fraction(1, 10**9)

# An error cannot be relative to 0, so there this much of the tolerance is allowed outright.
_SHARE_AT_ZERO = Fraction(1, 10**5)
# In exact mode, for a value that is not rational.
_IRRATIONAL_TOLERANCE = Fraction(1, 10**25)
_MOST_DIGITS = 99


class Strictness(NamedTuple):
    tolerance: Rational = TOLERANCE
    """The relative error allowed in a number. 0 asks for exact answers."""
    gap: Rational = 0
    """How far a design may fall short of the optimum, as a share of it."""


class Mark(NamedTuple):
    outcome: Outcome
    reason: str = ""
    got: Mapping[str, str] | None = None
    digits: int | None = None
    """The correct significant digits of the worst number; None if all are exactly right."""
    truths: Mapping[str, Value] | None = None
    """What the numbers in `got` should have been."""
    signs: tuple[str, ...] = ()
    """The flags of the faults that the answer shows by itself."""
    gap: Rational | None = None
    """Of a feasible design."""


def mark_numbers(
    given: Mapping[str, object], truths: Mapping[str, Value], tolerance: Rational
) -> Mark:
    errors = {key: relative_error(given[key], truths[key]) for key in given}
    is_rational = all(truth.exact is not None for truth in truths.values())
    allowed = tolerance or (0 if is_rational else _IRRATIONAL_TOLERANCE)
    key = max(errors, key=errors.__getitem__)
    got = {name: _text(each) for name, each in given.items()}
    digits = min(max(-magnitude(errors[key]) - 1, 0), _MOST_DIGITS) if errors[key] else None
    if errors[key] <= allowed:
        return Mark("passed", got=got, digits=digits)
    return Mark("wrong", f"correct digits of the {key}: {digits}", got, digits, truths)


def relative_error(given: object, truth: Value) -> Rational:
    """At least this much, wherever in its bounds the truth lies; 1 for what is no number."""
    if isinstance(given, str | float) and str(given).lower() in ("inf", "infinite", "infinity"):
        return int(truth.upper != INFINITY)
    try:
        number = Fraction(read_number(given))
    except InputError:
        return 1
    if truth.upper == INFINITY:
        return int(number < truth.lower)
    distance = max(truth.lower - number, number - truth.upper, Fraction(0))
    return Fraction(distance, max(abs(truth.lower), abs(truth.upper)) or _SHARE_AT_ZERO)


def number_text(value: Value) -> str:
    """As the protocol writes a number: a fraction if there is one."""
    fields = value.to_json()
    return str(fields.get("exact") or fields.get("decimal") or fields["lower"])


def percent(share: Rational) -> str:
    return f"{decimal_text(Fraction(100 * share), 3, 'up')}%"


def _text(given: object) -> str:
    if isinstance(given, bool | list | dict):
        return describe(given)
    return (brief_text(given) if isinstance(given, int | Fraction) else str(given))[:200]
