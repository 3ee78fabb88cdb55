"""Which results get a second opinion, what it catches, and what is said where there is none."""

import json
import random
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import pytest
from flint import fmpq

import exactrel
from exactrel.analysis import conditionals, solver
from exactrel.analysis.arithmetics import enclosures
from exactrel.design import screening_reliabilities
from exactrel.design.exact.search import Search
from exactrel.errors import DisagreementError
from exactrel.laws.by_formula import ByFormula
from exactrel.methods.registry import METHODS
from exactrel.methods.tasks import ENCLOSURE, IMPORTANCE, VECTORS
from exactrel.methods.vectors.family import Listed
from tests.support import blocks, describe, gate, k_out_of_n, network, open_psa

SLIGHTLY = fmpq(1, 10**30)


def units(size, **keys):
    return {f"c{i}": {"reliability": f"{50 + i}/100"} | keys for i in range(size)}


def weighted(size):
    components = {
        name: {"probability": [f"{50 - i}/100", f"{50 + i}/100"], "performance": [0, 1 + i % 5]}
        for i, name in enumerate(units(size))
    }
    return describe(components, at_least=2 * size)


def identical(size):
    return describe({"c": {"reliability": 0.7, "count": size}}, k_out_of_n([size // 2]), at_least=1)


def paths(size):
    generator = random.Random(size)
    vectors = [[int(generator.random() < 0.4) for _ in range(size)] for _ in range(6)]
    return describe(units(size), {"kind": "paths", "vectors": vectors}, at_least=1)


def series_of_sums(size):
    names = list(units(size))
    sums = [{"sum": names[first : first + 4]} for first in range(0, size, 4)]
    return describe(units(size), blocks({"min": sums}), at_least=2)


def ladder(size):
    links = [(rung + a, rung + b) for rung in range(size // 2) for a, b in ((0, 1), (0, 2))]
    components = {str(i): each for i, each in enumerate(units(size).values())}
    return describe(components, network(links, False, 0, size // 2), at_least=1)


def tree(size, **keys):
    gates = {
        f"g{i}": {"and": [f"c{i}", f"c{(i + 1) % size}", f"c{(i + 5) % size}"]} for i in range(size)
    }
    system = {"kind": "fault-tree", "top": "top", "gates": gates | {"top": {"or": list(gates)}}}
    return describe({name: keys or each for name, each in units(size).items()}, system, at_least=1)


def with_common_cause(description, members=("c0", "c1", "c2")):
    components = description["components"] | dict.fromkeys(members, description["components"]["c0"])
    group = {"kind": "common-cause", "members": list(members), "model": "beta-factor"}
    return description | {"components": components, "groups": [group | {"factors": [0.1]}]}


def grouped(size):
    return with_common_cause(weighted(size))


def with_idle_components(size):
    """Enumeration can take many components only if most have but one state."""
    idle = {"idle": {"probability": [1], "performance": [1], "count": size - 4}}
    return describe(units(4) | idle, at_least=size - 2)


def models_for(method):
    by_kind = {
        "weighted": weighted,
        "k-out-of-n": identical,
        "paths": paths,
        "blocks": series_of_sums,
        "network": ladder,
        "fault-tree": tree,
        "grouped": grouped,
    }
    return [by_kind[kind] for kind in method.systems if kind in by_kind] or [with_idle_components]


def audited(description, method=None, **claim):
    claims = [{"id": "c", "quantity": "reliability", "demand": "d", "at_least": 0} | claim]
    [found] = exactrel.audit(exactrel.build(description | {"claims": claims}), method=method)
    return found


def plant(monkeypatch, algorithm, spoil):
    """A fault that shows only above 30 components."""
    answer = type(algorithm).answer

    def faulty(self, problem, question):
        right = answer(self, problem, question)
        return spoil(right) if self is algorithm and problem.size > 30 else right

    monkeypatch.setattr(type(algorithm), "answer", faulty)


@pytest.mark.parametrize(
    ("method", "model"),
    [(method, model) for method in METHODS for model in models_for(method)],
    ids=lambda each: getattr(each, "name", None) or each.__name__,
)
def test_the_default_audit_catches_a_fault_in_each_first_method(method, model, monkeypatch):
    if method.name in ("inclusion-exclusion", "aven", "rsdp", "rsdp-tuned") and model is ladder:
        model = parallel_chains
    sound = audited(model(32), method.name)
    assert (sound.method, sound.verdict, sound.not_checked) == (method.name, "confirmed", None)
    plant(monkeypatch, method, lambda reliability: reliability - SLIGHTLY)
    assert audited(model(8), method.name).verdict == "confirmed"
    with pytest.raises(DisagreementError, match=f"the methods {method.name} and "):
        audited(model(32), method.name)


def parallel_chains(size):
    nodes = [["s", *(f"{row}-{i}" for i in range(size // 4 - 1)), "t"] for row in range(4)]
    links = [pair for row in nodes for pair in pairwise(row)]
    return ladder(size) | {"system": network(links, True)}


def test_a_like_algorithm_is_not_the_only_second_opinion():
    assert audited(weighted(32), "li-zuo").checked_by == ("product-tree", "convolution")


@pytest.mark.parametrize("model", [weighted, identical, paths, series_of_sums, ladder, tree])
def test_groups_in_every_structure_have_a_second_opinion(model):
    description = model(32)
    if model is identical:
        description = description | {"components": units(32)}
    if model is ladder:
        description["components"]["c0"] = description["components"]["0"]
        description = with_common_cause(description, ("0", "1", "2"))
        del description["components"]["c0"]
    else:
        description = with_common_cause(description)
    found = audited(description)
    assert found.checked_by and found.not_checked is None


@pytest.mark.parametrize("model", [weighted, ladder, tree])
def test_a_fault_in_importance_is_caught(model, monkeypatch):
    claim = {"quantity": "birnbaum", "component": next(iter(model(32)["components"]))}
    assert audited(model(32), **claim).checked_by[0].endswith(" in a random direction")
    for algorithm in IMPORTANCE.algorithms:
        plant(monkeypatch, algorithm, lambda table: table | {7: table[8]})
    with pytest.raises(DisagreementError):
        audited(model(32), **claim)


def test_a_fault_in_fussell_vesely_is_caught(monkeypatch):
    claim = {"quantity": "fussell_vesely", "component": "c3"}
    assert audited(tree(32), **claim).not_checked is None
    right = conditionals.cut_probability
    monkeypatch.setattr(conditionals, "cut_probability", lambda *given: right(*given) + SLIGHTLY)
    with pytest.raises(DisagreementError):
        audited(tree(32), **claim)


@pytest.mark.parametrize("model", [paths, ladder, tree])
def test_a_lost_cut_vector_is_caught(model, monkeypatch):
    assert audited(model(32), quantity="cut_vector_count").not_checked is None
    for algorithm in VECTORS.algorithms:
        plant(monkeypatch, algorithm, lambda family: Listed(list(family)[1:], 32))
    with pytest.raises(DisagreementError):
        audited(model(32), quantity="cut_vector_count")


def test_a_fault_in_a_rounded_result_is_caught(monkeypatch):
    model = exactrel.build(weighted(48))
    [sound] = exactrel.evaluate(model, digits=10)
    assert (sound.method, sound.checked_by) == (
        "tilted-product-tree",
        ("convolution in enclosures",),
    )
    [tilted] = ENCLOSURE.algorithms
    plant(monkeypatch, tilted, lambda ends: tuple(end + Fraction(1, 10**11) for end in ends))
    with pytest.raises(DisagreementError):
        exactrel.evaluate(model, digits=10)


LAWS = {
    "exponential": {"failure_rate": 0.01},
    "stiff": {"failure_rate": 1e-4, "repair_rate": 500},
    "weibull": {"weibull": {"scale": 400, "shape": 3, "location": 3}},
    "tested": {"tested": {"failure_rate": 1e-3, "interval": 15, "repair_time": 1}},
}


@pytest.mark.sampled(one_in=2)
@pytest.mark.parametrize("law", LAWS.values(), ids=LAWS)
def test_a_fault_in_an_average_is_caught(law, monkeypatch):
    description = describe({"c": law | {"count": 3}}, at_least=2)
    sound = audited(description, time="0..20")
    assert sound.checked_by == ("tanh-sinh quadrature of convolution to 12 digits",)
    error, right = (1 - sound.value.lower) / 10**10, enclosures.average

    def faulty(*given):
        solution = right(*given)
        return replace(solution, answer=solution.answer - fmpq(*error.as_integer_ratio()))

    monkeypatch.setattr(enclosures, "average", faulty)
    with pytest.raises(DisagreementError):
        audited(description, time="0..20")


def test_a_value_at_a_time_is_checked_in_its_laws_and_in_its_structure(monkeypatch):
    description = tree(32, failure_rate=0.01)
    assert audited(description, time=5).checked_by == ("elimination in enclosures", "mpmath")
    balls = ByFormula.balls
    monkeypatch.setattr(ByFormula, "balls", lambda *given: balls(*given)[::-1])
    with pytest.raises(DisagreementError, match="Arb and mpmath"):
        audited(description, time=5)


def test_a_fault_in_an_average_frequency_is_caught(monkeypatch):
    description = describe(
        {"c": {"failure_rate": 0.01, "repair_rate": 0.1, "count": 2}}, at_least=1
    )
    claim = {"quantity": "pfh", "time": "0..20"}
    assert audited(description, **claim).checked_by[0].startswith("tanh-sinh")
    right = enclosures.average
    monkeypatch.setattr(
        enclosures, "average", lambda *given: replace(right(*given), answer=fmpq(1, 10**5))
    )
    with pytest.raises(DisagreementError):
        audited(description, **claim)


def test_formulas_in_symbolic_rates_are_checked():
    description = describe(
        {"c": {"failure_rate": "f", "repair_rate": "r", "count": 32}}, at_least=31
    )
    [found] = exactrel.evaluate(exactrel.build(description), time="steady", cross_check=True)
    assert "convolution at a random point" in found.checked_by


def test_a_mean_time_is_checked_though_its_polynomial_has_a_huge_degree():
    rates = {"a": {"failure_rate": 1, "count": 16}, "b": {"failure_rate": "1e-12", "count": 16}}
    found = audited(describe(rates, at_least=32), quantity="mttf")
    assert found.value.exact == 1 / (16 * (1 + Fraction(1, 10**12)))
    assert "convolution at a random point" in found.checked_by


def test_each_sequence_of_an_event_tree_is_checked(tmp_path):
    gates = {
        name: gate('atleast min="3"', *(f"e{i}" for i in range(first, first + 20)))
        for name, first in (("front", 0), ("back", 12))
    }

    def fork(name, works, fails):
        paths = (
            f'<path state="{state}"><collect-formula>{formula}</collect-formula>{then}</path>'
            for state, formula, then in (
                ("works", f'<not><gate name="{name}"/></not>', works),
                ("fails", f'<gate name="{name}"/>', fails),
            )
        )
        return f'<fork functional-event="{name}-line">{"".join(paths)}</fork>'

    ends = [f'<sequence name="{name}"/>' for name in ("safe", "late", "lost")]
    event_tree = (
        '<define-initiating-event name="trip" event-tree="after"/><define-event-tree name="after">'
        + "".join(f'<define-functional-event name="{name}-line"/>' for name in gates)
        + "".join(each.replace("<", "<define-") for each in ends)
        + f"<initial-state>{fork('front', ends[0], fork('back', *ends[1:]))}</initial-state>"
        + "</define-event-tree></opsa-mef>"
    )
    path = tmp_path / "plant.xml"
    path.write_text(
        open_psa(gates, {f"e{i}": 0.1 for i in range(32)}).replace("</opsa-mef>", event_tree)
    )
    results = exactrel.evaluate(exactrel.load(path))
    assert sum(each.unreliability.exact for each in results) == 1
    assert [each.checked_by[0].split()[0] for each in results] == ["elimination"] * 3


def allocation(**design):
    components = {
        f"{s}{v}": {"reliability": f"0.{6 + v}{s}", "cost": 1 + v + s % 2, "weight": 4 - v}
        for s in range(3)
        for v in range(3)
    }
    subsystems = [{"choices": [f"{s}{v}" for v in range(3)], "max_units": 3} for s in range(3)]
    return describe(components, at_least=1) | {"design": design | {"subsystems": subsystems}}


GOALS = [
    {"maximize": "reliability", "limits": {"cost": 14, "weight": 19}},
    {"minimize": "cost", "at_least": {"reliability": 0.1}},
    {"front": ["reliability", "cost"], "limits": {"cost": 12}},
    {"front": ["reliability", "cost", "weight"], "limits": {"cost": 9}},
    {"maximize": "membership", "ranges": {"reliability": [1, 0.5], "cost": [4, 20]}},
]


@pytest.mark.parametrize("goal", GOALS, ids=lambda goal: str(next(iter(goal.values()))))
def test_a_search_that_overlooks_the_best_is_caught(goal, monkeypatch):
    description = allocation(**goal)
    del description["system"]
    model = exactrel.build(description)
    sound = exactrel.optimize(model, cross_check=True)
    assert sound.checked_by == ("dynamic-programming",)
    start = Search.__init__

    def overlooking(search, space, budget):
        first, *others = space.subsystems
        kept = [row for row, counts in enumerate(first.counts) if counts != sound.best._units[0]]
        counts = [first.counts[row] for row in kept]
        first = first._replace(counts=counts, amounts=first.amounts[kept], tails=first.tails[kept])
        start(search, replace(space, subsystems=[first, *others]), budget)

    monkeypatch.setattr(Search, "__init__", overlooking)
    with pytest.raises(DisagreementError, match="exact search and dynamic-programming"):
        exactrel.optimize(model, cross_check=True)


def test_a_fault_in_screening_is_caught(monkeypatch):
    right = screening_reliabilities._reliabilities
    monkeypatch.setattr(
        screening_reliabilities, "_reliabilities", lambda *given: right(*given)[::-1]
    )
    components = {name: each | {"cost": 1} for name, each in weighted(3)["components"].items()}
    description = describe(components, at_least=5) | {
        "screening": {"demand": "d", "at_least": 0.5, "total_units": 4},
        "claims": [{"id": "c", "quantity": "screened_highest", "at_least": 0}],
    }
    with pytest.raises(DisagreementError):
        exactrel.audit(exactrel.build(description))


def saved(description, folder):
    claims = [{"id": "c", "quantity": "reliability", "at_least": 0}]
    path = folder / "model.json"
    path.write_text(json.dumps(description | {"claims": claims}))
    return path


def test_a_result_without_one_says_why_and_which_flag_gets_it(run, tmp_path, monkeypatch):
    monkeypatch.setattr(solver, "_CHEAP_ALLOWANCE", 100)
    path = saved(weighted(32), tmp_path)
    reason = "a second opinion would take too long without --cross-check"
    assert f"product-tree, not cross-checked: {reason}" in run("evaluate", path).out
    first, *_ = json.loads(run("evaluate", path, "--json").out)["results"]
    assert (first["checked_by"], first["not_checked"]) == ([], reason)
    first, *_ = json.loads(run("evaluate", path, "--json", "--cross-check").out)["results"]
    assert "convolution" in first["checked_by"] and "not_checked" not in first
    assert "checked by convolution" in run("audit", path).out


def test_an_audit_can_go_without(run, tmp_path):
    done = run("audit", saved(weighted(32), tmp_path), "--no-second-opinion", "--json")
    assert {each["not_checked"] for each in json.loads(done.out)["claims"]} == {
        "--no-second-opinion was given"
    }


def test_a_second_method_that_meets_a_limit_names_its_flag():
    model = exactrel.build(describe({"c": {"reliability": 0.5, "count": 20_000}}, k_out_of_n([2])))
    [found] = exactrel.evaluate(
        model, cross_check=True, method="nested-counts", limits=exactrel.Limits(seconds=1)
    )
    assert found.limit is None
    assert found.not_checked.endswith("without a higher --time-limit")
