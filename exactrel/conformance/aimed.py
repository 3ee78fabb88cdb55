"""Cases aimed at known faults and at definitions that are easily confused.

Ids are permanent: add a case at the end of its flag, and never change one.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from exactrel.conformance.cases import Case, Description

WEIGHTED = {"kind": "weighted"}
BRIDGE = "sa sb ab at bt"


def described(units: Sequence[Description], system: Description, **demand: Any) -> Description:
    names = [chr(ord("A") + i) if len(units) <= 26 else f"e{i}" for i in range(len(units))]
    return {
        "components": dict(zip(names, units, strict=True)),
        "system": system,
        "demands": {"d": demand},
    }


def up(*chances: object, **others: Any) -> list[Description]:
    return [{"reliability": each, **others} for each in chances]


def sized(chance: object, *sizes: object) -> list[Description]:
    return [{"reliability": chance, "performance": [0, each]} for each in sizes]


def rows(*probabilities: Sequence[object], **others: Any) -> list[Description]:
    return [{"probability": list(each), **others} for each in probabilities]


def blocks(**structure: Any) -> Description:
    return {"kind": "blocks", "structure": structure}


def k_out_of_n(k: object, type_: str = "G", definition: str = "huang") -> Description:
    return {"kind": "k-out-of-n", "k": k, "type": type_, "definition": definition}


def network(links: str, directed: bool) -> Description:
    listed = [
        {"from": u, "to": v, "component": chr(ord("A") + i)}
        for i, (u, v) in enumerate(map(tuple, links.split()))
    ]
    return {"kind": "network", "source": "s", "sink": "t", "directed": directed, "links": listed}


def _structures() -> Iterator[tuple[str, Description]]:
    five, three = up(0.1, 0.2, 0.3, 0.4, 0.5), up(0.1, 0.2, 0.3)
    for k in (2, 4, 1, 5):
        yield "k-side", described(five, blocks(k=k, of=list("ABCDE")), at_least=1)
    for outer, inner in (("min", "max"), ("max", "min"), ("sum", "min")):
        system = blocks(**{outer: [{inner: ["A", "B"]}, {inner: ["A", "C"]}]})
        yield "shared-component", described(three, system, at_least=1)
    likely = up(0.5, 0.4, 0.3)
    yield "rare-event-sum", described(likely, blocks(max=list("ABC")), at_least=1)
    for kind, vectors in (("paths", [[1, 0, 0], [0, 1, 1]]), ("cuts", [[0, 1, 1], [1, 0, 0]])):
        yield "rare-event-sum", described(likely, {"kind": kind, "vectors": vectors}, at_least=1)
    for row in ([0.2, 0.3, 0.5], [0.1, 0.2, 0.3, 0.4], [0.3, 0.1, 0.2, 0.15, 0.25]):
        yield "state-bits", described(rows(row), {"kind": "paths", "vectors": [[1]]}, at_least=1)
    for pairs in (40, 30, 50):
        system = blocks(min=[{"max": [f"e{i}", f"e{i + pairs}"]} for i in range(pairs)])
        yield "cut-set-explosion", described(up(*[0.1] * 2 * pairs), system, at_least=1)
    unit = rows([0.1, 0.2, 0.3, 0.4], count=4)
    for definition in ("huang", "tian"):
        for type_, ks, level in (
            ("G", [4, 3, 1], 2),
            ("F", [1, 2, 4], 2),
            ("G", [4, 2, 3], 1 + (definition == "tian")),
        ):
            yield (
                "huang-or-tian",
                described(unit, k_out_of_n(ks, type_, definition), at_least=level),
            )
    for type_ in "GF":
        yield "g-or-f", described(five, k_out_of_n(2, type_), at_least=1)
        yield "g-or-f", described(unit, k_out_of_n(1, type_), at_least=2)
        for k in (0, 4, 7):
            yield "k-out-of-range", described(three, k_out_of_n(k, type_), at_least=1)
    for system in (WEIGHTED, blocks(min=["A"]), k_out_of_n(1), network("st", True)):
        yield "one-component", described(rows([0.25, 0.75]), system, at_least=1)
    for system in (WEIGHTED, blocks(min=["A", "B"]), k_out_of_n(2)):
        yield (
            "zero-probability",
            described(rows([0.25, 0, 0.75], [0, 0.5, 0.5]), system, at_least=2),
        )


def _networks() -> Iterator[tuple[str, Description]]:
    for links in (BRIDGE, "sa ab bt ta", "sa ba sb bt"):
        units = up(*[0.9] * len(links.split()))
        yield "one-way-links", described(units, network(links, True), at_least=1)
        yield "two-way-links", described(units, network(links, False), at_least=1)
    for links in (
        "sa ab sc cd dt ad bt",
        "sa ab sc ad be cd de cf dg et fg gt",
        "sa sb sc ab ac bc at bt ct",
    ):
        yield (
            "two-way-links",
            described(up(*[0.9] * len(links.split())), network(links, False), at_least=1),
        )
    for size, demand in ((1.6, 2), (0.4, 0.8), (1.4, 2.5), (2.5, 5)):
        system = network("st st", True)
        yield "integer-capacities", described(sized(0.9, size, size), system, at_least=demand)
    for first, second, both in ((0.1, 0.7, 0.8), (0.3, 0.6, 0.9), (0.2, 0.7, 0.9)):
        yield "float-threshold", described(sized(1, first, second), WEIGHTED, at_least=both)
        system = network("sa sa at", True)
        yield "float-cut", described(sized(0.9, first, second, both), system, at_least=both)
    for links, directed in (("sa tb", False), ("sa ta", True), ("ts ts", True)):
        yield "unreachable-sink", described(up(0.9, 0.9), network(links, directed), at_least=1)


def _numbers() -> Iterator[tuple[str, Description]]:
    for level in (5, 7, 10):
        yield "strict-or-not", described(sized(0.9, 2, 3, 5), WEIGHTED, at_least=level)
        for key in ("below", "at_most"):
            yield "below-or-at-most", described(sized(0.9, 2, 3, 5), WEIGHTED, **{key: level})
    for system in (WEIGHTED, blocks(max=["A"]), k_out_of_n(1)):
        yield "lost-tail", described(up(0.9999, count=6), system, at_least=1)
    alone = [[int(i == j) for i in range(6)] for j in range(6)]
    for system in (
        {"kind": "paths", "vectors": alone},
        {"kind": "cuts", "vectors": [[0] * 6]},
        network("st " * 6, False),
    ):
        yield "lost-tail", described(up(*[0.9999] * 6), system, at_least=1)
    for count in (8, 7, 9):
        events = up(*(f"{i + 1}e-3" for i in range(count)))
        yield "transform-noise", described(events, WEIGHTED, at_least=count)
    for row in ([0.6, 0.3, 0.1], [0.7, 0.2, 0.1], [0.1] * 10):
        yield "valid-distribution", described(rows(row), WEIGHTED, at_least=1)
    for last in ("0.0999999", "0.1000001", "0.2"):
        unit = rows(["0.6", "0.3", last], performance=["0", "1", "2"], count=1)
        yield "invalid-input", {"format": 1} | described(unit, WEIGHTED, at_least="1")
    unit = rows([0.1, 0.2, 0.3, 0.4], count=2, performance=[1, 2, 3, 5])
    for least, level in ((2, 3), (3, 5), (5, 6)):
        yield "model-ii", described([unit[0] | {"threshold": least}], WEIGHTED, at_least=level)
        pair = [unit[0] | {"threshold": least - 0.5}, unit[0] | {"count": 1, "threshold": 4}]
        yield "model-iii", described(pair, WEIGHTED, at_least=level + 2)


def _with_more() -> Iterator[tuple[str, Description, str | None, dict[str, str]]]:
    still, leaking = [[0, 0], [0, 0]], [[0, 0, 0], [1, 0, 3], [0, 0, 0]]
    for rates, initial, time in (
        (still, [0.3, 0.7], "steady"),
        (leaking, [0, 1, 0], "steady"),
        ([[0, 2], [1, 0]], [1, 0], "0.5"),
    ):
        yield (
            "initial-state",
            described([{"rates": rates, "initial": initial}], WEIGHTED, at_least=1),
            time,
            {},
        )
    for time in ("0.25", "0.001", "0.4"):
        uptime = {"quantity": "uptime", "time": f"0..{time}"}
        yield "short-horizon", described([{"failure_rate": 2}], WEIGHTED, at_least=1), time, uptime
    for units in (up(0.9, 0.8, 0.7), up(0.5, 0.6, 0.9), up(0.99, 0.5, 0.5)):
        system = blocks(max=["A", {"min": ["B", "C"]}])
        worth = {"quantity": "risk_reduction_worth", "component": "A"}
        yield "zero-division", described(units, system, at_least=1), None, worth
        system = blocks(min=["A", {"max": ["B", "C"]}])
        share = {"quantity": "fussell_vesely", "component": "B"}
        yield "fussell-vesely", described(units, system, at_least=1), None, share


def aimed_cases() -> Iterator[Case]:
    numbers = Counter[str]()
    plain = (
        (*each, None, dict[str, str]()) for each in (*_structures(), *_networks(), *_numbers())
    )
    for flag, description, time, extra in (*plain, *_with_more()):
        numbers[flag] += 1
        yield Case(f"{flag}-{numbers[flag]}", description, (flag,), time=time, extra=extra)
