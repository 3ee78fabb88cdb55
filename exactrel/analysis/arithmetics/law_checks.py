"""mpmath's second opinion on the balls that Arb gives for a law."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from flint import arb, ctx

from exactrel.elements.time import Time
from exactrel.laws.law import RealLaw
from exactrel.methods.allowance import Allowance, Opinion

_SPARE_BITS = 100


def on_balls(
    rows: Mapping[RealLaw, Sequence[arb]], time: Time | None, allowance: Allowance
) -> Opinion:
    """At the precision in force."""
    allowance.require(sum(cost_in_mpmath(law, ctx.prec) for law in rows))
    slack = arb(0, arb(2) ** -ctx.prec)
    for law, row in rows.items():
        allowance.spend(cost_in_mpmath(law, ctx.prec))
        pairs = zip(row, in_mpmath(law, time, ctx.prec), strict=True)
        if not all((ours + slack).overlaps(arb(theirs)) for ours, theirs in pairs):
            return Opinion("mpmath", agrees=False)
    return Opinion("mpmath", agrees=True)


def cost_in_mpmath(law: RealLaw, bits: int) -> float:
    """In microseconds. A chain takes a matrix exponential, and any other law a formula."""
    work = law.second_opinion_cost
    return work * (1 + math.pow(bits / 500, 1.5))


@lru_cache(4096)
def in_mpmath(law: RealLaw, time: Time | None, bits: int) -> Sequence[Any]:
    import mpmath

    with mpmath.workprec(bits + _SPARE_BITS):
        return law.second_opinion(time)
