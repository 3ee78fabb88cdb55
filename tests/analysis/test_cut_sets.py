"""Ranked cut sets, prime implicants and the approximations, against plain listing."""

from fractions import Fraction
from itertools import combinations, product
from math import prod

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactrel
from tests.formats.test_open_psa import trees
from tests.support import describe, finding


def loaded(folder, tree):
    path = folder.getbasetemp() / "ranked.xml"
    path.write_text(tree.xml)
    return exactrel.load(path, top="top")


def chance_of(tree, failed):
    return prod(p if name in failed else 1 - p for name, p in tree.events.items())


def minimal(tree):
    return [each for each in tree.causes if not any(other < each for other in tree.causes)]


@given(trees(), st.integers(0, 6), st.sampled_from([0, "0.01", "0.1"]), st.integers(0, 4))
def test_the_likeliest_sets_and_what_the_others_add(tmp_path_factory, tree, limit, cutoff, order):
    model = loaded(tmp_path_factory, tree)
    [found] = exactrel.cut_sets(model, limit=limit, cutoff=cutoff, max_order=order)
    cuts = {frozenset(each): prod(tree.events[n] for n in each) for each in minimal(tree)}
    wanted = [p for each, p in cuts.items() if len(each) <= order and p >= Fraction(cutoff)]
    listed = [frozenset(each.events) for each in found.listed]
    assert [it.probability.exact for it in found.listed] == sorted(wanted, reverse=True)[:limit]
    assert [it.probability.exact for it in found.listed] == [cuts[each] for each in listed]
    assert len(set(listed)) == len(listed)
    orders = [len(each) for each in cuts]
    assert found.counts_by_order == {k: orders.count(k) for k in set(orders)}
    others = [each for each in tree.causes if not any(cut <= each for cut in listed)]
    assert found.lost.exact == sum(chance_of(tree, each) for each in others)


@given(trees())
def test_prime_implicants(tmp_path_factory, tree):
    names = list(tree.events)[:5]
    if len(tree.events) > 5:
        return
    causes = set(map(frozenset, tree.causes))

    def implies(literals):
        free = [name for name in names if name not in literals]
        failed = {name for name, fails in literals.items() if fails}
        subsets = (set(each) for size in range(len(free) + 1) for each in combinations(free, size))
        return all(frozenset(failed | each) in causes for each in subsets)

    expected = set()
    for choice in product((None, True, False), repeat=len(names)):
        literals = {name: it for name, it in zip(names, choice, strict=True) if it is not None}
        shorter = ({n: it for n, it in literals.items() if n != gone} for gone in literals)
        if implies(literals) and not any(map(implies, shorter)):
            expected.add(frozenset(n if it else f"not {n}" for n, it in literals.items()))
    [found] = exactrel.cut_sets(loaded(tmp_path_factory, tree), prime_implicants=True)
    assert sorted(map(sorted, expected)) == sorted(sorted(each.events) for each in found.listed)


@given(trees(), st.sampled_from([None, 1, 2]))
def test_the_approximations_follow_their_formulas(tmp_path_factory, tree, order):
    model = loaded(tmp_path_factory, tree)
    chances = [prod(tree.events[n] for n in it) for it in minimal(tree) if len(it) <= (order or 9)]
    for name, expected in (
        ("rare-event", sum(chances)),
        ("mcub", 1 - prod(1 - p for p in chances)),
    ):
        keys = {"approximation": name, "max_order": order}
        [found] = exactrel.evaluate(model, quantities=["unreliability"], given=keys)
        assert found.quantities["unreliability"].exact == expected


def ands_of_ors(size, event):
    gates = {f"g{i}": {"or": [f"a{i}", f"b{i}"]} for i in range(size)}
    components = {name: event(name) for each in gates.values() for name in each["or"]}
    system = {"kind": "fault-tree", "gates": gates | {"top": {"and": list(gates)}}}
    return {"components": components, "system": system}


def test_the_likeliest_of_too_many_to_list(run, saved):
    tree = ands_of_ors(60, lambda name: {"unreliability": 0.2 if name[0] == "a" else 0.1})
    [found] = run("vectors", saved(tree), "--cuts", "--limit", 2, "--json").json["results"]
    first, second = found["cut_sets"]
    assert (found["count"], found["counts_by_order"]) == (str(2**60), {"60": str(2**60)})
    assert first["events"] == [f"a{i}" for i in range(60)]
    assert Fraction(second["probability"]["exact"]) == Fraction(1, 5) ** 59 / 10
    listed = Fraction(1, 5) ** 59 * Fraction(28, 100)
    assert Fraction(found["lost"]["exact"]) == Fraction(28, 100) ** 60 - listed


def test_the_upper_bound_over_too_many_to_multiply():
    tree = ands_of_ors(20, lambda name: {"unreliability": "0.4"})
    with mpmath.workdps(60):
        expected = 1 - (1 - mpmath.mpf("0.4") ** 20) ** 2**20
        claim = {"quantity": "unreliability", "printed": mpmath.nstr(expected, 25)}
    found = finding(tree, approximation="MCUB", **claim)
    assert (found.verdict, found.truth.exact) == ("confirmed", Fraction(64, 100) ** 20)


ANY_OF_THREE = {
    "components": {n: {"unreliability": p} for n, p in zip("ABC", (0.5, 0.4, 0.3), strict=True)},
    "system": {"kind": "fault-tree", "gates": {"top": {"or": ["A", "B", "C"]}}},
}


def test_a_claim_about_an_approximation_has_the_truth_beside_it(run, saved):
    claim = {
        "id": "c",
        "quantity": "unreliability",
        "approximation": "rare-event",
        "printed": "1.2",
    }
    [found] = run("audit", saved(ANY_OF_THREE | {"claims": [claim]}), "--json").json["claims"]
    assert (found["verdict"], found["value"]["exact"]) == ("confirmed", "6/5")
    assert found["truth"]["exact"] == "79/100"


def test_only_the_truth_says_whether_a_figure_for_a_formula_is_safe():
    # The rare-event sum is 1.2, and the truth 0.79.
    found = finding(
        ANY_OF_THREE, quantity="unreliability", approximation="rare-event", printed="0.948"
    )
    assert found.off_by == (
        "against the formula 21% too low; against the truth 20% too high, on the safe side"
    )


def test_a_refuted_probability_says_how_far_off_and_on_which_side():
    low = finding(ANY_OF_THREE, quantity="unreliability", printed="0.711")
    assert low.off_by == "10% too low, which is not on the safe side"
    assert finding(ANY_OF_THREE, quantity="unreliability", printed="0.869").off_by == (
        "10% too high, on the safe side"
    )
    for within, verdict in (("10%", "confirmed"), ("9.9%", "refuted")):
        found = finding(ANY_OF_THREE, quantity="unreliability", printed="0.711", within=within)
        assert found.verdict == verdict


def test_a_refuted_family_names_what_is_missing_and_what_is_too_much():
    found = finding(ANY_OF_THREE, quantity="cut_vectors", printed="{A}, {B, C}")
    assert found.counterexample == "missing: {B}, {C}; too much: {B, C}"
    for events, verdict in ((["B"], "confirmed"), (["A", "B"], "refuted")):
        claim = {"quantity": "is_minimal_cut_vector", "events": events, "printed": "yes"}
        assert finding(ANY_OF_THREE, **claim).verdict == verdict


def test_components_of_several_states_and_a_time():
    units = {"a": {"probability": [0.1, 0.2, 0.7]}, "b": {"failure_rate": 1}}
    model = exactrel.build(describe(units, at_least=2))
    [found] = exactrel.cut_sets(model, time=1)
    assert [each.events for each in found.listed] == [("a <= 1", "b"), ("a <= 0",)]
    assert str(found.listed[0].probability).startswith("0.18963616764856")  # 0.3 (1 - 1/e)
    [unranked] = exactrel.cut_sets(model)
    assert [each.events for each in unranked.listed] == [("a <= 0",), ("a <= 1", "b")]
    with pytest.raises(exactrel.InputError, match="no time is given"):
        exactrel.cut_sets(model, cutoff=0.1)


def test_importance_is_one_sorted_row_an_event(run, saved):
    tree = ANY_OF_THREE | {
        "system": {"kind": "fault-tree", "gates": {"top": {"or": ["C", {"and": ["A", "B"]}]}}}
    }
    rows = run("importance", saved(tree), "--json").json["events"]
    assert [each["event"] for each in rows] == ["C", "A", "B"]
    # The top event has the probability 0.44.
    assert rows[0]["criticality"]["exact"] == str(
        Fraction("0.8") * Fraction("0.3") / Fraction("0.44")
    )
    assert rows[1]["diagnostic_importance"]["exact"] == str(Fraction("0.29") / Fraction("0.44"))
    assert "top event top" in run("importance", saved(tree)).out
