"""The probability that a two-state component is down, from the story that its law tells.

These are in doubles, and follow the process step by step where the package has closed forms.
"""

from fractions import Fraction
from itertools import count, takewhile
from math import exp


def numbers(table):
    return {key: float(Fraction(str(value))) for key, value in table.items()}


def down(component, time):
    if "weibull" in component:
        return _weibull(time, **numbers(component["weibull"]))
    if "tested" in component:
        return _tested(time, **numbers(component["tested"]))
    if "periodic_test" in component:
        return _periodic_test(time, **numbers(component["periodic_test"]))
    rates = numbers({key: component.get(key, 0) for key in ("failure_rate", "repair_rate")})
    moves = [("up", "down", rates["failure_rate"]), ("down", "up", rates["repair_rate"])]
    return _after({"up": 1, "down": 0}, moves, time)["down"]


def breaks(component, end):
    """The times up to `end` at which the probability may jump or bend."""
    if "weibull" in component:
        return [numbers(component["weibull"]).get("location", 0)]
    if not (table := component.get("tested") or component.get("periodic_test")):
        return []
    keys = numbers(table)
    tests = _tests_before(end, keys.get("first", keys["interval"]), keys["interval"])
    delay = keys.get("repair_time", keys.get("test_duration", 0))
    return tests + [each + delay for each in tests]


def _tests_before(time, first, interval):
    return list(takewhile(lambda each: each < time, (first + n * interval for n in count())))


def _weibull(time, scale, shape, location=0):
    return 1 - exp(-((max(time - location, 0) / scale) ** shape))


def _tested(time, failure_rate, interval, first=None, repair_time=0, coverage=1):
    """A test splits the components into those that go on, and those that start again later."""
    starts = [(0, 1)]

    def working(now):
        rate = coverage * failure_rate
        begun = (each for each in starts if each[0] < now or each[0] == 0)
        return sum(share * exp(-rate * (now - start)) for start, share in begun)

    for test in _tests_before(time, interval if first is None else first, interval):
        passed = working(test)
        starts = [(test, passed), (test + repair_time, 1 - passed)]
    return 1 - working(time) * exp(-(1 - coverage) * failure_rate * time)


def _periodic_test(
    time,
    failure_rate,
    interval,
    first,
    repair_rate,
    rate_in_test=0,
    test_failure=0,
    test_duration=0,
    available_in_test=1,
    detection=1,
    bad_restart=0,
):
    """A chain of five states, with a jump at the start and at the end of each test."""
    moves = [
        ("up", "failed", failure_rate),
        ("repair", "up", repair_rate * (1 - bad_restart)),
        ("repair", "failed", repair_rate * bad_restart),
        ("good in test", "bad in test", rate_in_test),
    ]
    nothing = dict.fromkeys(("up", "failed", "repair", "good in test", "bad in test"), 0)
    p, now = nothing | {"up": 1}, 0
    for test in _tests_before(time, first, interval):
        p, now = _after(p, moves, test - now), test
        p = nothing | {
            "good in test": p["up"] * (1 - test_failure),
            "bad in test": p["up"] * test_failure + p["failed"],
            "repair": p["repair"],
        }
        if test + test_duration < time:
            p, now = _after(p, moves, test_duration), test + test_duration
            p = nothing | {
                "up": p["up"] + p["good in test"],
                "failed": p["failed"] + p["bad in test"] * (1 - detection),
                "repair": p["repair"] + p["bad in test"] * detection,
            }
    p = _after(p, moves, time - now)
    return 1 - p["up"] - p["good in test"] * available_in_test


def _after(p, moves, time):
    """Kolmogorov's forward equations, by Taylor's series in short steps."""
    steps = int(time * sum(rate for *_, rate in moves)) + 1
    for _ in range(steps):
        term, p = p, dict(p)
        for order in range(1, 20):
            before, term = term, dict.fromkeys(p, 0)
            for source, target, rate in moves:
                flow = before[source] * rate * time / steps / order
                term[source] -= flow
                term[target] += flow
            for state in p:
                p[state] += term[state]
    return p
