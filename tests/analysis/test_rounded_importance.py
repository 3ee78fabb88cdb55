"""Importance to some digits encloses the fractions."""

import json
import random
from fractions import Fraction

import pytest
from click.testing import CliRunner
from flint import arb, ctx

import exactrel
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.cli.importance import command
from exactrel.errors import DisagreementError
from exactrel.methods.importance import weighted

ROUNDED = "rounded-product-tree"


def description(seed, kinds=24, demand=None):
    generator, components, largest = random.Random(seed), {}, 0
    for index in range(kinds):
        shares = [generator.randint(1, 10**9) for _ in range(3)]
        if index == 1:
            shares[1] = 0
        amounts = sorted(generator.choices(range(7), k=3))
        count = generator.choice([1, 1, 1, 2, 11])
        largest += count * amounts[-1]
        components[f"c{index}"] = {
            "performance": amounts,
            "probability": [Fraction(each, sum(shares)) for each in shares],
            "count": count,
        }
    level = largest * generator.randint(50, 80) // 100
    demand = demand or generator.choice(
        [
            {"at_least": level},
            {"at_least": level, "at_most": level + 9},
            {"levels": [level - 5, level], "probability": ["1/3", "2/3"]},
        ]
    )
    return {"components": components, "system": {"kind": "weighted"}, "demands": {"d": demand}}


def compare(model, digits):
    rounded = exactrel.importance(model, digits=digits)
    for own, whole in zip(rounded, exactrel.importance(model), strict=True):
        for name, expected in vars(whole).items():
            found = getattr(own, name)
            if isinstance(expected, exactrel.Value):
                assert found.lower <= expected.exact <= found.upper
                assert (found.upper - found.lower) * 10**digits <= abs(expected.exact)
            elif name not in ("method", "checked_by", "not_checked"):
                assert found == expected
    return rounded


@pytest.mark.parametrize("seed", range(6))
def test_every_measure_has_its_digits(seed):
    assert compare(exactrel.build(description(seed)), 5 + 3 * seed)[0].method == ROUNDED


@pytest.mark.parametrize("seed", range(8))
def test_the_bound_on_the_error_holds_with_few_bits(seed):
    model = exactrel.build(description(seed, kinds=1 + seed))
    problem, requirement = Study(model, Options()).plain_problem(), model.demands["d"].requirement
    exact = weighted.conditional_reliabilities(problem, requirement)
    for bits in (3, 8, 20):
        with ctx.workprec(200):
            balls = weighted.conditional_reliabilities(problem, requirement, bits)
            for own, row in zip(balls, exact, strict=True):
                assert all(ball.overlaps(arb(it)) for ball, it in zip(own, row, strict=True))


def test_a_system_that_cannot_fail_gets_its_fractions():
    found = compare(exactrel.build(description(0, demand={"at_least": 0})), 10)
    assert {each.risk_reduction_worth for each in found} == {"undefined"}


def test_the_second_opinion_catches_a_wrong_ball(monkeypatch):
    model, right = exactrel.build(description(1)), weighted.conditional_reliabilities
    assert exactrel.importance(model, digits=20)[0].checked_by

    def wrong(*arguments):
        rows = right(*arguments)
        rows[3][1] += arb(10) ** -20
        return rows

    monkeypatch.setattr(weighted, "conditional_reliabilities", wrong)
    with pytest.raises(DisagreementError):
        exactrel.importance(model, digits=20)


def test_the_flag(tmp_path):
    path = tmp_path / "model.json"
    path.write_text(json.dumps(description(2), default=str))
    output = CliRunner().invoke(command, [str(path), "--digits", "12"]).output
    assert "rounded to 12 digits" in output
    assert ROUNDED in output
