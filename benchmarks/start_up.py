"""A small whole command, beside the imports of other packages."""

from collections.abc import Iterator

from benchmarks.harness import SMALL_MODEL, Row, command, measure, python

_LIBRARIES = "import click, flint, tomllib"


def rows() -> Iterator[Row]:
    ours, name = measure(command, "evaluate", SMALL_MODEL), "a small `evaluate`, whole command"
    sympy = measure(python, "-c", "import sympy")
    yield Row(name, ours, "`import sympy`", sympy, at_most=0.5, same_question=False)
    libraries = measure(python, "-c", _LIBRARIES)
    yield Row(name, ours, "importing its own libraries", libraries, same_question=False)
