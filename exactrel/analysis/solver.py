"""Chooses a method for a question, and has others check it."""

from dataclasses import dataclass, field
from typing import Any

from exactrel.errors import DisagreementError, InputError, LimitError
from exactrel.methods.limits import Limits
from exactrel.methods.method import Method, Question
from exactrel.methods.problem import MAX_FRACTION_DIGITS, Problem
from exactrel.methods.registry import ENUMERATION, METHODS, find_method
from exactrel.numbers.scalar import agree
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
    """The reliability for a requirement, or the whole distribution for None."""
    return problem.remember((solve, question), lambda: _solve(problem, question, options))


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
        raise LimitError(
            f"the fraction could have more than {MAX_FRACTION_DIGITS:,} digits; ask for --digits"
        )
    costs = {
        method: method.cost(problem, question)
        for method in METHODS
        if method.declines(problem, question) is None
    }
    candidates = _candidates(problem, question, costs, options)
    try:
        with problem.budget.within(problem.budget.seconds_left * 0.9):
            method, answer = _first_answer(problem, question, candidates)
    except LimitError as error:
        if question is None or not problem.is_rational:
            raise
        from exactrel.methods.partial.bounds import proven_bounds

        lower, upper = proven_bounds(problem, question)
        return Solution(lower, "bounds", upper=upper, limit=str(error) if lower < upper else None)
    checkers = [
        each
        for each, cost in costs.items()
        if cost <= check_threshold(options) and (options.cross_check or each is ENUMERATION)
    ]
    checked_by = []
    for checker in checkers:
        if checker is method:
            continue
        try:
            with problem.budget.within(_CHECK_SECONDS):
                other = _ask(checker, problem, question)
        except LimitError:
            continue
        if not _same(answer, other):
            raise disagreement(method.name, checker.name)
        checked_by.append(checker.name)
    return Solution(answer, method.name, tuple(checked_by))


def _candidates(
    problem: Problem, question: Question, costs: dict[Method, int], options: Options
) -> list[Method]:
    if options.method is not None:
        method = find_method(options.method)
        if reason := method.declines(problem, question):
            names = ", ".join(each.name for each in costs)
            raise InputError(f"the method {method.name} does not apply: {reason}. Try {names}")
        return [method]
    ranked = sorted(costs, key=costs.__getitem__)
    if ranked[0] is ENUMERATION and len(ranked) > 1 and costs[ranked[1]] <= _DEFAULT_CHECK_COST:
        # Enumeration is worth more as the check.
        ranked[:2] = ranked[1], ENUMERATION
    # A far dearer method would only meet the same limit, and later.
    return [method for method in ranked if costs[method] <= 30 * costs[ranked[0]] + 10**7]


def _first_answer(
    problem: Problem, question: Question, methods: list[Method]
) -> tuple[Method, Any]:
    reasons = []
    for method in methods:
        try:
            return method, _ask(method, problem, question)
        except LimitError as error:
            reasons.append(f"{method.name} stopped: {error}")
        except MemoryError:
            reasons.append(f"{method.name} stopped: the machine has no more memory")
        except RecursionError:
            reasons.append(f"{method.name} stopped: it recurses too deeply")
    raise LimitError(reasons[0])


def _ask(method: Method, problem: Problem, question: Question) -> Any:
    if question is None:
        return method.remembered_distribution(problem)
    return method.reliability(problem, question)


def _same(first: Any, second: Any) -> bool:
    if type(first) is not dict:
        return agree(first, second)
    return all(agree(first.get(key, 0), second.get(key, 0)) for key in first | second)
