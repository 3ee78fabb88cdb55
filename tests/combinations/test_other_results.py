"""Bounds, approximations and closed forms, beside the true reliability."""

from fractions import Fraction

import exactrel
from tests.combinations import descriptions as make
from tests.combinations.claims import check_value
from tests.combinations.examples import run_examples
from tests.oracle import times
from tests.oracle.arithmetic import number, precise, rational, real
from tests.oracle.laws import state_count
from tests.oracle.systems import draws
from tests.oracle.truths import one_value, truth_of

LAWS = [make.fixed, make.chain]


def test_bounds_of_k_out_of_n():
    def check(rng, shown):
        size = rng.randint(2, 4)
        components = {"a": make.fixed(rng, size) | {"count": rng.randint(1, 3)}}
        components |= make.sometimes(rng, 0.3, b=make.fixed(rng, size))
        description = {
            "components": components,
            "system": {"kind": "k-out-of-n"} | make.k_out_of_n(rng, components),
            "demands": {"d": {"at_least": rng.randrange(1, state_count(components["a"]))}},
        }
        shown.append(description)
        found = exactrel.bounds(exactrel.build(description))
        true = truth_of(description, {"quantity": found[0].quantity, "demand": "d"}).low
        for each in found:
            assert max(each.lower.exact, each.second_lower.exact) <= true <= each.upper.exact
        assert found[-1].lower.exact == found[-1].upper.exact

    run_examples("bounds", check)


def test_gaussian():
    def check(rng, shown):
        def true(quantity):
            return truth_of(description, question | {"quantity": quantity})

        while True:
            description = make.mixed_model(rng, LAWS)
            amounts = make.reachable(description)
            if description["system"]["kind"] == "weighted" and "" in amounts:
                description["demands"]["d"] = make.rising_requirement(rng, amounts)
                question = {"demand": "d"} | make.when(rng, description, periods=False)
                if (variance := true("variance").low) > times.ERROR:
                    break
        shown += [description, question]
        [found] = exactrel.gaussian(exactrel.build(description), **question)
        mean, deviation = real(true("mean").low), precise.sqrt(real(variance))
        approximation = sum(
            q * (1 - rational(precise.ncdf(real(number(bounds["at_least"])), mean, deviation)))
            for bounds, q in draws(description["demands"]["d"])
        )
        reliability = true("reliability")
        check_value(found.approximation, one_value(approximation, times.ERROR))
        check_value(found.reliability, reliability)
        assert abs(approximation - reliability.low) <= found.error_bound.upper

    run_examples("gaussian", check)


def test_closed_form():
    def check(rng, shown):
        description, time = make.model(rng, LAWS[::-1]), rng.choice(["1/4", "1", "2"])
        shown += [description, time]
        formula = exactrel.closed_form(exactrel.build(description), demand="d")
        value = formula.evalf(
            40, subs=dict.fromkeys(formula.free_symbols, Fraction(time)), chop=True
        )
        truth = truth_of(description, {"quantity": "reliability", "demand": "d", "time": time})
        assert abs(Fraction(str(value)) - truth.low) < Fraction(1, 10**30)

    run_examples("closed form", check)
