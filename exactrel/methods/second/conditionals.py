"""A second opinion on the reliability given each state of each component, all at once.

The reliability is linear in each component's distribution. So if every distribution takes a small
step towards a random one, the reliability moves by a random combination of all the conditional
reliabilities, and by terms in the square of the step. Modulo the square of a prime, a step of that
prime makes those terms vanish. One wrong entry then shows unless the prime divides its error.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import chain
from random import Random
from typing import Any, NamedTuple

from flint import arb

from exactrel.elements.demand import Requirement
from exactrel.methods.allowance import Allowance, Opinion
from exactrel.methods.problem import Problem
from exactrel.methods.second.arithmetic import Arithmetic, Number, Residues, Rows
from exactrel.methods.second.choice import Mean, planned_mean, prime_apart_from, rows_in
from exactrel.methods.second.points import (
    LONG_PRIME,
    decimals_for,
    ends_of,
    fraction_of,
    fraction_rows,
    has_balls,
    nearby,
    places_for,
)

_PRIMES = (LONG_PRIME, 2**89 - 1, 2**107 - 1)
_TARGET_BITS = 56


class Conditional(NamedTuple):
    positions: range
    """Copies that the structure treats alike."""
    reliabilities: Sequence[Any]
    """Given each state of one of them."""
    target: list[Fraction]


def on_conditionals(
    problem: Problem,
    requirement: Requirement,
    claimed: Mapping[range, Sequence[Any]],
    allowance: Allowance,
) -> Opinion:
    random = Random(0)
    table = [Conditional(at, row, _distribution(random, len(row))) for at, row in claimed.items()]
    mean = planned_mean(problem, requirement, allowance)
    is_rounded = any(isinstance(each, arb) for each in chain(*claimed.values()))
    check = _in_enclosures if is_rounded or has_balls(problem) else _modulo_a_square
    agrees = check(problem, mean, table, allowance)
    return Opinion(f"{mean.method.name} in a random direction", agrees)


def _distribution(random: Random, states: int) -> list[Fraction]:
    cuts = sorted(random.getrandbits(_TARGET_BITS) for _ in range(states - 1))
    ends = zip([0, *cuts], [*cuts, 2**_TARGET_BITS], strict=True)
    return [Fraction(high - low, 2**_TARGET_BITS) for low, high in ends]


def _stepped(arithmetic: Arithmetic, rows: Rows, table: list[Conditional], step: Number) -> Rows:
    moved = list(rows)
    for positions, _, target in table:
        pairs = zip(rows[positions[0]], map(arithmetic.number, target), strict=True)
        row = [arithmetic.reduced(p + step * (q - p)) for p, q in pairs]
        moved[positions.start : positions.stop] = [row] * len(positions)
    return moved


def _modulo_a_square(
    problem: Problem, mean: Mean, table: list[Conditional], allowance: Allowance
) -> bool:
    fractions = fraction_rows(problem)
    denominators = {p.denominator for p in chain(*fractions, mean.chances)}
    prime = prime_apart_from(denominators, _PRIMES if problem.is_rational else (LONG_PRIME,))
    ring = Residues(prime * prime)
    rows = rows_in(ring, problem, fractions)
    totals, slope = set(), 0
    for positions, reliabilities, target in table:
        given = list(map(fraction_of, reliabilities))
        if any(each.denominator % prime == 0 for each in given):
            return False
        residues = list(map(ring.number, given))
        totals.add(total := ring.reduced(_dot(rows[positions[0]], residues)))
        slope += len(positions) * (_dot(list(map(ring.number, target)), residues) - total)
    found = mean.at(ring, _stepped(ring, rows, table, prime), allowance)
    return totals == {ring.reduced(found - prime * slope)}


def _in_enclosures(
    problem: Problem, mean: Mean, table: list[Conditional], allowance: Allowance
) -> bool:
    near, copies = nearby(problem), len(problem.copies)
    ends = [list(map(ends_of, each.reliabilities)) for each in table]
    places = places_for([pair for row in ends for pair in row])
    step = Fraction(1, 10**places)
    with decimals_for(mean.plan, 2 * places) as decimals:
        rows = rows_in(decimals, problem, near.rows)
        moved = _stepped(decimals, rows, table, decimals.number(step))
        before, after = (Fraction(1 + mean.at(decimals, r, allowance)) - 1 for r in (rows, moved))
    slope = (after - before) / step
    # The rounding, the terms in the square of the step, and the distance to the true rows.
    error = 4 * (copies**2 + 1) * step + 4 * copies * near.distance
    own_rows = [
        row for row, g in zip(near.rows, problem.variables, strict=True) for _ in range(g.count)
    ]
    least = most = -copies * before
    for (positions, _, target), row in zip(table, ends, strict=True):
        lows, highs = zip(*row, strict=True)
        own = own_rows[positions[0]]
        if not _dot(own, lows) - error <= before <= _dot(own, highs) + error:
            return False
        least += len(positions) * _dot(target, lows)
        most += len(positions) * _dot(target, highs)
    return least - error <= slope <= most + error


def _dot(first: Sequence[Any], second: Sequence[Any]) -> Any:
    return sum(a * b for a, b in zip(first, second, strict=True))
