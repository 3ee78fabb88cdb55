"""The distribution of a continuous-time Markov chain, at a time and in the long run."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import floor, prod

from ..enclosures import exactly, exponential
from ..reading import require

Row = Sequence[Fraction]
Matrix = Sequence[Row]
ScaledMatrix = list[list[int]]
"""Entries of 0 or more, multiplied by a power of ten and rounded down."""


MOST_JOINT_STATES = 128


@dataclass(frozen=True)
class Chain:
    rates: Matrix
    """From the state of the row to that of the column."""
    initial: Row
    labels: Sequence[tuple[int, ...]]
    """For each state of the chain, the states of the components that it describes."""

    def by_label(self, chances: Row) -> dict[tuple[int, ...], Fraction]:
        totals: dict[tuple[int, ...], Fraction] = {}
        for label, chance in zip(self.labels, chances, strict=True):
            totals[label] = totals.get(label, Fraction(0)) + chance
        return totals


def side_by_side(chains: Sequence[Chain]) -> Chain:
    """Independent chains as one. Only one of them moves at a time."""
    size = prod(len(chain.labels) for chain in chains)
    require(size <= MOST_JOINT_STATES, f"the joint chain has over {MOST_JOINT_STATES} states")
    joint_states = list(product(*(range(len(chain.labels)) for chain in chains)))
    rates = [[Fraction(0)] * size for _ in range(size)]
    initial = []
    labels = []
    for row, states in enumerate(joint_states):
        chance = Fraction(1)
        label: tuple[int, ...] = ()
        for index, (chain, state) in enumerate(zip(chains, states, strict=True)):
            chance *= chain.initial[state]
            label += chain.labels[state]
            for target, rate in enumerate(chain.rates[state]):
                moved = (*states[:index], target, *states[index + 1 :])
                rates[row][joint_states.index(moved)] += rate
        initial.append(chance)
        labels.append(label)
    return Chain(rates, initial, labels)


def generator_of(rates: Matrix) -> list[list[Fraction]]:
    """The matrix Q: the rates, with a diagonal that makes each row sum to 0."""
    generator = [list(row) for row in rates]
    for state, row in enumerate(rates):
        generator[state][state] = -sum(row, Fraction(0))
    return generator


def times_matrix(row: Row, matrix: Matrix) -> list[Fraction]:
    result = [Fraction(0)] * len(matrix[0])
    for factor, matrix_row in zip(row, matrix, strict=True):
        if factor != 0:
            for column, entry in enumerate(matrix_row):
                result[column] += factor * entry
    return result


def steady_state(rates: Matrix, initial: Row) -> list[Fraction]:
    """The limit of the distribution. It is found by elimination, and proven by substitution.

    Let L be the limit of exp(Q t), so that Q L = 0. If p = initial + h Q for any row h, then
    p L = initial L. If also p Q = 0, then p L = p. So p is the limit, even of a reducible chain.
    """
    generator = generator_of(rates)
    square = [times_matrix(row, generator) for row in generator]
    drift = times_matrix(initial, generator)
    helper = solve_row(square, [-entry for entry in drift])
    correction = times_matrix(helper, generator)
    limit = [start + change for start, change in zip(initial, correction, strict=True)]
    require(not any(times_matrix(limit, generator)), "the steady state was not found")
    return limit


def solve_row(matrix: Matrix, target: Row) -> list[Fraction]:
    """A row x with x * matrix = target, if there is one, by Gauss-Jordan elimination.

    It need not be trusted, since its result is substituted.
    """
    size = len(matrix)
    equations = [[*column, goal] for *column, goal in zip(*matrix, target, strict=True)]
    solved_by: dict[int, list[Fraction]] = {}
    for equation in equations:
        unknown = next((index for index in range(size) if equation[index] != 0), None)
        if unknown is None:
            continue
        solved_by[unknown] = equation
        for other in equations:
            if other is not equation and other[unknown] != 0:
                factor = other[unknown] / equation[unknown]
                for index, entry in enumerate(equation):
                    other[index] -= factor * entry
    solution = [Fraction(0)] * size
    for unknown, equation in solved_by.items():
        solution[unknown] = equation[size] / equation[unknown]
    return solution


def evolve(
    rates: Matrix, initial: Row, time: Fraction, digits: int
) -> tuple[list[Fraction], list[Fraction]]:
    """Lower bounds on the distribution at a time, and on its average from 0 to that time.

    The series is taken for a short time t, which is then doubled again and again:

        exp(2 Q t) = exp(Q t)^2,      average(2 t) = (average(t) + exp(Q t) average(t)) / 2.

    No entry is ever negative, so rounding down gives lower bounds.
    """
    pace = max(sum(row, Fraction(0)) for row in rates)
    if pace * time == 0:
        return list(initial), list(initial)
    doublings = floor(pace * time).bit_length()
    # Each doubling doubles what rounding has lost, so there are spare digits for that.
    working_digits = digits + doublings + 5
    scale = 10**working_digits
    transition, average = uniformised(rates, pace, time / 2**doublings, working_digits)
    for _ in range(doublings):
        second_half = scaled_product(transition, average, scale)
        average = plus_share(plus_share(zeros(len(rates)), average, 1, 2), second_half, 1, 2)
        transition = scaled_product(transition, transition, scale)
    start = [floor(chance * scale) for chance in initial]
    [at_end] = scaled_product([start], transition, scale)
    [on_average] = scaled_product([start], average, scale)
    return [Fraction(x, scale) for x in at_end], [Fraction(x, scale) for x in on_average]


def uniformised(
    rates: Matrix, pace: Fraction, time: Fraction, digits: int
) -> tuple[ScaledMatrix, ScaledMatrix]:
    """Lower bounds on exp(Q t), and on its average from 0 to t, by uniformisation.

    The pace r is at least the total rate out of any state, so J = I + Q / r has no negative entry.
    With the Poisson weights w_k = exp(-r t) (r t)^k / k!,

        exp(Q t) = the sum over k of w_k J^k,
        its average = the sum over k of w_k (I + J + ... + J^k) / (k + 1).

    No term is negative, so ending the series early gives lower bounds.
    """
    size = len(rates)
    scale = 10**digits
    jump = []
    for state, row in enumerate(generator_of(rates)):
        entries = [(state == other) + rate / pace for other, rate in enumerate(row)]
        jump.append([floor(entry * scale) for entry in entries])

    transition = zeros(size)
    average = zeros(size)
    sum_of_powers = zeros(size)
    jump_power = [[scale * (state == other) for other in range(size)] for state in range(size)]
    poisson = floor(exponential(exactly(-pace * time), digits).lower * scale)
    jumps = 0
    while poisson > 0:
        sum_of_powers = plus_share(sum_of_powers, jump_power, 1, 1)
        transition = plus_share(transition, jump_power, poisson, scale)
        average = plus_share(average, sum_of_powers, poisson, scale * (jumps + 1))
        jumps += 1
        poisson = floor(poisson * pace * time / jumps)
        jump_power = scaled_product(jump, jump_power, scale)
    return transition, average


def zeros(size: int) -> ScaledMatrix:
    return [[0] * size for _ in range(size)]


def plus_share(
    total: ScaledMatrix, matrix: ScaledMatrix, numerator: int, denominator: int
) -> ScaledMatrix:
    """total + matrix * numerator / denominator, rounded down."""
    result = []
    for total_row, row in zip(total, matrix, strict=True):
        pairs = zip(total_row, row, strict=True)
        result.append([so_far + entry * numerator // denominator for so_far, entry in pairs])
    return result


def scaled_product(left: ScaledMatrix, right: ScaledMatrix, scale: int) -> ScaledMatrix:
    result = []
    for left_row in left:
        totals = [0] * len(right[0])
        for factor, right_row in zip(left_row, right, strict=True):
            if factor != 0:
                for column, entry in enumerate(right_row):
                    totals[column] += factor * entry
        result.append([total // scale for total in totals])
    return result
