"""Screening beside the release, and a whole Pareto front beside one optimum.

EXACTREL_RELEASE names a folder that holds the release's package `exactrel`.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Iterator
from typing import Any

import exactrel
from benchmarks.harness import Row, Run, Work, measure
from benchmarks.screening import dearer_is_better
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.design.optimum import Solver
from exactrel.formats.casebook_file import shipped_casebooks

ENDS = ("reliability_low", "reliability_high")

# Both versions run this same text, each from its own folder.
_SCREENING = """
import pickle, resource, sys, time
import exactrel, numpy
build, screen, description = exactrel.build, exactrel.screen, pickle.load(sys.stdin.buffer)
start = time.perf_counter()
found = screen(build(description))
seconds = time.perf_counter() - start
answer = found.feasible, found.best.units, found.best.values["reliability"].exact
megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
pickle.dump((seconds, megabytes, answer), sys.stdout.buffer)
"""


def screening(folder: str, description: dict[str, Any]) -> Run:
    if not os.path.isdir(os.path.join(folder, "exactrel")):
        raise SystemExit(f"{folder} holds no package exactrel")
    command = [sys.executable, "-c", _SCREENING]
    output = subprocess.check_output(command, input=pickle.dumps(description), cwd=folder)
    return Run(*pickle.loads(output))


def proven(criteria: tuple[str, ...]) -> Work:
    """On slz-15. It gives the best worst case, which is also one end of the front."""
    model = exactrel.load(shipped_casebooks()["sun"] / "slz-15.toml")

    def work() -> Any:
        found = Solver(Study(model, Options(checked=False))).solve(criteria)
        if not found.optimal:
            raise RuntimeError(found.limit)
        return found.designs[0].values[ENDS[0]].exact

    return work


def rows() -> Iterator[Row]:
    if release := os.environ.get("EXACTREL_RELEASE"):
        description = dearer_is_better(0, 10_000)
        ours = screening(os.path.dirname(exactrel.__path__[0]), description)
        theirs = screening(release, description)
        yield Row("screening 10,000 designs", ours, "the release", theirs, at_most=0.2)
    else:
        print("screening is left out, since EXACTREL_RELEASE is not set", file=sys.stderr)
    front, optimum = measure(proven, ENDS), measure(proven, ENDS[:1])
    yield Row("slz-15, the whole front", front, "one proven optimum", optimum, at_most=20)
