"""Looks for a failure among generated models, and shrinks it."""

from collections.abc import Collection
from contextlib import suppress
from typing import Any

from hypothesis import HealthCheck, Phase, Verbosity, given, seed, settings
from hypothesis import strategies as st
from hypothesis.errors import Flaky

from exactrel.conformance.cases import Case
from exactrel.conformance.generate import STANDARD_FAMILIES, with_chains
from exactrel.conformance.generate import families as all_families
from exactrel.conformance.judge import Judgement
from exactrel.conformance.report import Report
from exactrel.conformance.run import Ask
from exactrel.conformance.suite import KINDS, check_kinds
from exactrel.numbers.results import numeric

# Each try of a command that hangs costs a whole timeout.
_MOST_TIMEOUTS = 10


class _FailedError(Exception):
    pass


def search(
    ask: Ask, kinds: Collection[str], examples: int, random_seed: int
) -> tuple[Report, Case | None]:
    """The report has the passes and, of the failures, only the smallest."""
    check_kinds(kinds)
    kinds = kinds or KINDS
    families = [
        each for each in (*STANDARD_FAMILIES, "markov") if each.removeprefix("vector-") in kinds
    ]
    passes: list[Judgement] = []
    failures: list[Judgement] = []

    @seed(random_seed)
    @settings(
        max_examples=examples,
        database=None,
        deadline=None,
        phases=(Phase.generate, Phase.shrink),
        verbosity=Verbosity.quiet,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )
    @given(st.sampled_from(families), st.data())
    def attempt(family: str, data: st.DataObject) -> None:
        def choose(least: int, most: int) -> int:
            return data.draw(st.integers(least, most))

        description, time = (
            with_chains(choose) if family == "markov" else (all_families()[family](choose), None)
        )
        if sum(each.outcome == "timed out" for each in failures) < _MOST_TIMEOUTS:
            judgement = ask(
                Case(f"search-{len(passes) + len(failures)}", description, (), "d1", time)
            )
            (failures if judgement.is_failure else passes).append(judgement)
            if judgement.is_failure:
                raise _FailedError

    with suppress(_FailedError, Flaky):
        attempt()
    if not failures:
        return Report(passes), None
    smallest = min(reversed(failures), key=lambda each: each.case.components)
    return Report([*passes, smallest]), smallest.case


def as_model_file(case: Case) -> dict[str, Any]:
    """With the right answer as a claim."""
    value = numeric(case.expected.reliability).to_json()
    claim = {
        "id": "right-answer",
        "demand": case.demand,
        "printed": value.get("exact", value["decimal"]),
    }
    if "exact" in value and "/" not in str(value["exact"]):
        claim["printed"] = f"{value['exact']}/1"
    return case.plain | {"claims": [claim | ({} if case.time is None else {"time": case.time})]}
