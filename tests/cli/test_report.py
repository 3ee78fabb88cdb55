import hashlib
from html.parser import HTMLParser
from itertools import count
from types import SimpleNamespace

import pytest

import exactrel
from tests.cli.test_documented_models import DOCUMENTED, WORDS
from tests.support import EXAMPLES, ROOT, blocks, describe

HOSTILE = '<script>alert(1)</script>"{{ 7 * 7 }}'


def tags_in(page):
    found = set()
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.update([tag, *dict(attributes)])
    parser.feed(page)
    return found


@pytest.mark.sampled(one_in=6)
@pytest.mark.parametrize("start", range(6))
def test_the_same_input_gives_the_same_self_contained_page(run, tmp_path, start):
    paths = [
        *sorted(EXAMPLES.glob("*.toml")),
        *sorted((ROOT / "exactrel/templates").glob("*.toml")),
    ][start::6]
    pages = []
    for name in ("a.html", "b.html"):
        assert run("audit", *paths, "--report", tmp_path / name).code == 0
        pages.append((tmp_path / name).read_text())
    assert pages[0] == pages[1]
    assert not tags_in(pages[0]) & {"script", "link", "img", "src"}
    assert all(hashlib.sha256(path.read_bytes()).hexdigest() in pages[0] for path in paths)


def test_users_text_stays_text(run, saved, tmp_path):
    description = describe({HOSTILE: {"reliability": 0.9}}, blocks({"min": [HOSTILE]}), at_least=1)
    description |= {
        "title": HOSTILE,
        "claims": [{"id": HOSTILE, "printed": "0.80", "source": HOSTILE}],
    }
    assert run("audit", saved(description), "--report", tmp_path / "r.html").code == 1
    page = (tmp_path / "r.html").read_text()
    assert "script" not in tags_in(page)
    assert "{{ 7 * 7 }}" in page
    assert "0.095 outside the accepted values, from 0.795 up to 0.805" in page
    assert "script" not in tags_in(exactrel.audit(exactrel.build(description))._repr_html_())


@pytest.mark.parametrize(
    "flags", [["audit", "--report"], ["evaluate", "--certificate"], ["audit", "--certificate"]]
)
def test_an_output_never_replaces_an_input(run, saved, flags):
    text = (EXAMPLES / "valves.toml").read_text()
    path = saved(text)
    assert run(flags[0], path, flags[1], path).code == 2
    assert path.read_text() == text


def test_a_failed_write_leaves_nothing(run, tmp_path):
    (tmp_path / "file").touch()
    outcome = run("audit", EXAMPLES / "valves.toml", "--report", tmp_path / "file" / "r.html")
    assert (outcome.code, [each.name for each in tmp_path.iterdir()]) == (2, ["file"])
    assert "CONFIRMED" in outcome.out


def report_on(run, path, folder, *flags):
    """The conclusion, what follows it, and the appendix."""
    run("audit", path, "--report", folder / "r.html", *flags)
    body, appendix = (folder / "r.html").read_text().split('<h2 id="appendix">')
    return *body.split("<body>")[1].split("<h2>", 1), appendix


def test_the_conclusion_has_each_error_and_its_side(run, saved, tmp_path):
    claims = [{"id": f"right-{n}", "printed": "0.00010"} for n in range(12)]
    claims += [{"id": "low", "printed": "0.000080"}, {"id": "high", "printed": "1.5E-04"}]
    claims.append({"id": "bound", "at_most": "0.00005"})
    description = describe({"a": {"unreliability": "0.0001"}}, at_least=1)
    description["claims"] = [each | {"quantity": "unreliability"} for each in claims]
    conclusion, rest, appendix = report_on(run, saved(description), tmp_path)
    assert "8.0e-5</td><td>1e-4</td><td>20% too low, which is not on the safe side" in conclusion
    assert "1.5e-4</td><td>1e-4</td><td>50% too high, on the safe side" in conclusion
    assert "the bound is 50% below the truth, which is not on the safe side" in conclusion
    assert "right-" not in conclusion + rest
    assert all(f"right-{n}<" in appendix for n in range(12))


def test_the_authors_words_and_laws_appear_as_written(run, saved, tmp_path):
    conclusion, rest, _ = report_on(run, saved(DOCUMENTED), tmp_path)
    assert all(word in conclusion + rest for word in [*WORDS, "Revision B", "unreliability = q"])


def test_every_gate_of_a_large_tree_is_drawn_once(run, saved, tmp_path):
    events = {f"e{n}": {"unreliability": 0.1} for n in range(12)}
    gates = {f"g{n}": {"and": [f"e{n}", "shared"]} for n in range(10)}
    gates |= {"top": {"or": list(gates)}, "shared": {"xor": ["e10", "e11"]}}
    description = describe(events, {"kind": "fault-tree", "top": "top", "gates": gates}, at_least=1)
    description["claims"] = [{"id": "c", "at_least": 0}]
    _, rest, _ = report_on(run, saved(description), tmp_path)
    assert (rest.count('"plain and"'), rest.count('"plain xor"')) == (10, 1)
    assert rest.count('"component event"') == 12
    assert "top, inputs 9 to 10 of 10" in rest


def test_contributors_are_ranked(run, saved, tmp_path):
    components = {"good": {"unreliability": 0.1}, "poor": {"unreliability": 0.2}}
    description = describe(components, blocks({"min": ["good", "poor"]}), at_least=1)
    description["claims"] = [{"id": "c", "printed": "0.72"}]
    _, rest, _ = report_on(run, saved(description), tmp_path)
    # Of 0.28, there remain 0.1 without the poor one, and 0.2 without the good one.
    assert rest.index("poor</td><td>0.643<") < rest.index("good</td><td>0.286<")


def test_a_curve_and_a_sweep_are_plotted(run, saved, tmp_path):
    description = describe({"a": {"failure_rate": "rate"}}, at_least=1)
    description["parameters"] = {"rate": 0.001}
    description["claims"] = [
        {
            "id": f"c{n}",
            "time": 100,
            "quantity": "unreliability",
            "at_most": 0.5,
            "set": {"rate": n / 1000},
        }
        for n in (1, 2, 3)
    ]
    _, rest, _ = report_on(run, saved(description), tmp_path)
    assert "Unavailability over time" in rest
    assert "at each rate that a claim sets" in rest


def test_another_tools_report_is_an_input(run, tmp_path):
    other = tmp_path / "other.xml"
    other.write_bytes(content := (EXAMPLES / "tank-fire-report.xml").read_bytes())
    tree = EXAMPLES / "tank-fire.xml"
    conclusion, rest, _ = report_on(run, tree, tmp_path, "--against", other)
    assert "2 refuted" in conclusion
    assert "cut sets, for sequence fire/tank-lost" in rest
    assert hashlib.sha256(content).hexdigest() in rest
    assert run("audit", tree, "--against", other, "--report", other).code == 2
    assert other.read_bytes() == content


def test_only_the_users_time_limit_cuts_a_step(run, saved, tmp_path, monkeypatch):
    components = {"a": {"failure_rate": 0.001}, "b": {"failure_rate": 0.002}}
    description = describe(components, blocks({"max": ["a", "b"]}), at_least=1)
    description["claims"] = [{"id": "c", "time": 100, "printed": "0.017250"}]
    path, flags = saved(description), ("--time-limit", "1e9")
    usual = report_on(run, path, tmp_path, *flags)
    assert "left out" not in usual[1] and "the complement" in usual[1]
    # A machine so busy that a second passes between any two looks at the clock.
    monkeypatch.setattr("exactrel.limits.time", SimpleNamespace(monotonic=count().__next__))
    assert report_on(run, path, tmp_path, *flags) == usual
    _, rest, _ = report_on(run, path, tmp_path, "--time-limit", "20")
    assert "over time is left out: it needs more than 20 s (--time-limit)" in rest


def test_a_step_of_too_much_work_is_left_out(run, tmp_path, monkeypatch):
    monkeypatch.setattr("exactrel.output.report.behaviour._ESTIMATED_SECONDS", 0.001)
    conclusion, rest, _ = report_on(run, EXAMPLES / "cooling.toml", tmp_path)
    assert "2 confirmed" in conclusion
    assert rest.count("left out: it would take too much work.") == 2


def test_the_side_of_a_wrong_approximation_is_that_of_the_truth(run, saved, tmp_path):
    events = {name: {"unreliability": 0.1} for name in "ab"}
    system = {"kind": "fault-tree", "gates": {"top": {"or": ["a", "b"]}}}
    claim = {"id": "c", "quantity": "unreliability", "approximation": "rare-event"}
    description = describe(events, system, at_least=1) | {"claims": [claim | {"printed": "0.095"}]}
    conclusion, _, _ = report_on(run, saved(description), tmp_path)
    # The sum, 0.2, is on the safe side of the truth, 0.19. The claimed figure is not.
    assert "52.5% too low; against the truth 50% too low, which is not on the safe" in conclusion


def test_the_conclusion_says_that_a_confirmed_reliability_is_an_availability(run, saved, tmp_path):
    model = describe({"u": {"failure_rate": 0.01, "repair_rate": 10}}, at_least=1)
    claims = [{"id": "long", "time": 100, "at_least": 0.99}]
    conclusion, _, _ = report_on(run, saved(model | {"claims": claims}), tmp_path)
    assert "On long: this is the availability at time 100" in conclusion
    assert "here 0.367879441171" in conclusion  # exp(-1)
