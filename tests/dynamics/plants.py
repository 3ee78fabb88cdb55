"""Generated plants, and a short way to ask about one."""

import random
from math import prod

import mpmath

import exactrel

_RATES = ("0.25", "0.5", "1", "1.5", "2")


def value(description, quantity, **options):
    [result] = exactrel.evaluate(exactrel.build(description), quantities=[quantity], **options)
    return result.quantities[quantity]


def plant(seed, is_repaired):
    """With `is_repaired` false, only some components are."""
    chance = random.Random(seed)
    components = {}
    for name in "abc":
        components[name] = {
            "count": chance.randint(1, 2),
            "performance": [0, chance.randint(1, 3)],
            "failure_rate": chance.choice(_RATES),
        }
        if is_repaired or (seed % 2 and chance.random() < 0.5):
            components[name]["repair_rate"] = chance.choice(_RATES)
    groups = [
        _group(chance, kind, components)
        for kind in ("standby", "repair", "load-sharing")
        if chance.random() < 0.55
    ]
    if prod(2 ** each["count"] for each in components.values()) <= 16 and chance.random() < 0.5:
        up = [chance.choice(_RATES) if is_repaired else "0" for _ in range(2)]
        rates = [["0", up[0], "0"], ["1", "0", up[1]], ["0.25", "0.5", "0"]]
        components["m"] = {"count": 1, "performance": [0, 1, 2], "rates": rates}
    most = sum(each["count"] * each["performance"][-1] for each in components.values())
    band = {"at_least": chance.randint(1, most)}
    if chance.random() < 0.25:
        band["at_most"] = chance.randint(band["at_least"], most)
    system = {"kind": "weighted"}
    return {"components": components, "groups": groups, "system": system, "demands": {"d": band}}


def _group(chance, kind, components):
    members = chance.sample(sorted(components), chance.randint(2, 3))
    size = sum(components[name]["count"] for name in members)
    keys = {
        "standby": {
            "active": chance.randint(1, size),
            "dormancy": chance.choice(["0", "0.25", "1"]),
            "switch": chance.choice(["1", "0.75"]),
        },
        "repair": {"crews": chance.randint(1, size)},
        "load-sharing": {"factors": [chance.choice(_RATES) for _ in range(size)]},
    }
    return {"kind": kind, "members": members} | keys[kind]


def units(count, needed, *groups, **law):
    return {
        "components": {"unit": {"count": count, **law}},
        "groups": [{"members": ["unit"]} | each for each in groups],
        "system": {"kind": "k-out-of-n", "k": needed},
    }


def holds(found, true, digits=25):
    """Whether a proven value is narrow, and holds a number of mpmath."""
    lower, upper = (
        mpmath.mpf(end.numerator) / end.denominator for end in (found.lower, found.upper)
    )
    slack = abs(true) * mpmath.mpf(10) ** -digits + mpmath.mpf(10) ** -45
    return lower - slack <= true <= upper + slack and upper - lower <= 2 * slack
