"""The suite, and choosing from it."""

import random
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cache
from importlib import import_module
from itertools import zip_longest
from typing import TYPE_CHECKING

from exactrel.conformance.aimed import aimed_cases
from exactrel.conformance.cases import Case
from exactrel.conformance.flags import ALL_FLAGS, INVALID, STANDARD_FLAGS
from exactrel.conformance.generate import STANDARD_FAMILIES, families, with_chains
from exactrel.conformance.published import published_cases
from exactrel.elements.random_models import Choose
from exactrel.errors import InputError, unknown

if TYPE_CHECKING:
    from exactrel.conformance.kinds.kind import Kind

STANDARD_KINDS = ("weighted", "blocks", "k-out-of-n", "network", "paths", "cuts", "markov")
"""Those that are sent without asking. The list never grows, and nor do their cases."""
FURTHER_KINDS = {
    "fault-tree": "fault_trees",
    "cut-sets": "cut_sets",
    "design": "designs",
    "dynamic": "dynamic",
}
"""Each with its module in `kinds`, which is imported only when it is asked for."""
KINDS = (*STANDARD_KINDS, *FURTHER_KINDS)

_RANDOM_CASES = 45


def select(
    kinds: Collection[str] = (),
    flags: Collection[str] = (),
    without: Collection[str] = (),
    max_components: int | None = None,
    invalid: bool = False,
) -> list[Case]:
    check_kinds(kinds)
    for flag in {*flags, *without} - ALL_FLAGS.keys():
        raise InputError(unknown("flag", flag, ALL_FLAGS))
    chosen = [
        case
        for case in _on_offer(kinds, flags)
        if (not kinds or case.family in kinds)
        and (not flags or set(flags) & set(case.flags))
        and not set(without) & set(case.flags)
        and (max_components is None or case.components <= max_components)
        and (not case.is_invalid or invalid or INVALID.intersection(flags))
    ]
    if not chosen:
        raise InputError("no case passes these filters")
    return chosen


def _on_offer(kinds: Collection[str], flags: Collection[str]) -> Iterator[Case]:
    """A further case needs its kind named, or a flag that no standard case has."""
    if not kinds or set(kinds) & set(STANDARD_KINDS):
        yield from standard_cases()
    further_flags = set(flags) - STANDARD_FLAGS.keys()
    if further_flags or set(kinds) & FURTHER_KINDS.keys():
        for case in further_cases():
            if case.subject in kinds or further_flags & set(case.flags):
                yield case


def further_kind(name: str) -> "Kind":
    kind: Kind = import_module(f"exactrel.conformance.kinds.{FURTHER_KINDS[name]}").KIND
    return kind


@cache
def further_cases() -> list[Case]:
    from exactrel.conformance.kinds.sums import sum_cases

    cases = list(sum_cases())
    for kind in map(further_kind, FURTHER_KINDS):
        cases += kind.aimed_cases()
        for number in range(1, _RANDOM_CASES + 1):
            name = f"random-{kind.name}-{number}"
            cases.append(kind.case(name, kind.generate(_seeded(name)), "random"))
    return cases


def check_kinds(kinds: Collection[str]) -> None:
    for kind in set(kinds) - set(KINDS):
        raise InputError(unknown("kind", kind, KINDS))


@cache
def standard_cases() -> list[Case]:
    """The families take turns, so that a program for one of them is soon asked about it."""
    by_family = defaultdict(list)
    for case in (*aimed_cases(), *published_cases(), *_random_cases()):
        by_family[case.family].append(replace(case, flags=case.flags + _features(case)))
    return [case for turn in zip_longest(*by_family.values()) for case in turn if case]


def _features(case: Case) -> tuple[str, ...]:
    demand = case.description["demands"][case.demand]
    first = next(iter(case.description["components"].values()))
    features = {
        "vector-performance": isinstance(first.get("performance"), dict),
        "random-demand": "levels" in demand,
        "upper-bound": "below" in demand or "at_most" in demand,
    }
    return tuple(flag for flag, has in features.items() if has)


def _random_cases() -> Iterator[Case]:
    for number in range(1, _RANDOM_CASES + 1):
        for family in STANDARD_FAMILIES:
            name = f"random-{family}-{number}"
            yield Case(name, families()[family](_seeded(name)), ("random",), "d1")
        name = f"random-markov-{number}"
        description, time = with_chains(_seeded(name))
        yield Case(name, description, ("random",), "d1", time)


def _seeded(seed: str) -> Choose:
    # Python promises the same sequence in every version only for random() itself.
    generator = random.Random(seed)
    return lambda least, most: least + int(generator.random() * (most - least + 1))
