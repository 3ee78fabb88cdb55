"""Frequencies and mean times, each beside a plainer question."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import exactrel
from benchmarks.harness import SMALL_MODEL, Row, Work, command, measure

# IEEE RTS-79, Table 4: megawatts, units, and the mean hours to a failure and to its repair.
_UNITS = (
    (12, 5, 2940, 60),
    (20, 4, 450, 50),
    (50, 6, 1980, 20),
    (76, 4, 1960, 40),
    (100, 3, 1200, 50),
    (155, 4, 960, 40),
    (197, 3, 950, 50),
    (350, 1, 1150, 100),
    (400, 2, 1100, 150),
)

_CREWS: dict[str, Any] = {
    "components": {"unit": {"count": 100, "failure_rate": "0.001", "repair_rate": "0.1"}},
    "groups": [{"kind": "repair", "members": ["unit"], "crews": 3}],
    "system": {"kind": "k-out-of-n", "k": 90},
}


def generating_system(quantities: list[str]) -> Work:
    components = {
        f"U{size}": {"count": count, "performance": [0, size]}
        | {"failure_rate": f"1/{up}", "repair_rate": f"1/{down}"}
        for size, count, up, down in _UNITS
    }
    demands = {"peak": {"at_least": 2850}}
    model = {"components": components, "system": {"kind": "weighted"}, "demands": demands}
    return lambda: len(
        exactrel.evaluate(exactrel.build(model), time="steady", quantities=quantities)
    )


def rows() -> Iterator[Row]:
    ours, plain = measure(generating_system, ["frequency"]), measure(generating_system, [])
    yield Row("steady frequency, RTS-79", ours, "its availability", plain, 10, same_question=False)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "crews.json")
        path.write_text(json.dumps(_CREWS))
        ours = measure(command, "evaluate", path, "--quantity", "mttf")
    small = measure(command, "evaluate", SMALL_MODEL)
    name = "MTTF, 90 of 100 with 3 crews, whole command"
    yield Row(name, ours, "a small `evaluate`", small, 2, same_question=False)
