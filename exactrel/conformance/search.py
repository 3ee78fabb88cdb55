"""Looks for a failure among generated models, and shrinks it."""

import json
from collections.abc import Collection
from contextlib import suppress

from hypothesis import HealthCheck, Phase, Verbosity, given, seed, settings
from hypothesis import strategies as st
from hypothesis.errors import Flaky

from exactrel.conformance.cases import Case
from exactrel.conformance.generate import STANDARD_FAMILIES, with_chains
from exactrel.conformance.generate import families as all_families
from exactrel.conformance.judge import Judgement
from exactrel.conformance.report import Report
from exactrel.conformance.run import Ask
from exactrel.conformance.suite import FURTHER_KINDS, STANDARD_KINDS, check_kinds, further_kind
from exactrel.elements.random_models import Choose

# Each try of a command that hangs costs a whole timeout.
_MOST_TIMEOUTS = 10


class _FailedError(Exception):
    pass


def search(
    ask: Ask, kinds: Collection[str], examples: int, random_seed: int
) -> tuple[Report, Case | None]:
    """The report has the passes and, of the failures, only the smallest."""
    check_kinds(kinds)
    kinds = kinds or STANDARD_KINDS
    families = [
        each
        for each in (*STANDARD_FAMILIES, "markov", *FURTHER_KINDS)
        if each.removeprefix("vector-") in kinds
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

        case = _generated(f"search-{len(passes) + len(failures)}", family, choose)
        if sum(each.mark.outcome == "timed out" for each in failures) < _MOST_TIMEOUTS:
            judgement = ask(case)
            (failures if judgement.is_failure else passes).append(judgement)
            if judgement.is_failure:
                raise _FailedError

    with suppress(_FailedError, Flaky):
        attempt()
    if not failures:
        return Report(passes), None
    smallest = min(reversed(failures), key=lambda each: each.case.components)
    return Report([*passes, smallest]), smallest.case


def _generated(name: str, family: str, choose: Choose) -> Case:
    if family in FURTHER_KINDS:
        kind = further_kind(family)
        return kind.case(name, kind.generate(choose))
    if family == "markov":
        description, time = with_chains(choose)
        return Case(name, description, (), "d1", time)
    return Case(name, all_families()[family](choose), (), "d1")


def as_model_file(case: Case) -> str:
    """With the right answer as a claim, or in a Galileo file as a comment."""
    if case.galileo is not None:
        when = f" at time {case.time}" * (case.time is not None)
        return f"// The right answer{when}: {json.dumps(case.right_answer())}\n{case.galileo}"
    claims = [{"id": "right-answer"} | claim] if (claim := case.claim()) else []
    return json.dumps(case.plain | {"claims": claims}, indent=2) + "\n"
