"""Chooses a method for a question, and has others check it."""

from dataclasses import dataclass, field
from typing import Any

from exactrel.errors import DisagreementError, InputError, LimitError
from exactrel.limits import Limits
from exactrel.methods.algorithm import Algorithm, Asked, Task, costs_of, first_answer, worth_trying
from exactrel.methods.method import Question
from exactrel.methods.problem import MAX_FRACTION_DIGITS, Problem
from exactrel.methods.registry import ENUMERATION, find_method
from exactrel.methods.tasks import PROBABILITY
from exactrel.numbers.rational import to_flint
from exactrel.parallel import Workers

MAX_DIGITS = 10_000

# Estimated microseconds, not measured ones, so that the same model is always checked the same way.
_DEFAULT_CHECK_COST = 200_000
_CROSS_CHECK_COST = 20_000_000
# For a check whose cost was badly underestimated.
_CHECK_SECONDS = 60


@dataclass(frozen=True)
class Options:
    method: str | None = None
    cross_check: bool = False
    limits: Limits = field(default_factory=Limits)
    digits: int | None = None
    workers: Workers | None = None
    checked: bool = True
    """False for the many small evaluations inside one result."""

    def __post_init__(self) -> None:
        if self.method is not None:
            find_method(self.method)
        if self.digits is not None and not (
            type(self.digits) is int and 1 <= self.digits <= MAX_DIGITS
        ):
            raise InputError(f"digits must be a whole number from 1 to {MAX_DIGITS:,}")


@dataclass(frozen=True)
class Solution:
    answer: Any
    method: str
    checked_by: tuple[str, ...] = ()
    upper: Any = None
    """If a limit was reached: `answer` is a lower bound, and this an upper one."""
    limit: str | None = None


def solve(problem: Problem, question: Question, options: Options) -> Solution:
    """The reliability for a requirement, or the whole distribution for None. Past a limit, a
    reliability comes as bounds."""
    return problem.remember((solve, question), lambda: _solve(problem, question, options))


def carry_out(task: Task[Asked], problem: Problem, question: Asked, options: Options) -> Solution:
    """By the cheapest algorithm of the task, checked by others as far as the options allow."""
    costs = costs_of(task.algorithms, problem, question)
    algorithm, answer = first_answer(worth_trying(costs), problem, question)
    return _checked(task, problem, question, options, costs, algorithm, answer)


def check_threshold(options: Options) -> int:
    """The most that a check may cost."""
    if not options.checked:
        return -1
    return _CROSS_CHECK_COST if options.cross_check else _DEFAULT_CHECK_COST


def disagreement(method: str, checker: str) -> DisagreementError:
    return DisagreementError(
        f"the methods {method} and {checker} disagree, so there is no result; "
        "this is a fault in exactrel: please report it with the model"
    )


def _solve(problem: Problem, question: Question, options: Options) -> Solution:
    if problem.is_too_long:
        raise LimitError(f"the fraction could have more than {MAX_FRACTION_DIGITS:,} digits")
    costs = costs_of(PROBABILITY.algorithms, problem, question)
    candidates = _candidates(problem, question, costs, options)
    try:
        with problem.budget.within(problem.budget.seconds_left * 0.9):
            method, answer = first_answer(candidates, problem, question)
    except LimitError as error:
        if question is None or not problem.is_rational:
            raise
        from exactrel.methods.partial.bounds import proven_bounds

        lower, upper = map(to_flint, proven_bounds(problem, question))
        return Solution(lower, "bounds", upper=upper, limit=str(error) if lower < upper else None)
    return _checked(PROBABILITY, problem, question, options, costs, method, answer)


def _checked(
    task: Task[Asked],
    problem: Problem,
    question: Asked,
    options: Options,
    costs: dict[Algorithm[Asked], int],
    first: Algorithm[Asked],
    answer: Any,
) -> Solution:
    if not options.checked:
        return Solution(answer, first.name)
    checkers = {task.definition: task.definition.cost(problem, question)}
    checkers |= costs if options.cross_check else {}
    checked_by = []
    for checker, cost in checkers.items():
        if checker is first or cost > check_threshold(options):
            continue
        try:
            with problem.budget.within(_CHECK_SECONDS):
                other = checker.answer(problem, question)
        except LimitError:
            continue
        if not task.agree(answer, other):
            raise disagreement(first.name, checker.name)
        checked_by.append(checker.name)
    return Solution(answer, first.name, tuple(checked_by))


def _candidates(
    problem: Problem, question: Question, costs: dict[Algorithm[Question], int], options: Options
) -> list[Algorithm[Question]]:
    if options.method is not None:
        method = find_method(options.method)
        if reason := method.declines(problem, question):
            names = ", ".join(each.name for each in costs)
            raise InputError(f"the method {method.name} does not apply: {reason}. Try {names}")
        return [method]
    ranked = worth_trying(costs)
    if ranked[0] is ENUMERATION and len(ranked) > 1 and costs[ranked[1]] <= _DEFAULT_CHECK_COST:
        # Enumeration is worth more as the check.
        ranked[:2] = ranked[1], ENUMERATION
    return ranked
