"""Importance measures and minimal vectors, by their definitions."""

from fractions import Fraction
from math import prod

from tests.oracle.systems import at_or_below


def failure_probability(failures, rows):
    """`failures` has each state vector's chance of missing the demand, and `rows` a distribution
    for each place."""
    return sum(
        chance * prod(row[state] for row, state in zip(rows, states, strict=True))
        for states, chance in failures.items()
        if chance
    )


def is_monotone(failures):
    return all(
        failures[up] <= failures[states] for states in failures for up in _ups(states, failures)
    )


def _ups(states, failures):
    raised = [(*states[:at], state + 1, *states[at + 1 :]) for at, state in enumerate(states)]
    return [each for each in raised if each in failures]


def cut_vectors(failures):
    """The failing vectors with no other failing one above them."""
    failing = [states for states, chance in failures.items() if chance]
    return [a for a in failing if not any(a != b and at_or_below(a, b) for b in failing)]


def path_vectors(failures):
    working = [states for states, chance in failures.items() if not chance]
    return [a for a in working if not any(a != b and at_or_below(b, a) for b in working)]


def ratio(above, below):
    if below == 0:
        return "infinite" if above else "undefined"
    return Fraction(above) / below


def measures(failures, rows, place):
    """For each state of the copy at that place, its measures by name."""
    risk, states = failure_probability(failures, rows), range(len(rows[place]))
    given = [
        failure_probability(
            failures, [*rows[:place], [int(s == state) for s in states], *rows[place + 1 :]]
        )
        for state in states
    ]
    return [
        {
            "reliability": 1 - given[state],
            "birnbaum": given[state - 1] - given[state] if state else None,
            "risk_achievement_worth": ratio(given[state], risk),
            "risk_reduction_worth": ratio(risk, given[state]),
            "risk_decrease": ratio(risk - given[state], risk) if risk else "undefined",
        }
        for state in states
    ]


def fussell_vesely(failures, rows, place, state):
    cuts = [cut for cut in cut_vectors(failures) if cut[place] == state]
    under = {states: any(at_or_below(states, cut) for cut in cuts) for states in failures}
    return ratio(failure_probability(under, rows), failure_probability(failures, rows))
