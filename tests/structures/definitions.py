"""The newer structures straight from their definitions, over a model's plain description."""

from fractions import Fraction
from itertools import combinations, product
from math import prod


def copies(description):
    return [
        (name, each)
        for name, each in description["components"].items()
        for _ in range(each.get("count", 1))
    ]


def consecutive(system, states):
    n, k, wanted = len(states), system["k"], int(system["type"] == "G")
    starts = range(n if system.get("circular") else n - k + 1)
    has_run = any(all(states[(start + i) % n] == wanted for i in range(k)) for start in starts)
    return wanted if has_run else 1 - wanted


def window(system, amounts):
    size = system["size"]
    return min(sum(amounts[end - size : end]) for end in range(size, len(amounts) + 1))


def network(system, capacity_of):
    """For every pair of terminals, the cheapest set of nodes and links that parts them."""
    links, failing = system["links"], system.get("node_components", {})
    nodes = sorted({link[end] for link in links for end in ("from", "to")})
    terminals = system.get("terminals") or [system["source"], system["sink"]]
    cuts = []
    for source, sink in combinations(nodes if terminals == "all" else terminals, 2):
        cuts += [capacity_of[failing[end]] for end in (source, sink) if end in failing]
        others = [node for node in nodes if node not in (source, sink)]
        for chosen in product(*("stx" if node in failing else "st" for node in others)):
            side = {source: "s", sink: "t"} | dict(zip(others, chosen, strict=True))
            cut = [failing[node] for node in others if side[node] == "x"]
            for link in links:
                sides = side[link["from"]] + side[link["to"]]
                if sides == "st" or (sides == "ts" and not link.get("directed")):
                    cut.append(link["component"])
            cuts.append(sum(capacity_of[name] for name in cut))
    return min(cuts)


def masses(description):
    """The probability of each performance that can occur."""
    system, units, found = description["system"], copies(description), {}
    for states in product(*(range(len(each["probability"])) for _, each in units)):
        pairs = [(each, state) for (_, each), state in zip(units, states, strict=True)]
        chance = prod(Fraction(each["probability"][state]) for each, state in pairs)
        amounts = [_output(each, state) for each, state in pairs]
        if system["kind"] == "network":
            value = network(system, dict(zip(description["components"], amounts, strict=True)))
        elif system["kind"] == "window":
            value = window(system, amounts)
        else:
            value = consecutive(system, states)
        if chance:
            found[value] = found.get(value, 0) + chance
    return found


def _output(component, state):
    amount = Fraction(component["performance"][state])
    return amount if amount >= Fraction(component.get("threshold", amount)) else 0
