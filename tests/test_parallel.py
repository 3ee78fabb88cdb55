import os
import signal
import subprocess
import sys
import time
from functools import partial

import distributed
import pytest

import exactrel
from exactrel.methods import enumeration
from tests.design.test_heuristics import SMALL, screening
from tests.support import EXAMPLES, describe, result

MODELS = [
    "absent.toml",
    *(
        EXAMPLES / f"{name}.toml"
        for name in ("valves", "symbolic-voter", "markov-pumps", "pump-allocation")
    ),
]
TWO = exactrel.Workers(jobs=2)


def test_cores_give_the_same_results_in_the_same_order(run):
    assert run("audit", *MODELS, "--json", "--jobs", 2) == run("audit", *MODELS, "--json")
    assert exactrel.casebook("larsen", workers=TWO) == exactrel.casebook("larsen")


def test_enumeration_by_prefix(monkeypatch):
    monkeypatch.setattr(enumeration, "WORTH_SPLITTING", 0)
    units = describe({"u": {"count": 6, "probability": [0.2, 0.3, 0.5]}}, at_least=7)
    assert result(units, method="enumeration", workers=TWO).reliability == result(units).reliability


def test_seeds_and_screening():
    search = partial(exactrel.optimize, SMALL, method="co-sp-nsga2", generations=5, seeds=[1, 2])
    assert search(workers=TWO) == search()
    description = screening(0.8)
    description["screening"]["total_units"] = 24
    assert exactrel.screen(exactrel.build(description), workers=TWO) == exactrel.screen(
        exactrel.build(description)
    )


def test_a_worker_that_dies_is_an_error_with_no_traceback():
    with pytest.raises(exactrel.LimitError, match="worker was stopped"):
        list(TWO.map(os._exit, [1, 1]))


def test_a_run_that_is_given_up_ends_though_long_tasks_are_waiting(saved):
    script = """
import time, exactrel

def task(seconds_and_load):
    time.sleep(seconds_and_load[0])

if __name__ == "__main__":
    results = exactrel.Workers(jobs=2).map(task, [(0, b"")] + [(30, bytes(10**6))] * 20)
    next(results)
    results.close()
"""
    ended = subprocess.run(
        [sys.executable, saved(script, "given_up.py")], capture_output=True, timeout=25
    )
    assert (ended.returncode, ended.stderr) == (0, b"")


def test_a_cluster_survives_a_worker_killed_midway(run, tmp_path):
    def square(number):
        if number == 3 and not (tmp_path / "killed").exists():
            (tmp_path / "killed").touch()
            os.kill(os.getpid(), signal.SIGKILL)
        time.sleep(0.05)
        return number**2

    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with distributed.LocalCluster(n_workers=2, silence_logs=60, **settings) as cluster:
        address = cluster.scheduler_address
        assert list(exactrel.Workers(scheduler=address).map(square, range(9))) == [
            n**2 for n in range(9)
        ]
        assert (tmp_path / "killed").exists()
        assert (
            run("audit", *MODELS, "--json", "--scheduler", address).json
            == run("audit", *MODELS, "--json").json
        )
