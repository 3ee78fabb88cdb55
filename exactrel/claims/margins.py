"""How far a refuted figure is from the truth, and on which side."""

from exactrel.numbers.digits import decimal_text
from exactrel.numbers.rational import Rational
from exactrel.numbers.value import INFINITY, Value


def how_far_off(figure: Rational, value: Value, safer: str | None) -> str | None:
    """`safer` says whether a "higher" or a "lower" value is the better one, if either is."""
    if value.lower <= figure <= value.upper:
        return None
    is_high = figure > value.upper
    nearest, direction = (value.upper, "too high") if is_high else (value.lower, "too low")
    if INFINITY in (figure, nearest):
        words = direction
    elif nearest == 0:
        words = f"{decimal_text(max(figure, -figure), 3)} {direction}"
    else:
        share = decimal_text(abs((figure - nearest) / nearest) * 100, 3)
        words = f"{'at least ' * (value.is_range or not value.sharp)}{share}% {direction}"
    if safer is None:
        return words
    is_optimistic = is_high == (safer == "higher")
    return f"{words}, {'which is not on the safe side' if is_optimistic else 'on the safe side'}"
