"""Exact rationals: the types, and reading them digit for digit."""

import numbers
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import lcm
from typing import Any, NamedTuple

from flint import fmpq, fmpz

from exactrel.errors import InputError, quoted

Rational = int | Fraction

MAX_DIGITS = 100_000
MAX_EXPONENT = 100_000

_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))? ?(%?)", re.ASCII)
_FRACTION = re.compile(r"([+-]?)(\d+) ?/ ?(\d+)", re.ASCII)


def simplest(number: Rational) -> Rational:
    """A whole number as an `int`, whose arithmetic is much faster than a fraction's."""
    return number.numerator if number.denominator == 1 else number


def to_flint(number: Rational) -> fmpq:
    return fmpq(number.numerator, number.denominator)


@numbers.Rational.register
class _InLowestTerms(NamedTuple):
    """`Fraction` trusts another Rational, and skips a gcd whose time grows with the square."""

    numerator: int
    denominator: int


def from_flint(number: fmpq | fmpz | int) -> Fraction:
    reduced: Any = _InLowestTerms(int(number.numerator), int(number.denominator))
    return Fraction(reduced)


def common_denominator(values: Iterable[Rational]) -> int:
    return lcm(*{value.denominator for value in values})


def looks_like_number(text: str) -> bool:
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    return bool(_DECIMAL.fullmatch(text) or _FRACTION.fullmatch(text))


def read_number(given: object) -> Rational:
    """The rational that `given` spells. A float means its shortest decimal."""
    if type(given) is int:
        return given
    if isinstance(given, str | Decimal):
        return read_digits(str(given))[0]
    if isinstance(given, bool):
        raise InputError(f"expected a number, found {str(given).lower()}")
    if isinstance(given, numbers.Rational):
        return simplest(Fraction(int(given.numerator), int(given.denominator)))
    if isinstance(given, fmpq | fmpz):
        return simplest(from_flint(given))
    if isinstance(given, float):
        return read_digits(float.__repr__(given))[0]
    if isinstance(given, numbers.Number):
        raise InputError(
            f"a {type(given).__name__} has no agreed digits; pass a string or a Fraction"
        )
    raise InputError(f"expected a number, found {describe(given)}")


@lru_cache(4096)
def read_digits(text: str) -> tuple[Rational, Rational]:
    """The number written, and the worth of its last digit (0 for a fraction, which is exact)."""
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    if len(text) > MAX_DIGITS:
        raise InputError(f"a number may have at most {MAX_DIGITS:,} digits")
    if match := _DECIMAL.fullmatch(text):
        sign, whole, decimals, exponent, percent = match.groups("")
        power = _integer(exponent.lstrip("+") or "0")
        if abs(power) > MAX_EXPONENT:
            raise InputError(f"the exponent of {quoted(text)} is beyond ±{MAX_EXPONENT:,}")
        power -= len(decimals) + 2 * len(percent)
        unit: Rational = 10**power if power >= 0 else Fraction(1, 10**-power)
        digits = _integer(whole + decimals)
        return simplest((-digits if sign == "-" else digits) * unit), unit
    if match := _FRACTION.fullmatch(text):
        numerator, denominator = _integer(match[2]), _integer(match[3])
        if denominator == 0:
            raise InputError(f"{quoted(text)} divides by zero")
        return simplest(Fraction(-numerator if match[1] == "-" else numerator, denominator)), 0
    fix = (
        "use a decimal point and no thousands separator"
        if "," in text
        else 'write it like 0.25, "1/3", "1e-9" or "99.5%"'
    )
    raise InputError(f"{quoted(text)} is not a finite number; {fix}")


def describe(given: object) -> str:
    """What a user would call `given`, for the message that refuses it."""
    if isinstance(given, str):
        return f"the text {quoted(given)}"
    if isinstance(given, bool):
        return str(given).lower()
    if isinstance(given, numbers.Number):
        return "a number"
    if given is None:
        return "null"
    names: dict[type, str] = {list: "a list", tuple: "a list", dict: "a table"}
    return names.get(type(given), f"a {type(given).__name__}")


def _integer(digits: str) -> int:
    # int() refuses more than 4,300 digits; FLINT does not.
    return int(digits) if len(digits) < 600 else int(fmpz(digits))
