"""Numbers as they are written: digits, or arithmetic on digits and parameters."""

import re
from copy import copy
from decimal import Decimal
from fractions import Fraction
from typing import Any

from .enclosures import (
    LARGEST_EXPONENT,
    ONE,
    ZERO,
    Enclosure,
    exactly,
    exponential,
    logarithm,
    power,
    square_root,
)
from .reading import Refusal, Table, is_word, read_list, require

DIGITS = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,9})?(?: ?%)?"
IDENTIFIER = r"[A-Za-z_][A-Za-z0-9_]*"
FUNCTIONS = {"exp": exponential, "log": logarithm, "sqrt": square_root}


def respelt(text: str) -> str:
    """With a plain minus sign, and with a point in place of a decimal comma."""
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    with_point = text.replace(",", ".")
    if not re.fullmatch(f"[+-]?{DIGITS}", with_point):
        return text
    may_be_thousands = re.fullmatch(r"[+-]?[1-9][0-9]{0,2},[0-9]{3} ?%?", text)
    require(not may_be_thousands, f"the comma in {text!r} may separate thousands")
    return with_point


def read_figure(text: str) -> tuple[Fraction, Fraction]:
    """A decimal and the worth of its last digit; or a fraction, and 0 since it is exact."""
    text = respelt(text)
    if re.fullmatch(r"[+-]?[0-9]+ ?/ ?0*[1-9][0-9]*", text):
        return Fraction(text.replace(" ", "")), Fraction(0)
    require(re.fullmatch(f"[+-]?{DIGITS}", text), f"{text!r:.60} is not a plain number")
    decimal = Decimal(text.removesuffix("%").strip())
    last_place = int(decimal.as_tuple().exponent)
    require(abs(last_place) <= 10 * LARGEST_EXPONENT, f"{text!r:.60} is too large or too small")
    scale = Fraction(1, 100) if text.endswith("%") else Fraction(1)
    return Fraction(decimal) * scale, Fraction(10) ** last_place * scale


class Scope:
    """Reads the numbers of a model, given its parameters and the digits to work with."""

    def __init__(self, parameters: Table, digits: int, time_unit: str | None = None) -> None:
        self.parameters = parameters
        self.time_unit = time_unit
        self.digits = digits
        self.values: dict[str, Enclosure] = {}
        self.begun: set[str] = set()
        self.now: Fraction | None = None
        for name in parameters:
            require(name.lower() not in ("rest", "steady"), f"{name!r} is a word of the format")

    def at(self, time: Fraction) -> "Scope":
        """The same, where `time()` stands for this time."""
        scope = copy(self)
        scope.now = time
        scope.values = dict(self.values)
        return scope

    def parameter(self, name: str) -> Enclosure:
        require(name in self.parameters, f"{name!r} is no parameter, and symbols are unsupported")
        if name not in self.values:
            require(name not in self.begun, f"the parameter {name!r} is defined by itself")
            self.begun.add(name)
            try:
                self.values[name] = self.real(self.parameters[name], f"parameter {name!r}")
            finally:
                self.begun.remove(name)
        return self.values[name]

    def real(self, value: Any, what: str) -> Enclosure:
        require(type(value) in (int, Decimal, str), f"{what} must be a number")
        try:
            if isinstance(value, str):
                return Parser(value, self).whole_text()
            figure, _ = read_figure(str(value))
            return exactly(figure)
        except Refusal as refusal:
            raise Refusal(f"{what}: {refusal}") from None

    def not_negative(self, value: Any, what: str) -> Enclosure:
        number = self.real(value, what)
        require(number.lower >= 0, f"{what} must be at least 0")
        return number

    def probability(self, value: Any, what: str) -> Enclosure:
        number = self.not_negative(value, what)
        require(number.upper <= 1, f"{what} must be at most 1")
        return number

    def rational(self, value: Any, what: str) -> Fraction:
        return rational_in(self.real(value, what), what)

    def rationals(self, value: Any, what: str, length: int | None = None) -> list[Fraction]:
        return [self.rational(entry, what) for entry in read_list(value, what, length)]

    def whole(self, value: Any, what: str, least: int = 0, most: int = 10**18) -> int:
        number = self.rational(value, what)
        require(number.denominator == 1 and least <= number <= most, f"{what} cannot be {value}")
        return int(number)

    def shares(self, value: Any, what: str, length: int | None = None) -> list[Enclosure]:
        """Probabilities that sum to 1. One of them may be written as "rest"."""
        entries = read_list(value, what, length)
        shares = [self.not_negative(entry, what) for entry in entries if not is_word(entry, "rest")]
        rest = ONE - sum(shares, ZERO)
        places = [place for place, entry in enumerate(entries) if is_word(entry, "rest")]
        if len(places) == 1 and rest.lower >= 0:
            shares.insert(places[0], rest)
        else:
            require(not places and rest == ZERO, f"{what} must sum to exactly 1")
        return shares


def rational_in(number: Enclosure, what: str) -> Fraction:
    require(number.is_exact, f"{what} must be rational")
    return number.lower


class Parser:
    """Works out an expression. Each method reads one level of precedence, the loosest first."""

    def __init__(self, text: str, scope: Scope) -> None:
        self.text = text
        self.scope = scope
        tokens = re.findall(rf"{DIGITS}|{IDENTIFIER}|\*\*|\S", respelt(text))
        self.unread: list[str] = tokens[::-1]

    def take(self, *wanted: str) -> bool:
        """Reads the next token if it is one of these."""
        if self.unread and self.unread[-1] in wanted:
            self.unread.pop()
            return True
        return False

    def expect(self, condition: object) -> None:
        require(condition, f"{self.text!r:.60} is not a number or an expression")

    def whole_text(self) -> Enclosure:
        value = self.terms()
        self.expect(not self.unread)
        return value

    def terms(self) -> Enclosure:
        value = self.factors()
        while True:
            if self.take("+"):
                value = value + self.factors()
            elif self.take("-"):
                value = value - self.factors()
            else:
                return value

    def factors(self) -> Enclosure:
        value = self.signed_power()
        while True:
            if self.take("*"):
                value = value * self.signed_power()
            elif self.take("/"):
                value = value / self.signed_power()
            else:
                return value

    def signed_power(self) -> Enclosure:
        """-a^2 is -(a^2). An exponent has no exponent of its own, so a^b^c is refused."""
        sign = self.sign()
        value = self.atom()
        if self.take("^", "**"):
            sign_of_exponent = self.sign()
            exponent = sign_of_exponent * self.atom()
            value = power(value, exponent, self.scope.digits)
        return sign * value

    def sign(self) -> Enclosure:
        if self.take("-"):
            return -self.sign()
        if self.take("+"):
            return self.sign()
        return ONE

    def atom(self) -> Enclosure:
        if self.take("("):
            return self.up_to_bracket()
        self.expect(self.unread)
        token = self.unread.pop()
        if token.lower() in FUNCTIONS and self.take("("):
            function = FUNCTIONS[token.lower()]
            return function(self.up_to_bracket(), self.scope.digits)
        if token.lower() == "time" and self.take("("):
            self.expect(self.take(")"))
            if self.scope.now is None:
                raise Refusal("time() is supported only in a reliability or an unreliability")
            return exactly(self.scope.now)
        if re.fullmatch(IDENTIFIER, token):
            require(not self.take("("), f"the function {token!r} is unknown or unsupported")
            return self.scope.parameter(token)
        self.expect(re.fullmatch(DIGITS, token))
        figure, _ = read_figure(token)
        return exactly(figure)

    def up_to_bracket(self) -> Enclosure:
        value = self.terms()
        self.expect(self.take(")"))
        return value
