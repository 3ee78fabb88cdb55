"""The kind `dynamic`: survival, MTTF and frequency with spares, crews and shared loads, safety
functions, and dynamic fault trees."""

from collections.abc import Iterator, Sequence
from typing import Any

from exactrel.conformance.aimed import described, k_out_of_n
from exactrel.conformance.cases import Case, Description
from exactrel.conformance.kinds.dynamic_trees import (
    aimed_dynamic_trees,
    impossible,
    misread_dynamic_trees,
    never_certain,
    random_dynamic_tree,
)
from exactrel.conformance.kinds.kind import Draft, Kind
from exactrel.conformance.questions.figures import FIGURES
from exactrel.elements.random_models import Choose, pick, rate, some
from exactrel.elements.time import time_text
from exactrel.model.model import Model

_OF_A_TREE = (("reliability", "1"), ("mttf", None))
_WITHOUT_REPAIR = (("survival", "1"), ("mttf", None))
_WITH_REPAIR = (*_WITHOUT_REPAIR, ("reliability", "steady"), ("frequency", "steady"))


def _plant(rates: Sequence[object], k: int = 1, repair: object = 0, **group: Any) -> Description:
    """k out of n, with all in one group or in none."""
    units = [{"failure_rate": each, "repair_rate": repair} for each in rates]
    model = described(units, k_out_of_n(k), at_least=1)
    return model | ({"groups": [group | {"members": list(model["components"])}]} if group else {})


def _safety_function(voting: str, **figures: object) -> Description:
    sheet = {"lambda_d": "5e-6", "coverage": 0, "beta": 0, "beta_d": 0, "proof_test": 8760}
    subsystem = {"name": "channels", "voting": voting, "mttr": 8} | sheet | figures
    system = {"kind": "safety-function", "subsystems": [subsystem]}
    return {"system": system, "demands": {"d": {"at_least": 1}}}


def _aimed() -> Iterator[tuple[str, Draft]]:
    for flag, description in _without_repair():
        yield from ((flag, Draft(description, *asked)) for asked in _WITHOUT_REPAIR)
    yield from _with_repair()
    for flag, description in _safety_functions():
        yield flag, Draft(description, "pfd_avg")
    for flag, description in aimed_dynamic_trees():
        yield from ((flag, Draft(description, *asked)) for asked in _OF_A_TREE)
    yield from (("infinite-mttf", Draft(each, "mttf")) for each in never_certain())
    yield from (("ignored-attribute", Draft(each, "mttf")) for each in impossible())


def _without_repair() -> Iterator[tuple[str, Description]]:
    yield "k-side", _plant([1, 2, 3, 4], 2)
    yield "dormancy", _plant([1, 1], kind="standby")
    yield "dormancy", _plant([1, 2], kind="standby", dormancy=0.25)
    yield "dormancy", _plant([1, 1, 1, 1], 2, kind="standby", active=2, dormancy=0.5)
    yield "switch-ignored", _plant([1, 1], kind="standby", switch=0.9)
    yield "switch-ignored", _plant([1, 2], kind="standby", switch=0.75)
    yield "load-ignored", _plant([1, 1], kind="load-sharing", factors=[1, 3])
    yield "load-ignored", _plant([1, 2, 3], 2, kind="load-sharing", factors=[1, 1.5, 3])


def _with_repair() -> Iterator[tuple[str, Draft]]:
    for plant in (_plant([1, 1], 1, 10), _plant([1, 1, 1], 2, 5), _plant([1, 2], 1, 3)):
        yield "availability-for-survival", Draft(plant, "survival", "2")
        yield "up-time-for-mttf", Draft(plant, "mttf")
        yield "repair-ignored", Draft(plant, "survival", "0.5")
        yield "rate-for-frequency", Draft(plant, "frequency", "steady")
    for plant, quantity, time in (
        (_plant([1, 1], 1, 2, kind="repair"), "reliability", "steady"),
        (_plant([1, 1, 1], 1, 2, kind="repair"), "mttf", None),
        (_plant([1, 1, 1], 1, 2, kind="repair", crews=2), "frequency", "steady"),
        (_plant([1, 1, 1], 2, 2, kind="repair"), "reliability", "1"),
    ):
        yield "crews-ignored", Draft(plant, quantity, time)
    yield "stiff-chain", Draft(_plant([1e-6] * 2, 1, 1), "mttf")
    yield "stiff-chain", Draft(_plant([1e-6] * 3, 1, 1, kind="repair"), "mttf")
    yield "stiff-chain", Draft(_plant([1e-6] * 3, 1, 1, kind="repair"), "reliability", "steady")


def _safety_functions() -> Iterator[tuple[str, Description]]:
    for voting in ("1oo1", "1oo2", "2oo2", "2oo3", "1oo3"):
        yield "annex-b", _safety_function(voting, coverage=0.6)
    for voting in ("1oo2", "2oo3", "1oo3"):
        yield "group-ignored", _safety_function(voting, coverage=0.9, beta=0.1, beta_d=0.05)
    for voting in ("3oo4", "3oo5", "4oo5"):
        yield "wide-voting", _safety_function(voting)
    yield "k-side", _safety_function("2oo4")


def _generate(choose: Choose) -> Draft:
    if choose(0, 1):
        return Draft(random_dynamic_tree(choose), *pick(choose, _OF_A_TREE))
    rates = some(choose, lambda: rate(choose), 2, 4)
    k, repair = choose(1, len(rates)), choose(0, 1) * choose(1, 5)
    kind = pick(choose, ("", "standby", "load-sharing", "repair")[: 4 if repair else 3])
    group: Description = {"kind": kind} if kind else {}
    if kind == "standby":
        group |= {"active": k, "dormancy": pick(choose, (0, 0.25, 1))}
        # After a failed change-over, tools differ on whether a further spare is tried.
        group |= {"switch": pick(choose, (1, 0.75))} if len(rates) == k + 1 and not repair else {}
    elif kind == "load-sharing":
        group["factors"] = [1 + down * choose(0, 2) for down in range(len(rates))]
    elif kind == "repair":
        group["crews"] = choose(1, len(rates) - 1)
    asked = pick(choose, _WITH_REPAIR if repair else _WITHOUT_REPAIR)
    return Draft(_plant(rates, k, repair, **group), *asked)


def _misread(case: Case) -> Iterator[tuple[str, Description]]:
    if case.galileo is not None:
        yield from misread_dynamic_trees(case.galileo)
        return
    model, system = case.plain, case.plain["system"]
    if system["kind"] == "safety-function":
        alone = [each | {"beta": 0, "beta_d": 0} for each in system["subsystems"]]
        yield "group-ignored", model | {"system": system | {"subsystems": alone}}
        return
    if system["kind"] == "k-out-of-n":
        other_side = [case.components + 1 - k for k in system["k"]]
        yield "k-side", model | {"system": system | {"k": other_side}}
    for flag, kind, keys in (
        ("dormancy", "standby", {"dormancy": "1"}),
        ("dormancy", "standby", {"dormancy": "0"}),
        ("switch-ignored", "standby", {"switch": "1"}),
        ("crews-ignored", "repair", None),
        ("load-ignored", "load-sharing", None),
    ):
        others = [each for each in model.get("groups", []) if each["kind"] != kind]
        if own := [each for each in model.get("groups", []) if each["kind"] == kind]:
            yield flag, model | {"groups": others + [each | keys for each in own if keys]}
    units = {
        name: {key: it for key, it in each.items() if key != "repair_rate"}
        for name, each in model["components"].items()
    }
    if units != model["components"]:
        groups = [each for each in model.get("groups", []) if each["kind"] != "repair"]
        yield "repair-ignored", model | {"components": units, "groups": groups}


def _questions(model: Model) -> Sequence[tuple[str, str | None]]:
    """What the model's claims ask, or else the usual."""
    claimed = {
        (question.quantity, None if question.time is None else time_text(question.time)): None
        for question in (each.question for each in model.claims)
        if question.quantity in ("reliability", *FIGURES)
    }
    is_safety_function = model.structure.kind == "safety-function"
    return list(claimed) or ([("pfd_avg", None)] if is_safety_function else _OF_A_TREE)


def _features(draft: Draft) -> Iterator[str]:
    description = draft.description
    if draft.quantity != "reliability":
        yield draft.quantity.replace("_", "-")
    if "galileo" in description:
        yield "galileo"
    yield from (each["kind"] for each in description.get("groups", []))


KIND = Kind("dynamic", _aimed, _generate, _misread, _questions, _features)
