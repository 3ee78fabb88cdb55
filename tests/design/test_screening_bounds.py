"""Screening by bounds chooses as the exact values of all designs would."""

import random
from fractions import Fraction
from operator import mul

import pytest

import exactrel
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.design.screening import all_reliabilities
from exactrel.design.screening_bounds import estimates


def description(seed):
    generator, components = random.Random(seed), {}
    # The largest step makes sums too long for tables.
    steps = [1, Fraction(1, 2), 10**6] if seed % 7 == 0 else [1, Fraction(1, 2)]
    for index in range(generator.randint(1, 5)):
        shares = [generator.choice([1, 7, 10**20, 10**200]) for _ in range(3)]
        if seed % 2:
            shares = [generator.randint(1, 99) for _ in range(3)]
        step = generator.choice(steps)
        components[f"c{index}"] = {
            "performance": [step * each for each in sorted(generator.choices(range(-1, 8), k=3))],
            "probability": [Fraction(each, sum(shares)) for each in shares],
            "cost": Fraction(generator.randint(0, 2), 3),
        }
    level = generator.randint(0, 12) + (10**6 if seed % 7 == 0 else 0)
    demand = generator.choice(
        [
            {"at_least": level},
            {"at_least": level + Fraction(1, 3)},
            {"levels": [level, level + 4], "probability": ["1/3", "2/3"]},
        ]
    )
    return {
        "components": components,
        "system": {"kind": "weighted"},
        "demands": {"d": demand},
        "screening": {"at_least": 0, "total_units": generator.randint(1, 5)},
    }


@pytest.mark.parametrize("seed", range(42))
def test_bounds_hold_and_decide_as_fractions_do(seed):
    described = description(seed)
    model = exactrel.build(described)
    designs = model.screening.designs
    exact = all_reliabilities(model, exactrel.Limits(), exactrel.Workers())
    bare = exactrel.build({key: it for key, it in described.items() if key != "screening"})
    problem = Study(bare, Options()).plain_problem()
    middles, error, scale = estimates(problem, model.demands["d"].requirement, designs)
    assert all(abs(r * scale - m) <= error for r, m in zip(exact, middles, strict=True))
    assert seed % 7 == 0 or error * 10**12 < scale

    prices, middle = [each.cost for each in model.components], sorted(exact)[len(exact) // 2]
    for required in (middle, min(middle + Fraction(1, 10**30), 1), Fraction(1, 2)):
        described["screening"]["at_least"] = required
        found = exactrel.screen(exactrel.build(described))
        feasible = [
            (sum(map(mul, counts, prices)), -own, index)
            for index, (counts, own) in enumerate(zip(designs, exact, strict=True))
            if own >= required
        ]
        assert found.feasible == len(feasible)
        if not feasible:
            assert found.best is None
            continue
        cost, negated, index = min(feasible)
        assert found.best.values["cost"].exact == cost
        assert found.best.values["reliability"].exact == -negated
        assert found.best.units == {f"c{i}": n for i, n in enumerate(designs[index]) if n}
