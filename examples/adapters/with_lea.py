"""Block diagrams as expressions in Lea's random variables, in exact fractions.

Lea takes a variable that occurs twice as one event, which is what a shared component needs.
"""

from functools import reduce
from operator import add

import lea
from protocol import (
    Answer,
    Json,
    chance_met,
    demand,
    kind,
    performances,
    probabilities,
    require,
    serve,
)

GATES = {"sum": add, "min": lea.min_of, "max": lea.max_of}


def names(node: str | Json) -> list[str]:
    """Every mention of a component in a structure."""
    if isinstance(node, str):
        return [node]
    [parts] = [value for key, value in node.items() if key != "k"]
    return [name for part in parts for name in names(part)]


def answer(case: Json) -> Answer:
    require(kind(case) == "blocks")
    structure = case["model"]["system"]["structure"]
    mentions = names(structure)
    variables = {
        name: lea.pmf(zip(performances(unit), probabilities(unit), strict=True)).new(unit["count"])
        for name, unit in case["model"]["components"].items()
    }

    def settle(block: lea.Lea, inside: list[str]) -> lea.Lea:
        """Evaluate a block now if it shares no component with the rest: `new` forgets inputs."""
        return block.new() if all(inside.count(n) == mentions.count(n) for n in inside) else block

    def build(node: str | Json) -> list[lea.Lea]:
        if isinstance(node, str):
            return list(variables[node])
        if "k" in node:
            inputs = lea.joint(*(x for part in node["of"] for x in build(part)))
            return [settle(inputs.map(lambda values: sorted(values)[-node["k"]]), names(node))]
        [(gate, parts)] = node.items()
        block: list[lea.Lea] = []
        inside: list[str] = []
        for part in parts:  # one part at a time, so that a long series never has many inputs
            inside += names(part)
            block = [settle(reduce(GATES[gate], block + build(part)), inside)]
        return block

    [system] = build(structure)
    works = sum(p * chance_met(demand(case), value) for value, p in system.pmf_tuple())
    return works, 1 - works  # exact, so the subtraction loses nothing


if __name__ == "__main__":
    serve(answer)
