"""The probability of each state of one component."""

from fractions import Fraction
from functools import lru_cache

from tests.oracle.arithmetic import exp, number, precise, rational, real

_TERMS = 110


def has_intervals(component):
    return "probability_low" in component


def has_symbols(component):
    texts = [str(each) for each in component.get("probability", []) if each != "rest"]
    return any(letter.isalpha() for text in texts for letter in text)


def varies(component):
    return "rates" in component or "failure_rate" in component


def state_count(component):
    for key in ("probability", "probability_low", "rates"):
        if key in component:
            return len(component[key])
    return 2


def completed(entries, read=number):
    """A list of probabilities, of which one may be the rest."""
    rest = 1 - sum(read(each) for each in entries if each != "rest")
    return [rest if each == "rest" else read(each) for each in entries]


def distribution(component, time):
    if "probability" in component:
        return completed(component["probability"])
    if "reliability" in component:
        return completed(["rest", component["reliability"]])
    if "unreliability" in component:
        return completed([component["unreliability"], "rest"])
    if "failure_rate" in component:
        rate = number(component["failure_rate"])
        up = int(rate == 0) if time == "steady" else exp(-rate * time)
        return [1 - up, up]
    generator = _generator(component["rates"])
    best = [0] * (len(generator) - 1) + [1]
    initial = tuple(completed(component.get("initial", best)))
    return _steady(generator, initial) if time == "steady" else _at(generator, initial, time)


def _generator(rates):
    rows = [list(map(number, row)) for row in rates]
    return tuple(
        tuple(-sum(row) if i == j else rate for j, rate in enumerate(row))
        for i, row in enumerate(rows)
    )


@lru_cache(4096)
def _at(generator, initial, time):
    instant = real(time)
    return [rational(precise.polyval(each, instant)) for each in _series(generator, initial)]


@lru_cache(256)
def _series(generator, initial):
    """For each state, the Taylor series of `initial` exp(Qt), from the highest power down."""
    columns = [list(map(real, column)) for column in zip(*generator, strict=True)]
    terms = [list(map(real, initial))]
    for power in range(1, _TERMS):
        terms.append([precise.fdot(terms[-1], column) / power for column in columns])
    return list(zip(*reversed(terms), strict=True))


def _steady(generator, initial):
    """The limit of s `initial` / (s - Q) as s falls to 0, which is a short fraction."""
    s, states = precise.mpf(10) ** -30, range(len(initial))
    transposed = precise.matrix(
        [[s * (i == j) - real(generator[j][i]) for j in states] for i in states]
    )
    solution = precise.lu_solve(transposed, [s * real(p) for p in initial])
    row = [Fraction(rational(p)).limit_denominator(10**10) for p in solution]
    assert sum(row) == 1
    return row
