"""Tools that read files, and the search for the smallest failure of each further kind."""

import json
import shlex
import shutil
import sys
from pathlib import Path

import pytest

import exactrel
from exactrel.conformance.marks import Strictness
from exactrel.conformance.run import ask_function
from exactrel.conformance.search import as_model_file, search
from tests.conformance import dynamic_reference, static_reference

ONE_TREE = ("--format", "open-psa", "--kind", "fault-tree", "--flag", "k-side")
ONE_TREE += ("--max-components", 4)
# At least 3 of four events of 0.1, 0.2, 0.3 and 0.4: 0.05 - 3 x 0.0024.
RIGHT = "0.0428"
REPORT = """<report><information>
<calculated-quantity name="Probability Analysis" approximation="{}"/></information>
<results><sum-of-products name="top" probability="{}"/></results></report>"""

needs_scram = pytest.mark.skipif(not shutil.which("scram"), reason="needs SCRAM")


def python(code):
    return "--", sys.executable, "-S", "-c", f"import os, sys, time\n{code}"


@pytest.mark.parametrize(
    ("options", "code", "outcome"),
    [
        ((), f"print('read 4 events\\nP(g1) = {RIGHT}.\\n')", None),
        ((), "print('107/2500' if '<atleast' in open(sys.argv[1]).read() else 0)", None),
        (("--pattern", r"P = (\S+)"), f"print('P = {RIGHT} in 0.3 s')", None),
        ((), f"print({REPORT.format('none', '0.0428001')!r})", None),
        ((), f"print({REPORT.format('rare-event', '0.05')!r})", None),
        ((), f"print({REPORT.format('none', '0.05')!r})", "wrong"),
        ((), "print(0.0428001)", "wrong"),
        ((), "print('done')", "crashed"),
        ((), "print('<report>')", "crashed"),
        (("--pattern", "Q = (.*)"), f"print({RIGHT})", "crashed"),
        ((), "while True: print('x' * 10**6)", "crashed"),
        ((), f"print({RIGHT}); sys.exit('no such gate')", "rejected"),
        (("--timeout", 0.5), "time.sleep(600)", "timed out"),
    ],
)
def test_what_a_tool_may_print(run, options, code, outcome):
    found = run("conform", *ONE_TREE, *options, "--json", *python(code))
    assert [each["outcome"] for each in found.json["failures"]] == [outcome] * bool(outcome)
    assert found.json["passed"] == (outcome is None)


def test_placeholders_are_filled_and_no_shell_is_used(run, tmp_path):
    code = f"""assert sys.argv[2:4] == ['unreliability', '{{x}}']
open(sys.argv[1], 'w').write('{RIGHT}')"""
    assert run("conform", *ONE_TREE, *python(code), "{output}", "{quantity}", "{x}").code == 0
    assert run("conform", *ONE_TREE, "--", f"touch {tmp_path / 'x'}").code == 2
    assert not (tmp_path / "x").exists()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--format", "galileo", "--kind", "design"), "can be written as galileo"),
        (("--pattern", "x"), "--pattern needs --format"),
        (("--format", "galileo", "--pattern", "("), "not a regular expression"),
        (("--kind", "design", "--gap", "-1"), "the gap is a share"),
    ],
)
def test_bad_usage(run, arguments, cause):
    found = run("conform", *arguments, "--", "true")
    assert found.code == 2
    assert cause in found.err


@pytest.mark.parametrize(
    ("form", "flag", "reference"),
    [
        ("open-psa", "alpha-factor", static_reference),
        ("galileo", "shared-spare", dynamic_reference),
    ],
)
def test_exported_files_hold_the_cases(run, saved, tmp_path, form, flag, reference):
    assert run("conform", "--format", form, "--flag", flag, "--export", tmp_path / "out").code == 0
    requests = list(map(json.loads, (tmp_path / "out/cases.jsonl").read_text().splitlines()))
    table = "id,unreliability,mttf\n"
    for request in requests:
        [path] = (tmp_path / "out").glob(f"{request['id']}.*")
        right = reference.answer(request)
        table += f"{request['id']},{right.get('unreliability', '')},{right.get('mttf', '')}\n"
        if "unreliability" in right:
            [found] = exactrel.evaluate(exactrel.load(path), time=request.get("time"))
            assert float(found.unreliability.lower) == pytest.approx(right["unreliability"])
    found = run("conform", "--flag", flag, "--answers", saved(table, "answers.csv"), "--json")
    assert (found.code, found.json["passed"]) == (0, len(requests))


@needs_scram
def test_scram_needs_no_adapter(run):
    flags = ("--flag", "tautology", "--flag", "alpha-factor")
    scram = ("scram", "--bdd", "--probability", "true", "--ccf", "true")
    found = run("conform", "--format", "open-psa", *flags, "--json", "--", *scram)
    assert (found.code, found.json["passed"]) == (0, 9)


@pytest.mark.parametrize(
    ("kind", "fault", "most_components"),
    [
        pytest.param("fault-tree", "shared-component", 3, marks=pytest.mark.slow),
        ("cut-sets", "missing", 2),
        ("design", "limit-met-exactly", 1),
        pytest.param("dynamic", "order-ignored", 2, marks=pytest.mark.slow),
        pytest.param("dynamic", "dormancy", 2, marks=pytest.mark.slow),
    ],
)
def test_a_failure_shrinks_and_replays(run, saved, kind, fault, most_components):
    reference = dynamic_reference if kind == "dynamic" else static_reference

    def ask(case):
        return ask_function(lambda it: reference.answer(it, fault), Strictness(), case)

    _, case = search(ask, [kind], 100, 0)
    assert case.components <= most_components
    path = saved(as_model_file(case), "smallest.dft" if case.galileo else "smallest.json")
    if not case.galileo and case.claim():
        assert run("audit", path).code == 0
    replay = "conform", "--model", path, "--kind", kind, "--", sys.executable, reference.__file__
    assert (run(*replay, fault).code, run(*replay).code) == (1, 0)


def test_the_replay_of_a_search_of_files(run, tmp_path):
    save = "--save", tmp_path / "smallest.json"
    found = run(
        "conform",
        "--format",
        "galileo",
        "--search",
        20,
        *save,
        "--",
        sys.executable,
        "-Sc",
        "print(7)",
    )
    replay = shlex.split(found.err.partition("replay it with: exactrel ")[2])
    assert Path(replay[2]).suffix == ".dft"
    assert "got 7" in run(*replay).out
