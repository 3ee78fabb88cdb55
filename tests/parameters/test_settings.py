"""Other values for parameters: `--set`, `bind`, and a claim's `set`."""

import re
from copy import deepcopy
from fractions import Fraction

import pytest

import exactrel
from tests.support import EXAMPLES, describe, finding, k_out_of_n


def pumps(p):
    unit = {"reliability": p, "count": 2, "cost": 1}
    return describe({"pump": unit}, at_least=1) | {"claims": [{"id": "c", "at_least": 0.9}]}


def vote(p):
    return pumps(p) | {"system": k_out_of_n([1])}


def sized(count):
    return describe({"pump": {"reliability": 0.9, "count": f"10 * {count}"}}, at_least=6)


def design(p):
    subsystems = [{"choices": ["pump"], "max_units": 2}]
    keys = {"maximize": "reliability", "demand": "d", "subsystems": subsystems}
    return describe({"pump": {"reliability": p}}, at_least=1) | {"design": keys}


def screening(p):
    keys = {"at_least": 0.5, "total_units": 2}
    return describe({"pump": {"reliability": p, "cost": 1}}, at_least=1) | {"screening": keys}


def ageing(rate):
    return describe({"pump": {"failure_rate": rate}}, at_least=1)


COMMANDS = {
    "evaluate": pumps,
    "audit": pumps,
    "importance": pumps,
    "gaussian": pumps,
    "export": pumps,
    "bounds": vote,
    "vectors": sized,
    "properties": sized,
    "formula": ageing,
    "curve --until 1 --points 2": ageing,
    "optimize": design,
    "screen": screening,
}


@pytest.mark.parametrize("command", COMMANDS)
def test_set_is_the_same_as_writing_the_value(run, saved, command):
    make, (name, *flags) = COMMANDS[command], command.split()
    written = run(name, saved(make("0.5")), *flags)
    path = saved(make("p") | {"parameters": {"p": 0.9}})
    assert run(name, path, *flags, "--set", "p=1/2") == written != run(name, path, *flags)
    refused = run(name, path, *flags, "--set", "q=1")
    assert (refused.code, refused.out) == (2, "")
    assert "unknown parameter 'q'" in refused.err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--set", "beta"], "takes NAME=VALUE"),
        (["--set", "beta=0", "--set", "beta=1"], "twice"),
        (["--set", "beta=2"], "not a probability"),
        (["--set", "beta=beta/2"], "cycle"),
        (["--set", "beta=1/0"], "set.beta"),
    ],
)
def test_bad_settings(run, flags, message):
    refused = run("evaluate", EXAMPLES / "shutdown-valves.toml", "--time", 1, *flags)
    assert (refused.code, refused.out) == (2, "")
    assert message in refused.err


PAIR = pumps("p") | {"parameters": {"p": "1 - q", "q": 0.1}}


def reliability_of(model):
    return exactrel.evaluate(model)[0].reliability.exact


def test_bind_leaves_the_model_as_it_was_and_keeps_earlier_settings():
    description = deepcopy(PAIR)
    model = exactrel.build(description, set={"q": 0.5})
    description["components"]["pump"]["count"] = 5
    assert reliability_of(exactrel.bind(model, {"p": "q / 2"})) == Fraction(7, 16)
    assert reliability_of(model) == Fraction(3, 4)
    assert model.parameters == {"p": "1 - q", "q": "0.5"}


def test_a_parameter_can_be_set_to_a_symbol():
    [found] = exactrel.evaluate(exactrel.build(PAIR, set={"q": "x"}))
    assert str(found.reliability) == "-x**2 + 1"


def test_a_parameter_in_a_tables_columns_follows_its_setting(saved):
    saved("name,p\na,0.5\n", "units.csv")
    columns = {"name": "name", "reliability": "p"}
    description = describe({"spare": {"reliability": "q"}}, at_least=1) | {
        "parameters": {"q": 0.5},
        "tables": {"components": [{"file": "units.csv", "columns": columns}]},
    }
    assert reliability_of(exactrel.load(saved(description), set={"q": 0.8})) == Fraction(9, 10)


def test_a_claims_set_is_for_that_claim_alone_and_outranks_the_commands():
    claims = [{"id": "own", "set": {"q": 0.5}, "at_least": 0}, {"id": "plain", "at_least": 0}]
    own, plain = exactrel.audit(exactrel.build(PAIR | {"claims": claims}, set={"q": 0.2}))
    assert (own.value.exact, plain.value.exact) == (Fraction(3, 4), Fraction(24, 25))
    assert own.claimed.endswith("with q = 0.5")


def test_a_claims_time_and_bound_see_its_set():
    description = ageing(1) | {"parameters": {"t": 5, "goal": 2}}
    found = finding(description, time="t", at_least="goal", set={"t": 0, "goal": 1})
    assert (found.verdict, found.time) == ("confirmed", "0")


def test_the_difference_that_a_parameter_makes():
    found = finding(PAIR, set={"q": 0.2}, minus={"set": {"q": 0.5}}, at_least=0)
    assert found.value.exact == Fraction(24, 25) - Fraction(3, 4)


def test_a_claim_cannot_set_what_is_no_parameter():
    with pytest.raises(exactrel.InputError, match=r"claims.*unknown parameter 'r'"):
        finding(PAIR, set={"r": 1}, at_least=0)


@pytest.mark.parametrize(
    ("printed", "verdict"),
    [
        ("0.0102", "confirmed"),
        ("0.0098", "confirmed"),
        ("0.010201", "refuted"),
        ("0.009799", "refuted"),
        ("0", "refuted"),
    ],
)
def test_within_is_relative_to_the_truth(printed, verdict):
    assert finding(PAIR, quantity="unreliability", printed=printed, within="2%").verdict == verdict


@pytest.mark.parametrize(
    ("claim", "message"),
    [({"at_least": 1, "within": "2%"}, "only beside"), ({"printed": "1", "within": 2}, '"2%"')],
)
def test_bad_tolerances(claim, message):
    with pytest.raises(exactrel.InputError, match=message):
        finding(PAIR, **claim)


def test_the_report_lists_each_parameter_with_its_expression_and_value(run, saved, tmp_path):
    run("audit", saved(PAIR), "--set", "q=25%", "--report", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    rows = re.findall(r"<th>([pq])</th><td>(.*?)</td><td>(.*?)</td>", page)
    assert rows == [("p", "1 - q", "0.75"), ("q", "25% (set for this audit)", "0.25")]
    assert "--set q=25%" in page
