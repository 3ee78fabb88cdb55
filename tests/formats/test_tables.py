from fractions import Fraction

import openpyxl
import pytest

import exactrel
from tests.support import REFERENCE_DATA, needs_reference_data, reference_rows

CLEAN = "Unit,Size MW,Outage\nA,1.5,0.02\nB,1200,0.125\n"
COLUMNS = {"name": "Unit", "performance": [0, "Size MW"], "unreliability": "Outage"}


def units_from(path, **options):
    tables = {"components": [{"file": str(path), "columns": COLUMNS} | options]}
    model = exactrel.build({"tables": tables, "system": {"kind": "weighted"}})
    return [(each.performance[1][0], each.law.probabilities[0]) for each in model.components]


EXPECTED = [(Fraction(3, 2), Fraction(1, 50)), (1200, Fraction(1, 8))]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-16"),
        CLEAN.replace("A", "Süd").encode("cp1252"),
        CLEAN.replace("\n", "\r").encode("utf-8-sig"),
        CLEAN.replace(",", ";").replace(".", ","),
        "sep=|\n" + CLEAN.replace(",", "|"),
        "Fleet, 2024\n\n" + CLEAN.upper().replace(",", " \t ").replace("\n", "\n\t\t\n"),
        'Unit,Size MW,Outage\nA,1.5,2%\nB,"1,200",12.5 %\n',
        "Unit;Size MW;Outage\nA;1,5;2%\nB;1.200;12,5%\n",
    ],
    ids=range(9),
)
def test_files_as_people_save_them(saved, content):
    assert units_from(saved(content, "units.csv")) == EXPECTED


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            "Unit;Size MW;Outage\nA;1,234;1\n",
            "row 2, column 'Size MW': '1,234' may mean 1.234 or 1234",
        ),
        ("Unit;Size MW;Outage\nA;1.234;1\n", "may mean"),
        (CLEAN.replace("Outage", "Outgae"), "unknown column 'Outage', did you mean 'Outgae'"),
        (CLEAN.replace("1.5", "1,5"), "row 2: has more cells than the header"),
        (CLEAN.replace("1.5", ""), "row 2, column 'Size MW': is empty"),
        (CLEAN.replace("0.125", "12.5"), "row 3: .*12.5 is not a probability"),
        (CLEAN.replace("B", "A"), "another component has the name 'A'"),
        (CLEAN.splitlines()[0], "no rows"),
        (CLEAN + "Total,1300,0.2\n", "row 4: 'Total' marks a row of totals"),
        (CLEAN + ",50,0.1\n", "row 4, column 'Unit': is empty"),
        ("Unit;Size MW;Outage\n1.1;1,250;5%\n", "may mean"),
        ("\n", "is empty"),
        (b"PK\x03\x04broken", "not a valid xlsx"),
    ],
    ids=range(13),
)
def test_what_is_unclear_is_named(saved, content, message):
    with pytest.raises(exactrel.InputError, match=f"units.csv: .*{message}"):
        units_from(saved(content, "units.csv"))


def test_a_decimal_mark_can_be_given(saved):
    path = saved("Unit;Size MW;Outage\nA;1,234;1\n", "units.csv")
    assert [units_from(path, decimal=mark)[0][0] for mark in ",."] == [Fraction("1.234"), 1234]


def test_a_workbooks_number_is_the_decimal_that_was_typed(tmp_path):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Units")
    for row in (
        ["A title"],
        ["Unit", "Size MW", "Outage"],
        ["A", 1.5, 2.9 / 100],
        ["B", 0.1 + 0.2, 0.1],
    ):
        sheet.append(row)
    book.save(tmp_path / "units.xlsx")
    expected = [(Fraction("1.5"), Fraction("0.029")), (Fraction("0.3"), Fraction("0.1"))]
    assert units_from(tmp_path / "units.xlsx") == expected
    sheet.append(["C", "=1+2", 0.1])
    book.save(tmp_path / "units.xlsx")
    with pytest.raises(exactrel.InputError, match=r"row 5.*no saved value"):
        units_from(tmp_path / "units.xlsx")


def test_links_loads_and_claims(run, saved):
    saved("from;to;p;one way\ns;a;0,9;yes\na;t;0,8;no\n", "links.csv")
    saved("load\n0,5\n1\n2\n2\n", "load.csv")
    saved("id;figure\nright;0,360\nwrong;0,361\n", "claims.csv")
    links = {"from": "from", "to": "to", "reliability": "p", "directed": "one way"}
    description = {
        "system": {"kind": "network", "source": "s", "sink": "t", "directed": False},
        "tables": {
            "links": [{"file": "links.csv", "columns": links}],
            "levels": [{"file": "load.csv", "demand": "load", "levels": "load"}],
            "claims": [{"file": "claims.csv", "columns": {"id": "id", "printed": "figure"}}],
        },
    }
    claims = run("audit", saved(description), "--json").json["claims"]
    assert [(each["printed"], each["verdict"]) for each in claims] == [
        ("0.360", "confirmed"),
        ("0.361", "refuted"),
    ]


def test_rounded_rows_are_refused_unless_accepted_and_then_always_noted(run, saved):
    unit = {"probability": [0.333, 0.333, 0.333]}
    description = {
        "components": {"a": unit},
        "system": {"kind": "weighted"},
        "demands": {"d": {"at_least": 1}},
    }
    assert "sum to 0.999" in run("evaluate", saved(description)).err
    unit["rounded"] = "rescale"
    [found] = run("evaluate", saved(description), "--json").json["results"]
    assert found["reliability"]["exact"] == "2/3"
    assert "0.999" in found["notes"][0]
    unit["probability"][0] = 0.133
    assert "cannot explain" in run("evaluate", saved(description)).err


@needs_reference_data
def test_the_generators_of_rts_gmlc():
    columns = {"name": "GEN UID", "performance": [0, "PMax MW"], "unreliability": "FOR"}
    table = {
        "file": str(REFERENCE_DATA / "rts/gmlc/gen.csv"),
        "columns": columns,
        "skip": {"FOR": 0},
    }
    description = {"tables": {"components": [table]}, "system": {"kind": "weighted"}}
    [found] = exactrel.evaluate(
        exactrel.build(description | {"demands": {"d": {"at_least": 7000}}})
    )
    expected = next(row for row in reference_rows("rts/expected.csv") if row["load"] == "7000 MW")
    assert found.unreliability.exact == Fraction(expected["exact"])


@pytest.mark.parametrize(
    "notes", [("Note", '"spare', ""), ("Note", '"', '"'), ('"Note', "", ""), ("Note", '"a', 'b"')]
)
@pytest.mark.parametrize("separator", ",;")
def test_a_stray_quote_does_not_swallow_rows(saved, notes, separator):
    lines = (f"{line},{note}\n" for line, note in zip(CLEAN.splitlines(), notes, strict=True))
    with pytest.raises(exactrel.InputError, match=r"row [12]: a quote opens"):
        units_from(saved("".join(lines).replace(",", separator), "units.csv"))


def test_a_note_may_have_several_lines(saved):
    text = CLEAN.replace("Outage", "Outage,Note").replace("0.02", '0.02,"Old.\nNoisy, too."')
    assert units_from(saved(text, "units.csv")) == EXPECTED


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("b,all,", "claims.csv: row 3, column 'figure': is empty, so the row claims nothing"),
        ("b,none,0.9", "(in the claim 'b')"),
    ],
)
def test_a_bad_row_of_claims_is_named(run, saved, row, words):
    saved(f"id,demand,figure\na,all,0.9\n{row}\n", "claims.csv")
    columns = {"id": "id", "demand": "demand", "printed": "figure"}
    description = {
        "components": {"u": {"reliability": 0.9}},
        "system": {"kind": "weighted"},
        "demands": {"all": {"at_least": 1}},
        "tables": {"claims": [{"file": "claims.csv", "columns": columns}]},
    }
    outcome = run("audit", saved(description))
    assert outcome.code == 2
    assert words in outcome.err
