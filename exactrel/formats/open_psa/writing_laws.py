"""Laws and expressions, written as Open-PSA's stochastic layer."""

from collections.abc import Mapping
from fractions import Fraction
from xml.etree.ElementTree import Element

from exactrel.errors import InputError
from exactrel.formats.open_psa.expressions import OPERATORS
from exactrel.laws.law import Law
from exactrel.numbers.digits import decimal_length, exact_text
from exactrel.numbers.expressions.binding import at_time, bound
from exactrel.numbers.expressions.parser import parse
from exactrel.numbers.expressions.periodic_tests import ARGUMENTS
from exactrel.numbers.expressions.tree import TIME, Expression, Real, folded, quotient
from exactrel.numbers.rational import Rational
from exactrel.reading.sections import Table

_TAGS = {name: tag for tag, name in OPERATORS.items()} | {"time": "system-mission-time"}
_RATES = ("failure_rate", "repair_rate", "rate_in_test")
_TIMES = ("scale", "location", "interval", "first", "test_duration", "repair_time")
_OF_AN_INSTANT_TEST = {"test_failure": 0, "test_duration": 0, "detection": 1, "bad_restart": 0}


def node(tag: str, /, *children: Element, **attributes: str) -> Element:
    element = Element(tag, attributes)
    element.extend(children)
    return element


def expression_element(real: Real) -> Element:
    return folded(real, _number, lambda each, parts: node(_TAGS[each.operator], *parts))


def _number(number: Rational) -> Element:
    if decimal_length(number) is None:
        return node("div", _number(number.numerator), _number(number.denominator))
    return node("float", value=exact_text(number))


def probability_down(law: Law, hours: int) -> Real:
    """As a built-in where there is one. The law's unit of time lasts that many hours."""
    if law.numbers in ("symbolic", "interval"):
        raise InputError("Open-PSA has no symbols and no interval probabilities")
    keys = law.keys()
    down = _of_keys(keys, hours)
    return Expression("mul", (_real(keys["share"]), down)) if "share" in keys else down


def _of_keys(keys: Table, hours: int) -> Real:
    if "probability" in keys:
        return _real(keys["probability"][0])
    if "unreliability" in keys:
        return at_time(_real(keys["unreliability"]), quotient(TIME, hours))
    if "rates" in keys:
        (_, repair), (failure, _) = keys["rates"]
        keys = {"failure_rate": failure, "repair_rate": repair, "initial": keys["initial"]}
    if "failure_rate" in keys:
        rates = _in_hours({name: keys.get(name, "0") for name in _RATES}, hours)
        starts_down = _real(keys.get("initial", ["0"])[0])
        return _exponential(starts_down, rates["failure_rate"], rates["repair_rate"])
    if "weibull" in keys:
        return _built_in("weibull", *_in_hours(keys["weibull"], hours).values())
    if "tested" in keys:
        return _tested(_in_hours(keys["tested"], hours))
    if "periodic_test" in keys:
        values = _in_hours(keys["periodic_test"], hours)
        count = 5 if _OF_AN_INSTANT_TEST.items() <= values.items() else 11
        return _built_in("periodic_test", *(values[name] for name in ARGUMENTS[count]))
    raise InputError("Open-PSA has no such law")


def _exponential(starts_down: Real, failure_rate: Real, repair_rate: Real) -> Real:
    if starts_down == 0 and repair_rate == 0:
        return _built_in("exponential", failure_rate)
    return _built_in("glm", starts_down, failure_rate, repair_rate)


def _tested(values: Mapping[str, Real]) -> Real:
    if values["repair_time"] != 0:
        raise InputError("Open-PSA has no test with a fixed 'repair_time'")
    rate, coverage = values["failure_rate"], values["coverage"]
    found = _built_in("periodic_test", rate * coverage, values["interval"], values["first"])
    never_found = _built_in("exponential", rate * (1 - coverage))
    if coverage in (0, 1):
        return found if coverage else never_found
    return 1 - (1 - found) * (1 - never_found)


def _built_in(name: str, *arguments: Real) -> Expression:
    return Expression(name, (*arguments, TIME))


def _in_hours(texts: Mapping[str, str], hours: int) -> dict[str, Real]:
    scales = dict.fromkeys(_RATES, Fraction(1, hours)) | dict.fromkeys(_TIMES, Fraction(hours))
    return {name: _real(text) * scales.get(name, 1) for name, text in texts.items()}


def _real(text: str) -> Real:
    return bound(parse(text))
