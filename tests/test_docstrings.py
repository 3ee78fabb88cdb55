"""Every public function says what it takes, gives and raises, with an example that runs."""

import doctest
import inspect
import re

import pytest

import exactrel
import exactrel.strategies
from tests.support import ROOT

PUBLIC = [getattr(exactrel, name) for name in exactrel.__all__]
FUNCTIONS = [*filter(inspect.isfunction, PUBLIC), exactrel.strategies.models]

every_function = pytest.mark.parametrize("function", FUNCTIONS, ids=lambda each: each.__name__)


@every_function
def test_the_parameters_the_result_and_the_errors_are_described(function):
    parts = re.search(
        r"\nArgs:\n(.+)\nReturns:\n.+\nRaises:\n +\w+Error: ", inspect.getdoc(function), re.DOTALL
    )
    assert parts, "it needs Args, Returns and Raises"
    described = re.findall(r"\w+", " ".join(re.findall(r"^ {4}([\w, ]+):", parts[1], re.MULTILINE)))
    assert sorted(described) == sorted(inspect.signature(function).parameters)


@every_function
def test_the_example_runs(function, monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {"exactrel": exactrel, function.__name__: function}
    [example] = doctest.DocTestFinder().find(function, globs=names)
    assert any(each.want for each in example.examples)
    assert doctest.DocTestRunner().run(example).failed == 0
