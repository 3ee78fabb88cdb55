from fractions import Fraction

import pytest

import exactrel
from exactrel.formats.casebook_file import shipped_casebooks
from tests.support import describe, two_state


@pytest.mark.parametrize("name", shipped_casebooks())
def test_every_verdict_is_as_recorded(name):
    findings = exactrel.casebook(name)
    assert [each.id for each in findings if each.verdict != (each.expect or "confirmed")] == []
    assert all(each.source for each in findings)
    assert all(each.note for each in findings if each.expect)


def test_larsen_equations_18_and_23():
    found = {each.id: each for each in exactrel.casebook("larsen")}
    assert (found["eq-18"].verdict, found["eq-18"].value.exact) == (
        "confirmed",
        Fraction("0.89925"),
    )
    assert (found["eq-23"].verdict, found["eq-23"].printed) == ("refuted", "0.9807")


@pytest.mark.parametrize(
    ("claim", "code"),
    [
        ({"printed": "0.5"}, 0),
        ({"printed": "0.6"}, 1),
        ({"printed": "0.6", "expect": "refuted"}, 0),
        ({"printed": "0.5", "expect": "refuted"}, 1),
    ],
)
def test_a_folder_of_ones_own_is_held_to_its_record(run, saved, claim, code):
    saved('title = "Mine"\ncitation = "A report"', "casebook.toml")
    path = saved(describe(two_state(a=0.5), at_least=1) | {"claims": [{"id": "c"} | claim]})
    assert run("casebook", path.parent).code == code
