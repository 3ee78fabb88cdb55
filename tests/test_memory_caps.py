"""Under a cap on memory, a run ends with bounds or a message, and exit code 3."""

import json
import signal
import subprocess
import sys
from fractions import Fraction

import pytest

from exactrel.caps import default_megabytes, memory_cap
from tests.support import EXAMPLES, describe

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits")

# Every whole number below 2^28 is one sum of these, each as likely as any other.
BINARY_DIGITS = describe(
    {f"c{i}": {"performance": [0, 2**i], "probability": [0.5, 0.5]} for i in range(28)},
    at_least=2**26,
)
WATCHED = """
import os, signal, sys, time, flint
from exactrel.cli.watch import watched
sys.exit(watched(lambda: {}))
"""


def started(megabytes, *arguments, kind="RLIMIT_AS"):
    def cap():
        import resource

        resource.setrlimit(getattr(resource, kind), (megabytes * 10**6,) * 2)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    command, pipe = [sys.executable, *map(str, arguments)], subprocess.PIPE
    return subprocess.Popen(command, stdout=pipe, stderr=pipe, text=True, preexec_fn=cap)


def capped(megabytes, *arguments, **options):
    process = started(megabytes, *arguments, **options)
    return *process.communicate(timeout=120), process.returncode


@pytest.mark.parametrize(
    ("groups", "files", "expected"),
    [
        ("0::/a/b", {"a/b/memory.max": "max", "a/memory.max": "900", "memory.max": "950"}, 900),
        ("0::/", {"memory.max": "700"}, 700),
        ("4:memory:/outside\n1:cpu:/", {"memory/memory.limit_in_bytes": "800"}, 800),
        ("4:memory:/", {"memory/memory.limit_in_bytes": "9223372036854771712"}, None),
        ("", {}, None),
    ],
)
def test_the_lowest_cap_of_the_control_groups(tmp_path, monkeypatch, groups, files, expected):
    monkeypatch.setattr("exactrel.caps.process_caps", list)
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (files | {"proc/self/cgroup": groups}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert memory_cap(str(tmp_path)) == expected


def test_the_default_leaves_room_for_the_libraries():
    caps = (None, 64 * 10**9, 2 * 10**9, 400 * 10**6, 0)
    assert list(map(default_megabytes, caps)) == [4000, 4000, 1400, 100, 1]


@pytest.mark.parametrize("kind", ["RLIMIT_AS", "RLIMIT_DATA"])
def test_the_default_follows_ulimit(kind):
    program = "import exactrel; print(exactrel.Limits().megabytes)"
    assert capped(1000, "-c", program, kind=kind) == ("400\n", "", 0)


def test_a_model_that_fits_is_solved():
    out, _, code = capped(500, "-m", "exactrel", "evaluate", EXAMPLES / "valves.toml", "--json")
    assert code == 0
    assert "exact" in json.loads(out)["results"][0]["reliability"]


def test_a_model_that_does_not_fit_gets_bounds(saved):
    path = saved(BINARY_DIGITS, "m.json")
    flags = "--json", "--method", "ugf", "--time-limit", "30"
    out, _, code = capped(400, "-m", "exactrel", "evaluate", path, *flags)
    [result] = json.loads(out)["results"]
    lower, upper = (Fraction(result["reliability"][end]) for end in ("lower", "upper"))
    assert lower <= Fraction(3, 4) <= upper
    assert code == 3
    assert "100 MB" in result["limit"]


def test_a_cap_too_low_to_start_under():
    _, errors, code = capped(40, "-m", "exactrel", "evaluate", EXAMPLES / "valves.toml")
    assert code == 3
    assert "Traceback" not in errors


@pytest.mark.parametrize(
    "ending",
    ["flint.fmpz(3) ** (10**10)", "os._exit(1)", "os.kill(os.getpid(), signal.SIGKILL)"],
)
def test_a_sudden_end_is_explained(ending):
    _, errors, code = capped(400, "-c", WATCHED.format(ending))
    assert code == 3
    assert "the system allows 400 MB" in errors


@pytest.mark.parametrize("code", [0, 1, 2])
def test_a_chosen_exit_code_is_kept(code):
    assert capped(400, "-c", WATCHED.format(code)) == ("", "", code)


@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL"])
def test_a_signal_ends_the_work_too(name):
    process = started(400, "-c", WATCHED.format("print(flush=True) or time.sleep(100)"))
    process.stdout.readline()
    process.send_signal(signal.Signals[name])
    # The pipes close only when the child has ended as well.
    assert process.communicate(timeout=30) == ("", "")
    assert process.returncode == -signal.Signals[name]
