"""Figures that an answer may carry beside a reliability."""

from collections.abc import Mapping
from typing import Any

from exactrel.analysis.importance import importance
from exactrel.evaluation.evaluate import evaluate
from exactrel.model.model import Model
from exactrel.numbers.rational import read_number
from exactrel.numbers.results import affine, numeric
from exactrel.numbers.value import INFINITY, Value, exactly


def further_figure(
    model: Model, asked: Mapping[str, str], answer: Mapping[str, Any]
) -> tuple[object, Value] | None:
    """The figure that a case is aimed at, if the answer has it, and the truth."""
    quantity = asked["quantity"]
    given = answer.get(quantity)
    if isinstance(given, Mapping):
        given = given.get(asked.get("component"))
    if given is None:
        return None
    if quantity == "unserved_share":
        # It is asked only of a load of 0.
        return 0 if given == "undefined" else given, exactly(0)
    if quantity == "uptime":
        average = evaluate(model, time=asked["time"])[0].reliability
        return given, numeric(affine(average, read_number(asked["time"].partition("..")[2])))
    key = asked["component"], 0 if quantity == "fussell_vesely" else 1
    truth = getattr(next(i for i in importance(model) if (i.component, i.state) == key), quantity)
    return given, truth if isinstance(truth, Value) else Value(INFINITY, INFINITY)
