"""Weibull's law of failure, without repair."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import arb

from exactrel.elements.performance import texts
from exactrel.elements.random_models import Choose, rate
from exactrel.elements.time import Period, Time
from exactrel.errors import at
from exactrel.laws.by_formula import ByFormula
from exactrel.laws.law import Law, LawKeys, Transition
from exactrel.numbers.expressions.evaluation import ball, certain_sign
from exactrel.numbers.expressions.functions import power
from exactrel.numbers.expressions.lifetimes import weibull
from exactrel.numbers.expressions.tree import TIME, Real, quotient
from exactrel.numbers.rational import Rational
from exactrel.reading.fields import Constant, Number
from exactrel.reading.sections import Section, Table


@dataclass(frozen=True)
class Weibull(ByFormula):
    scale: Real
    shape: Real
    location: Rational = 0

    def down(self, near: Real) -> Real:
        if self.location and certain_sign(near - self.location) <= 0:
            return 0
        return weibull(self.scale, self.shape, self.location, TIME)

    def breaks(self, period: Period) -> Sequence[Rational]:
        return [self.location] if period.start < self.location < period.end else []

    def transitions(self, near: Time) -> Sequence[Transition]:
        """At `location` itself the rate is that just after it, as it is at time 0."""
        instant = near.middle if isinstance(near, Period) else near
        if isinstance(instant, str) or (
            self.location and certain_sign(instant - self.location) < 0
        ):
            return []
        age = quotient(TIME - self.location, self.scale)
        return [(1, 0, quotient(self.shape, self.scale) * power(age, self.shape - 1))]

    def time_left(self, after: Rational) -> arb:
        """The integral of the probability of being up is an incomplete gamma function."""
        scale, shape = ball(self.scale), ball(self.shape)
        if after <= self.location:
            return ball(self.location - after) + scale * (1 + 1 / shape).gamma()
        wear = (ball(after - self.location) / scale) ** shape
        return scale / shape * wear.gamma_upper(1 / shape)

    def keys(self) -> Table:
        values = texts([self.scale, self.shape, self.location])
        return {"weibull": dict(zip(("scale", "shape", "location"), values, strict=True))}


class WeibullSection(Section):
    scale: Constant
    shape: Constant
    location: Number = 0


class WeibullKeys(LawKeys):
    name = "weibull"
    selectors = ("weibull",)
    meaning = (
        "`{ scale, shape, location }`: down by t with the probability "
        "1 - exp(-((t - location) / scale)^shape); `location` is 0 by default"
    )

    weibull: WeibullSection

    def law(self, component: str) -> Law:
        given = self.weibull
        with at("weibull"):
            weibull(given.scale, given.shape, given.location, 0)
        return Weibull(given.scale, given.shape, given.location)

    @staticmethod
    def random(choose: Choose) -> Table:
        shape = ("1", "2", "1.5", "0.5")[choose(0, 3)]
        return {"weibull": {"scale": rate(choose), "shape": shape, "location": choose(0, 2) // 2}}


MEMBERS = (WeibullKeys,)
