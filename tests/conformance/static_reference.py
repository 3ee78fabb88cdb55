"""Brute force for the kinds fault-tree, cut-sets and design, with a switch for each known fault.

It knows only the protocol. As a script: static_reference.py [FAULT]
"""

import math
import sys
from collections import defaultdict
from fractions import Fraction
from itertools import combinations, count, product
from operator import ge, le
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent))
import reference

MOST_EVENTS = 10


def occurs(gates, name, down, fault, seen):
    if name not in gates:
        return name in down
    gate = gates[name]
    if isinstance(gate, bool):
        return gate or fault == "house-event"
    if "not" in gate:
        is_negated = fault != "shared-negation" or name not in seen
        seen.add(name)
        return occurs(gates, gate["not"], down, fault, seen) != is_negated
    key = next(key for key in gate if key != "atleast")
    size, total = len(gate[key]), sum(occurs(gates, it, down, fault, seen) for it in gate[key])
    if key == "xor":
        return total > 0 if fault == "exclusive-or" else total % 2 == 1
    if key == "of":
        return total >= (size + 1 - gate["atleast"] if fault == "k-side" else gate["atleast"])
    return total >= (size if key == "and" else 1)


def causes(model, fault):
    """The independent events: each with the basic events that it fails, and its probability."""
    chances = {name: Fraction(it["probability"][0]) for name, it in model["components"].items()}
    found = []
    for group in model.get("groups", []) if fault != "group-ignored" else []:
        members, factors = group["members"], list(map(Fraction, group["factors"]))
        size, whole = len(members), chances[members[0]]
        for k in range(1, size + 1):
            if group["model"] == "alpha-factor":
                mean = sum(i * alpha for i, alpha in enumerate(factors, 1))
                share = factors[k - 1] * (1 if fault == "alpha-factor" else k) / mean
            elif group["model"] == "mgl":
                share = math.prod(factors[: k - 1]) * (1 - [*factors, 0][k - 1])
            else:
                share = {1: 1 - factors[0], size: factors[0]}.get(k, 0)
            chance = whole * share / math.comb(size - 1, k - 1)
            found += [(set(hit), chance) for hit in combinations(members, k) if chance]
        chances = {name: chance for name, chance in chances.items() if name not in members}
    return found + [({name}, chance) for name, chance in chances.items()]


def top_occurs(model, down, fault):
    return occurs(model["system"]["gates"], model["system"]["top"], down, fault, set())


def unshared(model):
    gates, events, numbers = {}, {}, count()

    def copy(name):
        new, gate = f"{name}-{next(numbers)}", model["system"]["gates"].get(name)
        if gate is None:
            events[new] = model["components"][name]
        elif isinstance(gate, bool):
            gates[new] = gate
        else:
            gates[new] = {
                key: it if key == "atleast" else copy(it) if key == "not" else list(map(copy, it))
                for key, it in gate.items()
            }
        return new

    return model | {"system": {"top": copy("top"), "gates": gates}, "components": events}


def top_event(model, fault):
    model = unshared(model) if fault == "shared-component" else model
    if len(model["components"]) > MOST_EVENTS:
        raise MemoryError if fault == "cut-set-explosion" else NotImplementedError
    masses = {frozenset(): 1.0}
    for hit, chance in causes(model, fault):
        if fault == "zero-probability":
            math.log(chance * (1 - chance))
        grown = defaultdict(float)
        for down, mass in masses.items():
            grown[down] += mass * float(1 - chance)
            grown[down | hit] += mass * float(chance)
        masses = grown
    sides = [0, 0]
    for down, mass in masses.items():
        sides[top_occurs(model, down, fault)] += mass
    works, fails = sides[::-1] if fault == "complement" else sides
    if fault in ("rare-event-sum", "mcub"):
        if "groups" in model or any(word in str(model["system"]) for word in ("not", "xor")):
            raise NotImplementedError
        events = {n: Fraction(it["probability"][0]) for n, it in model["components"].items()}
        chances = [math.prod(map(events.get, each)) for each in cut_sets(model, None)]
        bound = 1 - math.prod(1 - each for each in chances)
        return {"unreliability": float(bound if fault == "mcub" else sum(chances))}
    if fault in ("tautology", "contradiction") and not (works if fault == "tautology" else fails):
        return {"unreliability": 0.5}
    return {
        "reliability": works,
        "unreliability": 1 - works if fault == "lost-tail" else fails,
        "risk_reduction_worth": {"A": 0} if fault == "zero-division" else None,
        "fussell_vesely": {"B": 37 / 77} if fault == "fussell-vesely" else None,
    }


def cut_sets(model, fault):
    names, found = list(model["components"]), []
    if len(names) > MOST_EVENTS:
        raise NotImplementedError
    for order in range(5 if fault == "order-limit" else len(names) + 1):
        is_lax = fault == "non-minimal" and order == 2
        found += [
            set(each)
            for each in combinations(names, order)
            if (is_lax or not any(smaller <= set(each) for smaller in found))
            and top_occurs(model, each, fault)
        ]
    events = {name: Fraction(it["probability"][0]) for name, it in model["components"].items()}
    if fault == "cut-off":
        found = [each for each in found if math.prod(map(events.get, each)) > 1e-8]
    if fault == "tautology" and found == [set()]:
        found = [{"A"}, {"B"}]
    if fault == "missing":
        found = found[1:]
    if fault == "surplus":
        found.append({"A"})
    return list(map(sorted, found * (1 + (fault == "repeated"))))


def minimal_vectors(request, fault):
    model, is_paths = request["model"], request["quantity"] == "path_vectors"
    names, units = zip(*model["components"].items(), strict=True)
    demand = model["demands"][request["demand"]]
    level, found = Fraction(demand["at_least"]), []
    vectors = list(product(*(range(len(each["performance"])) for each in units)))
    for states in vectors if is_paths else reversed(vectors):
        outputs = [{"": Fraction(u["performance"][s])} for u, s in zip(units, states, strict=True)]
        if any(all(map(ge if is_paths else le, states, each)) for each in found):
            continue
        flow = reference.performance(model["system"], names, states, outputs, fault)[""]
        is_met = flow > level if fault == "strict-or-not" else flow >= level
        if is_met == is_paths and not (fault == "overshoot" and flow > level):
            found.append(states)
    return found


def options(subsystem, components, load, fault):
    """Each way to fill a subsystem: its units, reliability, cost and weight."""
    number = (lambda text: float(Fraction(text))) if fault == "float-limit" else Fraction
    mixes = {"mixing-missed": False, "mixing-forbidden": True}.get(fault, subsystem["mixing"])
    combine = sum if subsystem["combine"] == "sum" and fault != "sum-or-max" else max
    least = 1 if fault == "unit-bounds" else subsystem["min_units"]
    for counts in product(range(subsystem["max_units"] + 1), repeat=len(subsystem["choices"])):
        units = {name: n for name, n in zip(subsystem["choices"], counts, strict=True) if n}
        if least <= sum(counts) <= subsystem["max_units"] and (mixes or len(units) == 1):
            copies = [components[name] for name, n in units.items() for _ in range(n)]
            chances = [float(Fraction(each["probability"][1])) for each in copies]
            sizes = [int(each["performance"][1]) for each in copies]
            works = sum(
                math.prod(p if s else 1 - p for p, s in zip(chances, states, strict=True))
                for states in product((0, 1), repeat=len(copies))
                if combine(map(math.prod, zip(sizes, states, strict=True))) >= load
            )
            yield units, works, *(sum(number(it[k]) for it in copies) for k in ("cost", "weight"))


def best_design(request, fault):
    model, design = request["model"], request["model"]["design"]
    load = int(model["demands"][request["demand"]]["at_least"])
    menus = [options(each, model["components"], load, fault) for each in design["subsystems"]]
    number = (lambda text: float(Fraction(text))) if fault == "float-limit" else Fraction
    limits = {name: number(most) for name, most in design["limits"].items()}
    if fault == "limit-ignored":
        limits.pop("weight", None)
    least = float(Fraction(design["at_least"].get("reliability", 0))) - 1e-12
    feasible, designs = [], []
    for picks in product(*menus):
        units, chances, costs, weights = zip(*picks, strict=True)
        own = {"reliability": math.prod(chances), "cost": sum(costs), "weight": sum(weights)}
        designs.append(own | {"units": list(units)})
        if fault == "limit-met-exactly" and any(own[name] == limits[name] for name in limits):
            continue
        if own["reliability"] >= least and all(own[name] <= limits[name] for name in limits):
            feasible.append(designs[-1])
    if not feasible:
        return designs[0] if fault == "no-feasible-design" else {"infeasible": True}
    if "minimize" in design:
        best = min(feasible, key=lambda it: it["cost"])
    else:
        best = greedy(feasible) if fault == "local-optimum" else max(feasible, key=reliability_of)
    return best | ({"reliability": best["reliability"] * 1.001} if fault == "misvalued" else {})


def reliability_of(design):
    return design["reliability"]


def greedy(feasible):
    """From the cheapest design, by the unit that gains the most for its cost."""
    current = min(feasible, key=lambda it: it["cost"])

    def has_one_more(design):
        pairs = list(zip(current["units"], design["units"], strict=True))
        is_kept = all(new.get(name, 0) >= n for old, new in pairs for name, n in old.items())
        return is_kept and sum(sum(new.values()) - sum(old.values()) for old, new in pairs) == 1

    def gain(design):
        before, after = (math.log(it["reliability"] + 1e-9) for it in (current, design))
        return (after - before) / (design["cost"] - current["cost"])

    while steps := list(filter(has_one_more, feasible)):
        current = max(steps, key=gain)
    return current


def answer(request, fault=None):
    quantity = request["quantity"]
    if quantity == "reliability":
        return top_event(request["model"], fault)
    if quantity == "cut_sets":
        return {quantity: cut_sets(request["model"], fault)}
    if quantity == "units":
        best = best_design(request, fault)
        return {key: float(it) if isinstance(it, Fraction) else it for key, it in best.items()}
    return {quantity: minimal_vectors(request, fault)}


if __name__ == "__main__":
    reference.serve(answer)
