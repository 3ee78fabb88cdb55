"""A number in a model: digits, or an expression in the parameters."""

import re
from functools import lru_cache

from flint import ctx

from exactrel.errors import InputError, quoted, unknown
from exactrel.numbers.digits import brief_text
from exactrel.numbers.expressions.binding import bound
from exactrel.numbers.expressions.evaluation import ball, sign
from exactrel.numbers.expressions.lifetimes import require_not_negative, require_probability
from exactrel.numbers.expressions.parser import parse
from exactrel.numbers.expressions.text import real_text
from exactrel.numbers.expressions.tree import MAX_BITS, Expression, Real, has_time, is_constant
from exactrel.numbers.rational import Rational, looks_like_number, read_number
from exactrel.reading.scope import current_scope

_DECIMAL_COMMA = re.compile(r"[+\-\N{MINUS SIGN}]?(\d*),(\d+)([eE][+-]?\d+)?\s?%?", re.ASCII)


def unbound(given: object) -> Real:
    """As written, with its names still in it."""
    if isinstance(given, Expression):
        return given
    if not isinstance(given, str):
        return read_number(given)
    return _of_text(given)


@lru_cache(4096)
def _of_text(given: str) -> Real:
    text = with_decimal_point(given)
    return read_number(text) if looks_like_number(text) or not text else parse(text)


def with_decimal_point(text: str) -> str:
    """A number with a decimal comma, where the comma can mean nothing else."""
    text = " ".join(text.split())
    match = _DECIMAL_COMMA.fullmatch(text)
    if match is None:
        return text
    whole, decimals, exponent = match.groups()
    if re.fullmatch(r"[1-9]\d{0,2}", whole) and len(decimals) == 3 and not exponent:
        readings = f"{text.replace(',', '.')} or {text.replace(',', '')}"
        raise InputError(f"{quoted(text)} could be {readings}; use a decimal point, and no comma")
    return text.replace(",", ".")


def read_real(given: object) -> Real:
    """It may be irrational, and hold symbols or the time."""
    written = unbound(given)
    if not isinstance(written, Expression):
        return written
    try:
        value = bound(written, current_scope().value_of)
        if isinstance(value, Expression) and is_constant(value):
            _require_size(value)
    except InputError as error:
        if not isinstance(given, str):
            raise
        raise InputError(f"{quoted(given)} has no value: {error.cause}") from None
    return value


def read_constant(given: object) -> Real:
    """One number, rational or not."""
    value = read_real(given)
    if isinstance(value, Expression) and value.names:
        name, parameters = min(value.names), current_scope().parameters
        if parameters:
            raise InputError(unknown("parameter", name, parameters))
        raise InputError(f"{quoted(name)} is not a finite number, and not one of the [parameters]")
    return _timeless(value)


def read_rational(given: object) -> Rational:
    if type(given) is int:
        return given
    value = read_constant(given)
    if isinstance(value, Expression):
        raise InputError(
            f"{quoted(real_text(value))} is not known to be rational, as it must be here; "
            "only probabilities, rates and instants may be irrational"
        )
    return value


def read_rate(given: object) -> Real:
    return as_rate(read_real(given))


def as_rate(value: Real) -> Real:
    """A constant of 0 or more, or an expression in symbols."""
    _timeless(value)
    require_not_negative(value, "a rate")
    return value


def read_chance(given: object) -> Real:
    """A constant from 0 to 1, or an expression in symbols."""
    value = as_probability(_timeless(read_real(given)))
    require_probability(value, "it")
    return value


def as_probability(value: Real, is_typed: bool = True) -> Real:
    if isinstance(value, Expression):
        if is_constant(value) and -1 in (sign(value), sign(1 - value)):
            raise InputError(f"{quoted(real_text(value))} is not a probability, from 0 to 1")
    elif not 0 <= value.numerator <= value.denominator:
        may_be_percent = is_typed and 2 <= value <= 100
        fix = f'; for a percentage write "{brief_text(value)}%"' if may_be_percent else ""
        raise InputError(f"{brief_text(value)} is not a probability, from 0 to 1{fix}")
    return value


def _timeless(value: Real) -> Real:
    if has_time(value):
        raise InputError("only a probability may depend on the time")
    return value


def _require_size(value: Expression) -> None:
    for bits in (128, 4096):
        with ctx.workprec(bits):
            if abs(ball(value)) < ball(2) ** MAX_BITS:
                return
    raise InputError("it is not finite, or has too many digits")
