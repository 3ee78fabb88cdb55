"""SCRAM's own reports on ten Aralia trees."""

import re
from xml.etree import ElementTree

import pytest

import exactrel
from tests.support import REFERENCE_DATA, needs_reference_data, needs_scram, scram

pytestmark = [pytest.mark.slow, needs_scram, needs_reference_data]

TREES = "chinese ftr10 isp9606 isp9603 das9601 baobab2 isp9605 das9208 das9201 jbd9601"


def failures(tree, report):
    findings = exactrel.audit(exactrel.load(tree, top="*"), against=report)
    return {each.id: each for each in findings if each.verdict != "confirmed"}


def birnbaum_by_scram(tree, event, folder):
    """From SCRAM's own probabilities of the top event, with the event certain and impossible."""
    model, given = ElementTree.parse(tree), []
    for value in "10":
        model.find(f".//define-basic-event[@name='{event}']/float").set("value", value)
        model.write(folder / "given.xml")
        report = ElementTree.parse(scram(folder / "given-report.xml", folder / "given.xml"))
        given.append(float(report.find(".//sum-of-products").get("probability")))
    return given[0] - given[1]


@pytest.mark.parametrize("flag", ["--bdd", "--rare-event"])
@pytest.mark.parametrize("name", TREES.split())
def test_what_is_right_is_confirmed_and_two_changes_are_caught(tmp_path, name, flag):
    tree = REFERENCE_DATA / "faulttrees" / "aralia" / f"{name}.xml"
    report = scram(tmp_path / "report.xml", flag, "--importance", "true", tree)
    wrong = failures(tree, report)
    if (name, flag) == ("das9601", "--bdd"):
        # With negations, SCRAM 0.16.2 can give MIF the wrong sign, and the other measures follow.
        turned = {it.split()[-1] for it in wrong if wrong[it].diagnosis and " MIF " in it}
        assert {each.split()[-1] for each in wrong} == turned
        true = float(wrong["r1: MIF of e18"].value.lower)
        assert true == pytest.approx(birnbaum_by_scram(tree, "e18", tmp_path), rel=1e-3)
    else:
        assert not wrong

    text = re.sub(r"<product .*?</product>", "", report.read_text(), count=1, flags=re.DOTALL)
    figure = re.search(r'<sum-of-products [^>]*probability="([^"]+)"', text)
    digits, exponent = f"{float(figure[1]):.5e}".split("e")
    changed = f"{digits[:-1]}{(int(digits[-1]) + 1) % 10}e{exponent}"
    report.write_text(text[: figure.start(1)] + changed + text[figure.end(1) :])
    caught = {key: each for key, each in failures(tree, report).items() if key not in wrong}
    assert {key.split(": ")[1]: each.verdict for key, each in caught.items()} == {
        "probability": "refuted",
        "cut sets": "refuted",
    }
