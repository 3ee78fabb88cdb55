"""What a run found, and the fault that most likely lies behind it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from exactrel.conformance.faults import likely_faults
from exactrel.conformance.judge import Judgement
from exactrel.conformance.marks import percent
from exactrel.numbers.digits import exact_text
from exactrel.reading.sections import present

_FEW_DIGITS = 4


@dataclass(frozen=True, repr=False)
class Report:
    """`str` gives the summary, and `to_json` what the command prints."""

    _judgements: Sequence[Judgement]
    _remarks: Sequence[str] = field(default=())

    @property
    def passed(self) -> int:
        return sum(each.mark.outcome == "passed" for each in self._judgements)

    @property
    def failed(self) -> int:
        return len(self._failures)

    @property
    def unsupported(self) -> int:
        return sum(each.mark.outcome == "unsupported" for each in self._judgements)

    @property
    def ok(self) -> bool:
        """Nothing failed, and something was tested."""
        return self.passed > 0 and not self.failed

    @cached_property
    def likely_faults(self) -> list[str]:
        """The likeliest first."""
        return likely_faults(self._judgements)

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
        lines: list[str] = []
        for each in self._failures[:10]:
            lines += failure_lines(each)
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
        return [*self._remarks, *_remarks_on(self._judgements)]


def _remarks_on(judgements: Sequence[Judgement]) -> Iterator[str]:
    asked = [each.mark for each in judgements if "unreliability" in each.case.answer_keys]
    if any(mark.outcome == "passed" for mark in asked) and not any(
        "unreliability" in (mark.got or {}) for mark in asked
    ):
        yield "no unreliability was given, so small ones were not tested"
    digits = [each.mark.digits or 0 for each in judgements if each.is_failure]
    if digits and min(digits) >= _FEW_DIGITS:
        yield (
            f"every wrong answer has {min(digits)} correct digits or more; if the program promises "
            f"no more, use --tolerance 1e-{min(digits)}"
        )
    declared = {str(each.answer.get("approximation") or "") for each in judgements if each.mark.got}
    for name in sorted(declared - {""}):
        yield f"answers that declare the approximation {name} were judged by its formula"
    if gaps := [each.mark.gap for each in judgements if each.mark.gap is not None]:
        furthest = f"; the furthest is {percent(max(gaps))} from it" if any(gaps) else ""
        yield f"{gaps.count(0)} of {len(gaps)} feasible designs reach the optimum{furthest}"


def failure_lines(failure: Judgement) -> Iterator[str]:
    mark = failure.mark
    yield f"{mark.outcome.upper()}  {failure.case.id}: {mark.reason}"
    for key, got in (mark.got or {}).items():
        expected = (mark.truths or {}).get(key)
        yield f"  {key}: got {got}" + f", expected {expected}" * bool(expected)


def judgements_of(report: Report) -> Sequence[Judgement]:
    return report._judgements


def _digits(judgements: list[Judgement]) -> str:
    answered = [each.mark.digits for each in judgements if each.mark.got]
    inexact = [each for each in answered if each is not None]
    return str(min(inexact)) if inexact else "exact" if answered else "none given"


def _failure_json(failure: Judgement) -> dict[str, Any]:
    case = failure.case
    content = case.request() | {
        "outcome": failure.mark.outcome,
        "reason": failure.mark.reason,
        "flags": case.flags,
    }
    if not case.is_invalid:
        content |= case.expected_json()
    mark = failure.mark
    gap = mark.gap and exact_text(mark.gap)
    return content | present({"got": mark.got, "signs": list(mark.signs), "gap": gap or None})
