"""Importance measures to some digits, from balls in place of long fractions."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from flint import arb, ctx

from exactrel.analysis.solver import Options, Solution, carry_out
from exactrel.elements.demand import Requirement
from exactrel.errors import LimitError
from exactrel.methods.problem import Problem, Variable
from exactrel.methods.tasks import ROUNDED_IMPORTANCE
from exactrel.numbers.balls import bits_for
from exactrel.numbers.scalar import as_rational
from exactrel.numbers.value import Value

# For the errors of rounding, and for a reliability that is near 0 or 1.
_SPARE_BITS = 48
_MOST_BITS = 50_000


def rounded_measures(
    problem: Problem, requirement: Requirement, options: Options, digits: int
) -> Solution | None:
    """Its answer holds, by position and state, the measures under their names in `Importance`.

    None where fractions are as quick, or needed: no ball proves a digit of a measure that is 0.
    """
    bits = bits_for(digits) + _SPARE_BITS
    with suppress(LimitError):
        while 2 * bits <= min(problem.bits, _MOST_BITS):
            with ctx.workprec(bits):
                table = carry_out(ROUNDED_IMPORTANCE, problem, requirement, options)
                found = _values(problem, table.answer, digits)
            if found is not None:
                return replace(table, answer=found)
            bits *= 2
    return None


def _values(
    problem: Problem, table: dict[int, list[arb]], digits: int
) -> dict[int, list[dict[str, Value]]] | None:
    """None unless all of them have the digits."""
    pairs = zip(problem.copies[0].probabilities, table[0], strict=True)
    risk = 1 - sum((given * as_rational(p) for p, given in pairs), arb(0))
    needed = (10 ** (digits + 2)).bit_length() + 2
    values: dict[int, list[dict[str, Value]]] = {}
    for position, row in table.items():
        values[position] = []
        for state in range(len(row)):
            balls = _measures(problem.copies[position], row, state, risk)
            if any(each.rel_accuracy_bits() < needed for each in balls.values()):
                return None
            values[position].append({name: _value(it, digits) for name, it in balls.items()})
    return values


def _measures(variable: Variable, row: list[arb], state: int, risk: arb) -> dict[str, arb]:
    def step(better: int) -> arb:
        is_same = variable.outputs[better] == variable.outputs[better - 1]
        return arb(0) if is_same else row[better] - row[better - 1]

    own, chance = 1 - row[state], as_rational(variable.probabilities[state])
    achievement = own / risk
    possible = {it for it, p in zip(variable.outputs, variable.probabilities, strict=True) if p}
    is_certain = possible == {variable.outputs[state]}
    balls = {
        "reliability": row[state],
        "risk_achievement_worth": achievement,
        "risk_reduction_worth": risk / own,
        "risk_decrease": arb(0) if is_certain else 1 - achievement,
        "diagnostic_importance": achievement * chance,
    }
    if state > 0:
        balls["birnbaum"] = step(state)
    if state < len(row) - 1:
        balls["criticality"] = step(state + 1) * chance / risk
    return balls


def _value(ball: arb, digits: int) -> Value:
    """As `enclosure`, but quicker, for balls of a modest size."""
    ends = []
    for end in (ball.lower(), ball.upper()):
        mantissa, exponent = map(int, end.man_exp())
        ends.append(Fraction(mantissa << max(exponent, 0), 1 << max(-exponent, 0)))
    return Value(ends[0], ends[1], digits=digits)
