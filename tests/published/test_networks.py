"""Public networks, against their published and independently recomputed values."""

import json
from fractions import Fraction

import networkx
import pytest

import exactrel
from tests.support import (
    REFERENCE_DATA,
    all_terminal,
    finding,
    grid,
    needs_reference_data,
    result,
)

pytestmark = needs_reference_data

FILES = {path.stem: json.loads(path.read_text()) for path in REFERENCE_DATA.glob("networks/*.json")}
COUNTS = FILES.pop("oeis_binary_counts", [])
GRIDS = [
    pytest.param(
        3 if "3 rows" in series["graph"] else term["n"],
        term,
        id=f"{series['oeis']}-{term['n']}",
        marks=[pytest.mark.slow] * (term["nodes"] > 64),
    )
    for series in COUNTS
    for term in series["terms"]
    if series["problem"].startswith("two-terminal") and term["links"]
]
ALL_TERMINAL = [
    pytest.param(
        "grid" in series["graph"],
        term,
        id=f"{series['oeis']}-{term['n']}",
        marks=[pytest.mark.slow] * (term["n"] > (8 if "grid" in series["graph"] else 9)),
    )
    for series in COUNTS
    for term in series["terms"]
    if series["problem"] == "all-terminal" and 1 < term["n"] <= 11
]


def description(data):
    links = data["links"]
    return {
        "components": {
            str(i): {"probability": link["probabilities"], "performance": link["capacities"]}
            for i, link in enumerate(links)
        },
        "system": {
            "kind": "network",
            "source": data["source"],
            "sink": data["sink"],
            "directed": True,
            "links": [
                {key: link[key] for key in ("from", "to", "directed")} | {"component": str(i)}
                for i, link in enumerate(links)
            ],
        },
        "demands": {each["demand"]: {"at_least": each["demand"]} for each in data["demands"]},
    }


@pytest.mark.sampled(one_in=4)
@pytest.mark.parametrize("name", sorted(FILES))
def test_reliabilities_and_minimal_paths(name):
    model = exactrel.build(description(FILES[name]))
    for expected, paths in zip(FILES[name]["demands"], exactrel.vectors(model), strict=True):
        if "exact_reliability" in expected:
            [found] = exactrel.evaluate(model, demand=expected["demand"])
            assert found.reliability.exact == Fraction(expected["exact_reliability"])
        if "exact_dmp_count" in expected:
            assert paths.count == int(expected["exact_dmp_count"])
        if "published_dmps" in expected:
            assert set(paths) == {tuple(map(int, each)) for each in expected["published_dmps"]}


def test_the_double_bridge_as_published_is_refuted():
    found = finding(description(FILES["double_bridge"]), demand="2", printed="0.807003")
    assert (found.verdict, found.value.exact) == ("refuted", Fraction("0.8056908"))


@pytest.mark.parametrize(("rows", "term"), GRIDS)
def test_connected_subgraphs_of_grids(rows, term):
    found = result(grid(rows, term["n"], reliability=0.5))
    assert found.reliability.exact * 2 ** term["links"] == int(term["published_count"])


@pytest.mark.parametrize(("is_grid", "term"), ALL_TERMINAL)
def test_connected_spanning_subgraphs(is_grid, term):
    n = term["n"]
    graph = networkx.grid_2d_graph(n, n) if is_grid else networkx.complete_graph(n)
    # The larger ones are past what a second opinion may spend by default.
    found = result(all_terminal(graph, reliability=0.5), cross_check=n > (8 if is_grid else 9))
    assert found.reliability.exact * 2 ** term["links"] == int(term["published_count"])
    assert found.checked_by
