"""Holds a first method's reliability or distribution against a second method's."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from math import lcm, prod
from typing import Any, NamedTuple

from exactrel.elements.demand import Requirement
from exactrel.elements.performance import Performance
from exactrel.methods.allowance import Allowance, Opinion
from exactrel.methods.problem import Problem
from exactrel.methods.second.arithmetic import WORD_BITS, Arithmetic, Number, Residues, Rows
from exactrel.methods.second.choice import (
    PRIMES,
    fields,
    planned,
    planned_mean,
    prime_apart_from,
    rows_in,
    run,
)
from exactrel.methods.second.doubles import in_doubles
from exactrel.methods.second.plan import Plan, SecondMethod, marks_of_values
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

# The exact check is made where it takes no more than this, or than this part of the allowance.
_EXACT_MICROSECONDS, _EXACT_SHARE = 50_000, 1 / 600
_MOST_PRIMES_AT_ONCE = 12


class _Comparison(NamedTuple):
    method: SecondMethod
    plan: Plan
    claimed: Sequence[Any]
    compute: Callable[[Arithmetic, Rows], Sequence[Number]]
    denominators: set[int]
    """Of the demand's chances."""

    def opinion(self, how: str, agrees: bool) -> Opinion:
        return Opinion(f"{self.method.name} {how}".strip(), agrees, self.method.resembles)


def on_reliability(
    problem: Problem,
    requirement: Requirement,
    claimed: Any,
    allowance: Allowance,
) -> Opinion:
    """`claimed` is a scalar of the problem's kind, or the two ends of an enclosure."""
    mean = planned_mean(problem, requirement, allowance)
    if isinstance(claimed, tuple) and (
        quick := in_doubles(problem, mean, ends_of(claimed), allowance)
    ):
        return quick
    comparison = _Comparison(
        mean.method,
        mean.plan,
        [claimed],
        lambda arithmetic, rows: [mean.at(arithmetic, rows, allowance)],
        {chance.denominator for chance in mean.chances},
    )
    return _compare(problem, comparison, allowance)


def on_distribution(
    problem: Problem,
    claimed: Mapping[Performance, Any],
    allowance: Allowance,
) -> Opinion:
    allowance.spend(len(claimed) * (10 + problem.bits / 500))
    method, plan = planned(problem, marks_of_values(claimed), allowance)
    performances = list(dict.fromkeys([*claimed, *plan.performances]))

    def compute(arithmetic: Arithmetic, rows: Rows) -> list[Number]:
        masses: dict[Performance, Number] = defaultdict(int)
        for each, mass in zip(
            plan.performances, run(plan, arithmetic, rows, allowance), strict=True
        ):
            masses[each] += mass
        return [masses[each] for each in performances]

    values = [claimed.get(each, 0) for each in performances]
    comparison = _Comparison(method, plan, values, compute, set())
    return _compare(problem, comparison, allowance)


def _compare(problem: Problem, comparison: _Comparison, allowance: Allowance) -> Opinion:
    if has_balls(problem) or isinstance(comparison.claimed[0], tuple):
        return _in_enclosures(problem, comparison)
    if problem.is_rational:
        return _modulo_primes(problem, comparison, allowance)
    ring = Residues(prime_apart_from(comparison.denominators, (LONG_PRIME,)))
    found = comparison.compute(ring, rows_in(ring, problem, fraction_rows(problem)))
    claimed = list(map(fraction_of, comparison.claimed))
    return comparison.opinion("at a random point", _are_congruent(claimed, found, ring))


def _are_congruent(claimed: list[Fraction], found: Sequence[Number], ring: Residues) -> bool:
    return all(
        (value.numerator - value.denominator * residue) % ring.modulus == 0
        for value, residue in zip(claimed, found, strict=True)
    )


def _modulo_primes(problem: Problem, comparison: _Comparison, allowance: Allowance) -> Opinion:
    rows, claimed = fraction_rows(problem), list(map(fraction_of, comparison.claimed))
    totals = [lcm(*(p.denominator for p in row)) for row in rows]
    powers = [
        (total, variable.count) for total, variable in zip(totals, problem.variables, strict=True)
    ]
    powers.append((lcm(*comparison.denominators), 1))
    denominators = {total for total, _ in powers}

    primes = 1 + sum(total.bit_length() * count for total, count in powers) // (WORD_BITS - 1)
    each_costs = comparison.plan.cost(fields(denominators, 1)[0]) + 3 * len(rows)
    each_costs += len(claimed) * (1 + primes // 50)
    affordable = min(max(_EXACT_MICROSECONDS, allowance.left * _EXACT_SHARE), allowance.left)
    is_exact = primes <= PRIMES or primes * each_costs <= affordable
    primes = primes if is_exact else PRIMES
    allowance.require(primes * each_costs)

    rings = fields(denominators, primes)
    if primes <= _MOST_PRIMES_AT_ONCE:
        # In a small plan the calls cost more than the numbers, so one run on long ones is quicker.
        together = Residues(prod(each.modulus for each in rings))
        if comparison.plan.cost(together) < primes * comparison.plan.cost(rings[0]):
            rings = [together]
    found = _residues(problem, comparison, rows, totals, rings)
    agrees = all(_are_congruent(claimed, own, ring) for own, ring in zip(found, rings, strict=True))
    if not is_exact:
        return comparison.opinion(f"modulo {PRIMES} primes", agrees)
    # Two multiples of 1 / whole from 0 to 1 are equal if they agree modulo more than `whole`.
    whole = prod(total**count for total, count in powers)
    fits = all(0 <= value <= 1 and whole % value.denominator == 0 for value in claimed)
    return comparison.opinion("", agrees and fits)


def _residues(
    problem: Problem,
    comparison: _Comparison,
    rows: list[list[Fraction]],
    totals: list[int],
    rings: list[Residues],
) -> Iterator[Sequence[Number]]:
    """The second method's results in each ring. `totals` has the denominator of each row."""
    if not comparison.plan.takes_weights:
        yield from (comparison.compute(ring, rows_in(ring, problem, rows)) for ring in rings)
        return
    weights = [
        [p.numerator * (total // p.denominator) for p in row]
        for row, total in zip(rows, totals, strict=True)
    ]
    copies = Counter[int]()
    for variable, total in zip(problem.variables, totals, strict=True):
        copies[total] += variable.count
    for ring in rings:
        scale = 1
        for total, count in copies.items():
            scale = scale * pow(total, -count, ring.modulus) % ring.modulus
        yield [scale * each for each in comparison.compute(ring, rows_in(ring, problem, weights))]


def _in_enclosures(problem: Problem, comparison: _Comparison) -> Opinion:
    near, claimed = nearby(problem), list(map(ends_of, comparison.claimed))
    places = places_for(claimed)
    with decimals_for(comparison.plan, places) as decimals:
        found = comparison.compute(decimals, rows_in(decimals, problem, near.rows))
        # An unlikely state could leave a decimal whose fraction would fill the memory.
        values = [Fraction((1 + value) - 1) for value in found]
    rounding = Fraction(2, 10**places)
    errors = [rounding + near.error(abs(value) + rounding) for value in values]
    agrees = all(
        low - error <= value <= high + error
        for (low, high), value, error in zip(claimed, values, errors, strict=True)
    )
    return comparison.opinion("in enclosures", agrees)
