"""Chooses a method for a question, and has others check it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from exactrel.errors import DisagreementError, InputError, LimitError
from exactrel.limits import Budget, Limits
from exactrel.memory import Memory
from exactrel.methods.algorithm import Algorithm, Asked, Task, costs_of, first_answer, worth_trying
from exactrel.methods.allowance import Allowance, Opinion, TooCostlyError
from exactrel.methods.method import Sought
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
# For a second opinion: on one result of an audit; on one of any other command, and on all of them.
_AUDIT_ALLOWANCE = 30_000_000
_CHEAP_ALLOWANCE, _CHEAP_IN_ALL = 300_000, 3_000_000
# What is held back in case the exact value is out of reach.
_SHARE_FOR_BOUNDS, _SECONDS_FOR_BOUNDS = 0.25, 60

_SWITCHED_OFF = "--no-second-opinion was given"
_ONLY_BOUNDS = "the first method gave only bounds; raise the limit that it names"


@dataclass(frozen=True)
class Options:
    method: str | None = None
    cross_check: bool = False
    limits: Limits = field(default_factory=Limits)
    digits: int | None = None
    workers: Workers | None = None
    checked: bool = True
    """False for the many small evaluations inside one result."""
    is_audit: bool = False
    """Whether a second opinion is wanted even where it is not cheap."""
    only_prints: bool = False
    """Whether nobody will see more of a long fraction than its first digits."""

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
    not_checked: str | None = None
    """Why it has no second opinion, and which flag would get one."""


class Checks(NamedTuple):
    checked_by: tuple[str, ...] = ()
    not_checked: str | None = None
    resembles: tuple[str, ...] = ()


def solve(problem: Problem, question: Sought, options: Options) -> Solution:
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


def second_opinion(
    ask: Callable[[Allowance], Opinion], first: str, options: Options, budget: Budget, run: Memory
) -> Checks:
    """Asks for one within what the options allow, and raises an error if it dissents. `run` is
    shared by all the results of one command."""
    if not options.checked:
        return Checks(not_checked=_SWITCHED_OFF)
    in_all = run.remember(Allowance, lambda: Allowance(_CHEAP_IN_ALL, budget))
    if options.cross_check:
        microseconds = options.limits.seconds * 10**6
    else:
        microseconds = _AUDIT_ALLOWANCE if options.is_audit else min(_CHEAP_ALLOWANCE, in_all.left)
    allowance = Allowance(microseconds, budget)
    try:
        # The results that are still to come need some of the time too.
        with budget.within(budget.seconds_left / 2):
            opinion = ask(allowance)
    except (LimitError, MemoryError, RecursionError) as error:
        return Checks(not_checked=_excuse(error, options))
    finally:
        in_all.spent += allowance.spent
    if not opinion.agrees:
        raise disagreement(first, opinion.words)
    return Checks((opinion.words,), None, opinion.resembles)


def _excuse(error: Exception, options: Options) -> str:
    if isinstance(error, TooCostlyError):
        needs_time = options.cross_check or error.microseconds > options.limits.seconds * 10**6
        flags = ["--cross-check"] * (not options.cross_check) + [
            "a higher --time-limit"
        ] * needs_time
        return f"a second opinion would take too long without {' and '.join(flags)}"
    cause = str(error) if isinstance(error, LimitError) else "the machine has no more memory"
    return f"the second method stopped: {cause}" + (
        "" if "(--" in cause else ", whatever the flags"
    )


def disagreement(method: str, checker: str) -> DisagreementError:
    return DisagreementError(
        f"the methods {method} and {checker} disagree, so there is no result; "
        "this is a fault in exactrel: please report it with the model"
    )


def _solve(problem: Problem, question: Sought, options: Options) -> Solution:
    if problem.is_too_long:
        raise LimitError(f"the fraction could have more than {MAX_FRACTION_DIGITS:,} digits")
    costs = costs_of(PROBABILITY.algorithms, problem, question)
    candidates = _candidates(problem, question, costs, options)
    try:
        left = problem.budget.seconds_left
        with problem.budget.within(left - min(left * _SHARE_FOR_BOUNDS, _SECONDS_FOR_BOUNDS)):
            method, answer = first_answer(candidates, problem, question)
    except LimitError as error:
        if question is None or not problem.is_rational:
            raise
        from exactrel.methods.partial.bounds import proven_bounds

        lower, upper = map(to_flint, proven_bounds(problem, question))
        limit = str(error) if lower < upper else None
        return Solution(lower, "bounds", (), upper, limit, limit and _ONLY_BOUNDS)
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
        return Solution(answer, first.name, not_checked=_SWITCHED_OFF)

    def agrees(checker: Algorithm[Asked]) -> bool:
        """False if it met a limit."""
        try:
            with problem.budget.within(_CHECK_SECONDS):
                other = checker.answer(problem, question)
        except LimitError:
            return False
        if not task.agree(answer, other):
            raise disagreement(first.name, checker.name)
        return True

    checkers = {task.definition: task.definition.cost(problem, question)}
    checkers |= costs if options.cross_check else {}
    most = check_threshold(options)
    names = [
        it.name for it, cost in checkers.items() if it is not first and cost <= most and agrees(it)
    ]
    if task.definition.name in names or task.second_opinion is None:
        return Solution(answer, first.name, tuple(names))

    ask = partial(task.second_opinion, problem, question, answer)
    second = second_opinion(ask, first.name, options, problem.budget, problem.shapes)
    not_checked = None if first is task.definition else second.not_checked
    if first.name in second.resembles and set(names) <= set(second.resembles):
        # The same algorithm run twice is no second opinion, so an unlike one must agree too.
        excluded = (*second.resembles, task.definition.name)
        unlike = min((it for it in costs if it.name not in excluded), key=costs.__getitem__)
        if costs[unlike] <= (_CROSS_CHECK_COST if options.is_audit else most) and agrees(unlike):
            names.append(unlike.name)
        else:
            not_checked = f"the second method is too like {first.name}; use --method {unlike.name}"
    return Solution(answer, first.name, (*names, *second.checked_by), not_checked=not_checked)


def _candidates(
    problem: Problem, question: Sought, costs: dict[Algorithm[Sought], int], options: Options
) -> list[Algorithm[Sought]]:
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
