"""Every sort of question that algorithms answer, each with its registry."""

from typing import Any

from exactrel.methods import definitions
from exactrel.methods.algorithm import Algorithm, Task
from exactrel.methods.registry import ENUMERATION, METHODS
from exactrel.methods.second_opinions import on_family, on_importance, on_probability
from exactrel.numbers.scalar import agree
from exactrel.registry import Registry


def _listed(package: str, *modules: str) -> Registry[Algorithm[Any]]:
    return Registry("algorithm", f"exactrel.methods.{package}", modules)


def _same_probabilities(first: Any, second: Any) -> bool:
    if type(first) is not dict:
        return agree(first, second)
    return all(agree(first.get(key, 0), second.get(key, 0)) for key in first | second)


def _same_vectors(first: Any, second: Any) -> bool:
    return bool(first.count == second.count) and (
        first.count > 100_000 or sorted(first) == sorted(second)
    )


def _same_rows(first: Any, second: Any) -> bool:
    return all(all(map(agree, row, second[position])) for position, row in first.items())


def _overlap(first: Any, second: Any) -> bool:
    return bool(first[0] <= second[1] and second[0] <= first[1])


PROBABILITY = Task("a probability", METHODS, ENUMERATION, _same_probabilities, on_probability)
VECTORS = Task(
    "minimal vectors",
    _listed("vectors", "find"),
    definitions.EnumeratedVectors(),
    _same_vectors,
    on_family,
)
IMPORTANCE = Task(
    "importance",
    _listed("importance", "find"),
    definitions.EnumeratedImportance(),
    _same_rows,
    on_importance,
)
BOUNDS = Task(
    "bounds past a limit", _listed("partial", "bounds"), definitions.EnumeratedEnds(), _overlap
)
ENCLOSURE = Task(
    "an enclosure",
    _listed("weighted", "tilted"),
    definitions.EnumeratedEnds(),
    _overlap,
    on_probability,
)
ROUNDED_IMPORTANCE = Task(
    "importance to some digits",
    _listed("importance", "rounded"),
    definitions.EnumeratedImportance(),
    _same_rows,
    on_importance,
)

TASKS: tuple[Task[Any], ...] = (
    PROBABILITY,
    VECTORS,
    IMPORTANCE,
    BOUNDS,
    ENCLOSURE,
    ROUNDED_IMPORTANCE,
)
