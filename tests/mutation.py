"""Runs mutmut's mutants in forks of one warm pytest process. See docs/mutation.md.

A fork swaps the code of one function, so no file changes and the rest runs at full speed.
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
import textwrap
import time
from collections import Counter, defaultdict
from fnmatch import fnmatch
from functools import reduce
from glob import glob
from pathlib import Path
from typing import NamedTuple

import coverage
import libcst
import pytest
from _pytest.runner import runtestprotocol
from mutmut.mutation.file_mutation import create_mutations

RESULTS = Path("mutants/results.jsonl")
# By the top folder of the code that is mutated.
GENERAL_TESTS = {
    "exactrel": [
        "tests/methods/test_*.py",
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
ADDED_TESTS = {"exactrel": "tests/methods/test_mutants*.py", "proofs": "proofs/test_mutants.py"}
MEMORY = 8 * 2**30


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


class Driver:
    """A pytest plugin that takes the place of the loop over the tests."""

    def __init__(self, mutants, stage, options):
        self.mutants, self.stage, self.options = mutants, stage, options
        self.in_fork = False
        self.seconds, self.reaching = {}, defaultdict(set)
        self.kills, self.tries = Counter(), Counter()

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call):
        if self.in_fork and call.excinfo:
            os._exit(1)

    def pytest_runtestloop(self, session):
        assert session.items and not session.testsfailed, "the tests could not be collected"
        self.measure(session.items)
        gc.freeze()
        for mutant in self.mutants:
            if time.monotonic() > self.options.deadline:
                break
            original(mutant)
            started = time.monotonic()
            outcome, test = self.attempt(mutant)
            row = {"key": mutant.key, "stage": self.stage, "outcome": outcome, "test": test}
            row |= {"change": mutant.change, "seconds": round(time.monotonic() - started, 2)}
            with RESULTS.open("a") as file:
                print(json.dumps(row), file=file)
        return True

    def measure(self, items):
        """Runs every test unmutated, for its time and its lines. This also warms the process."""
        paths = {str(each.path) for each in self.mutants}
        tracer = coverage.Coverage(data_file=None, config_file=False, include=paths)
        with tracer.collect():
            for index, item in enumerate(items):
                tracer.switch_context(str(index))
                started = time.process_time()
                reports = runtestprotocol(item, log=False)
                assert not any(each.failed for each in reports), f"{item.nodeid} fails unmutated"
                if all(each.passed for each in reports):
                    self.seconds[item] = time.process_time() - started
        for path in paths:
            for line, contexts in (
                tracer.get_data().contexts_by_lineno(os.path.abspath(path)).items()
            ):
                reaching = {items[int(each)] for each in contexts if each}
                self.reaching[path, line] = reaching & self.seconds.keys()

    def attempt(self, mutant):
        """The outcome, and the last test that was begun."""
        place = mutant.path, mutant.function

        def promise(test):
            in_file = (self.kills[mutant.path, test] + 0.2) / (self.tries[mutant.path, test] + 2)
            chance = (self.kills[place, test] + 2 * in_file) / (self.tries[place, test] + 2)
            # A test that kills mostly does so at its first examples.
            return chance / (0.02 + self.seconds[test] * (1 - chance)), test.nodeid

        reaching = set().union(*(self.reaching[str(mutant.path), line] for line in mutant.lines))
        tests = sorted(reaching, key=promise, reverse=True)
        if not tests:
            return "not reached", None
        with mmap.mmap(-1, 4) as progress:
            if not (child := os.fork()):
                try:
                    self.run_in_fork(mutant, tests, progress)
                finally:
                    os._exit(1)
            code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
            begun = tests[: int.from_bytes(progress)]
        assert begun, f"{mutant.name} could not be installed"
        for scope in (mutant.path, place):
            self.tries.update((scope, test) for test in begun)
            self.kills[scope, begun[-1]] += code != 0
        if code == 0:
            return "survived" if begun == tests else "survived until the cap", None
        return "out of time" if -code in (signal.SIGPROF, signal.SIGALRM) else "killed", begun[
            -1
        ].nodeid

    def run_in_fork(self, mutant, tests, progress):
        self.in_fork = True
        install(mutant)
        for number, test in enumerate(tests, 1):
            progress[:] = number.to_bytes(4)
            # Processor time, so that a busy machine kills nothing. The alarm is for deadlocks.
            signal.setitimer(signal.ITIMER_PROF, 0.5 + 2 * self.seconds[test])
            signal.alarm(20 + int(10 * self.seconds[test]))
            runtestprotocol(test, log=False)
            if time.process_time() > self.options.cap:
                break
        os._exit(0)


def outcomes(stage):
    rows = map(json.loads, RESULTS.read_text().splitlines())
    return {row["key"]: row["outcome"] for row in rows if row["stage"] == stage}


def survivors(mutants, stage):
    found = outcomes(stage)
    return [m for m in mutants if m.key in found and found[m.key] not in ("killed", "out of time")]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("path", type=Path, help="a file or folder, relative to the checkout")
    parser.add_argument("--added", action="store_true", help="run the added tests on survivors")
    parser.add_argument("--match", default="*", help="a pattern for the names of the mutants")
    parser.add_argument("--cap", type=float, default=1, help="seconds until no more tests begin")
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
    part = options.path.parts[0]
    added = set(glob(ADDED_TESTS[part]))
    if options.added:
        stage, waiting, tests = "added", survivors(mutants, "general"), added
    else:
        done = outcomes("general")
        stage, waiting = "general", [each for each in mutants if each.key not in done]
        tests = {path for pattern in GENERAL_TESTS[part] for path in glob(pattern)} - added
    if waiting:
        arguments = ["-qq", "-o", "tmp_path_retention_policy=none", *sorted(tests)]
        if code := pytest.main(arguments, [Driver(waiting, stage, options)]):
            sys.exit(code)

    for mutant in sorted(survivors(mutants, stage), key=lambda each: (each.path, each.lines.start)):
        print(mutant.change)
    found = outcomes(stage)
    tally = Counter(found[each.key] for each in mutants if each.key in found)
    print(f"{tally.total()} of {len(mutants)} mutants, with the {stage} tests: {dict(tally)}")


if __name__ == "__main__":
    main()
