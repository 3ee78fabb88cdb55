"""Puts the cases to an implementation."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from copy import deepcopy
from functools import partial
from typing import Any

from exactrel.analysis.study import Number
from exactrel.conformance.cases import Case
from exactrel.conformance.judge import Judgement, judge
from exactrel.conformance.marks import TOLERANCE, Mark, Strictness
from exactrel.conformance.report import Report
from exactrel.conformance.suite import select
from exactrel.errors import InputError
from exactrel.numbers.rational import read_number

Ask = Callable[[Case], Judgement]
Adapter = Callable[[dict[str, Any]], object]

_MOST_SILENT_CASES = 14


def conform(
    function: Adapter,
    *,
    kinds: Collection[str] = (),
    flags: Collection[str] = (),
    without: Collection[str] = (),
    max_components: int | None = None,
    tolerance: Number = TOLERANCE,
    gap: Number = 0,
) -> Report:
    """Test a Python function against the conformance suite.

    Args:
        function: It gets each request of the protocol as a dict. It returns the reliability, or a
            dict as the protocol's answer, or raises NotImplementedError for what it does not
            support.
        kinds: Only the cases of these kinds.
        flags: Only the cases with one of these flags.
        without: No case with one of these flags.
        max_components: Only the cases with at most that many components.
        tolerance: The error that is allowed; 0 asks for exact answers.
        gap: How far a design may fall short of the optimum, as a share of it.

    Returns:
        The judgement of each case.

    Raises:
        InputError: A kind or a flag is unknown, or the tolerance is not valid.

    >>> report = exactrel.conform(lambda request: 2, kinds=["paths"], max_components=2)
    >>> report.passed
    0
    """
    ask = partial(ask_function, function, read_strictness(tolerance, gap))
    return run(select(kinds, flags, without, max_components), ask)


def ask_function(function: Adapter, strictness: Strictness, case: Case) -> Judgement:
    request = deepcopy(case.request())
    try:
        answer = function(request)
    except NotImplementedError:
        return Judgement(case, Mark("unsupported"))
    except Exception as error:
        answer = {"error": f"{type(error).__name__}: {error}"}
        if not isinstance(error, ValueError):
            return Judgement(case, Mark("crashed", answer["error"]))
    return judge(case, answer, strictness)


def read_strictness(tolerance: object, gap: object) -> Strictness:
    strictness = Strictness(read_number(tolerance), read_number(gap))
    if not 0 <= strictness.tolerance < 1:
        raise InputError("the tolerance is a relative error, from 0 to less than 1")
    if strictness.gap < 0:
        raise InputError("the gap is a share of the optimum, from 0 up")
    return strictness


def run(cases: Iterable[Case], ask: Ask) -> Report:
    judgements, outcomes = [], Counter[str]()
    for case in cases:
        judgements.append(ask(case))
        outcomes[judgements[-1].mark.outcome] += 1
        silent = outcomes["crashed"] + outcomes["timed out"]
        if silent >= _MOST_SILENT_CASES and silent + outcomes["unsupported"] == len(judgements):
            return Report(judgements, [f"stopped: {silent} cases were lost, and none was answered"])
    return Report(judgements)
