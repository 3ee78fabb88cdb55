"""Whole commands on many inputs."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Row, measure, python
from benchmarks.weighted import description


def written(folder: str) -> list[str]:
    paths = [str(Path(folder, f"{n}.json")) for n in range(500, 540)]
    for n, path in enumerate(paths, 500):
        claims = [{"id": "c", "at_least": 0}]
        Path(path).write_text(json.dumps(description(n) | {"claims": claims}))
    return paths


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        paths = written(folder)
        # With `--json` each audit computes its fraction.
        command = "-m", "exactrel", "audit", *paths, "--json", "--jobs"
        one, two = (measure(python, *command, jobs) for jobs in "12")
    yield Row("40 models of 500, two jobs", two, "one job", one, at_most=1 / 1.6)
