import json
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
