"""Static fault trees: those aimed at a fault, generated ones, and the ways to misread one. The
kinds `fault-tree` and `cut-sets` ask different things of them."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from exactrel.conformance.aimed import described
from exactrel.conformance.cases import Description
from exactrel.elements.random_models import Choose, pick, some

_MOST_GATES_UNFOLDED = 12


def tree(chances: Sequence[object], **gates: Any) -> Description:
    """The events are A, B, ..., with these probabilities."""
    events = [{"probability": [each, "rest"]} for each in chances]
    return described(events, {"kind": "fault-tree", "top": "top", "gates": gates}, at_least=1)


def gate(operator: str | int, arguments: str) -> Description:
    """A number stands for "at least so many"."""
    names = arguments.split()
    if isinstance(operator, int):
        return {"atleast": operator, "of": names}
    return {operator: names[0] if operator == "not" else names}


def aimed_trees() -> Iterator[tuple[str, Description]]:
    """Those whose logic is the trap, so that they serve for probabilities and for cut sets."""
    five = (0.1, 0.2, 0.3, 0.4, 0.5)
    two, three, four = five[:2], five[:3], five[:4]
    for k, size in ((2, 5), (4, 5), (3, 4)):
        yield "k-side", tree(five[:size], top=gate(k, " ".join("ABCDE"[:size])))
    either = {"g": gate("or", "A B"), "h": gate("or", "A C")}
    both = {"g": gate("and", "A B"), "h": gate("and", "A C")}
    yield "shared-component", tree(three, top=gate("and", "g h"), **either)
    yield "shared-component", tree(three, top=gate("or", "g h"), **both)
    yield "shared-component", tree(four, top=gate(2, "g h D"), **either)
    switched = {"g": gate("and", "on A B"), "h": gate("and", "off C"), "on": True, "off": False}
    yield "house-event", tree(three, top=gate("or", "g h"), **switched)
    yield "house-event", tree(two, top=gate("and", "g B"), g=gate("or", "on A"), on=True)
    yield "house-event", tree(three, top=gate(2, "on A B C"), on=True)
    yield "house-event", tree(three, top=gate(2, "off A B C"), off=False)
    not_a, not_b = gate("not", "A"), gate("not", "B")
    cases = {"g": gate("and", "A B"), "h": gate("and", "m B"), "m": not_a, "n": not_b}
    yield "tautology", tree(two, top=gate("or", "g h n"), **cases)
    yield "tautology", tree(two, top=gate("or", "A B m"), m=not_a)
    yield "tautology", tree(two, top=gate(2, "A B m n"), m=not_a, n=not_b)
    yield "contradiction", tree(two, top=gate("and", "A B m"), m=not_a)
    yield "contradiction", tree(three, top=gate("or", "g C"), g=gate("and", "A B m"), m=not_a)
    yield "contradiction", tree(two, top=gate("and", "A B g"), g=gate("xor", "A B"))
    for inner, outer, under in (("and", "or", "or"), ("or", "and", "and"), ("and", "or", "and")):
        parents = {"g": gate(inner, "n C"), "h": gate(inner, "n D")}
        negated = {"n": gate("not", "m"), "m": gate(under, "A B")}
        yield "shared-negation", tree(four, top=gate(outer, "g h"), **parents, **negated)
    yield "exclusive-or", tree(three, top=gate("and", "A g"), g=gate("xor", "h C"), h=both["g"])
    yield "exclusive-or", tree(three, top=gate("xor", "g h"), **either)
    yield "exclusive-or", tree(three, top=gate("and", "A C g"), g=gate("xor", "A B"))


def random_tree(choose: Choose) -> Description:
    """Every event and gate is used, and no gate names an argument twice, as file formats ask."""
    chances = some(choose, lambda: f"0.{choose(1, 9)}", 2, 7)
    names = [chr(ord("A") + index) for index in range(len(chances))]
    gates: Description = {}
    if choose(0, 9) == 9:
        gates["house"] = bool(choose(0, 1))
    unused, has_negation = [*names, *gates], choose(0, 3) == 3
    while len(unused) > 1:
        arguments = [unused.pop(0) for _ in range(choose(2, min(4, len(unused))))]
        if choose(0, 1):
            arguments = list(dict.fromkeys([*arguments, pick(choose, [*names, *gates])]))
            unused = [each for each in unused if each not in arguments]
        operators: list[str | int] = ["or", "and", *range(2, len(arguments))]
        operators += ["xor"] * (has_negation and len(arguments) == 2)
        gates[f"g{len(gates) + 1}"] = gate(pick(choose, operators), " ".join(arguments))
        if has_negation and choose(0, 2) == 2:
            gates[f"g{len(gates) + 1}"] = gate("not", f"g{len(gates)}")
        unused.append(f"g{len(gates)}")
    top = gates.pop(unused[0])
    return tree(chances, top=top, **gates)


def tree_features(description: Description) -> Iterator[str]:
    gates = description["system"].get("gates", {}).values()
    if any(isinstance(each, bool) for each in gates):
        yield "house-event"
    if any(isinstance(each, dict) and each.keys() & {"not", "xor"} for each in gates):
        yield "negation"
    if "groups" in description:
        yield "common-cause"


def misread_trees(model: Description) -> Iterator[tuple[str, Description]]:
    gates = model["system"]["gates"]

    def changed(key: str, change: Callable[[Description], Any]) -> Description:
        own = {n: change(it) for n, it in gates.items() if isinstance(it, dict) and key in it}
        return _with_gates(model, gates | own)

    yield "k-side", changed("of", lambda it: it | {"atleast": len(it["of"]) + 1 - it["atleast"]})
    yield "exclusive-or", changed("xor", lambda it: {"or": it["xor"]})
    yield "negation-dropped", changed("not", lambda it: {"or": [it["not"]]})
    houses = [name for name, each in gates.items() if isinstance(each, bool)]
    for state in (True, False):
        yield "house-event", _with_gates(model, gates | dict.fromkeys(houses, state))
    if len(gates) <= _MOST_GATES_UNFOLDED:
        for kept in (0, -1):
            yield "shared-negation", _with_gates(model, _negated_once(gates, kept))
        if "groups" not in model and "top" in model["system"]:
            yield "shared-component", _unshared(model)


def _with_gates(model: Description, gates: Description) -> Description:
    return model | {"system": model["system"] | {"gates": gates}}


def _replaced(term: Any, replace: Callable[[str], Any]) -> Any:
    """With something else for each name in it."""
    if isinstance(term, dict):
        return {key: _replaced(each, replace) for key, each in term.items()}
    if isinstance(term, list):
        return [_replaced(each, replace) for each in term]
    return replace(term) if isinstance(term, str) else term


def _negated_once(gates: Description, kept: int) -> Description:
    """Only the first or the last parent of a negation sees it negated."""
    seen = set()

    def replace(name: str) -> Any:
        if name in seen and isinstance(gates.get(name), dict):
            return gates[name].get("not", name)
        seen.add(name)
        return name

    return {name: _replaced(gates[name], replace) for name in list(gates)[:: kept or 1]}


def _unshared(model: Description) -> Description:
    gates, events = model["system"]["gates"], dict[str, Any]()

    def unfolded(name: str) -> Any:
        if name in gates:
            return _replaced(gates[name], unfolded)
        events[f"{name}-{len(events)}"] = model["components"][name]
        return next(reversed(events))

    top = model["system"]["top"]
    return _with_gates(model, {top: unfolded(top)}) | {"components": events}
