"""Writing rationals as text, with the direction of any rounding under control."""

from typing import Literal

from flint import fmpz

from exactrel.numbers.rational import Rational, to_flint

Rounding = Literal["down", "nearest", "up"]


def integer_text(number: int) -> str:
    # str() refuses more than 4,300 digits; FLINT does not.
    return str(fmpz(number))


def fraction_text(number: Rational) -> str:
    numerator = integer_text(number.numerator)
    if number.denominator == 1:
        return numerator
    return f"{numerator}/{integer_text(number.denominator)}"


def magnitude(number: Rational) -> int:
    """The e with 10^e <= |number| < 10^(e+1), for a number that is not 0."""
    size = abs(to_flint(number))
    exponent = (size.numerator.bit_length() - size.denominator.bit_length()) * 30103 // 100000
    ten = to_flint(10)
    while ten**exponent > size:
        exponent -= 1
    while ten ** (exponent + 1) <= size:
        exponent += 1
    return exponent


def decimal_text(
    number: Rational, digits: int, rounding: Rounding = "nearest", small: int = -6
) -> str:
    """`number` to `digits` significant digits, without trailing zeros. Below 10^small it is in
    scientific notation."""
    if number == 0:
        return "0"
    last_place = magnitude(number) - digits + 1
    scaled = to_flint(number) / to_flint(10) ** last_place
    if rounding == "nearest":
        rounded = (scaled + to_flint(1) / 2).floor()
    else:
        rounded = scaled.floor() if rounding == "down" else scaled.ceil()
    written = str(abs(rounded))
    exponent = last_place + len(written) - 1
    return ("-" if rounded < 0 else "") + _place_point(written.rstrip("0"), exponent, small)


def decimal_length(number: Rational) -> int | None:
    """The significant digits that spell `number` in full, or None if its decimal never ends."""
    places = number.denominator.bit_length()
    scaled = abs(to_flint(number)) * to_flint(10) ** places
    return max(1, len(str(scaled.numerator).rstrip("0"))) if scaled.denominator == 1 else None


def exact_text(number: Rational) -> str:
    """`number` with nothing lost: a decimal if it has one, else a fraction."""
    length = decimal_length(number)
    return fraction_text(number) if length is None else decimal_text(number, length)


def brief_text(number: Rational) -> str:
    """`number` for a message: in full if that is short."""
    text = exact_text(number)
    return text if len(text) <= 45 else f"about {decimal_text(number, 20)}"


def _place_point(digits: str, exponent: int, small: int) -> str:
    if not small <= exponent < 30:
        return f"{digits[0]}.{digits[1:]}".rstrip(".") + f"e{exponent}"
    if exponent < 0:
        return "0." + "0" * (-exponent - 1) + digits
    whole = digits[: exponent + 1].ljust(exponent + 1, "0")
    return f"{whole}.{digits[exponent + 1 :]}".rstrip(".")
