import random
from fractions import Fraction
from itertools import pairwise

import pytest

import exactrel
from exactrel.design.benchmark import random_problem
from exactrel.design.compromises import score
from exactrel.design.evolution.sun import Operators
from exactrel.numbers.value import exactly
from tests.support import ROOT, describe, result

BOOKS = ROOT / "casebooks"
SMALL = exactrel.build(random_problem(3, 3, seed=2))


def test_suns_operators_keep_a_design_on_the_boundary():
    operators, limit = Operators(SMALL, seed=1), SMALL.design.limits["cost"]
    costs, genes = [each.cost for each in SMALL.components], operators.initial()
    for _ in range(200):
        genes = operators.mutated(
            random.Random(0).choice(operators.crossed(genes, operators.initial())), 0.4
        )
        spare = limit - sum(n * cost for n, cost in zip(genes, costs, strict=True))
        assert spare >= 0 <= min(genes)
        for span in operators.spans:
            size = sum(genes[i] for i in span)
            assert size == 7 or (size < 7 and all(costs[i] > spare for i in span))


@pytest.mark.parametrize("method", ["co-sp-nsga2", "nsga2"])
def test_a_run_is_repeatable_and_shown_with_its_gap(method):
    settings = {"method": method, "generations": 60, "mutation": 0.2}  # a rate for few versions
    found = exactrel.optimize(SMALL, **settings)
    assert found == exactrel.optimize(SMALL, **settings)
    truth = exactrel.optimize(SMALL)
    assert found.designs and not found.optimal
    assert found.bounds == truth.bounds
    assert all(0 <= gap < 0.1 for gap in found.gaps.values())


def test_the_genetic_algorithm_nears_the_proven_optimum():
    found = exactrel.optimize(
        exactrel.load(BOOKS / "tian/7-single-objective.toml"), method="ga", generations=40
    )
    assert found.optimal or 0 < found.gaps["utility"] < 0.01


def test_joint_allocation_designs_the_probabilities():
    model = exactrel.load(BOOKS / "tian/7-joint.toml")
    best = exactrel.optimize(model, method="joint-ga", generations=10, population=30).best
    assert best.values["cost"].upper <= 200 and best.values["utility"].lower >= 0.75
    assert all(sum(each["probability"]) == 1 for each in best.states.values())


def test_chens_designs_are_worth_what_is_reported(run, tmp_path):
    path, plot = BOOKS / "chen/optimal-design.toml", tmp_path / "front.png"
    found = run(
        "optimize", path, "--generations", 15, "--population", 30, "--json", "--plot", plot
    ).json
    assert plot.read_bytes().startswith(b"\x89PNG")
    for design in found["front"]:
        pumps = {name: each | {"threshold": 18} for name, each in design["components"].items()}
        reliability = result(describe(pumps, at_least=35)).reliability.exact
        assert reliability == Fraction(design["reliability"]["exact"]) >= Fraction("0.9")
    assert found["front"]


@pytest.mark.parametrize("name", ["7-fuzzy.toml", "7-physical-programming.toml"])
def test_a_compromise_never_prefers_a_dearer_design(name):
    design = exactrel.load(BOOKS / "tian" / name).design
    others = {"utility": exactly(Fraction("0.999")), "weight": exactly(400)}
    scores = [score(design, others | {"cost": exactly(Fraction(c, 4))}) for c in range(40, 181)]
    sign = 1 if "fuzzy" in name else -1
    steps = [sign * (cheap.lower - dear.lower) for cheap, dear in pairwise(scores)]
    assert -1e-60 < min(steps) < max(steps) < 0.1


def screening(required):
    units = {
        "cheap": {"reliability": 0.7, "performance": [0, 10], "cost": 1},
        "fair": {"probability": [0.1, 0.2, 0.7], "performance": [0, 5, 10], "cost": 2},
        "good": {"reliability": 0.99, "performance": [0, 10], "cost": 4},
    }
    return describe(units, at_least=70) | {"screening": {"at_least": required, "total_units": 10}}


@pytest.mark.parametrize(("required", "is_missed"), [(0.8, True), (0.99999, False)])
def test_ordinal_screening_can_miss_what_exact_screening_finds(required, is_missed):
    description = screening(required)
    costs = []
    for cheap in range(11):
        for fair in range(11 - cheap):
            counts = zip(
                description["components"].items(), (cheap, fair, 10 - cheap - fair), strict=True
            )
            units = {name: unit | {"count": n} for (name, unit), n in counts if n}
            if result(describe(units, at_least=70), method="li-zuo").reliability.exact >= Fraction(
                str(required)
            ):
                costs.append(sum(unit["count"] * unit["cost"] for unit in units.values()))
    found = exactrel.screen(exactrel.build(description))
    assert (found.designs, found.feasible) == (66, len(costs))
    assert found.best.values["cost"].exact == min(costs)
    assert found.ordinal_missed == is_missed


def test_the_screen_command(run, saved):
    assert "misses the optimum" in run("screen", saved(screening(0.8))).out
    assert run("screen", saved(screening(1)), "--json").json["best"] is None


def test_the_generator_follows_equation_41():
    for each in exactrel.build(random_problem(4, 5, seed=7)).components:
        assert 0.85 <= sum(each.law.low) <= 1 <= sum(each.law.high) <= 1.15
        assert each.law.low[-1] >= Fraction("0.8") and each.law.high[-1] >= Fraction("0.9")


@pytest.mark.parametrize("method", ["nsga2", "co-sp-nsga2"])
def test_a_cost_beyond_floats_is_refused(method):
    description = random_problem(2, 2, seed=0)
    description["design"]["limits"] = {"cost": "1e400"}
    with pytest.raises(exactrel.InputError, match="works in floats"):
        exactrel.optimize(exactrel.build(description), method=method, generations=2)
