"""Importance as SCRAM finds it under an approximation f of the top event's probability.

With p the event's probability, MIF is f(p = 1) - f(p = 0), and the rest follow from it by the
identities that hold for the true probability: CIF = p MIF / f, RAW = 1 + (1 - p) MIF / f,
DIF = p RAW and RRW = f / (f - p MIF). A rare-event sum above 1 counts as 1. The cost is the
square of its order for each cut set.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping
from math import prod
from typing import Any

from flint import arb, ctx, fmpq

from exactrel.errors import LimitError
from exactrel.methods.cut_sets.products import Event
from exactrel.numbers.rational import to_flint
from exactrel.numbers.results import numeric, value_of
from exactrel.numbers.value import Value

_BITS = 400
_MAX_MULTIPLIED_EXACTLY = 300

Measures = dict[str, Value | str]
"""By SCRAM's names: a value, "infinite" or "undefined"."""


class Approximation:
    def __init__(
        self, name: str, cut_sets: Collection[frozenset[Event]], chances: Mapping[Event, Value]
    ) -> None:
        self._is_sum, self._cut_sets = name == "rare-event", cut_sets
        is_exact = all(each.exact is not None for each in chances.values()) and (
            self._is_sum or len(cut_sets) <= _MAX_MULTIPLIED_EXACTLY
        )
        self._one: Any = fmpq(1) if is_exact else arb(1)
        self._others: dict[Event, list[Any]] = defaultdict(list)
        """For each cut set that has the event, the probability of its other events."""
        with ctx.workprec(_BITS):
            self._chances = {it: _scalar(value, is_exact) for it, value in chances.items()}
            for events in cut_sets:
                for event in events:
                    self._others[event].append(self._product(events - {event}))
            self._products = list(map(self._product, cut_sets))
            self._whole = self._of(self._products)

    def measures(self, event: Event) -> Measures:
        with ctx.workprec(_BITS):
            p, whole = self._chances[event], _at_most_one(self._whole)
            pairs = zip(self._cut_sets, self._products, strict=True)
            without = self._of([product for events, product in pairs if event not in events])
            given = self._of([without, *self._others[event]])
            birnbaum = _at_most_one(given) - _at_most_one(without)
            # Where f is linear in p this is f(p = 0), and balls do not blur its being 0.
            is_linear = (self._is_sum or len(self._others[event]) == 1) and given <= 1
            reduced = without if is_linear else whole - p * birnbaum
            raised = whole + (1 - p) * birnbaum
            return {
                "MIF": numeric(value_of(birnbaum)),
                "CIF": _ratio(p * birnbaum, whole),
                "DIF": _ratio(p * raised, whole),
                "RAW": _ratio(raised, whole),
                "RRW": _ratio(whole, reduced),
            }

    def _product(self, events: frozenset[Event]) -> Any:
        return prod(map(self._chances.__getitem__, events), start=self._one)

    def _of(self, products: list[Any]) -> Any:
        if self._is_sum:
            return sum(products, 0 * self._one)
        return 1 - prod((1 - each for each in products), start=self._one)


def _scalar(value: Value, is_exact: bool) -> Any:
    lower, upper = to_flint(value.lower), to_flint(value.upper)
    return lower if is_exact else arb(lower).union(arb(upper))


def _at_most_one(scalar: Any) -> Any:
    if scalar >= 1:
        return type(scalar)(1)
    return scalar if scalar <= 1 else scalar.min(arb(1))


def _ratio(above: Any, below: Any) -> Value | str:
    if below == 0:
        return "undefined" if above == 0 else "infinite"
    if not abs(below) > 0:
        raise LimitError("a divisor is too close to 0 to divide by")
    return numeric(value_of(above / below))
