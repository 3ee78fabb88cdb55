"""Runs mutmut's mutants in forks of one warm pytest process. See docs/mutation.md.

A fork swaps the code of one function, so no file changes and the rest runs at full speed. It
is given only the tests, and of a Hypothesis test only the recorded examples, that reach the change.
"""

import argparse
import ast
import gc
import hashlib
import importlib
import inspect
import json
import mmap
import os
import resource
import signal
import sys
import tempfile
import textwrap
import time
from collections import Counter, defaultdict
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from fnmatch import fnmatch
from functools import reduce, wraps
from glob import glob
from itertools import count, groupby, islice
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

import coverage
import libcst
import pytest
from _pytest.runner import runtestprotocol
from hypothesis.core import StateForActualGivenExecution as Given
from hypothesis.errors import UnsatisfiedAssumption
from hypothesis.strategies import DataObject
from mutmut.mutation.file_mutation import create_mutations

RESULTS = Path("mutants/results.jsonl")
# By the top folder of the code that is mutated.
TESTS = {
    "exactrel": [
        "tests/methods/test_*.py",
        "tests/second/test_*.py",
        "tests/analysis/test_approximations.py",
        "tests/analysis/test_distribution.py",
        "tests/analysis/test_importance.py",
        "tests/analysis/test_symbols.py",
        "tests/analysis/test_vectors.py",
        "tests/formats/test_open_psa.py",
        "tests/test_known_faults.py",
    ],
    "proofs": ["proofs/test_check*.py"],
}
MEMORY = 8 * 2**30
BATCH = 10
TEST = attrgetter("test")


class Mutant(NamedTuple):
    name: str
    path: Path
    function: str
    source: str
    """The whole function, changed."""
    lines: range
    """The statement that holds the change."""
    change: str

    @property
    def key(self):
        """A result stands for as long as its function is not edited."""
        return f"{self.name}:{hashlib.sha256(self.source.encode()).hexdigest()[:8]}"


def module_name(path):
    return ".".join(path.with_suffix("").parts)


def mutants_of(path):
    text = path.read_text(encoding="utf-8")
    lines = text.splitlines(keepends=True)
    module, mutations, *_ = create_mutations(str(path), text)
    statements = [each for each in ast.walk(ast.parse(text)) if isinstance(each, ast.stmt)]
    serials = Counter()
    for mutation in mutations:
        if not isinstance(mutation.contained_by_top_level_function, libcst.FunctionDef):
            continue
        span = mutation.source_span
        first, last = span.start_line, span.end_line
        around = [each for each in statements if each.lineno <= first and last <= each.end_lineno]
        owners = around[: 1 + isinstance(around[0], ast.ClassDef)]
        names = [each.name for each in owners]
        mangled = "ǁ".join(["x", *names]) if len(names) > 1 else f"x_{names[0]}"
        serials[mangled] += 1
        old, new = map(module.code_for_node, (mutation.original_node, mutation.mutated_node))
        before = "".join(lines[owners[-1].lineno - 1 : first - 1])
        before += lines[first - 1][: span.start_column]
        after = lines[last - 1][span.end_column :] + "".join(lines[last : owners[-1].end_lineno])
        indented = textwrap.indent(new, " " * around[-1].col_offset).strip()
        yield Mutant(
            f"{module_name(path)}.{mangled}__mutmut_{serials[mangled]}",
            path,
            ".".join(names),
            before + indented + after,
            range(around[-1].lineno, around[-1].end_lineno + 1),
            " ".join(f"{path}:{first}: {old} -> {new}".split()),
        )


def original(mutant):
    module = importlib.import_module(module_name(mutant.path))
    assert mutant.path.samefile(module.__file__), f"{module.__file__} is another checkout's"
    return module, inspect.unwrap(
        reduce(inspect.getattr_static, mutant.function.split("."), module)
    )


def install(mutant):
    module, function = original(mutant)
    *owner, name = mutant.function.split(".")
    scope = dict(vars(module))
    # A method is compiled in a class of its own name, so that super() still works.
    source = "".join(f"class {each}:\n" for each in owner) + mutant.source
    exec(source + "        __class__" * bool(function.__closure__), scope)
    changed = vars(scope[owner[0]])[name] if owner else scope[name]
    for attribute in ("__code__", "__defaults__", "__kwdefaults__"):
        setattr(function, attribute, getattr(changed, attribute))


class Draws:
    """Stands for `st.data()`: records what is drawn, and gives it again in a fork."""

    def __init__(self, data):
        self.data, self.values = data, []

    def draw(self, strategy, label=None):
        if self.data is None:
            return self.values.pop(0)
        value = self.data.draw(strategy, label)
        self.values.append(deepcopy(value))
        return value


@dataclass(eq=False)
class Case:
    """A plain test, or one example of a Hypothesis test."""

    test: pytest.Item
    drawn: dict | None = None
    seconds: float = 0


class Driver:
    """A pytest plugin that takes the place of the loop over the tests."""

    def __init__(self, mutants, options):
        self.mutants, self.options = mutants, options
        self.cases, self.reaching = [], defaultdict(list)
        self.kills, self.tries = Counter(), Counter()
        self.batch = None

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call):
        if self.batch and call.excinfo:
            os._exit(1)

    def pytest_runtestloop(self, session):
        assert session.items and not session.testsfailed, "the tests could not be collected"
        self.measure(session.items)
        Given.run_engine = lambda state: self.replay(state)
        gc.freeze()
        code, begun = self.fork(None, [list(each) for _, each in groupby(self.cases, TEST)])
        assert code == 0, f"{begun[-1].nodeid} fails unmutated in a fork"
        for mutant in self.mutants:
            if time.monotonic() > self.options.deadline:
                break
            original(mutant)
            started = time.monotonic()
            outcome, test = self.attempt(mutant)
            row = {"key": mutant.key, "outcome": outcome, "test": test}
            row |= {"change": mutant.change, "seconds": round(time.monotonic() - started, 2)}
            with RESULTS.open("a") as file:
                print(json.dumps(row), file=file)
        return True

    def measure(self, tests):
        """Runs every test unmutated, for its examples, their times and the lines they reach."""
        paths = {str(each.path.resolve()): each.path for each in self.mutants}
        tracer = coverage.Coverage(data_file=None, config_file=False, include=list(paths))
        generate, numbers, cases = Given.run_engine, count(), {}

        def trace(case, action):
            tracer.switch_context(context := str(next(numbers)))
            started = time.process_time()
            action()
            case.seconds, cases[context] = time.process_time() - started, case

        def record(state):
            body, names = state.test, state.stuff.given_kwargs

            @wraps(body)
            def recording(*args, **kwargs):
                draws = {n: Draws(kwargs[n]) for n in names if isinstance(kwargs[n], DataObject)}
                case = Case(test, {n: draws.get(n) or deepcopy(kwargs[n]) for n in names})
                trace(case, lambda: body(*args, **kwargs | draws))
                for each in draws.values():
                    each.data = None

            state.test = recording
            generate(state)

        def run():
            for report in runtestprotocol(test, log=False):
                assert report.passed or report.skipped, f"{test.nodeid} fails unmutated"
                if report.skipped:
                    skipped.add(test)

        Given.run_engine, skipped = record, set()
        with tracer.collect():
            for test in tests:
                trace(Case(test), run)
        skipped |= {case.test for case in cases.values() if case.drawn}
        cases = {
            context: case
            for context, case in cases.items()
            if case.drawn or case.test not in skipped
        }
        self.cases = list(cases.values())
        for name, path in paths.items():
            for line, contexts in tracer.get_data().contexts_by_lineno(name).items():
                self.reaching[path, line] = [cases[each] for each in contexts if each in cases]

    def replay(self, state):
        state.ever_executed = True
        for case in self.batch:
            self.start_clock(case)
            with suppress(UnsatisfiedAssumption):
                state.test(*state.stuff.args, **state.stuff.kwargs, **case.drawn)

    def start_clock(self, case):
        # Processor time, so that a busy machine kills nothing. The alarm is for deadlocks.
        signal.setitimer(signal.ITIMER_PROF, 0.5 + 3 * case.seconds)
        signal.alarm(30 + int(10 * case.seconds))

    def attempt(self, mutant):
        """The outcome, and the test that decided it."""
        reaching = set().union(*(self.reaching[mutant.path, line] for line in mutant.lines))
        if not reaching:
            return "not reached", None
        place, ranked = (mutant.path, mutant.function), []
        # Hypothesis makes its larger examples last.
        for test, cases in groupby(filter(reaching.__contains__, reversed(self.cases)), TEST):
            in_file = (self.kills[mutant.path, test] + 0.2) / (self.tries[mutant.path, test] + 2)
            chance = (self.kills[place, test] + 2 * in_file) / (self.tries[place, test] + 2)
            for turn, batch in enumerate(iter(lambda c=cases: list(islice(c, BATCH)), []), 1):
                seconds = 0.005 + sum(case.seconds for case in batch)
                ranked.append((seconds * turn / chance, batch))
        batches = [batch for _, batch in sorted(ranked, key=lambda each: each[0])]
        code, begun = self.fork(mutant, batches)
        if code:
            control, _ = self.fork(None, batches[: len(begun)])
            assert control == 0, f"the tests that killed {mutant.name} fail without it too"
        for scope in (mutant.path, place):
            self.tries.update((scope, test) for test in set(begun))
            self.kills[scope, begun[-1]] += code != 0
        if code == 0:
            return "survived" if len(begun) == len(batches) else "survived until the cap", None
        is_late = -code in (signal.SIGPROF, signal.SIGALRM)
        return "out of time" if is_late else "killed", begun[-1].nodeid

    def fork(self, mutant, batches):
        """The exit code, and the test of each batch that was begun."""
        with mmap.mmap(-1, 4) as progress, tempfile.TemporaryDirectory() as scratch:
            if not (child := os.fork()):
                try:
                    tempfile.tempdir = scratch
                    batches[0][0].test.config._tmp_path_factory._basetemp = Path(scratch)
                    if mutant:
                        install(mutant)
                    for number, batch in enumerate(batches, 1):
                        self.batch = batch
                        progress[:] = number.to_bytes(4)
                        self.start_clock(self.batch[0])
                        runtestprotocol(self.batch[0].test, log=False)
                        if mutant and time.process_time() > self.options.cap:
                            break
                    os._exit(0)
                finally:
                    os._exit(1)
            code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
            begun = [batch[0].test for batch in batches[: int.from_bytes(progress)]]
        assert begun, f"{mutant.name} could not be installed"
        return code, begun


def outcomes():
    rows = map(json.loads, RESULTS.read_text().splitlines())
    return {row["key"]: row["outcome"] for row in rows}


def survivors(mutants):
    found = outcomes()
    return [m for m in mutants if m.key in found and found[m.key] not in ("killed", "out of time")]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("path", type=Path, help="a file or folder, relative to the checkout")
    parser.add_argument("--match", default="*", help="a pattern for the names of the mutants")
    parser.add_argument("--cap", type=float, default=1.5, help="seconds until no more tests begin")
    parser.add_argument("--minutes", type=float, default=600, help="stop after this long")
    options = parser.parse_args()
    options.deadline = time.monotonic() + 60 * options.minutes
    os.environ |= {"HYPOTHESIS_PROFILE": "mutation", "OPENBLAS_NUM_THREADS": "1"}
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    sys.path.insert(0, os.getcwd())
    RESULTS.parent.mkdir(exist_ok=True)
    RESULTS.touch()

    paths = sorted(options.path.rglob("*.py")) if options.path.is_dir() else [options.path]
    mutants = [m for path in paths for m in mutants_of(path) if fnmatch(m.name, options.match)]
    mutants.sort(key=lambda each: hashlib.sha256(each.name.encode()).digest())
    done = outcomes()
    waiting = [each for each in mutants if each.key not in done]
    tests = {path for pattern in TESTS[options.path.parts[0]] for path in glob(pattern)}
    if waiting:
        with tempfile.TemporaryDirectory() as scratch:
            arguments = ["-qq", "--disable-warnings", "--basetemp", scratch, *sorted(tests)]
            if code := pytest.main(arguments, [Driver(waiting, options)]):
                sys.exit(code)

    for mutant in sorted(survivors(mutants), key=lambda each: (each.path, each.lines.start)):
        print(mutant.change)
    found = outcomes()
    tally = Counter(found[each.key] for each in mutants if each.key in found)
    print(f"{tally.total()} of {len(mutants)} mutants: {dict(tally)}")


if __name__ == "__main__":
    main()
