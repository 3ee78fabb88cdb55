"""A law, a structure and a quantity that the package does not have. The architecture page shows
them, and test_architecture.py holds the rest of the package to working with them unchanged."""

from dataclasses import dataclass
from typing import ClassVar

from exactrel.analysis.measures import Expectation
from exactrel.elements.performance import texts
from exactrel.elements.random_models import component, model, rate
from exactrel.errors import InputError
from exactrel.laws.by_formula import ByFormula
from exactrel.laws.law import LawKeys
from exactrel.numbers.expressions.evaluation import certain_sign
from exactrel.numbers.expressions.tree import TIME, quotient
from exactrel.numbers.rational import Rational
from exactrel.quantities.quantity import Quantity
from exactrel.reading.fields import Number, Whole
from exactrel.reading.sections import Section
from exactrel.structures.structure import Structure


@dataclass(frozen=True)
class Uniform(ByFormula):
    lifespan: Rational

    def down(self, near):
        return 1 if certain_sign(near - self.lifespan) > 0 else quotient(TIME, self.lifespan)

    def breaks(self, period):
        return [self.lifespan] if period.start < self.lifespan < period.end else []

    def keys(self):
        return {"lifespan": texts([self.lifespan])[0]}


class UniformKeys(LawKeys):
    name = "uniform"
    selectors = ("lifespan",)
    meaning = "it fails at a time that is uniform from 0 to `lifespan`"

    lifespan: Number

    def law(self, component):
        if self.lifespan <= 0:
            raise InputError("must be above 0", "lifespan")
        return Uniform(self.lifespan)

    @staticmethod
    def random(choose):
        return {"lifespan": rate(choose)}


def random_spread(choose):
    units = [component(choose, [0, choose(1, 5)]) for _ in range(choose(2, 4))]
    return model(units, {"kind": "spread"}, [{"at_most": "2"}])


@dataclass(frozen=True)
class Spread(Structure):
    kind = "spread"
    meaning = "the greatest performance of a component, less the least"
    families: ClassVar = {"spread": random_spread}

    def performance(self, states, outputs):
        return (max(outputs)[0] - min(outputs)[0],)


class MomentKeys(Section):
    power: Whole = 2


def moment(study, question):
    return study.measure(Expectation(lambda performance: performance[0] ** question.own.power))


MOMENT = Quantity("moment", "the mean of a `power` of the performance", moment, own_keys=MomentKeys)
