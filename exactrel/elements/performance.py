"""Performances, which may have several names."""

from collections.abc import Iterable, Mapping
from operator import ge
from typing import Any

from exactrel.errors import InputError, unknown
from exactrel.numbers.digits import exact_text
from exactrel.numbers.expressions.text import real_text
from exactrel.numbers.expressions.tree import Real
from exactrel.numbers.rational import Rational

Performance = tuple[Rational, ...]
"""One number for each performance name; an ordinary performance has the one name ""."""

Outputs = tuple[Performance, ...]
"""What a component contributes in each of its states."""

Thresholds = tuple[Rational | None, ...]

UNNAMED = ("",)


def reaches(performance: Performance, level: Performance) -> bool:
    return all(map(ge, performance, level))


def some_by_name(
    given: Rational | Mapping[str, Rational] | None, names: tuple[str, ...]
) -> Thresholds:
    """One entry a performance name, None where none was given."""
    if given is None:
        return (None,) * len(names)
    if not isinstance(given, Mapping):
        if len(names) > 1:
            example = ", ".join(f"{name} = ..." for name in names)
            raise InputError(f"there are several performances; write {{ {example} }}")
        return (given,)
    if names == UNNAMED:
        raise InputError("the performance here is one number with no name; give a number")
    if not given:
        raise InputError("the table is empty; name a performance in it")
    for name in given:
        if name not in names:
            raise InputError(unknown("performance", name, names))
    return tuple(given.get(name) for name in names)


def all_by_name(given: Rational | Mapping[str, Rational], names: tuple[str, ...]) -> Performance:
    amounts = some_by_name(given, names)
    if None in amounts:
        raise InputError(f"the performance {names[amounts.index(None)]!r} is missing")
    return tuple(amount for amount in amounts if amount is not None)


def by_name_form(amounts: Thresholds, names: tuple[str, ...]) -> Any:
    """As a model file has it."""
    given = {n: exact_text(a) for n, a in zip(names, amounts, strict=True) if a is not None}
    return given.get("") if names == UNNAMED else given


def texts(numbers: Iterable[Real]) -> list[str]:
    return list(map(real_text, numbers))
