"""Two states, with a constant failure rate and perhaps a constant repair rate."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from flint import arb

from exactrel.elements.performance import texts
from exactrel.elements.random_models import Choose, rate
from exactrel.errors import InputError, at
from exactrel.laws.by_formula import ByFormula, law_of_row
from exactrel.laws.law import Law, LawKeys, Numbers
from exactrel.markov.chain import MarkovChain
from exactrel.numbers.expressions.evaluation import ball
from exactrel.numbers.expressions.lifetimes import repairable
from exactrel.numbers.expressions.tree import TIME, Real, names_in, quotient, total
from exactrel.numbers.rational import Rational
from exactrel.reading.fields import Items, Rate
from exactrel.reading.sections import Table
from exactrel.reading.shares import Share, complete


@dataclass(frozen=True)
class Exponential(ByFormula):
    assumption = "Rates are constant, and in the same unit as the times."

    failure_rate: Real
    repair_rate: Real = 0
    starts_down: Real = 0

    def down(self, near: Real) -> Real:
        return repairable(self.starts_down, self.failure_rate, self.repair_rate, TIME)

    def in_the_long_run(self) -> Law:
        both = total([self.failure_rate, self.repair_rate])
        if self.repair_rate == 0 or self.failure_rate == 0:
            down = self.starts_down if both == 0 else int(self.repair_rate == 0)
        else:
            down = quotient(self.failure_rate, both)
        return law_of_row([down, 1 - down])

    @property
    def symbols(self) -> set[str]:
        return names_in([self.failure_rate, self.repair_rate])

    @property
    def numbers(self) -> Numbers:
        return "symbolic" if self.symbols else "real"

    @property
    def is_repaired(self) -> bool:
        return self.repair_rate != 0

    def possible(self) -> list[bool]:
        return self.chain().reachable

    def chain(self) -> MarkovChain:
        rates = [[0, self.repair_rate], [self.failure_rate, 0]]
        return MarkovChain.of_matrix(rates, (self.starts_down, total([1, -self.starts_down])))

    def time_left(self, after: Rational) -> arb:
        rate = ball(self.failure_rate)
        return (-rate * ball(after)).exp() / rate if self.failure_rate != 0 else arb(0)

    def keys(self) -> Table:
        failure, repair, down = texts([self.failure_rate, self.repair_rate, self.starts_down])
        table: Table = {"failure_rate": failure}
        table |= {"repair_rate": repair} if self.repair_rate != 0 else {}
        return table | ({"initial": [down, "rest"]} if self.starts_down != 0 else {})

    def plain(self) -> Table:
        chain = self.chain()
        return {"rates": list(map(texts, chain.matrix())), "initial": texts(chain.initial)}

    def share(self, factor: Real, of_rate: bool) -> Law:
        if not of_rate:
            return super().share(factor, of_rate)
        return Exponential(
            total([self.failure_rate * factor]), self.repair_rate, self.starts_down * factor
        )

    def misreadings(self) -> Iterator[tuple[str, str, Law]]:
        yield "initial-state", "every chain started in its best state", replace(self, starts_down=0)


class ExponentialKeys(LawKeys):
    name = "exponential"
    selectors = ("failure_rate",)
    meaning = "two states and constant rates; without `repair_rate`, no repair"

    failure_rate: Rate
    repair_rate: Rate = 0
    initial: Items[Share] | None = None

    def law(self, component: str) -> Law:
        with at("initial"):
            if self.initial is not None and len(self.initial) != 2:
                raise InputError(f"has {len(self.initial)} entries for 2 states")
            starts_down = complete(self.initial)[0] if self.initial else 0
        return Exponential(self.failure_rate, self.repair_rate, starts_down)

    @staticmethod
    def random(choose: Choose) -> Table:
        return {"failure_rate": rate(choose)} | (
            {"repair_rate": rate(choose)} if choose(0, 1) else {}
        )


MEMBERS = (ExponentialKeys,)
