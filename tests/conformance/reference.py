"""A careful brute-force implementation in doubles, with a switch for each known fault.

It knows only the protocol. As a script: reference.py [FAULT]
"""

import json
import math
import sys
from fractions import Fraction
from itertools import combinations, product
from operator import ge, le

import numpy as np


def distribution(component, time, fault):
    if "probability" in component:
        row = [float(Fraction(p)) for p in component["probability"]]
        if fault == "valid-distribution" and sum(row) != 1 and len(component["probability"][0]) < 4:
            raise ValueError("probabilities do not sum to 1")
        if fault != "invalid-input" and sum(map(Fraction, component["probability"])) != 1:
            raise ValueError("probabilities do not sum to 1")
        if fault == "state-bits" and len(row) > 2:
            bits = range((len(row) - 1).bit_length())
            ones = [sum(p for s, p in enumerate(row) if s >> bit & 1) for bit in bits]
            row = [
                math.prod(o if s >> b & 1 else 1 - o for b, o in enumerate(ones))
                for s in range(len(row))
            ]
            row[-1] += 1 - sum(row)
        if fault == "zero-probability":
            row = [p for p in row if p] + [0] * row.count(0)
        return row
    rates = np.array([[float(Fraction(rate)) for rate in row] for row in component["rates"]])
    span = 1000 if time == "steady" else float(time)
    span = round(span) if fault == "short-horizon" else span
    small = (rates - np.diag(rates.sum(axis=1))) * span / 2**16
    step = sum(np.linalg.matrix_power(small, k) / math.factorial(k) for k in range(20))
    for _ in range(16):
        step = step @ step
        step /= step.sum(axis=1, keepdims=True)
    initial = [float(Fraction(p)) for p in component["initial"]]
    return step[-1] if fault == "initial-state" else initial @ step


def by_name(given):
    return given if isinstance(given, dict) else {"": given}


def output(component, state, number, fault):
    found = {}
    for name, column in by_name(component["performance"]).items():
        amount, least = number(column[state]), by_name(component.get("threshold", {})).get(name)
        counts = least is None or amount >= number(least) or fault in ("model-ii", "model-iii")
        found[name] = (round(amount) if fault == "integer-capacities" else amount) if counts else 0
    return found


def block(structure, values, fault):
    if isinstance(structure, str):
        return values[structure]
    key = next(key for key in structure if key != "k")
    members = [value for each in structure[key] for value in block(each, values, fault)]
    if key == "of":
        return [sorted(members, reverse=fault != "k-side")[structure["k"] - 1]]
    return [{"sum": sum, "min": min, "max": max}[key](members)]


def k_out_of_n(system, states, fault):
    is_g = (system["type"] == "G") != (fault == "g-or-f")
    holds = []
    for level, k in enumerate(system["k"], 1):
        k = (
            min(max(k, 1), len(states))
            if fault == "k-out-of-range"
            else k + (fault == "off-by-one")
        )
        reach = sum(state >= level for state in states)
        holds.append(reach >= k if is_g else len(states) - reach < k)
    if (system["definition"] == "huang") != (fault == "huang-or-tian"):
        return max(level for level, held in enumerate([True, *holds]) if held)
    return [*holds, False].index(False)


def least_cut(system, values, fault):
    arcs = []
    for link in system["links"]:
        [capacity] = values[link["component"]]
        directed = {"one-way-links": False, "two-way-links": True}.get(fault, link["directed"])
        arcs += [
            (link["from"], link["to"], capacity),
            (link["to"], link["from"], capacity * (not directed)),
        ]
    inner = {node for arc in arcs for node in arc[:2]} - {system["source"], system["sink"]}
    sides = (
        {system["source"], *some} for n in range(len(inner) + 1) for some in combinations(inner, n)
    )
    return min(sum(c for u, v, c in arcs if u in side and v not in side) for side in sides)


def performance(system, names, states, outputs, fault):
    kind, values = system["kind"], {name: [] for name in names}
    if kind == "weighted":
        totals = {name: sum(each[name] for each in outputs) for name in outputs[0]}
        factors = by_name(system.get("multipliers", {}))
        return {"": sum(Fraction(c) * totals[n] for n, c in factors.items())} if factors else totals
    for name, each in zip(names, outputs, strict=True):
        values[name].append(each[""])
    if kind == "blocks":
        return {"": block(system["structure"], values, fault)[0]}
    if kind in ("k-out-of-n", "network"):
        return {
            "": k_out_of_n(system, states, fault)
            if "k" in system
            else least_cut(system, values, fault)
        }
    hits = sum(all(map(ge if kind == "paths" else le, states, each)) for each in system["vectors"])
    return {"": int((hits > 0) == (kind == "paths")), "hits": hits}


def chance(demand, found, number, fault):
    """The chances that the demand is met and that it is missed."""
    if "levels" in demand:
        draws = zip(demand["levels"], demand["probability"], strict=True)
        pairs = [
            (chance({"at_least": at}, found, number, fault), float(Fraction(q))) for at, q in draws
        ]
        return [sum(pair[side] * q for pair, q in pairs) for side in (0, 1)]
    tests = {"at_least": lambda a, b: a > b if fault == "strict-or-not" else a >= b, "at_most": le}
    tests["below"] = lambda a, b: a <= b if fault == "below-or-at-most" else a < b
    met = all(
        tests[key](found[n], number(b)) for key in demand for n, b in by_name(demand[key]).items()
    )
    return [float(met), float(not met)]


def unshared(model):
    components = {}

    def renamed(part):
        if isinstance(part, str):
            components[str(len(components))] = model["components"][part]
            return str(len(components) - 1)
        return {key: it if key == "k" else list(map(renamed, it)) for key, it in part.items()}

    system = {"kind": "blocks", "structure": renamed(model["system"]["structure"])}
    return model | {"system": system, "components": components}


def answer(request, fault=None):
    model = request["model"]
    kind = model["system"]["kind"]
    model = unshared(model) if fault == "shared-component" and kind == "blocks" else model
    names = [n for n, each in model["components"].items() for _ in range(each.get("count", 1))]
    copies = [model["components"][name] for name in names]
    rows = [distribution(each, request.get("time"), fault) for each in copies]
    if fault == "cut-set-explosion" and kind == "blocks" and len(rows) > 50:
        raise MemoryError
    if math.prod(map(len, rows)) > 600:
        raise NotImplementedError
    if fault == "one-component" and len(rows) == 1:
        raise IndexError
    in_floats = (fault, kind) in (("float-threshold", "weighted"), ("float-cut", "network"))
    number = (lambda text: float(Fraction(text))) if in_floats else Fraction
    table = [
        [output(each, s, number, fault) for s in range(len(row))]
        for each, row in zip(copies, rows, strict=True)
    ]
    terms = []
    for states in product(*(range(len(row)) for row in rows)):
        found = performance(
            model["system"], names, states, list(map(list.__getitem__, table, states)), fault
        )
        sides = chance(model["demands"][request["demand"]], found, number, fault)
        weight = math.prod(row[state] for row, state in zip(rows, states, strict=True))
        weight *= max(found.get("hits", 1), 1) if fault == "rare-event-sum" else 1
        terms.append([weight * side for side in sides])
    reliability, unreliability = map(math.fsum, zip(*terms, strict=True))
    if (
        fault == "unreachable-sink"
        and kind == "network"
        and "t" not in [x["to"] for x in model["system"]["links"]]
    ):
        raise KeyError("t")
    noise = 1e-17 * (fault == "transform-noise")
    result = {"reliability": reliability + noise, "unreliability": unreliability}
    if fault == "lost-tail":
        result["unreliability"] = 1 - reliability
    if fault == "zero-division":
        result["risk_reduction_worth"] = {"A": 0}
    if fault == "fussell-vesely":
        result["fussell_vesely"] = {"B": 37 / 77}
    return result


def serve(answer):
    for line in sys.stdin:
        request = json.loads(line)
        try:
            reply = answer(request, *sys.argv[1:])
        except NotImplementedError:
            reply = {"unsupported": True}
        except ValueError as error:
            reply = {"error": str(error)}
        print(json.dumps({"id": request["id"]} | reply), flush=True)


if __name__ == "__main__":
    serve(answer)
