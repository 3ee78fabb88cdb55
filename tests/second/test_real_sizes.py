"""Within the default limits, an audit of a large model has its second opinion."""

import pytest

import exactrel
from benchmarks.weighted import description
from tests.support import REFERENCE_DATA, finding, grid, needs_reference_data, reference_rows

TOO_ENTANGLED = ("aralia/das9701.xml", "aralia/edf9203.xml", "aralia/nus9601.xml")
ARALIA = [
    pytest.param(row, id=row["file"], marks=[pytest.mark.slow] * (int(row["gates"]) > 80))
    for row in reference_rows("faulttrees/expected.csv")
    if row["file"] not in TOO_ENTANGLED
]


def checks_of(model, quantity="reliability"):
    found = finding(model, quantity=quantity, at_least=0)
    assert (found.verdict, found.not_checked) == ("confirmed", None)
    return found.checked_by


def test_weighted_components():
    assert checks_of(description(300)) == ("convolution modulo 3 primes",)


@pytest.mark.slow
def test_a_thousand_weighted_components_as_an_enclosure_and_as_a_fraction():
    model = description(1000)
    assert checks_of(model) == ("convolution to 9 digits",)
    claims = [{"id": "c", "at_least": 0}]
    [found] = exactrel.audit(exactrel.build(model | {"claims": claims}), method="product-tree")
    assert found.checked_by == ("convolution modulo 3 primes",)


@pytest.mark.parametrize("side", [8, pytest.param(10, marks=pytest.mark.slow)])
def test_grid(side):
    assert checks_of(grid(side, side, reliability=0.9)) == ("subnetworks modulo 3 primes",)


@needs_reference_data
@pytest.mark.parametrize("row", ARALIA)
def test_aralia_tree(row):
    system = {"kind": "fault-tree", "files": [str(REFERENCE_DATA / "faulttrees" / row["file"])]}
    [words] = checks_of({"system": system})
    assert words.startswith("elimination")


@needs_reference_data
def test_billions_of_cut_sets_are_counted_twice():
    model = exactrel.load(REFERENCE_DATA / "faulttrees/aralia/edf9206.xml")
    [found] = exactrel.vectors(model, cuts=True, cross_check=True)
    assert (found.count, found.checked_by) == (7_159_688_704, ("antichains (the count)",))
