"""The cost and the weight of a design."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate

from flint import arb, ctx, fmpq

from exactrel.laws.fixed import rational_row
from exactrel.model.design import Counts, Design, Subsystem
from exactrel.model.model import Model
from exactrel.numbers.balls import enclosure
from exactrel.numbers.rational import Rational, to_flint
from exactrel.numbers.value import Value, exactly

_BITS = 340


def has_resource(model: Model, design: Design, name: str) -> bool:
    return all(
        getattr(model.components[index], name) is not None or (name == "cost" and each.alpha)
        for each in design.subsystems
        for index in each.choices
    )


def unit_amounts(model: Model, design: Design, subsystem: Subsystem, name: str) -> list[Value]:
    components = [model.components[index] for index in subsystem.choices]
    if name == "weight" or not subsystem.alpha:
        return [exactly(getattr(each, name)) for each in components]
    rows = [rational_row(each.law) for each in components]
    return [
        _tillman_cost(row, subsystem.alpha, subsystem.beta, design.mission_time) for row in rows
    ]


def amount(design: Design, name: str, units: Sequence[Value], counts: Counts) -> Value:
    """Of one subsystem. Dhingra's formulas (Tian 2007, eq. 7.5 and 7.6) add the connections:
    c (n + exp(n / 4)), and w n exp(n / 4), where c and w are the mean of its n units."""
    lower, upper = (
        sum(
            (
                count * getattr(unit, end)
                for unit, count in zip(units, counts, strict=True)
                if count
            ),
            Fraction(0),
        )
        for end in ("lower", "upper")
    )
    if design.formulas == "sums" or not any(counts):
        return Value(lower, upper)
    factor = connection_factor(name, sum(counts))
    return Value(lower * factor.lower, upper * factor.upper)


@lru_cache(4096)
def connection_factor(name: str, units: int) -> Value:
    with ctx.workprec(_BITS):
        growth = enclosure(arb(fmpq(units, 4)).exp())
    return growth if name == "weight" else Value(1 + growth.lower / units, 1 + growth.upper / units)


@lru_cache(4096)
def _tillman_cost(
    row: tuple[Rational, ...],
    alpha: tuple[Rational, ...],
    beta: tuple[Rational, ...],
    time: Rational,
) -> Value:
    """The sum of alpha_k (-t / ln r_k)^beta_k, with r_k = p_k / (p_0 + ... + p_k) (eq. 7.19)."""
    with ctx.workprec(_BITS):
        total = arb(0)
        for p, so_far, a, b in zip(row[1:], list(accumulate(row))[1:], alpha, beta, strict=True):
            life = -to_flint(time) / arb(to_flint(Fraction(p, so_far))).log()
            total += life ** arb(to_flint(b)) * to_flint(a)
        return enclosure(total)
