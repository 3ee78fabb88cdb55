"""Puts the cases to an implementation."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from copy import deepcopy
from typing import Any

from exactrel.analysis.study import Number
from exactrel.conformance.cases import Case
from exactrel.conformance.judge import QUANTITIES, TOLERANCE, Judgement, judge
from exactrel.conformance.report import Report
from exactrel.conformance.suite import select
from exactrel.elements.time import read_time, time_text
from exactrel.errors import ExactrelError, InputError
from exactrel.formats.model_file import build
from exactrel.formats.text import decode, parse_json
from exactrel.model.model import find_demand
from exactrel.numbers.rational import Rational, read_number

Ask = Callable[[Case], Judgement]

_MOST_SILENT_CASES = 14


def conform(
    function: Callable[[dict[str, Any]], object],
    *,
    kinds: Collection[str] = (),
    flags: Collection[str] = (),
    without: Collection[str] = (),
    max_components: int | None = None,
    tolerance: Number = TOLERANCE,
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

    Returns:
        The judgement of each case.

    Raises:
        InputError: A kind or a flag is unknown, or the tolerance is not valid.

    >>> report = exactrel.conform(lambda request: 2, kinds=["paths"], max_components=2)
    >>> report.passed
    0
    """
    allowed = read_tolerance(tolerance)

    def ask(case: Case) -> Judgement:
        try:
            answer = function(deepcopy(case.request()))
        except NotImplementedError:
            return Judgement(case, "unsupported")
        except Exception as error:
            answer = {"error": f"{type(error).__name__}: {error}"}
            if not isinstance(error, ValueError):
                return Judgement(case, "crashed", answer["error"])
        return judge(case, answer, allowed)

    return run(select(kinds, flags, without, max_components), ask)


def read_tolerance(given: object) -> Rational:
    if not 0 <= (tolerance := read_number(given)) < 1:
        raise InputError("the tolerance is a relative error, from 0 to less than 1")
    return tolerance


def run(cases: Iterable[Case], ask: Ask) -> Report:
    judgements, outcomes = [], Counter[str]()
    for case in cases:
        judgements.append(ask(case))
        outcomes[judgements[-1].outcome] += 1
        silent = outcomes["crashed"] + outcomes["timed out"]
        if silent >= _MOST_SILENT_CASES and silent + outcomes["unsupported"] == len(judgements):
            return Report(judgements, [f"stopped: {silent} cases were lost, and none was answered"])
    return Report(judgements)


def own_answer(line: bytes) -> dict[str, object]:
    """exactrel's side of the protocol."""
    request: Any = {}
    try:
        request = parse_json(decode(line))
        if not isinstance(request, dict) or not isinstance(request.get("model"), Mapping):
            raise InputError("expected an object with a 'model'")
        model, demand, time = build(request["model"]), request.get("demand"), request.get("time")
        name = find_demand(model, None if demand is None else str(demand)).name
        case = Case(
            "", request["model"], (), name, None if time is None else time_text(read_time(time))
        )
        case.require_one_answer()
        values = {key: getattr(case.expected, key).to_json() for key in QUANTITIES}
        answer = {key: value.get("exact", value["decimal"]) for key, value in values.items()}
    except ExactrelError as error:
        answer = {"error": str(error)}
    label = request.get("id") if isinstance(request, dict) else None
    return {"id": label if isinstance(label, str | int) else None} | answer
