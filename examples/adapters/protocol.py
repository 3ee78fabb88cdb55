"""What the Python adapters share: the loop of the protocol, and the reading of a case."""

import json
import operator
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any

Json = dict[str, Any]
Answer = tuple[Fraction | float, Fraction | float]

COMPARISONS = {"at_least": operator.ge, "at_most": operator.le, "below": operator.lt}


class Unsupported(Exception):
    """The case is outside the adapter's subject."""


def serve(answer: Callable[[Json], Answer | Json]) -> None:
    """Reply to each case with what `answer` returns: the keys of the reply, or the reliability and
    the unreliability."""
    for line in sys.stdin:
        case = json.loads(line)
        try:
            reply = answer(case)
            if isinstance(reply, tuple):
                reply = {"reliability": str(reply[0]), "unreliability": str(reply[1])}
        except Unsupported:
            reply = {"unsupported": True}
        print(json.dumps({"id": case["id"], **reply}), flush=True)


def require(condition: bool) -> None:
    if not condition:
        raise Unsupported


def kind(case: Json) -> str:
    """The case's kind, as `--kind` names it."""
    return "markov" if "time" in case else str(case["model"]["system"]["kind"])


def demand(case: Json) -> Json:
    return dict(case["model"]["demands"][case["demand"]])


def copies(case: Json) -> list[Json]:
    """The components in order, each as often as its `count`."""
    return [unit for unit in case["model"]["components"].values() for _ in range(unit["count"])]


def probabilities(unit: Json) -> list[Fraction]:
    return [Fraction(p) for p in unit["probability"]]


def performances(unit: Json) -> list[Fraction]:
    """What each state contributes. Several named performances are unsupported."""
    require(isinstance(unit["performance"], list))
    values = [Fraction(value) for value in unit["performance"]]
    threshold = Fraction(unit.get("threshold", min(values)))
    return [value if value >= threshold else Fraction(0) for value in values]


def chance_met(wanted: Json, value: Fraction | int) -> Fraction:
    """The probability that a performance meets a demand: 0 or 1, unless the demand is random."""
    if "levels" in wanted:
        levels = zip(wanted["levels"], probabilities(wanted), strict=True)
        return sum((p for level, p in levels if value >= Fraction(level)), Fraction(0))
    return Fraction(all(COMPARISONS[key](value, Fraction(bound)) for key, bound in wanted.items()))
