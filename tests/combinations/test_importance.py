"""Importance measures and minimal vectors, under thresholds, copies, shared components and time."""

from fractions import Fraction

import exactrel
from tests.combinations import descriptions as make
from tests.combinations.claims import audited, check_claims_near, check_value
from tests.combinations.examples import run_examples
from tests.oracle import importance, laws, times
from tests.oracle.systems import System, draws, meets
from tests.oracle.truths import error_at, one_value


def failures_of(description, time):
    """Each state vector's chance of missing the demand d."""
    demand = description["demands"]["d"]
    drawn = draws(times.in_force(demand, time))
    performances = System(description).performances(time, demand.get("from_state", 0))
    return {
        states: sum(q for bounds, q in drawn if not meets(performance, bounds))
        for states, performance in performances.items()
    }


def instant_of(question):
    return times.instant(question.get("time"))


def is_band(description, time):
    return "levels" not in times.in_force(description["demands"]["d"], time)


def test_importance():
    def check(rng, shown):
        description = make.mixed_model(rng, (make.fixed, make.fixed, make.chain))
        question = {"demand": "d"} | make.when(rng, description, periods=False)
        time, system = instant_of(question), System(description)
        failures, error = failures_of(description, time), error_at(description, time)
        rows = [laws.distribution(system.components[name], time) for name in system.copies]
        by_cuts = is_band(description, time) and importance.is_monotone(failures)
        shown += [description, question, by_cuts]
        found = exactrel.importance(exactrel.build(description), cut_sets=by_cuts, **question)

        is_alike = description["system"]["kind"] in ("weighted", "blocks", "k-out-of-n")
        places = map(system.copies.index, system.components) if is_alike else range(len(rows))
        expected = []
        for place in places:
            for state, own in enumerate(importance.measures(failures, rows, place)):
                has_cuts = by_cuts and state < system.sizes[place] - 1
                share = (
                    importance.fussell_vesely(failures, rows, place, state) if has_cuts else None
                )
                expected.append((system.copies[place], state, own | {"fussell_vesely": share}))
        for row, (name, state, own) in zip(found, expected, strict=True):
            assert row.state == state
            assert row.component.startswith(name)
            for measure, true in own.items():
                if true is None or isinstance(true, str):
                    assert getattr(row, measure) == true, (name, state, measure)
                else:
                    check_value(getattr(row, measure), one_value(true, error))

        name, state, own = rng.choice(expected)
        measure = rng.choice(sorted(own.keys() - {"reliability"}))
        if isinstance(own[measure], Fraction | int) and (
            is_alike or system.copies.count(name) == 1
        ):
            claim = question | {"quantity": measure, "component": name, "state": state}
            shown.clear()
            check_claims_near(rng, description, claim, one_value(own[measure], error), shown)

    run_examples("importance", check)


def test_vectors():
    def check(rng, shown):
        while True:
            description = make.mixed_model(rng)
            question = {"demand": "d"} | make.when(rng, description, periods=False)
            if is_band(description, instant_of(question)):
                break
        failures = failures_of(description, instant_of(question))
        states, is_monotone = rng.choice(list(failures)), importance.is_monotone(failures)
        truths = [({"quantity": "monotone"}, is_monotone)]
        truths += [({"quantity": "met", "states": list(states)}, not failures[states])]
        claims = []
        families = {"path": importance.path_vectors, "cut": importance.cut_vectors}
        for word, find in families.items() if is_monotone else ():
            family = find(failures)
            member = {"quantity": f"is_minimal_{word}_vector", "states": list(states)}
            truths.append((member, states in family))
            listed = ", ".join(f"({', '.join(map(str, each))})" for each in family)
            claims += [{"quantity": f"{word}_vectors", "printed": listed}] * bool(family)
            claims.append({"quantity": f"{word}_vector_count", "printed": str(len(family))})
        expected = ["confirmed"] * len(claims)
        for claim, holds in truths:
            answer = rng.choice(["yes", "no"])
            claims.append(claim | {"printed": answer})
            expected.append("confirmed" if holds == (answer == "yes") else "refuted")
        findings = audited(description, [question | each for each in claims], shown)
        assert [each.verdict for each in findings] == expected

    run_examples("vectors", check)
