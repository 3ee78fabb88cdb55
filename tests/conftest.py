import io
import json
from contextlib import redirect_stderr, redirect_stdout
from types import SimpleNamespace

import pytest

from exactrel.cli.main import main


@pytest.fixture
def run(capsys):
    """Runs the command line in this process."""

    def run(*arguments):
        code = main(list(map(str, arguments)))
        out, err = capsys.readouterr()
        parsed = json.loads(out) if "--json" in arguments and out else None
        return SimpleNamespace(code=code, out=out, err=err, json=parsed)

    return run


@pytest.fixture
def saved(tmp_path):
    """Writes a description as JSON, or text or bytes as they are, and gives the path."""

    def saved(content, name=None):
        path = tmp_path / (name or ("model.json" if isinstance(content, dict) else "model.toml"))
        text = json.dumps(content) if isinstance(content, dict) else content
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    return saved


@pytest.fixture(scope="session")
def shipped_casebooks_run(tmp_path_factory):
    """One run of every casebook, which is too slow to repeat for each test."""
    tables, out, err = tmp_path_factory.mktemp("tables"), io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        code = main(["casebook", "--json", "--tables", str(tables)])
    parsed = json.loads(out.getvalue())
    return SimpleNamespace(code=code, err=err.getvalue(), json=parsed, tables=tables)
