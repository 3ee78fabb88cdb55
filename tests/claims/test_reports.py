"""`audit --against`, on a report whose figures are derived here."""

import re
from fractions import Fraction

import pytest

import exactrel
from tests.support import EXAMPLES, gate, needs_scram, open_psa, scram

# A or (B and C), with 0.1, 0.2 and 0.3: 0.1 + 0.9 x 0.06 = 0.154. Given A, B or C it is 1, 0.37
# or 0.28, and given that they work it is 0.06, 0.1 or 0.1.
TREE = open_psa({"top": gate("or", "A", gate("and", "B", "C"))}, {"A": 0.1, "B": 0.2, "C": 0.3})
FIRST = (
    '<product order="1" probability="0.1" contribution="0.625"><basic-event name="A"/></product>'
)
SECOND = (
    '<product order="2" probability="0.06" contribution="0.375">'
    '<basic-event name="B"/><basic-event name="C"/></product>'
)
PRODUCTS = f"""
<sum-of-products name="top" basic-events="3" products="2" probability="0.154" distribution="1 1">
{FIRST}
{SECOND}
</sum-of-products>"""
SECOND_TOP = f'<define-gate name="other">{gate("and", "A", "B")}</define-gate>'


def importance(**rows):
    names = "probability", "MIF", "CIF", "DIF", "RAW", "RRW"
    lines = (
        f'<basic-event name="{event}" occurrence="1" '
        + " ".join(f'{name}="{text}"' for name, text in zip(names, row.split(), strict=True))
        + "/>\n"
        for event, row in rows.items()
    )
    return f'\n<importance name="top" basic-events="{len(rows)}">\n{"".join(lines)}</importance>'


IMPORTANCE = importance(
    A="0.1 0.94 0.61039 0.649351 6.49351 2.56667",
    B="0.2 0.27 0.350649 0.480519 2.4026 1.54",
    C="0.3 0.18 0.350649 0.545455 1.81818 1.54",
)


def report(results, approximation="none", limits="", products="Minimal Cut Sets", more=""):
    return (
        f'<report><information><calculated-quantity name="{products}"/>{more}'
        f'<calculated-quantity name="Probability Analysis" approximation="{approximation}">'
        f"<calculation-method><limits><mission-time>10</mission-time>{limits}</limits>"
        f"</calculation-method></calculated-quantity></information><results>{results}</results>"
        "</report>"
    )


def only(probability, name="top"):
    return f'<curve name="{name}"><point X="10" Y="{probability}"/></curve>'


@pytest.fixture
def audited(saved):
    def audited(text, tree=TREE):
        model = exactrel.load(saved(tree, "tree.xml"), top="*")
        return exactrel.audit(model, against=saved(text, "report.xml"))

    return audited


def failed(findings):
    return [each.id for each in findings if each.verdict != "confirmed"]


def test_every_figure_is_confirmed_and_any_changed_digit_is_caught(audited):
    results = PRODUCTS + IMPORTANCE
    figures = list(re.finditer(r'(?<==")[\d. ]+(?=")', results))
    findings = audited(report(results))
    assert failed(findings) == []
    assert len(findings) == len(figures) + 2  # The two lists.
    for figure in figures:
        text = figure[0] + "0" * (6 - len(figure[0].lstrip("0.").replace(".", ""))) * (
            "." in figure[0]
        )
        changed = text[:-1] + str((int(text[-1]) + 1) % 10)
        wrong = results[: figure.start()] + changed + results[figure.end() :]
        [refuted] = (each for each in audited(report(wrong)) if each.verdict != "confirmed")
        assert (refuted.verdict, refuted.printed) == ("refuted", changed)


@pytest.mark.parametrize(
    ("new", "reason"),
    [
        ("", "missing: {B, C}"),
        (SECOND * 2, "given twice: {B, C}"),
        (SECOND.replace('"C"', '"D"'), "missing: {B, C}; too much: {B, D}"),
        (SECOND.replace("<basic", '<basic-event name="B"/><basic', 1), "too much: {B, B again, C}"),
    ],
)
def test_a_wrong_list_names_the_cut_set(audited, new, reason):
    findings = audited(report(PRODUCTS.replace(SECOND, new)))
    [listed] = (each for each in findings if each.id == "top: cut sets")
    assert listed.verdict == "refuted"
    assert reason in listed.counterexample


@pytest.mark.parametrize(
    ("approximation", "limits", "figure"),
    [
        ("rare-event", "", "0.16"),
        ("rare-event", "<product-order>1</product-order>", "0.1"),
        ("rare-event", "<cut-off>0.07</cut-off>", "0.1"),
        ("rare-event", "<cut-off>0.06</cut-off>", "0.16"),
        ("mcub", "", "0.154"),
        ("none", "<product-order>1</product-order>", "0.154"),
    ],
)
def test_a_probability_is_judged_under_the_stated_settings(audited, approximation, limits, figure):
    for each in {"0.1", "0.16", "0.154"}:
        [found] = audited(report(only(each), approximation, limits))
        assert found.verdict == ("confirmed" if each == figure else "refuted")
        assert str(found.truth or found.value).startswith("0.154 ")


@pytest.mark.parametrize("limits", ["<product-order>1</product-order>", "<cut-off>0.07</cut-off>"])
def test_a_truncated_family(audited, limits):
    text = (
        '<sum-of-products name="top" basic-events="1" products="1" distribution="1">'
        f"{FIRST.replace('0.625', '1')}</sum-of-products>"
    )
    assert failed(audited(report(text, limits=limits))) == []
    assert "top: cut sets" in failed(audited(report(text)))


def test_importance_under_an_approximation(audited):
    # The sum is 0.16. Given A it is 1.06, which counts as 1; given B it is 0.4; given C, 0.3.
    by_sum = importance(
        A="0.1 0.94 0.5875 0.62875 6.2875 2.42424",
        B="0.2 0.3 0.375 0.5 2.5 1.6",
        C="0.3 0.2 0.375 0.5625 1.875 1.6",
    )
    assert failed(audited(report(by_sum, "rare-event"))) == []
    assert len(failed(audited(report(by_sum)))) == 14
    # The two cut sets share no event, so their bound is exact.
    assert failed(audited(report(IMPORTANCE, "mcub"))) == []


def test_prime_implicants_and_the_faults_of_scram(audited):
    tree = open_psa({"top": gate("and", "A", gate("not", "B"))}, {"A": 0.1, "B": 0.2})
    text = (
        '<sum-of-products name="top" probability="0.08"><product order="2" probability="0.08">'
        '<basic-event name="A"/><not><basic-event name="B"/></not></product></sum-of-products>'
    )
    assert failed(audited(report(text, products="Prime Implicants"), tree)) == []
    assert failed(audited(report(text), tree)) == ["top: cut sets"]
    for worth, sign, causes in ("inf", "", []), ("0", "-", ["sign is wrong", "division by 0"]):
        rows = importance(A=f"0.1 {sign}0.8 1 1 10 {worth}")
        found = [each for each in audited(report(rows), tree) if each.verdict != "confirmed"]
        assert len(found) == len(causes)
        assert all(cause in it.diagnosis[0] for cause, it in zip(causes, found, strict=True))


def test_common_causes_count_only_if_the_report_says_so(audited):
    group = (
        '<define-CCF-group name="g" model="beta-factor"><members><basic-event name="A"/>'
        '<basic-event name="B"/></members><distribution><float value="0.1"/></distribution>'
        '<factor><float value="0.2"/></factor></define-CCF-group>'
    )
    tree = open_psa({"top": gate("and", "A", "B")}, {}, group)
    [found] = audited(report(only("0.01")), tree)
    assert found.verdict == "confirmed"
    assert "leaves out the model's common causes" in found.notes[-1]
    # The common event has 0.02, and each of the two others 0.08.
    assert found.truth.exact == Fraction("0.02") + Fraction("0.98") * Fraction("0.08") ** 2
    a, b = '<basic-event name="A"/>', '<basic-event name="B"/>'
    both, one, other = (f'<ccf-event ccf-group="g">{it}</ccf-event>' for it in (b + a, a, b))
    text = (
        '<sum-of-products name="top" probability="0.026272">'  # 0.02 + 0.98 x 0.08^2
        f'<product probability="0.02">{both}</product>'
        f'<product probability="0.0064">{one}{other}</product></sum-of-products>'
    )
    stated = '<calculated-quantity name="Common Cause Failure Analysis"/>'
    assert failed(audited(report(text, more=stated), tree)) == []


def test_the_mission_time_is_in_hours(audited):
    law = '<exponential><parameter name="rate"/><system-mission-time/></exponential>'
    for unit, figure in ("hours-1", "0.632121"), ("years-1", "0.000114149"):
        rate = (
            f'<define-parameter name="rate" unit="{unit}"><float value="0.1"/></define-parameter>'
        )
        tree = open_psa({"top": gate("or", "A")}, {"A": law}, rate)
        text = f'<sum-of-products name="top" probability="{figure}"/>'
        assert failed(audited(report(text), tree)) == ["top: cut sets"]


@pytest.mark.parametrize(
    ("true", "figure", "verdict"),
    [
        ("0.1234565", "0.123456", "confirmed"),
        ("0.1234565", "0.123457", "confirmed"),
        ("0.1234564", "0.1234565", "refuted"),
        ("0.2801", "0.28", "refuted"),
        ("0.9999996", "1", "confirmed"),
        ("0.999999", "1", "refuted"),
        ("1e-30", "0", "refuted"),
        ("0.5", "nan", "refuted"),
    ],
)
def test_a_figure_has_six_digits(audited, true, figure, verdict):
    [found] = audited(report(only(figure)), open_psa({"top": gate("or", "A")}, {"A": true}))
    assert found.verdict == verdict


def test_sequences(run):
    outcome = run(
        "audit", EXAMPLES / "tank-fire.xml", "--against", EXAMPLES / "tank-fire-report.xml"
    )
    assert outcome.code == 1
    # The water main, or else both the detector and the crew: 0.001 + 0.999 x 0.02 x 0.1.
    assert "not on the safe side for an unwanted sequence); true: 0.002998" in outcome.out
    assert "3 confirmed, 2 refuted" in outcome.out


def test_a_dropped_sequence(audited):
    text = '<initiating-event name="fire" sequences="1"><sequence name="put-out" value="0.97902"/>'
    tree = (EXAMPLES / "tank-fire.xml").read_text()
    findings = audited(report(text + "</initiating-event>"), tree)
    assert failed(findings) == ["fire: number of sequences", "fire: sequences"]
    assert findings[1].counterexample == "missing: damage, tank-lost"


def test_the_command_shows_the_summary_and_what_failed(run, saved):
    logic = saved(TREE.replace('<float value="0.1"/>', '<parameter name="p"/>'), "tree.xml")
    data = '<define-parameter name="p"><float value="0.1"/></define-parameter>'
    data = saved(f"<opsa-mef><model-data>{data}</model-data></opsa-mef>", "data.xml")
    path = saved(report(PRODUCTS + IMPORTANCE + '<measure name="top"/>'), "report.xml")
    command = "audit", logic, "--with", data, "--against", path
    outcome = run(*command)
    assert (outcome.code, outcome.out.splitlines()[1]) == (
        0,
        "34 confirmed, 0 refuted, 0 undecided",
    )
    assert "Monte Carlo estimates are random, and are not judged" in outcome.out
    outcome = run(*command, "--set", "p=0.11")
    assert outcome.code == 1
    assert len(outcome.out.splitlines()) < 40
    assert outcome.out.split("REFUTED")[1].startswith("  top: probability (line 2)")
    claims = run(*command, "--json").json["claims"]
    assert (len(claims), claims[0]["value"]["exact"]) == (34, "77/500")


def test_a_limit_leaves_a_figure_undecided(audited, monkeypatch):
    monkeypatch.setattr("exactrel.claims.reports.truth._MAX_UNLISTED", 0)
    findings = audited(report(PRODUCTS.replace(SECOND, "").replace('ts="2"', 'ts="1"')))
    verdicts = {each.id: each.verdict for each in findings}
    assert verdicts["top: number of cut sets"] == "refuted"
    assert verdicts["top: cut sets"] == "undecided"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TREE, "starts with <report>"),
        (report(""), "has no result to audit"),
        (report(only("0.1", name="tpo")), "unknown top event or sequence 'tpo'"),
        (report(only("0,154")), "use a decimal point"),
        (report(PRODUCTS.replace('products="2"', 'products="2.5"')), "line 2"),
        (report(PRODUCTS * 2), "has one already"),
        (report(IMPORTANCE.replace("RAW", "FV")), "unknown attribute 'FV'"),
        (report("<other/>"), "not supported"),
        (report(PRODUCTS, "guess"), "unknown approximation"),
        (report(PRODUCTS, limits="<mission-time>9</mission-time>"), "another value"),
    ],
    ids=lambda each: each if each[0] != "<" else "",
)
def test_a_bad_report_is_refused(run, saved, text, message):
    outcome = run("audit", saved(TREE, "tree.xml"), "--against", saved(text, "report.xml"))
    assert (outcome.code, outcome.out) == (2, "")
    assert "report.xml: line " in outcome.err
    assert message in outcome.err


@needs_scram
@pytest.mark.parametrize("flag", ["--bdd", "--mcub"])
def test_scrams_report_on_an_exported_model(run, saved, tmp_path, flag):
    model = EXAMPLES / "cooling.toml"
    tree = saved(run("export", model, "--format", "open-psa").out, "tree.xml")
    path = scram(tmp_path / "report.xml", flag, "--importance", "true", "--ccf", "true", tree)
    assert run("audit", model, "--against", path).code == 0


def test_figures_of_an_event_that_the_model_lacks_are_refuted(audited):
    findings = audited(report(PRODUCTS + IMPORTANCE), TREE.replace('"A"', '"D"'))
    of_a = [each for each in findings if each.id.endswith(" of A")]
    assert len(of_a) == 7
    assert {(it.verdict, it.found) for it in of_a} == {("refuted", "the model has no such event")}


def test_an_unknown_top_event_is_told_the_names_of_the_model(audited):
    with pytest.raises(exactrel.InputError, match=r"'tpo'.*'top'"):
        audited(report(only("0.154", "tpo")))


def test_the_side_of_a_wrong_approximation_is_judged_by_the_truth(audited):
    [found] = audited(report(only("0.157"), "rare-event"))
    assert found.off_by.startswith("against the formula 1.88% too low; against the truth 1.95%")
    assert found.off_by.endswith("too high, on the safe side")


def test_the_page_ranks_contributors_at_the_reports_mission_time(run, saved, tmp_path):
    wearing = '<exponential><float value="0.01"/><system-mission-time/></exponential>'
    tree = saved(TREE.replace('<float value="0.1"/>', wearing), "tree.xml")
    page = tmp_path / "page.html"
    run("audit", tree, "--against", saved(report(PRODUCTS), "report.xml"), "--report", page)
    assert "minimal cut sets, for top event top, at time 10" in page.read_text()
    assert "left out" not in page.read_text()


def test_the_page_leads_with_a_wrong_top_event_however_many_measures_are_wrong(
    run, saved, tmp_path
):
    wrong = importance(**dict.fromkeys("ABC", "0.9 0.9 0.9 0.9 0.9 0.9"))
    tree = TREE.replace("</define-fault-tree>", f"{SECOND_TOP}</define-fault-tree>")
    given = saved(report(PRODUCTS + wrong + only("0.5", "other")), "report.xml")
    run("audit", saved(tree, "tree.xml"), "--against", given, "--report", tmp_path / "page.html")
    ids = re.findall(r"refuted</span></td><td>([^<]*)", (tmp_path / "page.html").read_text())
    assert ids[0].startswith("other: probability")
