"""Past a limit comes a quick, clear refusal, and no input gives a traceback."""

import json
import os
import signal
import subprocess
import sys
import time
import tomllib
from contextlib import suppress
from copy import deepcopy
from fractions import Fraction
from itertools import pairwise

import pytest
from flint import fmpz
from hypothesis import given, settings
from hypothesis import strategies as st

import exactrel
from exactrel.quantities.registry import QUANTITIES
from tests.formats.test_open_psa import PLAIN, group
from tests.formats.test_tables import CLEAN, units_from
from tests.methods.test_networks import GRAPHML
from tests.support import EXAMPLES, ROOT, describe, gate, open_psa

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX limits and signals")
EVALUATE = [sys.executable, "-m", "exactrel", "evaluate"]
UNIT = {"a": {"reliability": 0.5}}


def capped():
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))


def nested(depth):
    return json.dumps(describe(UNIT, {"kind": "blocks", "structure": "X"})).replace(
        '"X"', '{"sum":[' * depth + '"a"' + "]}" * depth
    )


@pytest.mark.sampled
@posix_only
@pytest.mark.parametrize(
    ("content", "name", "code"),
    [
        (describe({"a": {"unreliability": "1e-999999999"}}, at_least=1), "m.json", 2),
        (describe({"a": {"reliability": 0.5, "count": 10**12}}, at_least=1), "m.json", 2),
        (describe({"a": {"reliability": "0." + "1" * 200_000}}, at_least=1), "m.json", 2),
        (describe(UNIT, levels=[{"product": [list(range(100))] * 9}]), "m.json", 2),
        (describe({"a": {"unreliability": "1e-99999", "count": 10**6}}, at_least=1), "m.json", 3),
        (
            describe({"a": {"reliability": 0.123456789, "count": 10**6}}, at_least=123456),
            "m.json",
            0,
        ),
        (nested(50_000), "m.json", 2),
        (describe({"a": {"reliability": 0.123, "count": 10**5}}, at_least=12345), "m.json", 3),
        (nested(101), "m.json", 2),
        ("a = " + "[" * 50_000, "m.toml", 2),
        (
            open_psa({"top": "<not>" * 50_000 + gate("or", "A") + "</not>" * 50_000}, {"A": 0.1}),
            "t.xml",
            2,
        ),
    ],
    ids=range(11),
)
def test_refusals_under_a_cap_on_memory_and_time(saved, content, name, code):
    command = [*EVALUATE, saved(content, name), "--time-limit", "2", "--max-memory", "500"]
    outcome = subprocess.run(command, capture_output=True, text=True, preexec_fn=capped)
    assert outcome.returncode == code, outcome.stderr
    assert "Traceback" not in outcome.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits")
def test_a_deep_diagram_under_caps_on_the_stack_and_on_address_space(saved):
    def small():
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
        resource.setrlimit(resource.RLIMIT_STACK, (2**18, 2**18))

    n = 3500
    events = {f"e{i}": 0.5 for i in range(n)}
    pairs = (gate("and", *each) for each in pairwise(events))
    tree = open_psa({"top": gate("xor", gate("or", *pairs), gate("and", *events))}, events)
    outcome = subprocess.run(
        [*EVALUATE, saved(tree, "t.xml"), "--json"],
        capture_output=True,
        preexec_fn=small,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "2"},
    )
    assert outcome.returncode == 0, outcome.stderr
    # It works if no two neighbours have failed, which Fibonacci's numbers count, or if all have.
    [found] = json.loads(outcome.stdout)["results"]
    assert Fraction(found["reliability"]["exact"]) == Fraction(int(fmpz.fib_ui(n + 2)) + 1, 2**n)


@posix_only
def test_ctrl_c_ends_a_long_multiplication(saved):
    unit = {"count": 2000, "probability": [0.123, 0.456, "rest"], "performance": [0, 37, 100]}
    process = subprocess.Popen(
        [*EVALUATE, saved(describe({"a": unit}, at_least=10**5))], stderr=subprocess.PIPE
    )
    time.sleep(1.5)
    process.send_signal(signal.SIGINT)
    assert (process.communicate()[1], process.returncode) == (b"", -signal.SIGINT)


SOURCES = [*sorted(EXAMPLES.glob("*.toml")), *sorted((ROOT / "exactrel/templates").glob("*.toml"))]
DESCRIPTIONS = [tomllib.loads(path.read_text()) for path in SOURCES if "rts" not in path.name]
ODDITIES = [
    None,
    True,
    -1,
    0,
    1,
    7,
    0.5,
    10**30,
    "",
    "p",
    "rest",
    "steady",
    "0..1",
    "1/0",
    "\0",
    [],
    [[]],
    [0],
    ["a"],
    {},
    {"a": 1},
]
KEYS = [
    "count",
    "threshold",
    "k",
    "levels",
    "time",
    "quantity",
    "minus",
    "units",
    "for_all",
    "formula",
    "changes",
    "rounded",
    "graph",
    "tables",
    "design",
    "screening",
    "from_state",
    "utility",
    "initial",
    "links",
    "below",
]


def containers(content):
    yield content
    for each in content.values() if isinstance(content, dict) else content:
        if isinstance(each, dict | list):
            yield from containers(each)


@settings(max_examples=3 * settings().max_examples)
@given(st.sampled_from(DESCRIPTIONS), st.data())
def test_no_description_gives_a_traceback(description, data):
    description = deepcopy(description)
    for _ in range(data.draw(st.integers(1, 2))):
        parent = data.draw(st.sampled_from([each for each in containers(description) if each]))
        keys = (
            [*parent, *parent, data.draw(st.sampled_from(KEYS))]
            if isinstance(parent, dict)
            else range(len(parent))
        )
        key = data.draw(st.sampled_from(keys))
        parent[key] = deepcopy(
            data.draw(st.sampled_from([*ODDITIES, *QUANTITIES] if key == "quantity" else ODDITIES))
        )
    limits = exactrel.Limits(seconds=2)
    for action in (
        exactrel.audit,
        exactrel.evaluate,
        exactrel.distribution,
        exactrel.vectors,
        exactrel.optimize,
    ):
        with suppress(exactrel.ExactrelError):
            assert action(exactrel.build(description), limits=limits) is not None


FILES = {
    "m.toml": (EXAMPLES / "pumping-station.toml").read_text(),
    "m.json": json.dumps(DESCRIPTIONS[0]),
    "t.xml": PLAIN,
    "g.xml": open_psa({"top": gate("and", "A", "B")}, {}, group("MGL", f2=0.1, f3=0.2)),
    "n.graphml": GRAPHML,
    "u.csv": CLEAN,
}


@settings(max_examples=4 * settings().max_examples)
@given(st.sampled_from(sorted(FILES)), st.data())
def test_no_damaged_file_gives_a_traceback(tmp_path_factory, name, data):
    content = FILES[name].encode()
    start = data.draw(st.integers(0, len(content)))
    noise = data.draw(
        st.binary(max_size=3) | st.text("<>/=\"',.;-e09 \n[]{}", max_size=3).map(str.encode)
    )
    path = tmp_path_factory.getbasetemp() / name
    path.write_bytes(content[:start] + noise + content[start + data.draw(st.integers(0, 40)) :])
    with suppress(exactrel.ExactrelError):
        assert units_from(path) if name == "u.csv" else exactrel.evaluate(exactrel.load(path))
