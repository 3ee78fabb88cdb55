"""The answer to one question about a model, with its evidence."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

from exactrel.analysis.evidence import Evidence, joint_checks
from exactrel.analysis.solver import Solution
from exactrel.methods.vectors.family import Family
from exactrel.numbers.formula import Formula
from exactrel.numbers.rational import Rational, from_flint
from exactrel.numbers.results import ValueOrFormula, affine, plus, symbolic, value_of
from exactrel.numbers.value import Value, exactly

Distributions = Mapping[str, tuple[Rational, ...]]


@dataclass(frozen=True)
class Answer:
    value: ValueOrFormula
    """A truth is 1 or 0, and a family of vectors is its size."""
    method: str
    checked_by: tuple[str, ...] = ()
    limit: str | None = None
    """The limit that was reached, if the value is only bounds for that reason."""
    attained_by: tuple[Distributions, Distributions] | None = None
    ends: tuple[ValueOrFormula, ValueOrFormula] | None = None
    """Under interval probabilities, the infimum and the supremum."""
    better: Any = None
    """The design that decides a question about designs."""
    truth: ValueOrFormula | None = None
    """Where the value is that of an approximation: what it approximates."""
    reason: str | None = None
    """For a truth: the answer in words."""
    family: Family | None = None
    notes: tuple[str, ...] = ()
    """What a reader should know about this value."""
    not_checked: str | None = None


def answer_from(solution: Solution) -> Answer:
    value = value_of(solution.answer)
    if solution.limit is not None:
        value = Value(from_flint(solution.answer), from_flint(solution.upper), sharp=False)
    return Answer(
        value,
        solution.method,
        solution.checked_by,
        solution.limit,
        not_checked=solution.not_checked,
    )


def evidenced(value: ValueOrFormula, source: Evidence) -> Answer:
    """A value that was read from another result, with the method and the checks of that one."""
    return Answer(value, source.method or "", source.checked_by, not_checked=source.not_checked)


def by_definition(number: Rational) -> Answer:
    return Answer(exactly(number), "definition")


def combined(terms: Sequence[tuple[Rational, Answer]], offset: Rational = 0) -> Answer:
    """offset + the sum of each factor x its answer."""
    answers = [answer for _, answer in terms]
    parts = [affine(answer.value, factor) for factor, answer in terms]
    if any(isinstance(each, Formula) for each in parts):
        total = value_of(sum(map(symbolic, parts)))
    else:
        total = reduce(plus, parts)
    checked_by, not_checked = joint_checks(answers)
    return Answer(
        affine(total, 1, offset),
        answers[0].method,
        checked_by,
        next((each.limit for each in answers if each.limit), None),
        notes=tuple(dict.fromkeys(note for each in answers for note in each.notes)),
        not_checked=not_checked,
    )
