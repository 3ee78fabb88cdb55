"""Times, what is in force at them, and averages over periods."""

from fractions import Fraction
from functools import cache
from itertools import pairwise
from math import ceil, floor

from tests.oracle.arithmetic import number, precise, rational

ERROR = Fraction(1, 10**34)
"""Of anything irrational. It holds for rates of a few a unit of time, and times up to 3."""


def is_period(time):
    return ".." in str(time)


def instant(time):
    return time if time in (None, "steady") else number(time)


def period_ends(time):
    return [number(each) for each in time.split("..")]


def in_force(table, time):
    """The last of the table's changes that has come, or else the table itself."""
    come = [
        change
        for change in table.get("changes", [])
        if time == "steady" or number(change["time"]) <= time
    ]
    return come[-1] if come else table


def change_times(description):
    tables = [*description["components"].values(), *description.get("demands", {}).values()]
    return {number(change["time"]) for table in tables for change in table.get("changes", [])}


def stretches(time, breaks, varies):
    """For each stretch with no break in it: its start, and instants with their shares of the whole.

    Where probabilities vary, the instants are Gauss's 30 nodes for at most one unit of time.
    """
    if not is_period(time):
        return [(instant(time), [(instant(time), 1)])]
    first, last = period_ends(time)
    breaks = {*breaks, *range(ceil(first), floor(last) + 1)}
    ends = [first, *sorted(each for each in breaks if first < each < last), last]
    nodes = _gauss_nodes() if varies else [(0, 1)]
    return [
        (
            a,
            [
                (a + (b - a) * place, share * Fraction(b - a, last - first))
                for place, share in nodes
            ],
        )
        for a, b in pairwise(ends)
    ]


@cache
def _gauss_nodes():
    places, weights = precise.gauss_quadrature(30, "legendre")
    return [(rational((x + 1) / 2), rational(w / 2)) for x, w in zip(places, weights, strict=True)]
