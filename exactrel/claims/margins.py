"""How far a refuted figure is from the truth, and on which side."""

from typing import NamedTuple

from exactrel.model.claim import Claim
from exactrel.model.model import Model
from exactrel.numbers.digits import decimal_text
from exactrel.numbers.rational import Rational
from exactrel.numbers.value import INFINITY, Value
from exactrel.quantities.registry import QUANTITIES


class Sides(NamedTuple):
    """What it means for a figure to be too high or too low."""

    safer: str | None = None
    """Whether a "higher" or a "lower" value is the better one, if either is."""
    in_bands: bool = False
    of_a_sequence: bool = False
    """An event tree does not say which of its sequences are the good ones."""


def sides_of(model: Model, claim: Claim) -> Sides:
    quantity = QUANTITIES.find(claim.question.quantity)
    demand = model.demands.get(claim.question.demand or "")
    return Sides(
        quantity.safer if claim.minus is None else None,
        quantity.unit == "band",
        demand is not None and demand.is_sequence,
    )


def error_of(figure: Rational, value: Value, truth: object, sides: Sides) -> str | None:
    """With a `truth`, the value is that of a formula. Only the truth then says which side is
    safe, since the formula may itself be optimistic."""
    if truth is None:
        return how_far_off(figure, value, sides)
    own = how_far_off(figure, value, sides._replace(safer=None))
    off = how_far_off(figure, truth, sides) if isinstance(truth, Value) else None
    parts = {"against the formula": own, "against the truth": off}
    return "; ".join(f"{name} {words}" for name, words in parts.items() if words) or None


def how_far_off(figure: Rational, value: Value, sides: Sides) -> str | None:
    if value.lower <= figure <= value.upper:
        return None
    is_high = figure > value.upper
    nearest, direction = (value.upper, "too high") if is_high else (value.lower, "too low")
    at_least = "at least " * (value.is_range or not value.sharp)
    if INFINITY in (figure, nearest):
        words = direction
    elif sides.in_bands:
        bands = abs(figure - nearest)
        words = f"{at_least}{decimal_text(bands, 3)} band{'s' * (bands != 1)} {direction}"
    elif nearest == 0:
        words = f"{decimal_text(max(figure, -figure), 3)} {direction}"
    else:
        share = decimal_text(abs((figure - nearest) / nearest) * 100, 3)
        words = f"{at_least}{share}% {direction}"
    if sides.safer is None:
        return words
    is_optimistic = is_high == (sides.safer == "higher")
    side = "which is not on the safe side" if is_optimistic else "on the safe side"
    return f"{words}, {side}{' for an unwanted sequence' * sides.of_a_sequence}"
