import shutil
from dataclasses import replace
from fractions import Fraction

import pytest

from exactrel.formats.casebook_file import load_casebook, shipped_casebooks
from tests.support import ROOT, describe, two_state


@pytest.mark.xdist_group("shipped casebooks")
def test_the_shipped_casebooks(shipped_casebooks_run):
    outcome, tables = shipped_casebooks_run, shipped_casebooks_run.tables
    claims = outcome.json["claims"]
    assert (outcome.code, outcome.err) == (0, "")
    assert len(claims) > 1000
    assert all(each["verdict"] == each.get("expect", "confirmed") for each in claims)
    assert all(each["source"] and ("expect" not in each or each["note"]) for each in claims)
    assert (tables / "errata.md").read_text() == (ROOT / "docs/errata.md").read_text()
    assert "0.31592575" in (tables / "tian/table-3.2.csv").read_text()
    assert len(list(tables.glob("chen/*.svg"))) >= 5
    floats = (tables / "sun/table-4.tex").read_text().split(r"\begin{table}")[1:]
    assert [each.count("\ns") for each in floats] == [25] * 6

    found = {(each["casebook"], each["id"]): each for each in claims}
    assert found["larsen", "eq-18"]["value"]["exact"] == "3597/4000"
    assert found["larsen", "eq-23"]["verdict"] == "refuted"
    better = found["tian", "table-7.3-single-not-dominated"]["design"]
    assert Fraction(better["utility"]["lower"]) > Fraction("0.9654")
    assert Fraction(better["cost"]["upper"]) < Fraction("38.7021")
    assert Fraction(better["weight"]["upper"]) < Fraction("985.8467")
    optima = {each["value"]["decimal"][:10] for each in claims if each["quantity"] == "optimum"}
    assert {"0.92308832", "0.98137137"} <= optima


@pytest.mark.parametrize("name", shipped_casebooks())
def test_any_changed_figure_breaks_the_seal(name):
    book = load_casebook(name)
    assert book.seal == book.digest
    for index, model in enumerate(book.models):
        changed = (
            replace(
                model, claims=(replace(model.claims[0], written="printed 7"), *model.claims[1:])
            )
            if model.claims
            else None
        )
        if changed:
            assert (
                replace(
                    book, models=(*book.models[:index], changed, *book.models[index + 1 :])
                ).digest
                != book.seal
            )


def test_a_mistyped_erratum_fails_the_casebook(run, tmp_path):
    shutil.copytree(shipped_casebooks()["larsen"], tmp_path / "copy")
    for path in (tmp_path / "copy").iterdir():
        path.write_text(path.read_text().replace('"0.9807"', '"0.9817"'))
    assert run("casebook", tmp_path / "copy").code == 1


def test_text_in_tables_stays_text(run, saved, tmp_path):
    saved('title = "Mine"\ncitation = "A report"', "casebook.toml")
    saved(describe(two_state(a=0.5), at_least=1) | {"claims": [{"id": "c", "printed": "0.6"}]})
    rows = r"""[["=1+1;@x", "@c"], ['\input{x} 5% <b>|', "-0.5"]]"""
    saved(f'[[tables]]\nname = "t"\ntitle = "T"\nheader = ["a", "b"]\nrows = {rows}', "layout.toml")
    run("casebook", tmp_path, "--tables", tmp_path / "out")
    csv, latex, markdown = (
        (tmp_path / "out" / tmp_path.name / f"t.{e}").read_text() for e in ("csv", "tex", "md")
    )
    assert "'=1+1;'@x,0.6,0.5,differs" in csv
    assert ",-0.5," in csv
    assert r"\textbackslash{}input\{x\} 5\%" in latex
    assert r"\<b\>\|" in markdown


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
