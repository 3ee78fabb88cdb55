"""Runs a recursion as it was published, with a memory and without Python's stack."""

from collections.abc import Callable, Generator, Hashable
from typing import Any

from exactrel.limits import Budget
from exactrel.numbers.scalar import Scalar

Recursion = Generator[Any, Scalar, Scalar]
"""Yields the arguments of each call to itself, is sent that call's result, and returns its own."""


def unrolled(
    recursion: Callable[..., Recursion], arguments: tuple[Any, ...], budget: Budget, bits: int
) -> Scalar:
    """The result for `arguments`. `bits` is about the length of each result that is kept."""
    results: dict[Hashable, Scalar] = {}
    calls = [(arguments, recursion(*arguments))]
    result: Any = None
    while calls:
        arguments, call = calls[-1]
        try:
            inner = call.send(result)
        except StopIteration as finished:
            result = results[arguments] = finished.value
            calls.pop()
            if len(results) % 256 == 0:
                budget.check(len(results) * (250 + bits // 8))
            continue
        result = results.get(inner)
        if result is None:
            calls.append((inner, recursion(*inner)))
    return results[arguments]
