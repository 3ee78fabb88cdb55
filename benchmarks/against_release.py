"""python -m benchmarks.against_release RELEASE [ARALIA]: the release's rows, then and now.

RELEASE is a checkout of commit 2b83850. Each version runs its own benchmark's code on the same
input. The two take turns, and the least time of each counts.
"""

import json
import pickle
import random
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from benchmarks import batches, k_out_of_n, unions, weighted
from benchmarks.__main__ import show
from benchmarks.harness import SMALL_MODEL, WITH_BYTECODE, Row, Run
from benchmarks.networks import grid

_NOW = Path(__file__).parents[1]
_AT_MOST = 1.1
_TURNS, _SECONDS_A_ROW = 7, 8
_OWN_ROWS = ("das9701", "nus9601")

_IN_PROCESS = """
import pickle, resource, sys, time
from benchmarks import analyses
name, model = pickle.load(sys.stdin.buffer)
work, times = getattr(analyses, name)(model), []
while len(times) < 20 and sum(times) < 1:
    start = time.process_time()
    work()
    times.append(time.process_time() - start)
megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
pickle.dump((min(times), megabytes, None), sys.stdout.buffer)
"""

_DESIGN = """
import pickle, sys, time
import exactrel, numpy, pymoo.optimize
from benchmarks.design import ENDS, RUNS, Options, Solver, Study, evolved
name, method = pickle.load(sys.stdin.buffer)
model, answer = exactrel.load(f"casebooks/sun/{name}.toml"), None
start = time.process_time()
if method == "exact":
    options = Options(checked=False) if hasattr(Options, "checked") else Options()
    answer = Solver(Study(model, options)).solve(ENDS[:1]).best.values[ENDS[0]].exact
else:
    evolved(model, method, RUNS[name][method], exactrel.Limits(), 0)
pickle.dump((time.process_time() - start, 0, answer), sys.stdout.buffer)
"""


def in_process(name: str, model: dict[str, Any], folder: Path) -> Run:
    return _script(_IN_PROCESS, (name, model), folder)


def design(problem: str, method: str, folder: Path) -> Run:
    return _script(_DESIGN, (problem, method), folder)


def _script(text: str, given: object, folder: Path) -> Run:
    words, pickled = [sys.executable, "-c", text], pickle.dumps(given)
    output = subprocess.check_output(words, input=pickled, cwd=folder, env=WITH_BYTECODE)
    return Run(*pickle.loads(output))


def _timed(arguments: Iterable[object], folder: Path) -> tuple[float, str]:
    """By the clock. The processor time of the release includes NumPy's idle threads."""
    words = [sys.executable, "-m", "exactrel", *map(str, arguments)]
    start = time.perf_counter()
    output = subprocess.check_output(words, cwd=folder, env=WITH_BYTECODE, text=True)
    return time.perf_counter() - start, output


def whole_command(model: Path, folder: Path) -> Run:
    seconds, output = _timed(["evaluate", model.resolve(), "--json"], folder)
    return Run(seconds, 0, json.loads(output)["results"][0]["reliability"]["exact"])


def batch(models: list[str], folder: Path) -> Run:
    """The answer is the first twelve digits and the exponent of each value."""
    seconds, output = _timed(["audit", *models, "--jobs", 2], folder)
    values = re.findall(r"true +(\d\.\d{11})\d*\S*?(e-\d+)", output)
    if len(values) != len(models):
        raise ValueError(f"{len(values)} values were printed for {len(models)} models")
    return Run(seconds, 0, values)


def batch_of_fractions(models: list[str], folder: Path) -> Run:
    seconds, output = _timed(["audit", *models, "--jobs", 2, "--json"], folder)
    return Run(seconds, 0, [each["value"]["exact"] for each in json.loads(output)["claims"]])


def row(workload: str, run: Callable[[Path], Run], release: Path) -> Row:
    turns: list[tuple[Run, Run]] = []
    while len(turns) < 2 or (
        len(turns) < _TURNS and sum(now.seconds for now, _ in turns) < _SECONDS_A_ROW
    ):
        turns.append((run(_NOW), run(release)))
    now, then = (min(runs, key=lambda it: it.seconds) for runs in zip(*turns, strict=True))
    return Row(workload, now, "the release", then, at_most=_AT_MOST)


def models() -> Iterator[tuple[str, str, dict[str, Any]]]:
    for n in (30, 100, 300, 1000):
        yield f"weighted, {n}", "evaluation", weighted.description(n)
    for times in (1, 10):
        table = [[1] * 8] * 100 * times, [k * times for k in range(10, 41, 5)]
        yield f"Table 3.2, x {times}", "evaluation", k_out_of_n.description(*table)
    generator = random.Random(30)
    for n in (30, 300):
        units = [weighted.thousandths(generator, 5) for _ in range(n)]
        model = k_out_of_n.description(units, [3, 6, 9, 12])
        yield f"k-out-of-n, {n} different", "evaluation", model
    for n, count in ((10, 50), (20, 20), (30, 20), (40, 20), (40, 26), (40, 30)):
        model = unions.description(unions.random_vectors(n, count))
        yield f"union, {count} vectors over {n}", "evaluation", model
    for size in (4, 6, 8, 10):
        yield f"binary grid, {size} x {size}", "evaluation", grid(size, size, [0.1, 0.9], 1)
    for rows, columns in ((4, 4), (4, 10), (3, 30), (4, 100)):
        model = grid(rows, columns, [0.05, 0.1, 0.25, 0.6], 3)
        yield f"four-state grid, {rows} x {columns}", "evaluation", model
    for n in (1000, 10_000):
        yield f"20 digits, weighted, {n:,}", "twenty_digits", weighted.description(n)
    for n in (100, 300):
        yield f"all importance, weighted, {n}", "all_importance", weighted.description(n)
    yield "all importance, binary grid, 9 x 9", "all_importance", grid(9, 9, [0.1, 0.9], 1)


def rows(release: Path, trees: list[Path]) -> Iterator[Row]:
    for workload, name, model in models():
        yield row(workload, partial(in_process, name, model), release)
    yield row("a small `evaluate`, whole command", partial(whole_command, SMALL_MODEL), release)
    with tempfile.TemporaryDirectory() as folder:
        for n in (500, 1000):
            path = Path(folder, f"{n}.json")
            path.write_text(json.dumps(weighted.description(n)))
            yield row(f"weighted, {n}, whole command", partial(whole_command, path), release)
        paths = batches.written(folder)
        yield row("40 models of 500, two jobs", partial(batch, paths), release)
        # Not a row of the release's benchmark: it shows what checking every fraction costs.
        fractions = row("the same with `--json`", partial(batch_of_fractions, paths), release)
        yield replace(fractions, at_most=None)
    for name, method in product(("lev-4a", "slz-15"), ("exact", "co-sp-nsga2", "nsga2")):
        yield row(f"{name}, {method}", partial(design, name, method), release)
    for tree in trees:
        if tree.stem not in _OWN_ROWS:
            yield row(f"{tree.stem}, whole command", partial(whole_command, tree), release)


if __name__ == "__main__":
    checkout, *aralia = map(Path, sys.argv[1:])
    files = [tree for folder in aralia for tree in sorted(folder.glob("*.xml"))]
    sys.exit(0 if show(rows(checkout, files)) else 1)
