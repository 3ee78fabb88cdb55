import json
import shlex
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest

import exactrel
from tests.conformance.reference import answer

REFERENCE = Path(__file__).with_name("reference.py")
FEW = ("--flag", "strict-or-not")

# Misbehaves on its second case, and otherwise answers as the reference does.
MISBEHAVING = """
import json, subprocess, sys, time
sys.path.insert(0, {folder!r})
from reference import answer
for line in sys.stdin:
    request = json.loads(line)
    if request["id"].endswith("-2"):
        {action}
    print(json.dumps({{"id": request["id"]}} | answer(request)), flush=True)
"""


def misbehaving(saved, action):
    return sys.executable, saved(
        MISBEHAVING.format(folder=str(REFERENCE.parent), action=action), "a.py"
    )


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("action", "outcome"),
    [
        ("time.sleep(600)", "timed out"),
        ("sys.exit('broken')", "crashed"),
        ("print('hello')", "crashed"),
        ("sys.stdout.buffer.write(bytes(range(256)))", "crashed"),
        ("while True: print()", "timed out"),
        ("while True: print('x', file=sys.stderr)", "timed out"),
        ("while True: sys.stdout.write('x' * 4096)", "crashed"),
    ],
)
def test_misbehaviour_costs_one_case(run, saved, action, outcome):
    found = run("conform", *FEW, "--timeout", 4, "--json", "--", *misbehaving(saved, action))
    assert (found.code, found.json["passed"], found.json["failed"]) == (1, 2, 1)
    assert found.json["failures"][0]["outcome"] == outcome
    assert {"id", "model", "expected"} <= found.json["failures"][0].keys()


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_no_process_is_left_behind(run, saved, tmp_path):
    record = tmp_path / "pid"
    action = f"open({str(record)!r}, 'w').write(str(subprocess.Popen(['sleep', '600']).pid))"
    assert run("conform", *FEW, "--", *misbehaving(saved, action)).code == 0
    time.sleep(0.2)
    status = Path(f"/proc/{record.read_text()}/stat")
    assert not status.exists() or status.read_text().split()[2] == "Z"


def test_a_command_never_goes_through_a_shell(run, tmp_path):
    assert run("conform", "--", f"touch {tmp_path / 'x'}").code == 2
    assert not (tmp_path / "x").exists()


@pytest.mark.parametrize("threads", [None, "3"])
def test_the_program_gets_the_users_own_environment(tmp_path, monkeypatch, threads):
    name, seen = "OPENBLAS_NUM_THREADS", tmp_path / "seen"
    monkeypatch.delenv(name)
    if threads:
        monkeypatch.setenv(name, threads)
    program = f"import os; open({str(seen)!r}, 'w').write(str(os.environ.get({name!r})))"
    conform = [sys.executable, "-m", "exactrel", "conform", *FEW, "--", sys.executable, "-c"]
    subprocess.run([*conform, program], capture_output=True, check=False)
    assert seen.read_text() == str(threads)


def test_a_command_that_never_answers_is_given_up(run):
    found = run("conform", "--json", "--", sys.executable, "-c", "pass")
    assert (found.code, found.json["passed"]) == (1, 0)
    assert "stopped" in found.json["remarks"][0]


def test_exactrel_is_an_exact_oracle(run, tmp_path):
    serve = sys.executable, "-m", "exactrel", "serve"
    junit = tmp_path / "junit.xml"
    assert (
        run(
            "conform", "--flag", "paper", "--invalid", "--exact", "--junit", junit, "--", *serve
        ).code
        == 0
    )
    assert ElementTree.parse(junit).getroot().get("failures") == "0"
    reply = subprocess.run(serve, input="[\n", capture_output=True, text=True, check=True).stdout
    assert "not valid JSON" in json.loads(reply)["error"]


def test_a_planted_off_by_one_shrinks_and_replays(run, tmp_path):
    path = tmp_path / "smallest.json"
    found = run(
        "conform", "--search", 200, "--save", path, "--", sys.executable, REFERENCE, "off-by-one"
    )
    assert found.code == 1
    assert len(exactrel.load(path).component_names) <= 3
    assert run("audit", path).code == 0
    replay = shlex.split(found.err.partition("replay it with: exactrel ")[2])
    assert (run(*replay).code, run(*replay[:-1]).code) == (1, 0)


@pytest.mark.parametrize("form", ["csv", "european.csv", "json", "jsonl", "upper.json", "txt"])
def test_exported_cases_and_a_file_of_answers(run, saved, tmp_path, form):
    assert run("conform", *FEW, "--export", tmp_path / "cases.jsonl").code == 0
    requests = list(map(json.loads, (tmp_path / "cases.jsonl").read_text().splitlines()))
    answers = [{"id": each["id"]} | answer(each) for each in requests]
    answers[0]["reliability"] = 0.5
    table = "ID,Reliability\n" + "".join(
        f"{each['id']},{each['reliability']}\n" for each in answers
    )
    text = {
        "csv": table,
        "european.csv": "My answers\n\n" + table.replace(",", ";").replace(".", ","),
        "txt": table.replace(",", "   ") + "Source: my own program\n",
        "json": json.dumps(answers),
        "upper.json": json.dumps(answers).upper(),
        "jsonl": "\n".join(map(json.dumps, answers)),
    }[form]
    found = run("conform", *FEW, "--answers", saved(text, f"answers.{form}"), "--json")
    assert (found.code, found.json["passed"], found.json["failed"]) == (1, 2, 1)
