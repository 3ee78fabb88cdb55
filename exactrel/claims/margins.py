"""How far a refuted figure is from the truth, and on which side."""

from exactrel.numbers.digits import decimal_text
from exactrel.numbers.rational import Rational
from exactrel.numbers.value import INFINITY, Value


def error_of(
    figure: Rational, value: Value, truth: object, safer: str | None, in_bands: bool = False
) -> str | None:
    """With a `truth`, the value is that of a formula. Only the truth then says which side is
    safe, since the formula may itself be optimistic."""
    if truth is None:
        return how_far_off(figure, value, safer, in_bands)
    own = how_far_off(figure, value, None, in_bands)
    off = how_far_off(figure, truth, safer, in_bands) if isinstance(truth, Value) else None
    parts = {"against the formula": own, "against the truth": off}
    return "; ".join(f"{name} {words}" for name, words in parts.items() if words) or None


def how_far_off(
    figure: Rational, value: Value, safer: str | None, in_bands: bool = False
) -> str | None:
    """`safer` says whether a "higher" or a "lower" value is the better one, if either is."""
    if value.lower <= figure <= value.upper:
        return None
    is_high = figure > value.upper
    nearest, direction = (value.upper, "too high") if is_high else (value.lower, "too low")
    at_least = "at least " * (value.is_range or not value.sharp)
    if INFINITY in (figure, nearest):
        words = direction
    elif in_bands:
        bands = abs(figure - nearest)
        words = f"{at_least}{decimal_text(bands, 3)} band{'s' * (bands != 1)} {direction}"
    elif nearest == 0:
        words = f"{decimal_text(max(figure, -figure), 3)} {direction}"
    else:
        share = decimal_text(abs((figure - nearest) / nearest) * 100, 3)
        words = f"{at_least}{share}% {direction}"
    if safer is None:
        return words
    is_optimistic = is_high == (safer == "higher")
    return f"{words}, {'which is not on the safe side' if is_optimistic else 'on the safe side'}"
