"""Probabilities that are known only to lie in intervals (Sun et al.)."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from exactrel.elements.performance import texts
from exactrel.elements.random_models import Choose
from exactrel.errors import InputError, LimitError
from exactrel.laws.law import Law, LawKeys, Numbers
from exactrel.numbers.digits import brief_text
from exactrel.numbers.rational import Rational
from exactrel.reading.fields import Items, Probability
from exactrel.reading.sections import Table

Row = tuple[Rational, ...]

_MAX_CORNER_STATES = 12


@dataclass(frozen=True)
class Intervals(Law):
    """Any distribution between these ends."""

    assumption = (
        "Copies share one unknown distribution, and a verdict holds for every one that fits."
    )

    low: Row
    high: Row

    @property
    def states(self) -> int:
        return len(self.low)

    @property
    def numbers(self) -> Numbers:
        return "interval"

    def keys(self) -> Table:
        return {"probability_low": texts(self.low), "probability_high": texts(self.high)}

    def possible(self) -> list[bool]:
        spare = 1 - sum(self.low)
        return [
            bool(low or (high and spare)) for low, high in zip(self.low, self.high, strict=True)
        ]

    @property
    def has_one_support(self) -> bool:
        return all(low or not can for low, can in zip(self.low, self.possible(), strict=True))


def filled(law: Intervals, order: Sequence[int]) -> Row:
    """As much as fits in each state in turn. From the worst state up this is Sun et al.'s
    Algorithm 1, and from the best state down their Algorithm 2."""
    row, spare = list(law.low), 1 - sum(law.low)
    for state in order:
        added = min(spare, law.high[state] - law.low[state])
        row[state], spare = row[state] + added, spare - added
    return tuple(row)


def corners(law: Intervals) -> list[Row]:
    """At a corner every probability but one is at an end of its interval."""
    if len(law.low) > _MAX_CORNER_STATES:
        raise LimitError("the intervals have too many corners")
    found: dict[Row, None] = {}
    for ends in product(*map(dict.fromkeys, zip(law.low, law.high, strict=True))):
        for state, end in enumerate(ends):
            if law.low[state] <= (rest := 1 - sum(ends) + end) <= law.high[state]:
                found[*ends[:state], rest, *ends[state + 1 :]] = None
    return list(found)


class IntervalKeys(LawKeys):
    name = "intervals"
    selectors = ("probability_low", "probability_high")
    meaning = "any distribution between these two lists; copies share it"

    probability_low: Items[Probability] | None = None
    probability_high: Items[Probability] | None = None

    def law(self, component: str) -> Law:
        low, high = self.probability_low, self.probability_high
        if low is None or high is None:
            raise InputError("'probability_low' and 'probability_high' go together")
        if len(low) != len(high):
            raise InputError(f"has {len(high)} entries for {len(low)} states", "probability_high")
        for state, ends in enumerate(zip(low, high, strict=True)):
            if ends[0] > ends[1]:
                cause = f"{brief_text(ends[0])} is above its upper end, {brief_text(ends[1])}"
                raise InputError(cause, "probability_low", state)
        if sum(low) > 1 or sum(high) < 1:
            key, total = (
                ("probability_low", sum(low)) if sum(low) > 1 else ("probability_high", sum(high))
            )
            raise InputError(
                f"sums to {brief_text(total)}, so no distribution fits the intervals", key
            )
        return Intervals(tuple(low), tuple(high))

    @staticmethod
    def random(choose: Choose) -> Table:
        least, most = sorted(Fraction(choose(0, 10), 10) for _ in range(2))
        return Intervals((least, 1 - most), (most, 1 - least)).keys()


MEMBERS = (IntervalKeys,)
