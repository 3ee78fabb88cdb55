"""Dynamic gates, event trees, load profiles and sweeps in the report, and their authors' words."""

import json
import re
from html import escape
from math import expm1

import pytest

from tests.cli.test_documented_models import DOCUMENTED, WORDS
from tests.cli.test_report import HOSTILE, report_on, tags_in
from tests.support import EXAMPLES, describe

DYNAMIC = """
toplevel T;
T or first vote "<script>" late;
first por A B;  vote 2of3 C D E;  "<script>" csp F G;  late pand H I;
cause pdep=0.25 Z C D;  order seq H I;  either mutex A J;
A lambda=1; B lambda=1; C lambda=1; D lambda=1; E lambda=1; F lambda=1; G lambda=2 dorm=0;
H lambda=1; I lambda=1; J lambda=1; Z lambda=1;
"""


def on_files(saved, file, **claim):
    claims = [{"id": "c", "at_least": 0, **claim}]
    return saved({"system": {"kind": "fault-tree", "files": [str(file)]}, "claims": claims})


def places_in(page):
    """Of each word of the drawings."""
    found = re.findall(r'<text [^>]*x="(\d+)" y="(\d+)">([^<]*)', page)
    return [(text, int(x), int(y)) for x, y, text in found]


def test_a_galileo_tree_is_drawn_as_it_was_written(run, saved, tmp_path):
    _, rest, _ = report_on(run, on_files(saved, saved(DYNAMIC, "t.dft"), time=0), tmp_path)
    for symbol in ("or", "por", "atleast", "spare", "pand", "fdep", "seq", "mutex"):
        assert rest.count(f'"plain {symbol}"') == 1
    x = {text: x for text, x, _ in places_in(rest)}
    assert {"CSP", "PDEP", "p = 0.25", "2/3"} <= x.keys()
    assert x["F"] < x["G"] and x["H"] < x["I"]
    assert "lambda = 2; dorm = 0" in rest
    assert "or its trigger" not in rest and "script" not in tags_in(rest)


def test_modules_that_use_the_same_names_are_kept_apart(run, saved, tmp_path):
    def module(output, inner):
        gates = {output: {"type": "pand", "of": ["g", "c"]}, "g": {"type": inner, "of": ["a", "b"]}}
        events = {name: {"failure_rate": 1} for name in "abc"}
        return {"kind": "dynamic", "members": [output], "events": events, "gates": gates}

    system = {"kind": "fault-tree", "gates": {"top": {"xor": ["x", "y"]}}}
    description = describe({name: {"unquantified": True} for name in "xy"}, system, at_least=1)
    description["groups"] = [module("x", "and"), module("y", "or")]
    description["claims"] = [{"id": "c", "time": 0, "at_least": 0}]
    _, rest, _ = report_on(run, saved(description), tmp_path)
    assert [rest.count(f'"plain {each}"') for each in ("pand", "and", "or")] == [2, 1, 1]


def test_an_event_tree_has_a_column_for_each_functional_event(run, saved, tmp_path):
    path = on_files(saved, EXAMPLES / "tank-fire.xml", demand="fire/damage")
    conclusion, rest, _ = report_on(run, path, tmp_path)
    assert "for fire/damage" in conclusion
    tree = rest[rest.index("Event tree response") :].split("</svg>")[0]
    x, y = ({text: each[axis] for text, *each in places_in(tree)} for axis in (0, 1))
    assert x["fire"] < x["work"] == x["fail"] < x["sprinklers"] < x["works"] < x["foam"]
    assert y["put-out"] < y["damage"] < y["tank-lost"]
    assert y["works"] < y["damage"] < y["not no-foam"]
    # The sequences are not drawn again as gates.
    assert (rest.count('"plain or"'), rest.count('"plain and"')) == (2, 0)


def test_a_tall_event_tree_keeps_every_path(run, saved, tmp_path):
    def fork(depth):
        if depth == 5:
            return '<branch name="last"/>'
        paths = "".join(f'<path state="{each}">{fork(depth + 1)}</path>' for each in "WF")
        return f'<fork functional-event="f{depth}">{paths}</fork>'

    events = "".join(f'<define-functional-event name="f{n}"/>' for n in (4, 3, 2, 1, 0))
    file = saved(
        f"""<opsa-mef><define-initiating-event name="i" event-tree="one"/>
        <define-event-tree name="one">{events}
          <define-sequence name="on"><event-tree name="two"/></define-sequence>
          <define-branch name="last"><sequence name="on"/></define-branch>
          <initial-state>{fork(0)}</initial-state></define-event-tree>
        <define-event-tree name="two"><define-sequence name="end"/>
          <initial-state><sequence name="end"/></initial-state></define-event-tree></opsa-mef>""",
        "tall.xml",
    )
    _, rest, _ = report_on(run, on_files(saved, file), tmp_path)
    words = [text for text, _, _ in places_in(rest)]
    assert (words.count("on to branch last"), words.count("W")) == (32, 31)
    assert "branch (part 2)" in rest and "on, on to event tree two" in rest and "end" in words


def labelled_xml():
    """With other hostile words in each place that takes any."""
    words = []

    def text():
        words.append(f"{len(words)} {HOSTILE}")
        return escape(words[-1])

    def label(*keys):
        attributes = "".join(f'<attribute name="{key}" value="{text()}"/>' for key in keys)
        return f"<label>{text()}</label><attributes>{attributes}</attributes>"

    return words, (
        f"""<opsa-mef>{label("document", "revision", "assumption-1")}
        <define-initiating-event name="i" event-tree="t">{label()}</define-initiating-event>
        <define-event-tree name="t">{label()}
          <define-functional-event name="&lt;script&gt;">{label()}</define-functional-event>
          <define-sequence name="s">{label()}</define-sequence>
          <initial-state><fork functional-event="&lt;script&gt;"><path state="&lt;script&gt;">
            <collect-formula><gate name="g"/></collect-formula><sequence name="s"/>
          </path></fork></initial-state></define-event-tree>
        <define-gate name="g">{label("source")}<basic-event name="e"/></define-gate>
        <define-basic-event name="e">{label("source")}<parameter name="q"/></define-basic-event>
        <define-parameter name="q" unit="demands">{label()}<float value="0.1"/></define-parameter>
        </opsa-mef>"""
    )


def assert_shown_as_text(words, page):
    shown = page.replace("&#34;", "&quot;")
    assert [each for each in words if not re.search(rf"\b{re.escape(escape(each))}", shown)] == []
    assert "script" not in tags_in(page)


def test_the_words_of_an_open_psa_file_appear_as_text(run, saved, tmp_path):
    words, xml = labelled_xml()
    page = "".join(report_on(run, on_files(saved, saved(xml, "t.xml")), tmp_path))
    assert_shown_as_text(words, page)
    assert "<td>demands</td>" in page


@pytest.mark.parametrize("is_in_a_group", [False, True])
def test_words_survive_open_psa(run, saved, is_in_a_group):
    system = 'kind = "fault-tree"\ngates.top = { and = ["pump"] }'
    if is_in_a_group:
        system += '\n[[groups]]\nkind = "common-cause"\nmembers = ["pump"]\n'
        system += 'model = "beta-factor"\nfactors = [0.1]'
    model = saved('title = "Feed"' + DOCUMENTED.replace('kind = "k-out-of-n"\nk = 1', system))
    xml = saved(run("export", model, "--format", "open-psa").out, "t.xml")
    again = run("export", xml).out
    assert all(word in again for word in WORDS)
    form = json.loads(again)
    assert (form["title"], form["revision"]) == ("Feed", "B")
    assert [each["description"] for each in form["components"].values()] == ["Feed pump"] * 2


def test_a_subsystems_words_are_shown_exported_and_certified(run, saved, tmp_path):
    words = {"description": f"1 {HOSTILE}", "source": f"2 {HOSTILE}"}
    valve = {"name": "valve", "voting": "1oo1", "lambda_d": "2 * rate", "proof_test": 10}
    system = {"kind": "safety-function", "subsystems": [valve | {"name": "plain"}, valve | words]}
    claims = [{"id": "c", "time": 0, "printed": "1.0"}]
    path = saved({"parameters": {"rate": 0.001}, "system": system, "claims": claims})
    _, rest, _ = report_on(run, path, tmp_path)
    assert_shown_as_text(words.values(), rest)
    assert "<td>2 * rate</td>" in rest
    assert words.items() <= json.loads(run("export", path).out)["system"]["subsystems"][1].items()
    assert run("audit", path, "--certificate", tmp_path / "proof.json").code == 0


@pytest.mark.parametrize(("beta", "beta_d"), [(0.1, 0.05), (0.1, 0), (0, 0.05)])
def test_the_common_causes_of_a_subsystem_are_shown_alone(run, saved, tmp_path, beta, beta_d):
    pair = {"name": "pair", "voting": "1oo2", "lambda_d": 1e-4, "coverage": 0.6, "mttr": 80}
    pair |= {"beta": beta, "beta_d": beta_d, "proof_test": 1000, "mrt": 0}
    single = {"name": "single", "voting": "1oo1", "lambda_d": 1e-6, "proof_test": 1000}
    system = {"kind": "safety-function", "subsystems": [pair, single]}
    claims = [{"id": "c", "quantity": "pfd_avg", "at_most": 1}]
    _, rest, _ = report_on(run, saved({"system": system, "claims": claims}), tmp_path)
    table = rest.split("The common causes of each subsystem alone")[1].split("</table>")[0]
    hidden, detected = beta * 0.4e-4 * 1000, beta_d * 0.6e-4 * 80
    up = (-expm1(-hidden) / hidden if hidden else 1) / (1 + detected)
    [shown] = re.findall(r">(\d\.[\d.e-]*\d)", table)
    assert float(shown) == pytest.approx(1 - up, rel=0.005)
    assert "single" not in table
    assert "common share, detected (beta_d)" in rest


def test_the_bands_of_a_sil_are_not_joined_by_a_line(run, saved, tmp_path):
    valve = {"name": "valve", "voting": "1oo1", "lambda_d": "rate", "proof_test": 1000}
    description = {
        "parameters": {"rate": 1e-6},
        "system": {"kind": "safety-function", "subsystems": [valve]},
        "claims": [{"id": "c", "quantity": "sil", "at_least": 2}],
    }
    _, rest, _ = report_on(run, saved(description), tmp_path, "--sweep", "rate=1e-6,1e-5,1e-4")
    plot = rest.partition("The true sil against rate")[2].split("</svg>")[0]
    assert '"line line-0 dots"' in plot
    assert not re.search(r'"line line-0" d="M\d+ \d+L', plot)
    assert re.search(r'"line line-1" d="M\d+ \d+L', plot)


def test_a_long_load_profile_is_a_curve(run, saved, tmp_path):
    demand = {"levels": list(range(1, 41)), "probability": ["1/40"] * 40}
    description = describe({"a": {"reliability": 0.9, "performance": [0, 50]}}, **demand)
    _, rest, _ = report_on(
        run, saved(description | {"claims": [{"id": "c", "at_least": 0}]}), tmp_path
    )
    assert "40 levels from 1 to 40, with the mean 20.5" in rest
    assert "Load duration curve" in rest


def test_a_sweep_has_the_true_values_and_a_plot(run, saved, tmp_path):
    text = DOCUMENTED.replace("count = 2", 'count = "n"').replace("\nq =", "\nn = 2\nq =")
    text = text.replace("per demand", "<script>")
    flags = "--sweep", "q=0.5,0.005,0.05", "--sweep", "n=1,2"
    _, rest, _ = report_on(run, saved(text), tmp_path, *flags)
    assert "<th>0.05</th><td>2</td><td>0.0025</td>" in rest
    assert "<th>0.005</th><td>2</td><td>2.5e-5</td>" in rest
    assert "--sweep q=0.5,0.005,0.05 --sweep n=1,2 --report audit.html" in rest
    assert "script" not in tags_in(rest)
    # On logarithmic axes each power of q is straight, and the square is twice as steep.
    lines = re.findall(r'"line line-\d" d="M\d+ (\d+)L\d+ (\d+)L\d+ (\d+)"', rest)
    drops = [(int(a) - int(b), int(b) - int(c)) for a, b, c in lines]
    assert drops == [(34, 34), (68, 68)]


def test_a_requirement_is_a_level_line_across_its_sweep(run, saved, tmp_path):
    text = DOCUMENTED.replace('printed = "0.0100"', "at_most = 0.04")
    _, rest, _ = report_on(run, saved(text), tmp_path, "--sweep", "q=0.1,0.2,0.3")
    [(_, middle, _)] = re.findall(r'"line line-0" d="M\d+ (\d+)L\d+ (\d+)L\d+ (\d+)"', rest)
    limit, _key = re.findall(r'"line line-1" d="M\d+ (\d+)L\d+ (\d+)"', rest)
    assert limit == (middle, middle)
    assert "line-1 dots" not in rest
    assert "claimed at most" in rest


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--sweep", "p=1"], "unknown parameter 'p'"),
        (["--sweep", "q=0.1,2"], "(with q = 2)"),
        (["--sweep", "q=0.1,x"], "(with q = x)"),
        (["--sweep", "q=0.1", "--set", "q=0.2"], "only one of --set and --sweep"),
        (["--sweep", "q=" + ",".join(["0.1"] * 201)], "at most 200 values"),
        (["--sweep", "q=0.1", "--against", "r.xml"], "no --against"),
    ],
)
def test_a_bad_sweep_is_refused_before_the_audit(run, saved, tmp_path, flags, cause):
    outcome = run("audit", saved(DOCUMENTED), "--report", tmp_path / "r.html", *flags)
    assert (outcome.code, outcome.out) == (2, "")
    assert cause in outcome.err


TWO_OF_THREE = {"name": "sensors", "voting": "2oo3", "lambda_d": 1e-6, "beta": 0.1}


def safety_function(**claim):
    system = {"kind": "safety-function", "subsystems": [TWO_OF_THREE | {"proof_test": "T"}]}
    return {"parameters": {"T": 1000}, "system": system, "claims": [{"id": "c", **claim}]}


def test_a_sweep_of_bands_has_whole_ticks_and_no_line_between_its_points(run, saved, tmp_path):
    model = saved(safety_function(quantity="sil", at_least=3))
    _, rest, _ = report_on(run, model, tmp_path, "--sweep", "T=1000,10000")
    sweep = rest.split("<figcaption>The true sil against T")[1].split("</figure>")[0]
    assert re.findall(r'<text class="end"[^>]*>([^<]*)', sweep) == ["3", "4"]
    assert '"line line-0 dots"' in sweep
    assert '"line line-0"' not in sweep


def test_common_causes_are_drawn_to_the_scale_of_their_subsystems(run, saved, tmp_path):
    model = safety_function(quantity="pfd_avg", at_most=1) | {"parameters": {"T": 100_000}}
    _, rest, _ = report_on(run, saved(model), tmp_path)
    rows = re.findall(r'<td>([\d.]+)</td><td><div class="bar" style="width: (\d+)%', rest)
    (whole, full), (common, length) = ((float(value), int(width)) for value, width in rows)
    assert full == 100
    assert length == pytest.approx(100 * common / whole, abs=1)


@pytest.mark.parametrize(
    ("system", "voters"),
    [
        ({"kind": "k-out-of-n", "k": 2}, ["≥2"]),
        ({"kind": "k-out-of-n", "k": 2, "type": "F"}, ["≥3"]),
        ({"kind": "k-out-of-n", "k": 1}, []),
        ({"kind": "blocks", "structure": {"k": 3, "of": ["u"]}}, ["≥3"]),
        ({"kind": "blocks", "structure": {"max": ["u"]}}, []),
    ],
)
def test_a_vote_is_not_drawn_as_plain_redundancy(run, saved, tmp_path, system, voters):
    model = describe({"u": {"count": 4, "reliability": 0.9}}, system, at_least=1)
    _, rest, _ = report_on(run, saved(model | {"claims": [{"id": "c", "at_least": 0}]}), tmp_path)
    assert [text for text, _, _ in places_in(rest) if text.startswith("≥")] == voters
