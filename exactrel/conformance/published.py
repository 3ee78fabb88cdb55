"""Cases from the papers' worked examples. Ids are permanent."""

from collections.abc import Iterator

from exactrel.conformance.aimed import WEIGHTED, blocks, described, k_out_of_n, network, rows
from exactrel.conformance.cases import Case, Description


def published_cases() -> Iterator[Case]:
    for name, description in _static():
        yield Case(name, description, ("paper",))
    pumps = [
        {
            "rates": [[0, 0, 0, repair], [a, 0, 0, 0], [b, c, 0, 0], [*down, 0]],
            "performance": [0, *heads],
            "threshold": least,
        }
        for repair, a, b, c, down, heads, least in (
            (4.1, 0.3, 0.6, 1.1, (0.8, 1.4, 1.8), (18, 26, 35), 20),
            (5, 0.1, 0.3, 0.7, (0.6, 0.9, 1.5), (15, 23, 31), 15),
            (3.5, 0.2, 0.5, 0.8, (0.7, 1, 1.3), (10, 17, 27), 10),
        )
    ]
    for time in ("0.25", "2", "steady"):
        yield Case(
            f"chen-pumps-{time}", described(pumps, WEIGHTED, at_least=35), ("paper",), time=time
        )


def _static() -> Iterator[tuple[str, Description]]:
    plant = rows([0.1, 0.1, 0.8], performance={"power": [0, 10, 17], "heat": [0, 15, 25]})
    plant += rows(
        [0.05, 0.05, 0.9], count=2, performance={"power": [0, 3, 6.5], "heat": [0, 5, 10]}
    )
    for name, power, heat in (("full", 30, 45), ("partial", 16, 25)):
        yield f"larsen-{name}", described(plant, WEIGHTED, at_least={"power": power, "heat": heat})
    eighths = rows([0.125] * 8, count=100)
    yield "tian-table-3.2", described(eighths, k_out_of_n(list(range(10, 41, 5)), "F"), at_least=1)
    for level in (1, 2):
        system = k_out_of_n([3, 2], "G", "tian")
        yield (
            f"tian-4.1-level-{level}",
            described(rows([0.5, 0.3, 0.2], count=4), system, at_least=level),
        )
    different = rows(
        [0.2, 0.4, 0.1, 0.2, 0.1],
        [0.3, 0.3, 0.1, 0.1, 0.2],
        [0.4, 0.2, 0.1, 0.2, 0.1],
        [0.2, 0.1, 0.1, 0.2, 0.4],
        [0.4, 0.2, 0.2, 0.1, 0.1],
    )
    for level in (1, 2, 3, 4):
        system = k_out_of_n([4, 3, 2, 1], "G", "tian")
        yield f"tian-4.2-level-{level}", described(different, system, at_least=level)
    functions = {"turning": [0, 1, 0, 1], "milling": [0, 0, 1, 1]}
    machines = rows([0.118, 0.162, 0.072, 0.648], count=5, performance=functions)
    yield "tian-5.4", described(machines, WEIGHTED, at_least={"turning": 4, "milling": 3})
    links = rows([0.05, 0.1, 0.25, 0.6], [0.1, 0.3, 0.6], *[[0.1, 0.9]] * 3, [0.05, 0.25, 0.7])
    vectors = [[3, 2, 1, 0, 0, 1], [2, 2, 0, 0, 1, 1], [2, 1, 1, 0, 1, 2]]
    yield "tian-6.3-paths", described(links, {"kind": "paths", "vectors": vectors}, at_least=1)
    yield "tian-6.3-network", described(links, network("sa at ab ba sb bt", True), at_least=3)
    stages = zip(([0.43, 0.12, 0.45], [0.22, 0.3, 0.48], [0.32, 0.28, 0.4]), "ABC", strict=True)
    units, parts = zip(
        *(({"probability": p, "count": 7}, {"max": [n]}) for p, n in stages), strict=True
    )
    yield "tian-table-7.10", described(units, blocks(min=list(parts)), at_least=2)
