"""A result: one rational, or proven bounds."""

from dataclasses import dataclass
from fractions import Fraction

from exactrel.numbers.digits import decimal_length, decimal_text, fraction_text
from exactrel.numbers.rational import Rational

JSON_DIGITS = 30
SHOWN_DIGITS = 16


@dataclass(frozen=True, repr=False)
class Value:
    """A number known to lie in [lower, upper].

    `sharp` is false where the two ends are only bounds, which better means could tighten.
    """

    lower: Fraction
    upper: Fraction
    sharp: bool = True

    @property
    def exact(self) -> Fraction | None:
        """The value, when it is one known rational."""
        return self.lower if self.lower == self.upper else None

    def to_json(self) -> dict[str, object]:
        """The value as the command line prints it with `--json`."""
        fields: dict[str, object] = {}
        if self.exact is not None:
            fields["exact"] = fraction_text(self.exact)
        fields["lower"] = decimal_text(self.lower, JSON_DIGITS, "down")
        fields["upper"] = decimal_text(self.upper, JSON_DIGITS, "up")
        middle = self.lower if self.exact is not None else (self.lower + self.upper) / 2
        fields["decimal"] = decimal_text(middle, JSON_DIGITS)
        if not self.sharp:
            fields["sharp"] = False
        return fields

    def __str__(self) -> str:
        if self.exact is not None:
            return _exact_text(self.exact)
        lower = decimal_text(self.lower, SHOWN_DIGITS, "down")
        upper = decimal_text(self.upper, SHOWN_DIGITS, "up")
        return f"[{lower}, {upper}]" + ("" if self.sharp else " (bounds, not sharp)")

    def __repr__(self) -> str:
        return f"<Value {self}>"


def exactly(number: Rational) -> Value:
    fraction = Fraction(number)
    return Value(fraction, fraction)


def affine(value: Value, factor: Rational, offset: Rational = 0) -> Value:
    """offset + factor x value."""
    ends = sorted(offset + factor * end for end in (value.lower, value.upper))
    return Value(ends[0], ends[1], value.sharp)


def complement(value: Value) -> Value:
    return affine(value, -1, 1)


def _exact_text(number: Fraction) -> str:
    length = decimal_length(number)
    if length is not None and length <= SHOWN_DIGITS + 4:
        decimal = decimal_text(number, length)
    else:
        decimal = _leading_digits(number)
    if number.denominator == 1 or max(abs(number.numerator), number.denominator) >= 10**20:
        return decimal
    return f"{decimal} = {fraction_text(number)}"


def _leading_digits(number: Fraction) -> str:
    # Cut, not rounded: a reliability just short of 1 must never read as 1.
    text = decimal_text(abs(number), SHOWN_DIGITS, "down")
    mantissa, _, exponent = text.partition("e")
    missing = SHOWN_DIGITS - len(mantissa.replace(".", "").lstrip("0"))
    if missing > 0:
        mantissa += ("" if "." in mantissa else ".") + "0" * missing
    return f"{'-' if number < 0 else ''}{mantissa}...{'e' + exponent if exponent else ''}"
