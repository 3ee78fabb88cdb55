"""Weighted systems: the performance is the sum over the components, name by name."""

from fractions import Fraction
from math import ceil
from operator import add

from ..expressions import Scope
from ..kernel import Performance, Sweep
from ..parts.components import UNNAMED, Inventory, read_performance
from ..reading import Table, read_table, row_text
from .system import Request, System, common_denominator

Totals = tuple[int, ...]


class Weighted(System):
    def __init__(self, inventory: Inventory, multipliers: Performance | None = None) -> None:
        super().__init__(inventory)
        self.multipliers = multipliers
        self.lines.append("system: the sum over all components")
        if multipliers is not None:
            self.names = UNNAMED
            self.lines.append(f"  of the performances times {row_text(multipliers)}, added up")

    def contribution(self, output: Performance) -> Performance:
        if self.multipliers is None:
            return output
        total = Fraction(0)
        for multiplier, amount in zip(self.multipliers, output, strict=True):
            total += multiplier * amount
        return (total,)

    def sweep(self, request: Request) -> Sweep:
        """The summary is the sum so far, as whole numbers."""
        scale = common_denominator(request.outputs)
        addends: list[list[Totals]] = []
        is_never_negative = True
        for outputs in request.outputs:
            by_state = [tuple(int(amount * scale) for amount in output) for output in outputs]
            is_never_negative = is_never_negative and min(min(row) for row in by_state) >= 0
            addends.append(by_state)

        # A sum that has reached the highest level, and cannot fall, need not be followed further.
        ceiling = None
        if request.levels and is_never_negative:
            ceiling = (ceil(max(request.levels) * scale),)

        def step(totals: Totals, position: int, state: int) -> Totals:
            following = tuple(map(add, totals, addends[position][state]))
            if ceiling is not None and following > ceiling:
                return ceiling
            return following

        def performance(totals: Totals) -> Performance:
            return tuple(Fraction(total, scale) for total in totals)

        start = (0,) * len(self.names)
        return Sweep(start, step, performance)


def read_weighted(keys: Table, inventory: Inventory, scope: Scope) -> System:
    read_table(keys, "system", ["kind"], ["multipliers"])
    if "multipliers" not in keys:
        return Weighted(inventory)
    multipliers = read_performance(keys["multipliers"], inventory.names, "multipliers", scope)
    return Weighted(inventory, multipliers)
