"""`evaluate --sweep` and `sweep`."""

import csv
from fractions import Fraction
from itertools import product
from math import comb

import distributed
import pytest

import exactrel
from exactrel.methods.diagrams import stacks
from tests.support import blocks, describe, two_state

VOTE = {
    "parameters": {"p": 0.9, "k": 2, "n": 3, "size": 1, "load": 1},
    "components": {"u": {"reliability": "p", "count": "n", "performance": [0, "size"]}},
    "system": blocks({"k": "k", "of": ["u"]}),
    "demands": {"d": {"at_least": "load"}},
}
FLAGS = ["--sweep", "p=0.5,90%", "--sweep", "k=1,max(2,3)"]


@pytest.mark.parametrize("method", [None, "decision-diagram"])
def test_no_work_is_shared_between_values_that_it_depends_on(method):
    values = {"p": ["1/3", "1/2"], "n": [3, 4], "k": [1, 3], "size": [1, 2], "load": [1, 2]}
    found = exactrel.sweep(exactrel.build(VOTE), values, method=method)
    for each, (text, n, k, size, load) in zip(found, product(*values.values()), strict=True):
        p = Fraction(text)
        enough = sum(comb(n, up) * p**up * (1 - p) ** (n - up) for up in range(k, n + 1))
        assert each.reliability.exact == enough * (size >= load), each.set


def test_a_diagram_is_built_once(monkeypatch):
    managers, new_manager = [], stacks.BDDManager

    def counted(*arguments):
        managers.append(arguments)
        return new_manager(*arguments)

    monkeypatch.setattr(stacks, "BDDManager", counted)
    pairs = [{"max": [a, b]} for a, b in ("ab", "bc", "ca")]
    units = two_state(a="p", b="p", c="p")
    description = describe(units, blocks({"min": pairs}), at_least=1) | {"parameters": {"p": 0.5}}
    counts = []
    for values in ([0.5], [0.5, 0.6, 0.7, 0.8]):
        managers.clear()
        exactrel.sweep(exactrel.build(description), {"p": values}, method="decision-diagram")
        counts.append(len(managers))
    assert counts[0] == counts[1] > 0


def test_the_json_has_each_combination_with_its_values_as_typed(run, saved):
    results = run("evaluate", saved(VOTE), *FLAGS, "--json").json["results"]
    assert [(each["set"], each["reliability"]["exact"]) for each in results] == [
        ({"p": "0.5", "k": "1"}, "7/8"),
        ({"p": "0.5", "k": "max(2,3)"}, "1/8"),
        ({"p": "90%", "k": "1"}, "999/1000"),
        ({"p": "90%", "k": "max(2,3)"}, "729/1000"),
    ]


def rows_of(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_the_table_the_csv_and_the_plot(run, saved, tmp_path):
    files = ["--csv", tmp_path / "out.csv", "--plot", tmp_path / "out.svg"]
    lines = [line.split() for line in run("evaluate", saved(VOTE), *FLAGS, *files).out.splitlines()]
    assert lines[2] == ["p", "k", "demand", "reliability", "unreliability"]
    assert lines[3][:4] == ["0.5", "1", "d", "0.875"]
    last = rows_of(tmp_path / "out.csv")[-1]
    assert (last["p"], last["reliability lower"], last["unreliability upper"]) == (
        "90%",
        "0.729",
        "0.271",
    )
    picture = (tmp_path / "out.svg").read_text(encoding="utf-8")
    assert [it for it in ("unreliability", "k = 1", "k = max(2,3)") if it not in picture] == []


def test_an_availability_never_stands_under_the_heading_reliability(run, saved, tmp_path):
    description = describe({"u": {"failure_rate": 1, "repair_rate": "mu"}}, at_least=1)
    flags = ["--time", "steady", "--sweep", "mu=0,3", "--csv", tmp_path / "out.csv"]
    out = run("evaluate", saved(description | {"parameters": {"mu": 0}}), *flags).out
    header, _, repaired = out.splitlines()[2:5]
    assert repaired.index("0.75") == header.index(" availability") + 1
    rows = rows_of(tmp_path / "out.csv")
    assert [(it["reliability lower"], it["availability lower"]) for it in rows] == [
        ("0", ""),
        ("", "0.75"),
    ]


def test_a_column_that_only_a_later_demand_has(run, saved, tmp_path):
    description = VOTE | {"demands": {"d": {"at_least": 1}, "year": {"levels": [1, 1, 2]}}}
    flags = ["--sweep", "p=1", "--quantity", "mean", "--csv", tmp_path / "out.csv"]
    run("evaluate", saved(description), *flags)
    rows = rows_of(tmp_path / "out.csv")
    assert [(it["mean lower"], it["loss of load (periods) lower"]) for it in rows] == [
        ("1", ""),
        ("1", "1"),
    ]


def test_a_time_follows_the_parameter_that_is_swept():
    description = describe({"u": {"failure_rate": 1}}, at_least=1) | {"parameters": {"t": 9}}
    found = exactrel.sweep(exactrel.build(description), {"t": [0, 2]}, time="t / 2")
    assert [each.time for each in found] == ["0", "1"]


def test_cores_and_a_cluster_give_the_same_results(run, saved):
    arguments = ["evaluate", saved(VOTE), *FLAGS, "--quantity", "mean", "--json"]
    alone = run(*arguments)
    assert run(*arguments, "--jobs", 2) == alone
    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with distributed.LocalCluster(n_workers=1, silence_logs=60, **settings) as cluster:
        assert run(*arguments, "--scheduler", cluster.scheduler_address).json == alone.json
        refused = run(*arguments, "--sweep", "n=0", "--scheduler", cluster.scheduler_address)
    assert refused.code == 2
    assert "components: a model needs at least one component (with p = 0.5" in refused.err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--sweep", "q=1"], "unknown parameter 'q'"),
        (["--sweep", "p=0.5,2"], "(with p = 2)"),
        (["--sweep", "p=0.5,"], "not a finite number"),
        (["--sweep", "p=0.5", "--set", "p=0.6"], "only one of --set and --sweep"),
        (["--sweep", "p=0.5", "--distribution"], "no --sweep"),
        (["--plot", "out.svg"], "needs a --sweep"),
        ([f"--sweep={name}={'1,' * 100}1" for name in "pkn"], "at most 1,000,000"),
    ],
    ids=lambda each: str(each)[:30],
)
def test_bad_sweeps(run, saved, flags, message):
    refused = run("evaluate", saved(VOTE), *flags)
    assert (refused.code, refused.out) == (2, "")
    assert message in refused.err
