"""The pieces of small models, made from a stream of choices that Hypothesis or a seed supplies.

Each is in the plainest form of a model file, and the least choice is always the simplest model.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, TypeVar

from exactrel.elements.performance import texts
from exactrel.numbers.digits import exact_text
from exactrel.numbers.rational import Rational
from exactrel.reading.sections import Table

_Item = TypeVar("_Item")

Choose = Callable[[int, int], int]
"""A whole number from the first argument to the second."""


def pick(choose: Choose, items: Sequence[_Item]) -> _Item:
    return items[choose(0, len(items) - 1)]


def some(choose: Choose, make: Callable[[], _Item], least: int, most: int) -> list[_Item]:
    """Asking before each further item lets Hypothesis delete any one of them."""
    items = [make() for _ in range(least)]
    while len(items) < most and choose(0, 3):
        items.append(make())
    return items


def probabilities(choose: Choose, states: int) -> list[str]:
    shares = [(choose(0, 9) + 1) % 10 for _ in range(states)]
    shares[-1] += not any(shares)
    return texts([Fraction(share, sum(shares)) for share in shares])


def component(choose: Choose, performance: Sequence[Rational], count: int = 1) -> Table:
    return {
        "probability": probabilities(choose, len(performance)),
        "performance": texts(performance),
        "count": count,
    }


def model(components: Sequence[Table], system: Table, demands: Sequence[Table]) -> Table:
    return {
        "format": 1,
        "components": {f"c{index + 1}": each for index, each in enumerate(components)},
        "system": system,
        "demands": {f"d{index + 1}": each for index, each in enumerate(demands)},
    }


def amounts(choose: Choose) -> Callable[[], Rational]:
    """A source of performances: whole, fractional, negative, or with no useful common step."""
    style = choose(0, 6)
    if style == 3:
        return lambda: Fraction(choose(0, 12), pick(choose, (2, 3, 10)))
    if style == 4:
        return lambda: 3 - choose(0, 8)
    if style == 5:
        return lambda: choose(0, 3) * 10**12 + choose(0, 3)
    return lambda: choose(0, 6)


def free_components(choose: Choose, amount: Callable[[], Rational], most: int) -> list[Table]:
    most_states = choose(2, 4)

    def make() -> Table:
        performance = [amount() for _ in range(choose(2, most_states))]
        if choose(0, 5) < 5:
            performance.sort()
        made = component(choose, performance, pick(choose, (1, 1, 1, 2)))
        return made | ({"threshold": exact_text(amount())} if choose(0, 7) == 7 else {})

    return some(choose, make, 1, most)


def demand(choose: Choose, level: Callable[[], Any]) -> Table:
    form = choose(0, 9)
    if form >= 8:
        levels = some(choose, level, 1, 12 if form == 8 else 3)
        chances = {"probability": probabilities(choose, len(levels))} if form == 9 else {}
        return {"levels": levels} | chances
    keys = {5: ["at_most"], 6: ["below"], 7: ["at_least", pick(choose, ("below", "at_most"))]}
    return {key: level() for key in keys.get(form, ["at_least"])}


def rate(choose: Choose) -> str:
    """Mild enough for doubles."""
    return exact_text(Fraction(choose(1, 8), 4))
