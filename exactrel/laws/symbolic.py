"""Probabilities that are formulas in symbols."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from exactrel.errors import InputError
from exactrel.laws.law import Law, Numbers
from exactrel.numbers.expressions.algebra import as_quotient
from exactrel.numbers.expressions.tree import Real
from exactrel.numbers.quotients import Quotient
from exactrel.numbers.rings import in_one_ring, symbols_of
from exactrel.reading.sections import Table


@dataclass(frozen=True, eq=False)
class Symbolic(Law):
    """Polynomials; or quotients, in the steady state of symbolic rates."""

    probabilities: tuple[Quotient, ...]

    @property
    def states(self) -> int:
        return len(self.probabilities)

    @property
    def numbers(self) -> Numbers:
        return "symbolic"

    @property
    def symbols(self) -> set[str]:
        parts = (part for p in self.probabilities for part in (p.numerator, p.denominator))
        return {name for part in parts for name in symbols_of(part)}

    @property
    def has_one_support(self) -> bool:
        return False

    def keys(self) -> Table:
        return {"probability": list(map(str, in_one_ring(polynomials_of([self]))))}

    def possible(self) -> list[bool]:
        return list(map(bool, self.probabilities))

    def share(self, factor: Real, of_rate: bool) -> Law:
        down = self.probabilities[0] * as_quotient(factor)
        return Symbolic((down, 1 - down))


def polynomials_of(laws: Sequence[Law]) -> list[Any]:
    """Every probability that is a formula."""
    rows = [p for law in laws if isinstance(law, Symbolic) for p in law.probabilities]
    if not all(each.denominator.is_one() for each in rows):
        raise InputError("this needs probabilities that are polynomials")
    return [each.numerator for each in rows]
