"""The manual's examples run, and its generated parts are current."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import exactrel
from exactrel.output.manual import TABLES, with_current_tables
from tests.support import EXAMPLES, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# Their commands need other packages, or take minutes.
NOT_RUN = {"adapters.md", "benchmarks.md", "mutation.md", "README.md"}


def text_of(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.mark.skipif(sys.platform == "win32", reason="the commands are for a POSIX shell")
@pytest.mark.parametrize(
    "page", [each for each in PAGES if each.name not in NOT_RUN], ids=lambda each: each.name
)
def test_examples(page, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    environment = os.environ | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    }
    for before, language, code in re.findall(r"(.*?)```(\w+)\n(.*?)```", text_of(page), re.DOTALL):
        if name := re.search(r"Save \w+\s+as\s+`([\w.]+)`", before):
            (tmp_path / name[1]).write_text(code)
        elif language == "toml" and {"components"} <= (content := tomllib.loads(code)).keys():
            assert exactrel.build(content).component_names
        elif language in ("sh", "python"):
            commands = (
                [[sys.executable, "-c", code]]
                if language == "python"
                else [["sh", "-c", each] for each in code.splitlines()]
            )
            for command in commands:
                done = subprocess.run(
                    command, cwd=tmp_path, env=environment, capture_output=True, text=True
                )
                assert done.returncode == command[-1].endswith("# exit code 1"), (
                    done.stdout + done.stderr
                )


def test_the_readmes_audit(run):
    [shown] = re.findall(r"```text\n(.*?)```", text_of("README.md"), re.DOTALL)
    assert run("audit", EXAMPLES / "ieee-rts-79.toml").out.startswith(shown)


@pytest.mark.parametrize("page", PAGES, ids=lambda each: each.name)
def test_generated_tables_are_current(page):
    assert with_current_tables(text_of(page)) == text_of(page), (
        "run python -m exactrel.output.manual"
    )


def test_every_registry_has_its_table():
    manual = "".join(map(text_of, PAGES))
    assert [name for name in TABLES if f"<!-- table of {name} -->" not in manual] == []


def test_every_public_name_is_described():
    public = [
        each for each in exactrel.__all__ if not each.startswith("_") and getattr(exactrel, each)
    ]
    assert [
        each for each in public if not re.search(rf"\b{each}\b", text_of("docs/python.md"))
    ] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda each: each.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", text_of(page))
    assert [each for each in targets if not (page.parent / each).exists()] == []
