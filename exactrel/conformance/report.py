"""What a run found, and the fault that most likely lies behind it."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.claims.misreadings import misreadings, rare_event_sums
from exactrel.conformance.aimed import FLAGS
from exactrel.conformance.judge import QUANTITIES, Judgement, relative_error
from exactrel.elements.time import read_time
from exactrel.errors import ExactrelError
from exactrel.numbers.results import complement, numeric
from exactrel.numbers.value import Value, exactly

_EXPLAINED_FAILURES = 60
_WORDS = FLAGS | {
    "off-by-one": "a demand or a k that is 1 too high or too low",
    "complement": "the reliability and the unreliability exchanged",
    "other-demand": "another demand of the model",
}
_CLOSE = Fraction(1, 10**9)


@dataclass(frozen=True, repr=False)
class Report:
    """`str` gives the summary, and `to_json` what the command prints."""

    _judgements: Sequence[Judgement]
    _remarks: Sequence[str] = field(default=())

    @property
    def passed(self) -> int:
        return sum(each.outcome == "passed" for each in self._judgements)

    @property
    def failed(self) -> int:
        return len(self._failures)

    @property
    def unsupported(self) -> int:
        return sum(each.outcome == "unsupported" for each in self._judgements)

    @property
    def ok(self) -> bool:
        """Nothing failed, and something was tested."""
        return self.passed > 0 and not self.failed

    @cached_property
    def likely_faults(self) -> list[str]:
        """The likeliest first."""
        return _likely_faults(self._judgements, self._failures)

    def to_json(self) -> dict[str, Any]:
        return {
            "passed": self.passed,
            "failed": self.failed,
            "unsupported": self.unsupported,
            "failures": list(map(_failure_json, self._failures)),
            "correct_digits": {family: _digits(own) for family, own in self._by_family.items()},
            "likely_faults": self.likely_faults,
            "remarks": self._all_remarks,
        }

    def __str__(self) -> str:
        lines = []
        for each in self._failures[:10]:
            lines.append(f"{each.outcome.upper()}  {each.case.id}: {each.reason}")
            for key, got in (each.got or {}).items():
                expected = getattr(each.case.expected, key, None)
                lines.append(f"  {key}: got {got}" + f", expected {expected}" * bool(expected))
        if self.failed > 10:
            lines.append(f"... and {self.failed - 10} more; --json has them all")
        lines += [""] * bool(lines) + ["family      passed  failed  unsupported  correct digits"]
        for family, own in self._by_family.items():
            part = Report(own)
            counts = f"{part.passed:6}  {part.failed:6}  {part.unsupported:11}"
            lines.append(f"{family:10}  {counts}  {_digits(own)}")
        total = f"{self.passed} passed, {self.failed} failed, {self.unsupported} unsupported"
        return "\n".join([*lines, "", *self.likely_faults, *self._all_remarks, total])

    def __repr__(self) -> str:
        return str(self)

    @cached_property
    def _failures(self) -> list[Judgement]:
        return [each for each in self._judgements if each.is_failure]

    @property
    def _by_family(self) -> dict[str, list[Judgement]]:
        families = defaultdict(list)
        for each in self._judgements:
            families[each.case.family].append(each)
        return families

    @property
    def _all_remarks(self) -> list[str]:
        if not self.passed + self.failed:
            return [*self._remarks, "nothing was tested, which is not a pass"]
        if self.passed and not any(
            "unreliability" in (each.got or {}) for each in self._judgements
        ):
            return [*self._remarks, "no unreliability was given, so small ones were not tested"]
        return list(self._remarks)


def judgements_of(report: Report) -> Sequence[Judgement]:
    return report._judgements


def _digits(judgements: list[Judgement]) -> str:
    answered = [each.digits for each in judgements if each.got]
    inexact = [each for each in answered if each is not None]
    return str(min(inexact)) if inexact else "exact" if answered else "none given"


def _failure_json(failure: Judgement) -> dict[str, Any]:
    case = failure.case
    content = case.request() | {
        "outcome": failure.outcome,
        "reason": failure.reason,
        "flags": case.flags,
    }
    if not case.is_invalid:
        content["expected"] = case.expected.reliability.to_json()
        content["expected_unreliability"] = case.expected.unreliability.to_json()
    return content | ({"got": failure.got} if failure.got else {})


def _likely_faults(judgements: Sequence[Judgement], failures: list[Judgement]) -> list[str]:
    """A misreading that gives the very answers is the best evidence; next, where they cluster."""
    sample = failures[:: 1 + len(failures) // _EXPLAINED_FAILURES]
    explained = Counter(flag for each in sample for flag in _explanations(each))
    enough = max(2 * len(sample) // 3, min(2, len(sample)))
    named = {flag: count for flag, count in explained.most_common(2) if count >= enough}
    lines = [
        f"{count} of {len(sample)} failures examined fit the fault {flag}: {_WORDS[flag]}"
        for flag, count in named.items()
    ]
    tried = [each for each in judgements if each.outcome != "unsupported"]
    asked = Counter(flag for each in tried for flag in each.case.flags)
    missed = Counter(flag for each in failures for flag in each.case.flags if flag in FLAGS)
    rates = {flag: Fraction(missed[flag], asked[flag]) for flag in missed}
    for flag in sorted(rates, key=rates.__getitem__, reverse=True):
        # Where much fails anyway, failures under one flag say nothing about it.
        stands_out = rates[flag] >= max(Fraction(1, 2), 4 * Fraction(len(failures), len(tried)))
        if missed[flag] == len(failures):
            lines.insert(0, f"fails only cases flagged {flag}: {FLAGS[flag]}")
        elif stands_out and (rates[flag] == 1 or not named) and len(lines) < 4:
            lines.append(
                f"fails {missed[flag]} of the {asked[flag]} cases flagged {flag}: {FLAGS[flag]}"
            )
    return lines


def _explanations(failure: Judgement) -> list[str]:
    case, got = failure.case, failure.got or {}
    if not got.keys() & set(QUANTITIES):
        return []
    time = None if case.time is None else read_time(case.time)
    options = Options(checked=False)

    def matches(reliability: Value) -> bool:
        values = dict(zip(QUANTITIES, (reliability, numeric(complement(reliability))), strict=True))
        return any(
            relative_error(got[key], values[key]) <= _CLOSE for key in QUANTITIES if key in got
        )

    truth = numeric(case.expected.reliability)
    if matches(truth):
        return []
    flags = ["complement"] * matches(numeric(complement(truth)))
    for flag, _, model in misreadings(case.model, case.demand):
        with suppress(ExactrelError):
            flags += [flag] * matches(
                numeric(Study(model, options, time).reliability(case.demand).value)
            )
    with suppress(ExactrelError):
        study = Study(case.model, options, time)
        sums = rare_event_sums(study, study.model.demands[case.demand])
        flags += ["rare-event-sum"] * any(matches(exactly(total)) for _, total in sums)
    return list(dict.fromkeys(flags))
