"""A fault tree with common causes, by the definitions of the Open-PSA format.

A tree is described by its `top` formula, named `gates`, `houses`, `events` and `groups`. A formula
is a name or a list of an operator and its inputs. A law is a `probability` or a `rate`.
"""

from fractions import Fraction
from itertools import combinations, product
from math import comb, prod

from tests.oracle.arithmetic import exp, number

_OPERATORS = {
    "and": all,
    "or": any,
    "not": lambda inputs: not inputs[0],
    "nand": lambda inputs: not all(inputs),
    "nor": lambda inputs: not any(inputs),
    "xor": lambda inputs: sum(inputs) % 2 == 1,
    "iff": lambda inputs: inputs[0] == inputs[1],
    "imply": lambda inputs: inputs[1] or not inputs[0],
    "atleast": lambda inputs: sum(inputs) >= 2,
}


def occurs(tree, formula, failed):
    if isinstance(formula, list):
        operator, *inputs = formula
        return _OPERATORS[operator]([occurs(tree, each, failed) for each in inputs])
    if formula in tree["gates"]:
        return occurs(tree, tree["gates"][formula], failed)
    return tree["houses"].get(formula, formula in failed)


def _probability(law, time):
    if "probability" in law:
        return number(law["probability"])
    return 1 if time == "steady" else 1 - exp(-number(law["rate"]) * time)


def _share(group, k):
    """Of a member's probability, the part that is of one event failing k given members."""
    n, factors = len(group["members"]), list(map(number, group["factors"]))
    if group["model"] == "beta-factor":
        return {1: 1 - factors[0], n: factors[0]}.get(k, 0)
    if group["model"] == "MGL":
        rho = [1, *factors, *[0] * n]
        return Fraction(prod(rho[:k]) * (1 - rho[k]), comb(n - 1, k - 1))
    alpha = [*factors, *[0] * n]
    total = sum(size * each for size, each in enumerate(alpha, 1))
    return Fraction(n * alpha[k - 1], comb(n, k) * total)


def causes(tree, time):
    """The independent events, each as the basic events that it fails, with its probability."""
    found = {(name,): _probability(law, time) for name, law in tree["events"].items()}
    for group in tree["groups"]:
        for k in range(1, len(group["members"]) + 1):
            for members in combinations(group["members"], k):
                found[members] = _share(group, k) * _probability(group, time)
    return found


def top_probability(tree, time):
    chances = {frozenset(): 1}
    for members, p in causes(tree, time).items():
        before, chances = chances, {}
        for (failed, chance), (more, q) in product(before.items(), [(members, p), ((), 1 - p)]):
            after = failed.union(more)
            chances[after] = chances.get(after, 0) + chance * q
    return sum(chance for failed, chance in chances.items() if occurs(tree, tree["top"], failed))
