"""The least or the greatest probability that a decision process reaches a target by a time.

The best option may depend on the time that is left. That time is cut into steps, and in each step
every open state keeps to one option. Uniformisation gives the value of this policy as a power
series. What another option could have gained within the step is bounded from the same series, and
the step is halved until the bound is negligible. No policy beats ours by more than the gains that
it meets on its way, so their sum bounds the error.

The cost is about the transitions, times the precision, times the steps. There is a step for every
few expected jumps, and about one for each bit of precision wherever the best option changes.
"""

from collections.abc import Collection, Sequence
from fractions import Fraction

from flint import arb, arb_poly, ctx

from exactrel.limits import Budget
from exactrel.markov.chain import Moves
from exactrel.markov.decisions import DecisionProcess
from exactrel.numbers.expressions.evaluation import ball
from exactrel.numbers.expressions.tree import Real, total

_MOST_JUMPS_A_STEP = 16
_SPARE_BITS = 24

_Row = list[tuple[int, arb]]


def chance_by(
    process: DecisionProcess, targets: Collection[int], time: Real, sign: int, budget: Budget
) -> arb:
    """The greatest for the sign 1, and the least for -1, at the precision in force. The targets
    have no moves."""
    fastest = max(ball(total(rate for _, rate in row)).upper() for row in process.moves)
    jumps = fastest * ball(time)
    budget.expect(int(jumps.upper().ceil().unique_fmpz() or 0) * len(process.moves) * 10)
    stepper = _Stepper(process, fastest or arb(1), sign)
    values = [arb(int(state in targets)) for state in range(len(process.moves))]
    tolerance, error = arb(2) ** (_SPARE_BITS - ctx.prec), arb(0)
    left, share = Fraction(1), Fraction(1)
    while left:
        budget.check()
        share = min(share, left)
        length = jumps * ball(share)
        if length > _MOST_JUMPS_A_STEP:
            share /= 2
            continue
        after, gain = stepper.step(values, length)
        # An open state is entered only by a jump.
        if gain * length > tolerance:
            share /= 2
            continue
        values, error, left, share = after, error + gain * length, left - share, 2 * share
    return stepper.at_the_start(values) + arb(0, error.upper())


class _Stepper:
    """Time is counted in expected jumps of the uniformised process."""

    def __init__(self, process: DecisionProcess, fastest: arb, sign: int) -> None:
        self._sign = sign
        self._moves = [_in_balls(row, fastest) for row in process.moves]
        self._stays = [1 - sum((share for _, share in row), arb(0)) for row in self._moves]
        self._options = [[_in_balls(row, arb(1)) for row in own] for own in process.options]
        self._initial = _in_balls(process.initial, arb(1))

    def step(self, values: Sequence[arb], length: arb) -> tuple[list[arb], arb]:
        """The values with that much more time left, and the most that the choices after one jump
        could gain. A state's series in x is its value after the share x of the step, times
        exp(x length)."""
        terms, rest = _terms_for(length)
        factors = [length / (power + 1) for power in range(terms)]
        series: list[arb_poly] = []
        gain = arb(0)
        for state, options in enumerate(self._options):
            if options:
                candidates = [_mixed(option, series) for option in options]
                best = max(candidates, key=lambda each: (self._sign * each(arb(0.5))).mid())
                others = (self._sign * (each - best) for each in candidates if each is not best)
                gain += max(map(_most_above_zero, others)) + 2 * rest
                series.append(best)
                continue
            inflow, own = _mixed(self._moves[state], series), [values[state]]
            for power, factor in enumerate(factors):
                own.append((self._stays[state] * own[-1] + inflow[power]) * factor)
            series.append(arb_poly(own))
        decay = (-length).exp()
        return [(each(arb(1)) + arb(0, rest)) * decay for each in series], gain.upper()

    def at_the_start(self, values: list[arb]) -> arb:
        """The choices at time 0 are made with the whole time left."""

        def mean(row: _Row) -> arb:
            return sum((share * values[state] for state, share in row), arb(0))

        for state, options in enumerate(self._options):
            if options:
                best, *others = (self._sign * mean(option) for option in options)
                for each in others:
                    best = best.max(each)
                values[state] = self._sign * best
        return mean(self._initial)


def _in_balls(row: Moves, unit: arb) -> _Row:
    return [(state, ball(weight) / unit) for state, weight in row]


def _mixed(row: _Row, series: Sequence[arb_poly]) -> arb_poly:
    return sum((series[state] * share for state, share in row), arb_poly())


def _terms_for(length: arb) -> tuple[int, arb]:
    """The degree at which the exponential series is cut, and a bound on the rest of it."""
    degree, term = 0, length.upper()
    while not (degree > 2 * length and term < arb(2) ** -ctx.prec):
        degree += 1
        term = term * length / (degree + 1)
    return degree, (2 * term).upper()


def _most_above_zero(polynomial: arb_poly) -> arb:
    """A bound for x from 0 to 1, since a + x q(x) is at most a + max(0, q(x))."""
    bound = arb(0)
    for coefficient in reversed(polynomial.coeffs()):
        bound = max((coefficient + bound).upper(), arb(0))
    return bound
