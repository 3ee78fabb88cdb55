"""Refuted claims stand under their causes, and only some causes count against a paper."""

import json
from collections import Counter

import pytest

import exactrel
from tests.support import describe, two_state

# One component works with the probability 0.5.
CLAIMS = [
    {"id": "table-1", "printed": "0.6", "expect": "refuted", "note": "Too high."},
    {"id": "table-1-again", "printed": "0.6", "expect": "refuted", "note": "Too high."},
    {"id": "table-2", "printed": "0.5"},
]
CAUSE = {"id": "c", "kind": "error", "title": "T", "explanation": "Why.", "claims": ["table-1*"]}


@pytest.fixture
def folder(saved):
    def write(claims=CLAIMS, causes=(), probes=()):
        lines = ['title = "Mine"', 'citation = "A report"', f"probes = {json.dumps(probes)}"]
        for cause in causes:
            lines += ["[[causes]]", *(f"{key} = {json.dumps(it)}" for key, it in cause.items())]
        saved("\n".join(lines), "casebook.toml")
        return saved(describe(two_state(a=0.5), at_least=1) | {"claims": claims}).parent

    return write


def page_of(run, folder):
    run("casebook", folder, "--tables", folder / "out")
    return (folder / "out/errata.md").read_text()


@pytest.mark.parametrize(
    ("kind", "counts"),
    [("error", True), ("wording", True), ("copy", False), ("improvement", False)],
)
def test_only_errors_and_slips_count(run, folder, kind, counts):
    path = folder(causes=[CAUSE | {"kind": kind}])
    [cause] = run("casebook", path, "--json").json["causes"]
    assert cause["counts_against_paper"] is counts
    assert cause["claims"] == ["table-1", "table-1-again"]
    assert f"against the paper: {int(counts)} of 1." in run("casebook", path).out


def test_a_cause_is_told_once_with_its_claims_beneath(run, folder):
    path = folder(causes=[CAUSE], probes=["*-again"])
    for text in (page_of(run, path), run("casebook", path).out):
        _, beneath = text.split("Why.")
        assert "table-1-again" in beneath and "our probe" in beneath
        assert "Too high." not in text
        assert "1 confirmed, 1 refuted" in text and "probes: 0 confirmed, 1 refuted" in text
    assert "Too high." in run("casebook", path, "--all").out
    marks = [(each.cause, each.probe) for each in exactrel.casebook(path)]
    assert marks == [("c", False), ("c", True), (None, False)]


def test_a_cause_that_the_run_does_not_bear_out_is_not_reported(run, folder):
    path = folder([CLAIMS[0] | {"printed": "0.5"}], [CAUSE])
    outcome = run("casebook", path, "--json")
    assert (outcome.code, outcome.json["causes"]) == (1, [])
    assert "Why." not in page_of(run, path)


def test_a_casebook_without_causes_is_grouped_by_its_notes(run, folder):
    garbled = {"id": "garbled", "note": "Possibly a fault of our copy of the text: a stray mark."}
    path = folder([*CLAIMS, CLAIMS[0] | garbled])
    theirs, ours = page_of(run, path).split("### Possibly in our copy")
    assert theirs.count("Too high.") == 1 and "table-1-again" in theirs
    assert "A stray mark." in ours and "garbled" in ours
    assert run("casebook", path).out.count("REFUTED") == 3


def test_the_text_of_a_cause_stays_text(run, folder):
    path = folder(causes=[CAUSE | {"title": "<b>\n# x", "explanation": "[a](b)\n\n| c |"}])
    page = page_of(run, path)
    assert r"\<b\>" in page and "\n# x" not in page and r"\[a\](b) \| c \|" in page


@pytest.mark.parametrize(
    ("causes", "probes", "words"),
    [
        ([CAUSE | {"kind": "typo"}], [], "improvement"),
        ([CAUSE | {"claims": ["table-3*"]}], [], "table-3*"),
        ([CAUSE | {"claims": ["table-2"]}], [], "at least one claim"),
        ([CAUSE, CAUSE], [], "another cause has the id"),
        ([CAUSE, CAUSE | {"id": "d"}], [], "already has the cause 'c'"),
        ([], ["tabel-1"], "probes"),
    ],
)
def test_a_wrong_cause_or_probe_is_refused(run, folder, causes, probes, words):
    outcome = run("casebook", folder(causes=causes, probes=probes))
    assert outcome.code == 2
    assert "casebook.toml" in outcome.err and words in outcome.err


@pytest.mark.xdist_group("shipped casebooks")
def test_every_shipped_refutation_has_its_cause(shipped_casebooks_run):
    claims, causes = (shipped_casebooks_run.json[key] for key in ("claims", "causes"))
    assert [e["id"] for e in claims if e["verdict"] == "refuted" and "cause" not in e] == []
    counted = Counter(each["casebook"] for each in causes if each["counts_against_paper"])
    assert counted == {"chen": 2, "larsen": 2, "oss": 2, "tian": 3}
    of_sun = [each for each in claims if each["casebook"] == "sun" and each["verdict"] == "refuted"]
    assert [each["probe"] for each in of_sun] == [True, True]
