"""A chain's distribution at a time: in Arb balls, and apart from that in mpmath."""

from collections.abc import Callable
from typing import Any

from flint import acb, acb_mat, acb_poly, arb, arb_mat, ctx

from exactrel.limits import Budget
from exactrel.markov.chain import MarkovChain
from exactrel.markov.modes import modes
from exactrel.numbers.balls import roots_of
from exactrel.numbers.expressions.evaluation import ball, in_mpmath
from exactrel.numbers.expressions.tree import Real

_ALWAYS_DENSE = 30


def transient(chain: MarkovChain, time: Real, budget: Budget | None = None) -> list[arb]:
    """At the precision in force, by whichever way is cheaper."""
    budget = budget or Budget()
    length = ball(time)
    fastest = max(sum((ball(rate) for _, rate in row), arb(0)).upper() for row in chain.moves)
    jumps = int((fastest * length).upper().ceil().unique_fmpz() or 0)
    sparse_cost = (jumps + ctx.prec) * sum(map(len, chain.moves))
    dense_cost = chain.size**3 * (10 + jumps.bit_length()) // 40
    budget.expect(min(sparse_cost, dense_cost))
    if chain.size > _ALWAYS_DENSE and sparse_cost < dense_cost and fastest > 0:
        row = _uniformised(chain, length, fastest, budget)
    else:
        budget.check(400 * chain.size**2)
        start = arb_mat([list(map(ball, chain.initial))])
        row = (start * (arb_mat(chain.generator(ball)) * length).exp()).entries()
    return [p if can else arb(0) for p, can in zip(row, chain.reachable, strict=True)]


def _uniformised(chain: MarkovChain, length: arb, fastest: arb, budget: Budget) -> list[arb]:
    """Jensen's method: steps of a discrete chain, whose number is Poisson. The probability of
    more steps than were taken bounds the error of every entry."""
    arriving: list[list[tuple[int, arb]]] = [[] for _ in chain.moves]
    for state, moves in enumerate(chain.moves):
        shares = [(to, ball(rate) / fastest) for to, rate in moves]
        for to, share in (*shares, (state, 1 - sum((share for _, share in shares), arb(0)))):
            arriving[to].append((state, share))
    mean, steps = fastest * length, 0
    row, weight = list(map(ball, chain.initial)), (-mean).exp()
    total = [weight * p for p in row]
    while True:
        budget.check()
        steps += 1
        weight = weight * mean / steps
        # Once each weight is at most half the one before, all the rest sum to at most two.
        if steps > 2 * mean and weight < arb(2) ** -ctx.prec:
            return [p + arb(0, 2 * weight.upper()) for p in total]
        row = [sum((row[source] * share for source, share in own), arb(0)) for own in arriving]
        total = [so_far + weight * p for so_far, p in zip(total, row, strict=True)]


def of_complex_time(chain: MarkovChain) -> Callable[[acb], list[acb]]:
    """For Arb's integrator. Off the real line the sums of exponentials stay tight however stiff
    the chain, and a matrix exponential does not; but they need rational rates."""
    if not chain.is_rational:
        start, generator = acb_mat([list(map(ball, chain.initial))]), acb_mat(chain.generator(ball))
        return lambda time: (start * (generator * time).exp()).entries()
    exponents, sizes = [], []
    for factor, power, coefficients in modes(chain):
        for root in roots_of(factor):
            exponents.append((power, root))
            sizes.append([acb_poly(each).evaluate([root])[0] for each in coefficients])
    matrix = acb_mat(sizes)

    def distribution(time: acb) -> list[acb]:
        waves = [time**power * (rate * time).exp() for power, rate in exponents]
        return (acb_mat([waves]) * matrix).entries()

    return distribution


def transient_in_mpmath(chain: MarkovChain, time: Real) -> list[Any]:
    """By mpmath's matrix exponential, at its precision in force."""
    import mpmath

    matrix = mpmath.matrix(chain.generator(in_mpmath)) * in_mpmath(time)
    with mpmath.extraprec(2 * int(mpmath.mag(1 + mpmath.norm(matrix)))):
        matrix = mpmath.matrix(chain.generator(in_mpmath)) * in_mpmath(time)
        return list(mpmath.matrix([list(map(in_mpmath, chain.initial))]) * mpmath.expm(matrix))
