"""Optima, fronts, screenings and the claims about them, against every design."""

from fractions import Fraction
from itertools import product

import exactrel
from tests.combinations import descriptions as make
from tests.combinations.claims import audited, check_claims_near, check_value
from tests.combinations.examples import run_examples
from tests.oracle import designs
from tests.oracle.arithmetic import number
from tests.oracle.designs import advantage, is_dominated
from tests.oracle.truths import one_value, truth_of


def with_goal(rng):
    """A design problem, and each design's units and values. Limits are at some design's values."""
    has_intervals = rng.random() < 0.5
    description = make.design_problem(rng, [make.fixed] + [make.intervals] * 2 * has_intervals)
    benefits = (
        ["reliability_low", "reliability_high"] if has_intervals else ["reliability", "utility"]
    )
    benefit, resource = rng.choice(benefits), rng.choice(designs.RESOURCES)
    design = description["design"]
    design |= rng.choice(
        [{"maximize": benefit}, {"minimize": resource}, {"front": [benefit, resource]}]
    )
    design |= make.sometimes(rng, 0.2, formulas="dhingra")
    limited = rng.sample(designs.RESOURCES, rng.randint(0, 2))
    required = [rng.choice(benefits)] if "minimize" in design or rng.random() < 0.3 else []
    names = {*designs.criteria_of(design), *limited, *required}
    everything = [
        (units, {name: designs.value_of(description, units, name) for name in names})
        for units in designs.all_units(design)
    ]
    _, some = rng.choice(everything)
    design["limits"] = {name: str(round(Fraction(some[name]), 6)) for name in limited}
    _, some = rng.choice([(None, some), rng.choice(everything)])
    design["at_least"] = {name: str(some[name]) for name in required}
    return description, everything


def true_value(design, values, name):
    holds_exp = name in designs.RESOURCES and "formulas" in design
    return one_value(values[name], designs.TIE if holds_exp else 0)


def check_optimum(description, feasible):
    design, optimum = description["design"], exactrel.optimize(exactrel.build(description))
    criteria, rivals = designs.criteria_of(design), [values for _, values in feasible]
    assert (optimum.optimal, optimum.infeasible) == (bool(feasible), not feasible)
    chosen = []
    for allocation in optimum.designs:
        [values] = [own for units, own in feasible if units == list(allocation.subsystems)]
        for name in values:
            check_value(allocation.values[name], true_value(design, values, name))
        assert not is_dominated(values, rivals, criteria)
        chosen.append(values)
    for rival in rivals:
        assert any(min(advantage(own, rival, name) for name in criteria) >= 0 for own in chosen)


def test_optimize():
    def check(rng, shown):
        description, everything = with_goal(rng)
        design = description["design"]
        feasible = [each for each in everything if designs.is_within_limits(design, each[1])]
        shown.append(description)
        check_optimum(description, feasible)

        shown.clear()
        rivals, criterion = (
            [values for _, values in feasible],
            rng.choice(designs.criteria_of(design)),
        )
        claims, holds = [], []
        for units, values in [rng.choice(everything), rng.choice(feasible or everything)]:
            is_feasible = designs.is_within_limits(design, values)
            yes = {"units": units, "printed": "yes"}
            claims += [
                yes | {"quantity": "feasible"},
                yes | {"quantity": "optimal", "criterion": criterion},
                yes | {"quantity": "not_dominated"},
            ]
            holds += [
                is_feasible,
                is_feasible and not is_dominated(values, rivals, [criterion]),
                is_feasible and not is_dominated(values, rivals, designs.compared(design)),
            ]
        verdicts = [each.verdict for each in audited(description, claims, shown)]
        assert verdicts == ["confirmed" if each else "refuted" for each in holds]

        if rivals:
            shown.clear()
            best = next(each for each in rivals if not is_dominated(each, rivals, [criterion]))
            claim = {"quantity": "optimum", "criterion": criterion}
            check_claims_near(rng, description, claim, true_value(design, best, criterion), shown)

    run_examples("optimize", check)


def test_screening():
    def check(rng, shown):
        description = make.design_problem(rng, [make.fixed])
        components, total = description["components"], rng.randint(1, 3)
        demand = make.rising_requirement(rng, {"": list(range(2 * total + 1))})
        description = {"components": components, "demands": {"d": demand}}
        mixes = [it for it in product(range(total + 1), repeat=len(components)) if sum(it) == total]
        costs_and_reliabilities = []
        for counts in mixes:
            pairs = zip(components.items(), counts, strict=True)
            own = {name: each | {"count": n} for (name, each), n in pairs if n}
            mix = description | {"components": own, "system": {"kind": "weighted"}}
            reliability = truth_of(mix, {"quantity": "reliability", "demand": "d"}).low
            cost = sum(each["count"] * number(each["cost"]) for each in own.values())
            costs_and_reliabilities.append((cost, reliability))
        _, required = rng.choice(costs_and_reliabilities)
        description["screening"] = {"at_least": str(required), "total_units": total}
        shown.append(description)
        found = exactrel.screen(exactrel.build(description))
        feasible = [each for each in costs_and_reliabilities if each[1] >= required]
        best = min(feasible, key=lambda each: (each[0], -each[1]))
        assert (found.designs, found.feasible) == (len(mixes), len(feasible))
        assert (found.best.values["cost"].exact, found.best.values["reliability"].exact) == best

    run_examples("screening", check)
