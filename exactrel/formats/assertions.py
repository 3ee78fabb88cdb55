"""What a claim says of its quantity: a printed figure, a bound or a formula."""

import re
from fractions import Fraction
from typing import Annotated, Any

from exactrel.errors import InputError, at, quoted
from exactrel.formats.questions import states_of_events
from exactrel.model.claim import Assertion, Span, StateVectors
from exactrel.model.model import Model
from exactrel.numbers.digits import exact_text, fraction_text
from exactrel.numbers.expressions.algebra import as_quotient
from exactrel.numbers.rational import Rational, read_digits
from exactrel.numbers.value import INFINITY
from exactrel.quantities.quantity import Quantity
from exactrel.reading.fields import Number, Text, field_reader, format_word
from exactrel.reading.reals import read_real, with_decimal_point
from exactrel.reading.sections import Section

_VECTOR = r"\(\s*\d{1,9}(?:\s*,\s*\d{1,9})*\s*\)"
_SET = r"\{([^{}]*)\}"
_INFINITE = ("inf", "infinite", "infinity", "\N{INFINITY}")


def _read_printed(given: object) -> str:
    if not isinstance(given, str):
        raise InputError('put the figure in quotes, as in "0.90": its digits set the precision')
    return given


class AssertionSection(Section):
    printed: Annotated[str, field_reader(_read_printed, str)] | None = None
    within: Number | None = None
    at_least: Number | None = None
    at_most: Number | None = None
    formula: Text | None = None
    for_all: dict[str, Any] | None = None


def read_assertion(
    section: AssertionSection, quantity: Quantity, model: Model
) -> tuple[Assertion, str, str]:
    """With its statement in words, and the key and figure alone."""
    key = section.exactly_one("printed", "at_least", "at_most", "formula")
    if section.within is not None and (key != "printed" or quantity.form != "number"):
        raise InputError("has a meaning only beside a 'printed' number", "within")
    figure = getattr(section, key)
    written = f"{key} {figure if isinstance(figure, str) else fraction_text(figure)}"
    with at(key):
        assertion, statement = _assertion(section, quantity, model)
    if section.within is not None:
        with at("within"):
            assertion = _within(printed_figure(statement)[0], section.within)
        tolerance = f", within {exact_text(section.within * 100)}%"
        return assertion, statement + tolerance, written + tolerance
    return assertion, statement, written


def printed_figure(printed: str) -> tuple[Rational, Rational]:
    """The number, and the worth of its last digit."""
    if printed.strip().lower() in _INFINITE:
        return INFINITY, 0
    return read_digits(with_decimal_point(printed))


def _assertion(
    section: AssertionSection, quantity: Quantity, model: Model
) -> tuple[Assertion, str]:
    if section.printed is None and quantity.form != "number":
        raise InputError(f"the quantity {quantity.name!r} is not a number; use 'printed'")
    if section.formula is not None:
        if section.for_all is not None:
            raise InputError("a formula is claimed for all values, so it takes no 'for_all'")
        return as_quotient(read_real(section.formula)), section.formula
    if section.at_least is not None:
        return Span(section.at_least, None), f"at least {exact_text(section.at_least)}"
    if section.at_most is not None:
        return Span(None, section.at_most), f"at most {exact_text(section.at_most)}"
    printed = (section.printed or "").strip()
    if quantity.form == "truth":
        answer = format_word(printed, ("yes", "no"), "answer")
        return answer == "yes", answer
    if quantity.form == "vectors":
        return _sets(printed, model) if "{" in printed else _vectors(printed), printed
    figure, last_digit = printed_figure(printed)
    half = Fraction(last_digit, 2)
    return Span(figure - half, figure + half), printed


def _within(figure: Rational, tolerance: Rational) -> Span:
    """The truths t for which |figure - t| <= tolerance x |t|."""
    if not 0 <= tolerance < 1:
        raise InputError('must be from 0 to below 1; for a percentage write it like "2%"')
    return Span(*sorted(figure / Fraction(1 + side * tolerance) for side in (1, -1)))


def _vectors(printed: str) -> StateVectors:
    if re.sub(rf"{_VECTOR}|[\s,]", "", printed):
        raise InputError(
            f'{quoted(printed)} is not vectors like "(2, 1, 0), (0, 1, 2)", '
            'or cut sets like "{a}, {b, c}"'
        )
    return tuple(
        tuple(map(int, re.findall(r"\d+", vector))) for vector in re.findall(_VECTOR, printed)
    )


def _sets(printed: str, model: Model) -> StateVectors:
    if re.sub(rf"{_SET}|[\s,]", "", printed):
        raise InputError(f'{quoted(printed)} is not cut sets like "{{a}}, {{b, c}}"')
    sets = ([name.strip() for name in each.split(",")] for each in re.findall(_SET, printed))
    return tuple(
        states_of_events(list(filter(None, each)), model.events.components) for each in sets
    )
