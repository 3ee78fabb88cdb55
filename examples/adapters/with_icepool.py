"""Weighted systems as sums of icepool's dice, in exact fractions."""

from fractions import Fraction
from math import lcm

from icepool import Die
from protocol import (
    Answer,
    Json,
    chance_met,
    copies,
    demand,
    kind,
    performances,
    probabilities,
    require,
    serve,
)


def die(unit: Json) -> Die[Fraction]:
    """A component as a die, whose faces have whole-number weights."""
    chances = probabilities(unit)
    scale = lcm(*(p.denominator for p in chances))
    return Die(performances(unit), times=[int(p * scale) for p in chances])


def answer(case: Json) -> Answer:
    require(kind(case) == "weighted")
    total = sum(map(die, copies(case)), Die([Fraction(0)]))
    works = total.map(lambda value: chance_met(demand(case), value)).mean()
    return works, 1 - works  # exact, so the subtraction loses nothing


if __name__ == "__main__":
    serve(answer)
