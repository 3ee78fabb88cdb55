"""The 33 variants of Fyffe, Hines and Lee's problem, against independently computed optima."""

from fractions import Fraction

import pytest

import exactrel
from tests.support import needs_reference_data, reference_rows

pytestmark = needs_reference_data


def fyffe(row, mixing):
    components, subsystems = {}, {}
    for each in reference_rows("rap/components.csv"):
        name = f"{each['subsystem']}-{each['choice']}"
        components[name] = {key: each[key] for key in ("reliability", "cost", "weight")}
        subsystems.setdefault(each["subsystem"], []).append(name)
    design = {
        "maximize": "reliability",
        "limits": {"cost": row["cost_limit"], "weight": row["weight_limit"]},
        "subsystems": [
            {"choices": names, "combine": "max", "max_units": 8, "mixing": mixing}
            for names in subsystems.values()
        ],
    }
    return {"components": components, "demands": {"d": {"at_least": 1}}, "design": design}


def best_reliability(row, mixing):
    found = exactrel.optimize(exactrel.build(fyffe(row, mixing)))
    assert found.optimal
    return found.best.values["reliability"].exact


@pytest.mark.sampled(one_in=8)
@pytest.mark.parametrize(
    "row", reference_rows("rap/optima.csv"), ids=lambda row: row["weight_limit"]
)
def test_optimum(row):
    assert best_reliability(row, mixing=True) == Fraction(row["exact"])


def test_optimum_without_mixing():
    [row] = reference_rows("rap/optimum_no_mixing.csv")
    assert best_reliability(row, mixing=False) == Fraction(row["exact"])
