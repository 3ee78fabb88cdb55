"""The checker stands alone, as one file and as a package."""

import ast
import json
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from exactrel.certificates.source import checker_source
from proofs.checker.command import main
from proofs.support import (
    BASES,
    RELEASED,
    accepted,
    refused,
)
from tests.support import (
    ROOT,
)


def test_only_the_standard_library_is_imported_and_no_float_or_assert_is_used():
    nodes = list(ast.walk(ast.parse(checker_source())))
    names = [each.name for node in nodes if isinstance(node, ast.Import) for each in node.names]
    names += [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    assert {name.split(".")[0] for name in names} <= sys.stdlib_module_names
    assert not any(isinstance(node, ast.Assert) for node in nodes)
    assert not any(isinstance(getattr(node, "value", None), float) for node in nodes)
    assert not any(getattr(node, "id", None) in ("float", "eval", "exec") for node in nodes)


def test_the_one_file_has_every_module_and_gives_no_name_two_meanings():
    source, meanings = checker_source(), set()
    for path in (ROOT / "proofs/checker").rglob("[a-z]*.py"):
        assert ast.get_docstring(ast.parse(path.read_text()), clean=False) in source
    for index, node in enumerate(ast.parse(source).body):
        if isinstance(node, ast.Import | ast.ImportFrom):
            meanings |= {(each.name, getattr(node, "module", "")) for each in node.names}
        elif isinstance(node, ast.FunctionDef | ast.ClassDef):
            meanings.add((node.name, index))
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            [target] = getattr(node, "targets", None) or [node.target]
            meanings.add((target.id, index))
    assert [name for name, n in Counter(name for name, _ in meanings).items() if n > 1] == []


def test_the_script_in_the_checkout_runs_from_anywhere(run):
    files = run.save(BASES["sums"], "m.json"), run.save(RELEASED["sums"], "c.json")
    command = [sys.executable, "-I", "-S", ROOT / "proofs/check.py", *files]
    done = subprocess.run(command, capture_output=True, text=True, cwd=files[0].parent)
    assert (done.returncode, done.stdout) == (0, accepted(run(*files, apart=True)))


@pytest.mark.parametrize("is_joined", [True, False])
def test_an_older_python_gets_one_line(is_joined):
    source = checker_source() if is_joined else (ROOT / "proofs/check.py").read_text()
    ast.parse(source, feature_version=(3, 7))
    older = "import sys; sys.version_info = (3, 10, 0); sys.modules['tomllib'] = None\n"
    done = subprocess.run([sys.executable], input=older + source, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (2, "check.py needs Python 3.11 or later\n")


def test_files_that_cannot_be_read(run, capsys):
    for content in (b"", b"\xff", b"[" * 10**5, Path("absent.json")):
        refused(run(BASES["sums"], content), 1, "rejected")
        refused(run(content, {}), 2, "cannot read the model")
    twice = json.dumps(RELEASED["sums"]).replace("{", '{"certificate": 1, ', 1)
    refused(run(BASES["sums"], twice), 1, "'certificate' is given twice")
    assert main(["model.toml"]) == 2
    assert "usage" in capsys.readouterr().err
