"""The kind `design`: redundancy allocation, small enough to try every design."""

from collections.abc import Iterator, Sequence
from typing import Any

from exactrel.conformance.aimed import described
from exactrel.conformance.cases import Case, Description
from exactrel.conformance.kinds.kind import Draft, Kind
from exactrel.elements.random_models import Choose, some


def _unit(reliability: object, cost: object, weight: object = 1, size: int = 1) -> Description:
    return {"reliability": reliability, "performance": [0, size], "cost": cost, "weight": weight}


def _problem(
    choices: Sequence[Sequence[Description]], goal: Description, load: int = 1, **rules: Any
) -> Description:
    """Subsystems in series, each with its choices, and all with the same rules."""
    model = described([unit for own in choices for unit in own], {}, at_least=load)
    del model["system"]
    names = iter(model["components"])
    subsystems = [
        {"choices": [next(names) for _ in own], "combine": "max", "max_units": 4} | rules
        for own in choices
    ]
    return model | {"design": goal | {"subsystems": subsystems}}


def _within(**limits: object) -> Description:
    return {"maximize": "reliability", "limits": limits}


def _cheapest(reliability: object) -> Description:
    return {"minimize": "cost", "at_least": {"reliability": reliability}}


def _aimed() -> Iterator[tuple[str, Description]]:
    pair = [[_unit(0.9, 2, 3)], [_unit(0.8, 3, 1)]]
    for cost in (5, 10, 13):
        yield "limit-met-exactly", _problem(pair, _within(cost=cost))
    for first, second, both in ((0.1, 0.2, 0.3), (1.1, 2.2, 3.3), (0.2, 0.4, 0.6)):
        yield (
            "float-limit",
            _problem([[_unit(0.9, first)], [_unit(0.8, second)]], _within(cost=both)),
        )
    for weight in (5.5, 6.5, 8.5):
        yield "limit-ignored", _problem(pair, _within(cost=20.5, weight=weight))
    for budget in (5.5, 8.5, 11.5):
        mixed = [[_unit(0.7, 2), _unit(0.9, 3)]]
        yield "mixing-missed", _problem(mixed, _within(cost=budget))
        yield "mixing-forbidden", _problem(mixed, _within(cost=budget), mixing=False)
    yield "unit-bounds", _problem(pair, _within(cost=30.5), max_units=2)
    yield "unit-bounds", _problem(pair, _cheapest(0.5), min_units=2)
    yield "unit-bounds", _problem(pair, _cheapest(0.7), min_units=3)
    yield "no-feasible-design", _problem(pair, _within(cost=4))
    yield "no-feasible-design", _problem(pair, _within(cost=20, weight=3))
    yield "no-feasible-design", _problem(pair, _cheapest(0.9999))
    pumps = [[_unit(0.9, 2, size=50), _unit(0.85, 5, size=100)], [_unit(0.95, 3, size=100)]]
    for goal in (_within(cost=9.5), _within(cost=14.5), _cheapest(0.9)):
        yield "sum-or-max", _problem(pumps, goal, 100, combine="sum")
    # The unit that gains most for its cost leaves too little for the one that gains most.
    for first, second in ((0.8, 0.6), (0.75, 0.55), (0.7, 0.45)):
        trap = [[_unit(first, 1)], [_unit(second, 3)]]
        yield "local-optimum", _problem(trap, _within(cost=7.5), max_units=2)


def _generate(choose: Choose) -> Draft:
    is_capacity = choose(0, 3) == 3

    def unit() -> Description:
        size = choose(1, 3) if is_capacity else 1
        return _unit(f"0.{choose(50, 95)}", choose(1, 6), choose(1, 6), size)

    choices = some(choose, lambda: some(choose, unit, 1, 2), 1, 3)
    least = {key: sum(min(it[key] for it in own) for own in choices) for key in ("cost", "weight")}
    form = choose(0, 2)
    if form == 2:
        goal = _cheapest(f"0.{choose(50, 90)}")
    else:
        goal = _within(**{key: least[key] + choose(0, 15) for key in list(least)[: form + 1]})
    rules = {"max_units": choose(2, 3), "mixing": choose(0, 3) < 3}
    rules_of_sums = {"combine": "sum"} if is_capacity else {}
    return Draft(_problem(choices, goal, 1 + is_capacity, **rules, **rules_of_sums), "units")


def _misread(case: Case) -> Iterator[tuple[str, Description]]:
    model, design = case.plain, case.plain["design"]

    def with_rules(**rules: object) -> Description:
        subsystems = [each | rules for each in design["subsystems"]]
        return model | {"design": design | {"subsystems": subsystems}}

    def with_limits(limits: Description) -> Description:
        return model | {"design": design | {"limits": limits}}

    limits = design["limits"]
    yield "limit-met-exactly", with_limits({name: f"{it} - 1e-6" for name, it in limits.items()})
    for ignored in limits if len(limits) > 1 else ():
        yield "limit-ignored", with_limits({n: it for n, it in limits.items() if n != ignored})
    yield "mixing-missed", with_rules(mixing=False)
    yield "mixing-forbidden", with_rules(mixing=True)
    yield "unit-bounds", with_rules(min_units=1)
    for combine in ("sum", "max"):
        yield "sum-or-max", with_rules(combine=combine)


def _features(draft: Draft) -> Iterator[str]:
    if any(each["combine"] == "sum" for each in draft.description["design"]["subsystems"]):
        yield "capacities"
    if "minimize" in draft.description["design"]:
        yield "least-cost"


KIND = Kind(
    "design",
    lambda: ((flag, Draft(description, "units")) for flag, description in _aimed()),
    _generate,
    _misread,
    lambda _: [("units", None)],
    _features,
)
