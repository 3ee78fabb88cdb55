"""The package is open to addition, and its modules depend on each other one way."""

import ast
import json
import re
from fractions import Fraction
from graphlib import TopologicalSorter
from random import Random

import jsonschema
import pytest

import exactrel
from exactrel.conformance.generate import with_a_law
from exactrel.laws.registry import LAWS
from exactrel.output.manual import TABLES
from exactrel.quantities.registry import QUANTITIES
from exactrel.structures.registry import STRUCTURES
from tests.support import ROOT
from tests.toys import MOMENT, Spread, UniformKeys

# At time t, a is down with t/4 and b with t/2, up to 1. The spread is 3 with a alone up, 1 with b
# alone up, 2 with both, and 0 with neither. At t = 1 these have 3/8, 1/8, 3/8 and 1/8.
MODEL = {
    "parameters": {"life": 2},
    "components": {
        "a": {"lifespan": "2 * life", "performance": [0, 3]},
        "b": {"lifespan": "life", "performance": [0, 1]},
    },
    "system": {"kind": "spread"},
    "demands": {"even": {"at_most": 2}},
    "claims": [
        {"id": "right", "quantity": "moment", "power": 3, "time": 1, "printed": "13.25"},
        {"id": "wrong", "quantity": "moment", "time": 1, "at_most": 4.99},
    ],
}


@pytest.fixture
def path(saved):
    with LAWS.including(UniformKeys), STRUCTURES.including(Spread), QUANTITIES.including(MOMENT):
        yield saved(MODEL)


def test_the_toys_are_unknown_until_they_are_listed():
    with pytest.raises(exactrel.InputError, match="unknown kind 'spread'"):
        exactrel.build(MODEL)


def test_they_are_evaluated_and_cross_checked(run, path):
    flags = ["--time", 1, "--quantity", "moment", "--given", "power=3", "--cross-check", "--json"]
    [found] = run("evaluate", path, *flags).json["results"]
    assert (found["reliability"]["exact"], found["moment"]["exact"]) == ("5/8", "53/4")
    assert {"enumeration", "decision-diagram"} <= {found["method"], *found["checked_by"]}


def test_they_are_averaged_across_a_break_and_swept(path):
    # The integral of (1 - t/4) min(t/2, 1) from 0 to 4 is 2/3 + 1/2.
    [found] = exactrel.evaluate(exactrel.load(path), time="0..4")
    assert found.unreliability.lower <= Fraction(7, 24) <= found.unreliability.upper
    assert found.unreliability.upper - found.unreliability.lower < 1e-25
    swept = exactrel.sweep(exactrel.load(path), {"life": [1, 2]}, time=1)
    assert [each.unreliability.exact for each in swept] == [Fraction(1, 2), Fraction(3, 8)]


def test_they_are_claimed_and_reported(run, path, tmp_path):
    audit = run("audit", path, "--json", "--report", tmp_path / "report.html")
    assert [each["verdict"] for each in audit.json["claims"]] == ["confirmed", "refuted"]
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert [
        it for it in ("lifespan = 4", Spread.meaning, "moment at time 1") if it not in page
    ] == []


def test_they_are_exported(run, saved, path):
    exported = json.loads(run("export", path).out)
    assert (exported["system"], exported["components"]["a"]["lifespan"]) == (MODEL["system"], "4")
    [found] = exactrel.evaluate(exactrel.build(exported), time=1)
    assert found.reliability.exact == Fraction(5, 8)


def test_they_are_in_the_schema(run, path):
    schema = jsonschema.Draft202012Validator(json.loads(run("schema").out))
    schema.validate(MODEL)
    assert not schema.is_valid(MODEL | {"components": {"a": {"lifespan": [1]}}})


def test_they_give_a_starting_model(run, path, tmp_path):
    assert run("init", "spread", tmp_path / "new.toml").code == 0
    assert 'kind = "spread"' in (tmp_path / "new.toml").read_text()
    assert run("evaluate", tmp_path / "new.toml").code == 0


def test_they_are_in_the_manuals_tables_and_in_generated_cases(path):
    for table, name in (("laws", "lifespan"), ("structures", "spread"), ("quantities", "moment")):
        assert f"`{name}`" in TABLES[table]()[-1]
    cases = [with_a_law(Random(seed).randint, UniformKeys) for seed in range(60)]
    spreads = [each for each in cases if each["system"]["kind"] == "spread"]
    assert spreads
    for description in spreads:
        [found] = exactrel.evaluate(exactrel.build(description), time=0.5, cross_check=True)
        assert found.checked_by


def test_a_structure_gets_importance_and_properties_for_nothing(path):
    model = exactrel.load(path)
    given = {(it.component, it.state): it.reliability for it in exactrel.importance(model, time=1)}
    assert (given["a", 0].exact, given["a", 1].exact) == (1, Fraction(1, 2))
    assert exactrel.properties(model).witness.component == "a"


def test_the_architecture_page_shows_these_toys():
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    shown = re.findall(r"```py\n(.*?)```", page, re.DOTALL)
    assert len(shown) == 3
    assert [each for each in shown if each not in (ROOT / "tests" / "toys.py").read_text()] == []


@pytest.fixture(scope="module")
def modules():
    """The nodes of each module of the package, by its name."""
    return {
        ".".join(path.relative_to(ROOT).with_suffix("").parts): list(
            ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        )
        for path in (ROOT / "exactrel").rglob("*.py")
    }


def imported_by(nodes):
    """Wherever the import stands. A registry imports the modules that it lists."""
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "the package has only absolute imports"
            yield from (node.module, *(f"{node.module}.{each.name}" for each in node.names))
        elif isinstance(node, ast.Call) and ast.unparse(node.func).startswith("Registry["):
            _, package, listed = map(ast.literal_eval, node.args[:3])
            yield from (f"{package}.{each}" for each in listed)
        elif isinstance(node, ast.Call) and ast.unparse(node.func) == "_listed":
            package, *listed = (getattr(each, "value", None) for each in node.args)
            yield from (f"exactrel.methods.{package}.{each}" for each in listed)


@pytest.mark.xdist_group("parsed modules")
def test_no_modules_import_each_other_even_inside_a_function(modules):
    needs = {name: set(imported_by(nodes)) & modules.keys() for name, nodes in modules.items()}
    assert "exactrel.laws.weibull" in needs["exactrel.laws.registry"]
    assert "exactrel.formats.designs" in needs["exactrel.formats.written"]
    TopologicalSorter(needs).prepare()


@pytest.mark.xdist_group("parsed modules")
def test_the_package_has_no_assert(modules):
    found = [
        f"{name}, line {node.lineno}"
        for name, nodes in modules.items()
        for node in nodes
        if isinstance(node, ast.Assert)
    ]
    assert found == []
