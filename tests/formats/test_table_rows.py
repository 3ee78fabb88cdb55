"""Which rows of a table are data, and what the number in a cell is."""

import random
import re
import zipfile
from fractions import Fraction

import openpyxl
import pytest

import exactrel
from tests.support import describe

UNITS = "Unit,MW,FOR\nA,100,0.02\nB,70,0.04\nC,25,0.09\n"
READ = {
    "A": (100, Fraction("0.02")),
    "B": (70, Fraction("0.04")),
    "C": (25, Fraction("0.09")),
}
LOADS = "Hour,MW\n1,150\n2,250\n3,90\n"
COLUMNS = {"name": "Unit", "performance": [0, "MW"], "unreliability": "FOR"}


@pytest.fixture
def file(saved, tmp_path):
    """Text is saved as it is. Rows become a workbook, whose sheet's XML may be edited."""

    def file(content, merged=(), edit=None, formats=None):
        if isinstance(content, str):
            return str(saved(content, "t.csv"))
        book, path = openpyxl.Workbook(), tmp_path / "t.xlsx"
        for row in content:
            book.active.append(row)
        for cells in merged:
            book.active.merge_cells(cells)
        for cell, format_ in (formats or {}).items():
            book.active[cell].number_format = format_
        book.save(path)
        with zipfile.ZipFile(path) as archive:
            parts = {name: archive.read(name).decode() for name in archive.namelist()}
        with zipfile.ZipFile(path, "w") as archive:
            for name, text in parts.items():
                archive.writestr(name, re.sub(*edit, text) if edit else text)
        return str(path)

    return file


def units(path, **options):
    table = {"file": path, "columns": COLUMNS} | options
    model = exactrel.build({"tables": {"components": [table]}, "system": {"kind": "weighted"}})
    found = {it.name: (it.performance[1][0], it.law.probabilities[0]) for it in model.components}
    return found, " ".join(model.notes)


def shortfall(path, **options):
    """The loss-of-load probability of three units of 100 MW, each down at 0.1, and the notes."""
    unit = {"count": 3, "unreliability": 0.1, "performance": [0, 100]}
    table = {"file": path, "demand": "d", "levels": "MW"} | options
    description = {"components": {"u": unit}, "system": {"kind": "weighted"}}
    model = exactrel.build(description | {"tables": {"levels": [table]}})
    return exactrel.evaluate(model)[0].unreliability.exact, " ".join(model.notes)


def expected_shortfall(*loads):
    capacities = {0: 1, 100: 27, 200: 243, 300: 729}
    short = sum(p for load in loads for mw, p in capacities.items() if mw < load)
    return Fraction(short, 1000 * len(loads))


@pytest.mark.parametrize("decimal", [{}, {"decimal": ","}])
@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("1,234E-05", "0.00001234"),
        ("1,234d-05", "0.00001234"),
        ("1,234 \u00d7 10^\u22125", "0.00001234"),
        ("1,234\u00a0%", "0.01234"),
        ("1,234\u202f%", "0.01234"),
        ("2\u00d710^-2", "0.02"),
        ("2·10⁻²", "0.02"),
        ("2*10**(-2)", "0.02"),
        ("10^-2", "0.01"),
        ("2,0D-02", "0.02"),
        ("0,000 012", "0.000012"),
    ],
)
def test_the_decimal_mark_governs_every_form(file, cell, value, decimal):
    text = f"Unit;MW;FOR\nA;1.200;{cell}\nB;50;2,5E-03\n"
    assert units(file(text), **decimal)[0]["A"] == (1200, Fraction(value))
    pointed = text.translate(str.maketrans(".,", ",."))
    assert units(file(pointed))[0]["A"] == (1200, Fraction(value))


@pytest.mark.parametrize(
    ("cell", "options", "message"),
    [
        ("1,234E-05", {"decimal": "."}, "does not have the decimal mark"),
        ("1.234E-05", {"decimal": ","}, "does not have the decimal mark"),
        ("1,234\u00a0%", {}, "may mean 1.234% or 1234%"),
        ("0.02²", {}, "not a finite number"),
        ("2x10-2", {}, "not a finite number"),
        ("210^-2", {}, "not a finite number"),
    ],
)
def test_a_number_is_not_guessed(file, cell, options, message):
    with pytest.raises(exactrel.InputError, match=f"row 2, column 'FOR': .*{message}"):
        units(file(f"Unit;MW;FOR\nA;100;{cell}\n"), **options)


def test_a_comma_after_spaced_thousands_is_a_decimal_mark(file):
    assert units(file("Unit;MW;FOR\nA;1 200,300;1%\n"))[0]["A"][0] == Fraction("1200.3")


@pytest.mark.parametrize(
    "text",
    [
        "Unit,MW,FOR,Note\nA,1000,0,02,\nB,400,0,1,\n",
        "Unit,MW,FOR,Note\nA,1000,0,02\nB,400,0,1\n",
        "Unit,MW,FOR,Note,By\nA,1000,0,02,,\n",
        "Unit,FOR,MW,Note\nA,0.02,1,000,\nB,0.1,400,\n",
        "Unit,FOR,MW,Note\nA,0.02,1,200,\n",
        "Unit;MW;FOR\nA;1000;0;02\n",
    ],
)
def test_a_shifted_row_is_refused(file, text):
    with pytest.raises(exactrel.InputError, match=r"row 2.*(more cells|without its quotes)"):
        units(file(text))


@pytest.mark.parametrize(
    "text",
    [
        "Unit,MW,FOR\nA,100,0.02,\nB,70,0.04\nC,25,0.09,,\n",
        "Unit,MW,FOR,Note\nA,100,0.02,,\nB,70,0.04,old,\nC,25,0.09,,\n",
        "Unit   MW   FOR\nA     100  0.02\nB      70  0.04\nC      25  0.09\n",
        "Unit MW FOR\nA 100 0.02\nB 70 0,04\nC 25 9%\n",
        "# Unit MW FOR\n A 100 0.02\n B  70 0.04\n C  25 0.09\n",
        "Fleet, 2024\n\nUnit  Fuel type  MW   FOR\n----  ---------  ---  ----\n"
        "A     hard coal  100  0.02\nB                70   0.04\nC     gas        25   9 %\n",
        "Unit\t\tMW\tFOR\nA\t\t100\t0.02\nB\t70\t0.04\nC\t\t25\t\t0.09\n",
        "| Unit | MW | FOR |\n|---|--:|--:|\n| A | 100 | 2% |\n| B | 70 | 4% |\n| C | 25 | 9% |\n",
    ],
    ids=range(8),
)
def test_layouts(file, text):
    assert units(file(text)) == (READ, "")


def test_a_title_is_not_taken_for_an_aligned_header(file):
    text = "Load in MW\n\nHour   MW\n1     150\n2     250\n3      90\nFrom the yearly report\n"
    assert shortfall(file(text))[0] == expected_shortfall(150, 250, 90)


def test_a_line_that_does_not_fit_aligned_columns_is_refused(file):
    with pytest.raises(exactrel.InputError, match=r"row 3.*does not line up"):
        units(file("Unit MW FOR\nA 100 0.02\nGas turbine two 70 0.04\n"))


@pytest.mark.parametrize("row", [",MW,-", "-,[MW],[-]", "name,MW,p.u.", ",megawatts,", "(id),MW,1"])
def test_a_row_of_units_is_left_out(file, row):
    found, notes = units(file(UNITS.replace("FOR\n", f"FOR\n{row}\n")))
    assert found == READ
    assert "row 2 holds units" in notes


def test_a_unit_of_percent_is_applied_once(file):
    assert units(file("Unit,MW,FOR\n,MW,%\nA,100,2\nB,70,4%\nC,25,9\n"))[0] == READ
    rows = [["Unit", "MW", "FOR"], [None, "MW", "%"], ["A", 100, 0.02], ["B", 70, 4], ["C", 25, 9]]
    assert units(file(rows, formats={"C3": "0%", "C4": '0"%"'}))[0] == READ
    rows = [rows[0], *rows[2:]]
    assert units(file(rows, formats={"C2": "0%", "C3": '0"%"', "C4": r"0\%"}))[0] == READ


@pytest.mark.parametrize("unit", ["10^-3", "x 1e-3", "‰", "ppm", "per 1000"])
def test_a_unit_with_a_factor_is_refused(file, unit):
    with pytest.raises(exactrel.InputError, match=r"row 2, column 'FOR'.*scales the numbers"):
        units(file(f"Unit,MW,FOR\n,MW,{unit}\nA,100,0.5\n"))


@pytest.mark.parametrize(
    "footnote",
    [
        "Source: the yearly report",
        "Source: IEEE, 1979",
        "* derated in summer,,",
        "\nProvisional",
        "(a) estimated\n(b) measured",
        "Alle Angaben ohne Gewähr",
        "Notes:\nrounded",
        "# exported on 2024-01-05",
    ],
)
def test_a_footnote_is_left_out(file, footnote):
    found, notes = units(file(f"{UNITS}{footnote}\n"))
    assert (found, "is a remark" in notes) == (READ, True)
    for table in (LOADS, "MW\n150\n250\n90\n")[: 1 if footnote == "\nProvisional" else 2]:
        assert shortfall(file(f"{table}{footnote}\n"))[0] == expected_shortfall(150, 250, 90)


@pytest.mark.parametrize("row", ["D,,", "D", "D,n/a,n/a", "D,abc,def", "Gas turbine no. 4,,"])
@pytest.mark.parametrize("place", [1, 2, 4])
def test_a_row_without_its_numbers_is_not_a_remark(file, row, place):
    lines = UNITS.splitlines()
    lines.insert(place, row)
    with pytest.raises(exactrel.InputError, match=f"row {place + 1}"):
        units(file("\n".join(lines)))


@pytest.mark.parametrize(
    "row",
    [
        "Total (MWh),490",
        "Yhteensä,490",
        "Kopā,490",
        ",490",
        "\n,490",
        "Total 2024,491",
        "Average,163.3",
        "Vidēji,163",
        "Sum,490\nMean,163.33",
    ],
)
def test_a_total_of_loads_is_left_out(file, row):
    found, notes = shortfall(file(f"{LOADS}{row}\n"))
    assert found == Fraction(1, 10) == expected_shortfall(150, 250, 90)
    assert "of rows 2 to 4, and is left out" in notes


@pytest.mark.parametrize(
    "text",
    [
        "Hour,MW\n1,150\n2,250\nRīts,400\n3,90\n4,10\nVakars,100\nKopā,500\n",
        "Hour,MW\n1,150\n2,250\n,400\n3,90\n4,10\n,100\n,500\n",
        "Hour,MW\nAll,500\n1,150\n2,250\n3,90\n4,10\n",
        "Hour,MW\nRīts,400\n1,150\n2,250\nVakars,100\n3,90\n4,10\n",
        "Day,MW\nMon,150\nTue,250\nWeek 1 total,400\nWed,90\nThu,10\nWeek 2 total,100\n",
        "Year,Month,MW\n2023,1,150\n2023,2,250\n2023,,400\n2024,1,90\n2024,2,10\n2024,Kopā,100\n",
    ],
    ids=range(6),
)
def test_subtotals_are_left_out(file, text):
    assert shortfall(file(text))[0] == expected_shortfall(150, 250, 90, 10)


@pytest.mark.parametrize(
    "row", ["Total,195,0.15", "Kopā,195,", ",195,0.05", "Fleet total,195,0.04"]
)
def test_a_total_of_units_is_left_out(file, row):
    assert units(file(f"{UNITS}{row}\n"))[0] == READ


@pytest.mark.parametrize(
    ("text", "loads"),
    [
        ("MW\n150\n250\n90\n490\n", (150, 250, 90, 490)),
        ("MW\n150\n250\n90\n163\n", (150, 250, 90, 163)),
        ("Day,MW\nMon,150\nTue,250\nWed,90\nKopā,490\n", (150, 250, 90, 490)),
        (f"{LOADS}6,490\n", (150, 250, 90, 490)),
        (f"{LOADS}Total,700\n", (150, 250, 90, 700)),
        (f"{LOADS}Lielākā,250\n", (150, 250, 90, 250)),
        (f"{LOADS}Kopā,700\n", (150, 250, 90, 700)),
        ("Case,MW\nLow,150\nPeak,250\nNight,90\nKopā,490\n", (150, 250, 90, 490)),
        (f"{LOADS}1-3,490\n", (150, 250, 90, 490)),
        ("M,MW\nJan 24,150\nFeb 24,250\nMar 24,90\nQ1 24,490\n", (150, 250, 90, 490)),
    ],
    ids=range(10),
)
def test_a_doubtful_total_is_refused_until_the_user_decides(file, text, loads):
    with pytest.raises(exactrel.InputError, match=r"row 5: .*skip_rows = \[5\].*keep_rows = \[5\]"):
        shortfall(file(text))
    assert shortfall(file(text), keep_rows=[5]) == (expected_shortfall(*loads), "")
    assert shortfall(file(text), skip_rows=[5])[0] == expected_shortfall(*loads[:3])


def test_subtotals_without_any_label_are_refused(file):
    with pytest.raises(exactrel.InputError, match="row 4: has the sum of rows 2 to 3"):
        shortfall(file("MW\n150\n250\n400\n90\n20\n110\n510\n"))


def test_a_row_called_total_can_stay(file):
    found, notes = units(file(f"{UNITS}Total,195,0.15\n"), keep_rows=[5])
    assert (found["Total"], notes) == ((195, Fraction("0.15")), "")


@pytest.mark.parametrize(
    ("text", "loads"),
    [
        (f"{LOADS}4,490\n", (150, 250, 90, 490)),
        ("MW\n100\n200\n300\n", (100, 200, 300)),
        ("MW\n100\n100\n100\n100\n", (100,)),
        ("Case,MW\nLow,100\nAverage,200\nPeak,300\n", (100, 200, 300)),
        ("Case,MW\nLow,90\nAverage,170\nHigh,250\n", (90, 170, 250)),
        ("Day,MW,Kind\nMon,150,mean\nTue,250,mean\nWed,90,mean\n", (150, 250, 90)),
        ("Site,Age,MW\nNorth,3,150\nSouth,8,90\nLake,5,70\nBay,,280\n", (150, 90, 70, 280)),
        ("Source,MW\nSource: meter,150\nNote: estimate,250\n", (150, 250)),
    ],
    ids=range(8),
)
def test_rows_that_only_resemble_totals_or_remarks_stay(file, text, loads):
    assert shortfall(file(text))[0] == expected_shortfall(*loads)


@pytest.mark.parametrize("last", ["3a,200,0.1", "Diesel,20,0.1", "Total Energies,60,0.1"])
def test_a_unit_with_an_unusual_name_stays(file, last):
    found, _ = units(file(f"Unit,MW,FOR\n1,100,0.02\n2,100,0.02\n{last}\n"))
    assert len(found) == 3


def test_a_row_may_leave_one_of_two_laws_empty(file):
    text = "Unit,MW,FOR,R\nNorth,100,0.1,\nSouth,100,0.1,\nLake,200,,0.7\n"
    found, _ = units(file(text), columns=COLUMNS | {"reliability": "R"})
    assert found["Lake"] == (200, Fraction("0.3"))


def test_levels_whose_probabilities_make_a_whole_stay(file):
    text = "Case,MW,p\nLow,110,0.25\nMiddle,150,0.25\nHigh,260,0.5\n"
    assert shortfall(file(text), probability="p")[0] == expected_shortfall(110, 150, 260, 260)


def test_a_total_covers_rows_that_a_filter_drops(file):
    found, _ = units(file(f"{UNITS}Kopā,195,\n"), skip={"Unit": "B"})
    assert list(found) == ["A", "C"]


@pytest.mark.parametrize("seed", range(40))
def test_a_printed_total_is_never_read_as_a_load(file, seed):
    chance = random.Random(seed)
    loads = [chance.uniform(50, 290) for _ in range(chance.randint(3, 30))]
    digits, label = chance.randint(0, 2), chance.choice(["", "Σ", "Kopā", "=", "2024 total"])
    printed = [f"{each:.{digits}f}" for each in loads]
    summary = sum(loads) / chance.choice([1, len(loads)])
    body = "Hour,MW\n" + "".join(f"{hour},{each}\n" for hour, each in enumerate(printed))
    expected = expected_shortfall(*map(Fraction, printed))
    assert shortfall(file(body)) == (expected, "")
    assert shortfall(file(f"{body}{label},{summary:.{chance.randint(0, 2)}f}\n"))[0] == expected


AREAS = [
    ["Area", "Unit", "MW", "FOR"],
    ["North", "A", 100, 0.02],
    [None, "B", 70, 0.04],
    [None, "C", 25, 0.09],
    ["South", "D", 50, 0.1],
]


def test_merged_cells_are_filled(file):
    assert units(file(AREAS, merged=["A2:A4"]), only={"Area": "North"}) == (READ, "")
    assert units(file(AREAS, merged=["D2:D3"]))[0]["B"] == (70, Fraction("0.02"))


def test_merged_titles_headings_and_tall_rows(file):
    rows = [["Fleet"], ["Unit", "Size", "FOR"], [None, "MW"], ["A", 100, 0.02], [], ["The south"]]
    merged = ["A1:C1", "A2:A3", "C2:C3", "A4:A5", "B4:B5", "C4:C5", "A6:C6"]
    assert units(file([*rows, ["B", 70, 0.04], ["C", 25, 0.09]], merged=merged))[0] == READ


def test_what_a_filter_does_not_find_is_noted(file):
    assert (
        "no value under 'Area' are left out: 3, 4" in units(file(AREAS), only={"Area": "North"})[1]
    )
    assert "no row has 'Z' under 'Unit'" in units(file(UNITS), skip={"Unit": "Z"})[1]
    assert units(file(UNITS), skip={"Unit": "A"})[1] == ""


def test_a_formula_whose_value_is_empty_text_is_an_empty_cell(file):
    rows = [["Hour", "MW"], [1, 150], [2, 250], ['=IF(C4="","",3)', '=IF(C4="","",C4)']]
    path = file(rows, edit=(r'(<c r="[AB]4")', r'\1 t="str"'))
    assert shortfall(path) == (expected_shortfall(150, 250), "")


@pytest.mark.parametrize("saved_as", ["<v/>", "<v>0</v>"])
@pytest.mark.parametrize(
    ("column", "options"), [(0, {"only": {"Area": "South"}}), (0, {"skip": {"Area": "x"}}), (1, {})]
)
def test_a_formula_that_was_never_calculated_is_refused(file, column, options, saved_as):
    rows = [list(row) for row in AREAS]
    rows[2][column] = "=Z1"
    with pytest.raises(exactrel.InputError, match=r"row 3, column '\w+': .*no saved value"):
        units(file(rows, edit=(r"<v ?/>|<v></v>", saved_as)), **options)


def test_a_claim_about_a_total_is_a_claim(file):
    text = "id,figure\na,0.25\nb,0.35\nc,0.3\ntotal output,0.9\n"
    table = {"file": file(text), "columns": {"id": "id", "printed": "figure"}}
    description = describe({"u": {"reliability": 0.9}}, at_least=1)
    model = exactrel.build(description | {"tables": {"claims": [table]}})
    assert (len(model.claims), model.notes) == (4, ())


def test_a_listed_row_must_exist(file):
    with pytest.raises(exactrel.InputError, match="'skip_rows' has 9"):
        units(file(UNITS), skip_rows=[9])
