"""The quantities that are means over the state vectors.

Each is a polynomial in the probabilities that intervals or symbols leave unknown. It maps sorted
tuples of (component, state) to coefficients, so all units of one component share one unknown.
"""

from collections import defaultdict
from fractions import Fraction
from math import lcm, prod

from tests.oracle import laws, times
from tests.oracle.arithmetic import number
from tests.oracle.systems import System, by_name, draws, meets


def polynomial(description, claim):
    """Of the quantity that the claim names, before any `minus`."""
    if "component" in claim:
        alone = description["components"][claim["component"]] | {"count": 1}
        kept = {key: it for key, it in description["system"].items() if key == "multipliers"}
        description = description | {
            "components": {claim["component"]: alone},
            "system": {"kind": "weighted"} | kept,
        }
    system, time = System(description, claim.get("units")), claim.get("time")
    demand = description["demands"][claim["demand"]] if "demand" in claim else {}
    varies = any(map(laws.varies, system.components.values()))
    total = defaultdict(int)
    for start, instants in times.stretches(time, times.change_times(description), varies):
        worth = _worth(description, claim, times.in_force(demand, start))
        performances = system.performances(start, demand.get("from_state", 0))
        terms = collected(system, {states: worth(it) for states, it in performances.items()})
        for instant, share in instants:
            for unknown, coefficient in substituted(terms, known_rows(system, instant)).items():
                total[unknown] += share * coefficient
    return total


def _worth(description, claim, demand):
    """What the claim's quantity is the mean of, as a function of the performance."""
    quantity, name, drawn = claim["quantity"], claim.get("name", ""), draws(demand)

    def chance(performance):
        return sum(q for bounds, q in drawn if meets(performance, bounds))

    def shortfall(performance):
        leasts = [(by_name(bounds["at_least"], name), q) for bounds, q in drawn]
        return sum(q * max(it - performance[name], 0) for it, q in leasts if it is not None)

    def utility(performance):
        values = description["utility"]["values"]
        levels = zip(description["utility"].get("levels", range(len(values))), values, strict=True)
        reached = [value for level, value in levels if meets(performance, {"at_least": level})]
        return number(reached[-1]) if reached else 0

    def uptime(performance):
        start, end = times.period_ends(claim["time"])
        return (end - start) * chance(performance)

    exactly = dict.fromkeys(("at_least", "at_most"), claim.get("performance"))
    return {
        "reliability": chance,
        "reliability_low": chance,
        "reliability_high": chance,
        "unreliability": lambda it: 1 - chance(it),
        "uptime": uptime,
        "loss_of_load": lambda it: len(drawn) * (1 - chance(it)),
        "unsupplied": shortfall,
        "unsupplied_total": lambda it: len(drawn) * shortfall(it),
        "mean": lambda it: it[name],
        "mean_square": lambda it: it[name] ** 2,
        "utility": utility,
        "probability": lambda it: int(meets(it, exactly)),
    }[quantity]


def known_rows(system, time):
    return {
        name: laws.distribution(component, time)
        for name, component in system.components.items()
        if not laws.has_intervals(component) and not laws.has_symbols(component)
    }


def collected(system, worths):
    """The sum over the state vectors of their worths times their probabilities."""
    terms = defaultdict(int)
    for states, worth in worths.items():
        if worth:
            terms[tuple(sorted(zip(system.copies, states, strict=True)))] += worth
    return terms


def substituted(terms, rows):
    """With these components' probabilities put in. Whole numbers over one scale are quicker."""
    scale = lcm(*(p.denominator for row in rows.values() for p in row))
    whole = {
        (name, state): p.numerator * (scale // p.denominator)
        for name, row in rows.items()
        for state, p in enumerate(row)
    }
    common = lcm(*(each.denominator for each in terms.values()))
    sums = defaultdict(int)
    for factors, coefficient in terms.items():
        known = [whole[each] for each in factors if each in whole]
        left = tuple(each for each in factors if each not in whole)
        numerator = coefficient.numerator * (common // coefficient.denominator)
        sums[left, len(known)] += numerator * prod(known)
    found = defaultdict(int)
    for (left, degree), total in sums.items():
        found[left] += Fraction(total, common * scale**degree)
    return found


def value_at(terms, rows):
    left = substituted(terms, rows)
    assert left.keys() <= {()}
    return Fraction(left[()])


def difference(first, second):
    return {key: first.get(key, 0) - second.get(key, 0) for key in first.keys() | second.keys()}
