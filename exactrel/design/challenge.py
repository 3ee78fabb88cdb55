"""A second opinion on an optimum: another search looks for a design that would refute it."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

import numpy as np

from exactrel.analysis.study import Study
from exactrel.design.allocation import (
    Allocation,
    advantage,
    appraise,
    design_of,
    dominates,
    is_minimised,
    violation,
)
from exactrel.design.menus import menu_of, worth_of
from exactrel.design.resources import unit_amounts
from exactrel.errors import LimitError
from exactrel.methods.allowance import Allowance
from exactrel.methods.second.rivals import corners_of, rivals
from exactrel.model.design import RESOURCES, Units
from exactrel.model.model import Model
from exactrel.numbers.rational import Rational, common_denominator
from exactrel.numbers.value import Value

NAME = "dynamic-programming"


class Challenger:
    def __init__(self, study: Study, allowance: Allowance) -> None:
        self._study, self._allowance = study, allowance
        self._design = design_of(study.model)

    def adds_to(self, front: Sequence[Allocation], criteria: tuple[str, ...]) -> bool:
        """Whether some feasible design is better, in one criterion or another, than each of these.
        For one criterion the front is the optimum, and an empty one says that none is feasible."""
        for corner in self._corners(front, criteria):
            for rival in self._feasible({}, corner):
                self._allowance.spend(3 * len(front))
                if all(any(advantage(rival, own, name) > 0 for name in criteria) for own in front):
                    return True
        return False

    def dominates(self, own: Allocation) -> bool:
        """Whether some feasible design is no worse in any criterion or limit, and better in one."""
        design = self._design
        names = (
            *design.benefits,
            *(n for n in RESOURCES if n in (*design.limits, *design.compared)),
        )
        found = self._feasible({name: own.values[name] for name in names}, {})
        return any(dominates(rival, own, names) for rival in found)

    def _corners(
        self, front: Sequence[Allocation], criteria: tuple[str, ...]
    ) -> Iterator[dict[str, Value]]:
        """Whatever the front does not match is better than all the values of one of these."""
        rising = [
            sorted(
                {own.values[name] for own in front},
                key=lambda value: value.lower,
                reverse=is_minimised(name),
            )
            for name in criteria
        ]
        ranks = [{value: rank for rank, value in enumerate(values)} for values in rising]
        points = [
            tuple(rank[own.values[name]] for name, rank in zip(criteria, ranks, strict=True))
            for own in front
        ]
        for corner in corners_of(points, len(criteria), self._allowance):
            named = zip(criteria, rising, corner, strict=True)
            yield {name: values[rank] for name, values, rank in named if rank >= 0}

    def _feasible(
        self, as_good_as: Mapping[str, Value], better_than: Mapping[str, Value]
    ) -> Iterator[Allocation]:
        """Every feasible design that meets these values, and perhaps some that just miss them."""
        floors: dict[str, Rational] = dict(self._design.at_least)
        caps: dict[str, Rational] = dict(self._design.limits)
        for name, value in (*as_good_as.items(), *better_than.items()):
            if name in RESOURCES:
                most = value.upper - _least_saving(self._study.model, name) * (name in better_than)
                caps[name] = min(most, caps.get(name, most))
            else:
                floors[name] = max(value.lower, floors.get(name, 0))
        try:
            for units in self._candidates(floors, caps):
                self._allowance.spend(600 + 100 * sum(map(sum, units)))
                allocation = appraise(self._study, units)
                if violation(self._design, allocation) is None:
                    yield allocation
        except OverflowError:
            raise LimitError("its numbers are too large for floats") from None

    def _candidates(
        self, floors: dict[str, Rational], caps: dict[str, Rational]
    ) -> Iterator[Units]:
        model, allowance = self._study.model, self._allowance
        worths = [worth_of(model, name) for name in floors]
        listed = self._study.remember(
            (menu_of, *floors, *caps),
            lambda: [
                menu_of(model, subsystem, worths, list(caps), allowance)
                for subsystem in self._design.subsystems
            ],
        )
        counts, menus = zip(*listed, strict=True)
        rows = [[rise * (own is it) for own in worths] for it in worths for _, rise in it.rises]
        weights = np.array(rows, float).reshape(len(rows), len(worths))
        least, most = (np.array(list(ends.values()), float) for ends in (floors, caps))
        for picks in rivals(menus, weights, least, most, allowance):
            yield tuple(tuple(own[pick].tolist()) for own, pick in zip(counts, picks, strict=True))


def _least_saving(model: Model, name: str) -> Fraction:
    """Two designs that differ in this resource differ by at least this much."""
    design = design_of(model)
    prices = [p for each in design.subsystems for p in unit_amounts(model, design, each, name)]
    if design.formulas != "sums" or any(price.exact is None for price in prices):
        return Fraction(0)
    return Fraction(1, common_denominator(price.lower for price in prices))
