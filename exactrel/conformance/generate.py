"""Small models made from a stream of choices, which Hypothesis or a seed supplies.

Each is in the plainest form of a model file, and the least choice is always the simplest model.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from itertools import accumulate
from typing import Any, TypeVar

from exactrel.conformance.cases import Description
from exactrel.formats.plain import texts
from exactrel.numbers.digits import exact_text
from exactrel.numbers.rational import Rational

_Item = TypeVar("_Item")

Choose = Callable[[int, int], int]
"""A whole number from the first argument to the second."""


def pick(choose: Choose, items: Sequence[_Item]) -> _Item:
    return items[choose(0, len(items) - 1)]


def some(choose: Choose, make: Callable[[], _Item], least: int, most: int) -> list[_Item]:
    """Asking before each further item lets Hypothesis delete any one of them."""
    items = [make() for _ in range(least)]
    while len(items) < most and choose(0, 3):
        items.append(make())
    return items


def probabilities(choose: Choose, states: int) -> list[str]:
    shares = [(choose(0, 9) + 1) % 10 for _ in range(states)]
    shares[-1] += not any(shares)
    return texts([Fraction(share, sum(shares)) for share in shares])


def component(choose: Choose, performance: Sequence[Rational], count: int = 1) -> Description:
    return {
        "probability": probabilities(choose, len(performance)),
        "performance": texts(performance),
        "count": count,
    }


def model(
    components: Sequence[Description], system: Description, demands: Sequence[Description]
) -> Description:
    return {
        "format": 1,
        "components": {f"c{index + 1}": each for index, each in enumerate(components)},
        "system": system,
        "demands": {f"d{index + 1}": each for index, each in enumerate(demands)},
    }


def _amounts(choose: Choose) -> Callable[[], Rational]:
    """A source of performances: whole, fractional, negative, or with no useful common step."""
    style = choose(0, 6)
    if style == 3:
        return lambda: Fraction(choose(0, 12), pick(choose, (2, 3, 10)))
    if style == 4:
        return lambda: 3 - choose(0, 8)
    if style == 5:
        return lambda: choose(0, 3) * 10**12 + choose(0, 3)
    return lambda: choose(0, 6)


def _free_components(
    choose: Choose, amount: Callable[[], Rational], most: int
) -> list[Description]:
    most_states = choose(2, 4)

    def make() -> Description:
        performance = [amount() for _ in range(choose(2, most_states))]
        if choose(0, 5) < 5:
            performance.sort()
        made = component(choose, performance, pick(choose, (1, 1, 1, 2)))
        return made | ({"threshold": exact_text(amount())} if choose(0, 7) == 7 else {})

    return some(choose, make, 1, most)


def demand(choose: Choose, level: Callable[[], Any]) -> Description:
    form = choose(0, 9)
    if form >= 8:
        levels = some(choose, level, 1, 12 if form == 8 else 3)
        chances = {"probability": probabilities(choose, len(levels))} if form == 9 else {}
        return {"levels": levels} | chances
    keys = {5: ["at_most"], 6: ["below"], 7: ["at_least", pick(choose, ("below", "at_most"))]}
    return {key: level() for key in keys.get(form, ["at_least"])}


def weighted(choose: Choose) -> Description:
    amount = _amounts(choose)
    components = _free_components(choose, amount, 4)

    def level() -> str:
        return exact_text(sum(amount() for _ in components))

    return model(components, {"kind": "weighted"}, [demand(choose, level)])


def vector_weighted(choose: Choose) -> Description:
    amount = _amounts(choose)
    components = _free_components(choose, amount, 3)
    for each in components:
        second = texts([amount() for _ in each["performance"]])
        each["performance"] = {"power": each["performance"], "heat": second}
        if "threshold" in each:
            each["threshold"] = {"power": each["threshold"]}

    def level() -> str:
        return exact_text(sum(amount() for _ in components))

    if choose(0, 3) == 3:
        multipliers = {name: exact_text(Fraction(choose(1, 4), 2)) for name in ("power", "heat")}
        system = {"kind": "weighted", "multipliers": multipliers}
        return model(components, system, [demand(choose, level)])
    both = demand(choose, lambda: {"power": level(), "heat": level()})
    return model(components, {"kind": "weighted"}, [both])


def blocks(choose: Choose) -> Description:
    amount = _amounts(choose)
    components = _free_components(choose, amount, 4)
    counts = {f"c{index + 1}": each["count"] for index, each in enumerate(components)}
    unused, may_share = list(counts), choose(0, 1)

    def block(depth: int) -> Description:
        def member() -> Any:
            if depth and choose(0, 2) == 2:
                return block(depth - 1)
            return unused.pop(0) if unused else pick(choose, list(counts))

        members = [member()]
        while len(members) < 4 and (unused or may_share) and choose(0, 3):
            members.append(member())
        operator = pick(choose, ("sum", "min", "max", "of"))
        size = sum(counts[each] if isinstance(each, str) else 1 for each in members)
        return ({"k": choose(1, size)} if operator == "of" else {}) | {operator: members}

    def level() -> str:
        return exact_text(sum(some(choose, amount, 1, 2)))

    return model(components, {"kind": "blocks", "structure": block(2)}, [demand(choose, level)])


def k_out_of_n(choose: Choose) -> Description:
    levels = choose(1, 3)
    if choose(0, 1):
        components = some(choose, lambda: component(choose, range(levels + 1)), 1, 5)
    else:
        components = [component(choose, range(levels + 1), choose(1, 5))]
    n = sum(each["count"] for each in components)
    k = [
        choose(1, n) if choose(0, 11) < 11 else pick(choose, (0, n + 1, n + 2))
        for _ in range(levels)
    ]
    system = {
        "kind": "k-out-of-n",
        "k": k if choose(0, 2) else sorted(k, reverse=True),
        "type": pick(choose, ("G", "F")),
        "definition": pick(choose, ("huang", "tian")),
    }
    return model(components, system, [demand(choose, lambda: str(choose(1, levels)))])


def network(choose: Choose) -> Description:
    nodes = ["s", "t", "a", "b", "c"][: choose(2, 5)]
    unit = Fraction(pick(choose, ("1", "1", "1", "1.6", "1e20")))
    directed, most_states = bool(choose(0, 1)), pick(choose, (2, 2, 3))

    def link() -> Description:
        tail = pick(choose, [node for node in nodes if node != "t"])
        made = {"from": tail, "to": pick(choose, [node for node in nodes[1:] if node != tail])}
        if choose(0, 7) == 7:
            made = {"from": made["to"], "to": tail}
        return made | ({"directed": not directed} if choose(0, 7) == 7 else {})

    def capacities() -> list[Fraction]:
        rises = [pick(choose, (1, 1, 1, 2, 0)) for _ in range(choose(2, most_states) - 1)]
        amounts = [unit * each for each in accumulate(rises, initial=int(choose(0, 9) == 9))]
        return amounts[:: -1 if choose(0, 19) == 19 else 1]

    links = some(choose, link, len(nodes) - 1, 7 if most_states == 2 else 5)
    for key, terminal in (("from", "s"), ("to", "t")):
        if all(terminal not in each.values() for each in links):
            links.append({"from": nodes[-1], "to": nodes[-1], key: terminal})
    links = [each | {"component": f"c{index + 1}"} for index, each in enumerate(links)]
    system = {"kind": "network", "source": "s", "sink": "t", "directed": directed, "links": links}
    need = demand(choose, lambda: exact_text(pick(choose, (2, 2, 4, 6, 3)) * unit / 2))
    return model([component(choose, capacities()) for _ in links], system, [need])


def given_vectors(kind: str, choose: Choose) -> Description:
    tops = some(choose, lambda: choose(1, 3), 1, 4)
    vectors = some(choose, lambda: [choose(0, top) for top in tops], 1, 6)
    components = [component(choose, range(top + 1)) for top in tops]
    return model(components, {"kind": kind, "vectors": vectors}, [{"at_least": "1"}])


FAMILIES: dict[str, Callable[[Choose], Description]] = {
    "weighted": weighted,
    "vector-weighted": vector_weighted,
    "blocks": blocks,
    "k-out-of-n": k_out_of_n,
    "network": network,
    "paths": partial(given_vectors, "paths"),
    "cuts": partial(given_vectors, "cuts"),
}


def with_chains(choose: Choose) -> tuple[Description, str]:
    """A model of repairable components, and a time. The rates are mild enough for doubles."""

    def make() -> Description:
        states = range(choose(2, 3))
        rates = [[str(choose(1, 5) * (i != j)) for j in states] for i in states]
        return {"rates": rates, "performance": texts(states), "count": 1}

    components = some(choose, make, 1, 3)
    need = {"at_least": str(choose(1, len(components)))}
    return model(components, {"kind": "weighted"}, [need]), pick(
        choose, ("1", "0.1", "0.5", "steady")
    )
