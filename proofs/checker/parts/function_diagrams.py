"""A component whose states follow from binary links (Tian 2007, section 5.3.4)."""

from fractions import Fraction
from itertools import product
from typing import Any

from ..enclosures import ONE, ZERO, Enclosure
from ..expressions import Scope
from ..kernel import Performance
from ..reading import Table, only_key, read_list, read_names, read_table, require
from .laws import Fixed


def condition_holds(condition: Any, working: dict[str, bool]) -> bool:
    if isinstance(condition, str):
        require(condition in working, f"there is no link {condition!r}")
        return working[condition]
    table = read_table(condition, "a condition", optional=["all", "any", "not"])
    key = only_key(table, ["all", "any", "not"], "a condition")
    if key == "not":
        return not condition_holds(table[key], working)
    truths = [condition_holds(part, working) for part in read_list(table[key], key)]
    return all(truths) if key == "all" else any(truths)


def function_value(function: Any, working: dict[str, bool], scope: Scope) -> Fraction:
    if not isinstance(function, list):
        return Fraction(condition_holds(function, working))
    values = []
    for entry in function:
        level = read_table(entry, "a level of a function", ["when", "value"])
        if condition_holds(level["when"], working):
            values.append(scope.rational(level["value"], "value"))
    return max(values, default=Fraction(0))


def read_function_diagram(keys: Table, scope: Scope) -> tuple[Fixed, dict[str, list[Fraction]]]:
    """The law, and for each function its value in each state."""
    links = read_names(keys["links"], "links")
    functions = read_names(keys["functions"], "functions")
    require(functions and len(links) <= 16, "a diagram needs functions, and at most 16 links")
    reliabilities = {name: scope.probability(links[name], f"link {name!r}") for name in links}

    chances: dict[Performance, Enclosure] = {}
    for truths in product([False, True], repeat=len(links)):
        working = dict(zip(links, truths, strict=True))
        chance = ONE
        for name, reliability in reliabilities.items():
            chance = chance * (reliability if working[name] else ONE - reliability)
        values = tuple(function_value(function, working, scope) for function in functions.values())
        chances[values] = chances.get(values, ZERO) + chance

    # The first function changes fastest from one state to the next.
    states = sorted(chances, key=lambda values: values[::-1])
    law = Fixed(tuple(chances[values] for values in states), ", from its function diagram")
    columns = {name: [values[index] for values in states] for index, name in enumerate(functions)}
    return law, columns
