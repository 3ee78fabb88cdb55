"""Values and verdicts under every mix of laws, systems, demands and times."""

from dataclasses import replace
from fractions import Fraction
from math import prod
from operator import getitem

import exactrel
from tests.combinations import descriptions as make
from tests.combinations.claims import check_claims_near, check_value, may_be_loose, subject
from tests.combinations.examples import run_examples
from tests.oracle import times
from tests.oracle.designs import all_units
from tests.oracle.extremes import box_of, fits
from tests.oracle.laws import distribution, has_intervals
from tests.oracle.quantities import polynomial, value_at
from tests.oracle.systems import System
from tests.oracle.truths import error_at, one_value, truth_of


def check_claim(rng, description, claim, shown):
    truth = truth_of(description, claim)
    check_claims_near(rng, description, claim, truth, shown, may_be_loose(description, claim))


def test_evaluate():
    def check(rng, shown):
        description = make.mixed_model(rng)
        question = {"demand": "d"} | make.when(rng, description)
        options = rng.choice([{}, {}, {}, {"cross_check": True}, {"digits": 30}])
        shown += [description, question | options]
        [result] = exactrel.evaluate(exactrel.build(description), **question, **options)
        claim = question | {"quantity": "reliability"}
        truth = truth_of(description, claim)
        if "digits" in options:
            truth = replace(truth, slack=truth.slack + Fraction(1, 10**29))
        check_value(result.reliability, truth, may_be_loose(description, claim))
        assert result.unreliability.lower == 1 - result.reliability.upper
        assert result.unreliability.upper == 1 - result.reliability.lower
        if result.worst_case:
            check_attained(description, claim, result.worst_case, result.reliability.lower)
            check_attained(description, claim, result.best_case, result.reliability.upper)

    run_examples("evaluate", check)


def check_attained(description, claim, rows, end):
    assert all(fits(row, box_of(description["components"][name])) for name, row in rows.items())
    assert abs(value_at(polynomial(description, claim), rows) - end) < Fraction(1, 10**25)


def test_quantities():
    def check(rng, shown):
        description = make.mixed_model(rng)
        claim = subject(rng, description, make.when(rng, description))
        if claim["quantity"] == "probability" and rng.random() < 0.3 and is_unnamed(description):
            claim["component"] = rng.choice(list(description["components"]))
        check_claim(rng, description, claim, shown)

    run_examples("quantities", check)


def is_unnamed(description):
    return not isinstance(description["components"]["a"].get("performance"), dict)


def test_intervals():
    def check(rng, shown):
        description = make.model(rng, [make.intervals, make.fixed], changing=rng.random() < 0.2)
        check_claim(rng, description, subject(rng, description, make.when(rng, description)), shown)

    run_examples("intervals", check)


def designed(rng):
    """A design problem, one of its larger designs, and for that a further demand e, which is often
    a band and may change."""
    description = make.design_problem(rng, [make.intervals] * 3 + [make.fixed])
    description["design"]["maximize"] = "reliability_low"
    candidates = rng.choices(all_units(description["design"]), k=4)
    units = max(candidates, key=lambda each: len(make.reachable(description, each)[""]))
    amounts = make.reachable(description, units)
    demands = [make.band(rng, amounts), make.demand(rng, amounts, changing=rng.random() < 0.5)]
    description["demands"]["e"] = rng.choice(demands)
    return description, units


def test_quantities_of_a_design():
    def check(rng, shown):
        description, units = designed(rng)
        claim = subject(rng, description, make.when(rng, description), rng.choice("deee"))
        check_claim(rng, description, claim | {"units": units}, shown)

    run_examples("units", check)


def test_averages_of_chains_over_periods():
    def check(rng, shown):
        laws = [make.chain, make.chain, make.fixed, make.intervals]
        description = make.model(rng, laws, changing=rng.random() < 0.4)
        claim = subject(rng, description, {"time": rng.choice(make.PERIODS)})
        check_claim(rng, description, claim, shown)

    run_examples("periods", check)


def test_minus(saved):
    def check(rng, shown):
        is_design, other = rng.random() < 0.3, None
        description, units = designed(rng) if is_design else (make.mixed_model(rng), None)
        time = make.when(rng, description)
        claim = subject(rng, description, time)
        changes = [{"demand": "d"}, {"demand": "e"}]
        if claim["quantity"] in ("unsupplied", "unsupplied_total", "loss_of_load"):
            changes = [{"demand": claim["demand"]}]
        if time:
            changes += [
                {"time": rng.choice(make.PERIODS if is_period(time) else make.INSTANTS)}
            ] * 2
        if is_design:
            claim["units"] = units
            changes += [{"units": rng.choice(all_units(description["design"]))}] * 3
        elif rng.random() < 0.3:
            other = with_another_law(rng, description)
            changes = [{"model": str(saved(other))}]
            shown.append(other)
        claim["minus"] = rng.choice(changes)
        truth = truth_of(description, claim, other)
        is_loose = any(map(has_intervals, description["components"].values()))
        check_claims_near(rng, description, claim, truth, shown, is_loose)

    run_examples("minus", check)


def is_period(question):
    return times.is_period(question["time"])


def with_another_law(rng, description):
    """The first component gets fixed probabilities, so the two models share only names."""
    own = description["components"]["a"]
    kept = {key: own[key] for key in ("count", "performance", "threshold", "changes") if key in own}
    changed = make.fixed(rng, System(description).sizes[0]) | kept
    return description | {"components": description["components"] | {"a": changed}}


def test_distribution():
    def check(rng, shown):
        description = make.mixed_model(rng, (make.fixed, make.chain))
        question = {"demand": "d"} | make.when(rng, description, periods=False)
        shown += [description, question]
        found = exactrel.distribution(exactrel.build(description), **question)

        def truth(quantity, **keys):
            return truth_of(description, question | {"quantity": quantity} | keys)

        total = 0
        for amounts, value in found.probabilities.items():
            own = truth("probability", performance=dict(zip(found.names, amounts, strict=True)))
            check_value(value, own)
            assert own.low > 0
            total += own.low
        assert abs(total - 1) <= times.ERROR
        for axis, name in enumerate(found.names):
            check_value(found.mean[axis], truth("mean", name=name))
            check_value(found.variance[axis], truth("variance", name=name))
            for shortfalls in found.unsupplied.values():
                check_value(shortfalls[axis], truth("unsupplied", name=name))
        check_value(found.utility, truth("utility"))

    run_examples("distribution", check)


def test_quantities_of_one_state_vector():
    def check(rng, shown):
        description = make.mixed_model(rng, (make.fixed, make.chain))
        question = make.when(rng, description, periods=False)
        time, system = times.instant(question.get("time")), System(description)
        rows = [distribution(system.components[name], time) for name in system.copies]
        performances = system.performances(time, description["demands"]["d"].get("from_state", 0))
        chances = {it: prod(map(getitem, rows, it)) for it in performances}
        states = rng.choice(list(performances))
        name = rng.choice(list(performances[states]))
        possible = [own[name] for it, own in performances.items() if chances[it]]
        seen = {"demand": "d"} | ({"name": name} if name else {})
        claim, true = rng.choice(
            [
                ({"quantity": "lowest"} | seen, min(possible)),
                ({"quantity": "highest"} | seen, max(possible)),
                ({"quantity": "performance", "states": states} | seen, performances[states][name]),
                ({"quantity": "state_probability", "states": states}, chances[states]),
            ]
        )
        truth = one_value(true, error_at(description, time))
        check_claims_near(rng, description, claim | question, truth, shown)

    run_examples("one vector", check)
