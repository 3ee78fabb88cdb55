"""Helpers for NumPy arrays that hold exact data."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

MIX = np.uint64(0x9E3779B97F4A7C15)


def objects(items: Sequence[object]) -> Array:
    """An array of the items themselves, even where they look like sequences."""
    return np.fromiter(items, object, len(items))


def distinct_rows(rows: Array) -> tuple[Array, Array]:
    """The distinct rows, and for each row its number among them."""
    if rows.dtype == object:
        seen: dict[tuple[int, ...], int] = {}
        numbers = np.array([seen.setdefault(tuple(row), len(seen)) for row in rows], np.intp)
        return np.array(list(seen), object).reshape(len(seen), rows.shape[1]), numbers
    words = _words(rows)
    digest = words[:, 0].copy()
    for column in words.T[1:]:
        digest *= MIX
        digest ^= digest >> np.uint64(29)
        digest += column
    values, numbers = np.unique(digest, return_inverse=True)
    chosen = np.empty(len(values), np.intp)
    chosen[numbers] = np.arange(len(rows))
    # Sorting digests is several times faster than sorting rows, but it must not be trusted.
    if words.shape[1] > 1 and not np.array_equal(words[chosen[numbers]], words):
        _, chosen, numbers = np.unique(words, axis=0, return_index=True, return_inverse=True)
    return rows[chosen], numbers.ravel()


def _words(rows: Array) -> NDArray[np.uint64]:
    width = rows.shape[1] * rows.itemsize
    padded = np.zeros((len(rows), max(8, -(-width // 8) * 8)), np.uint8)
    padded[:, :width] = np.ascontiguousarray(rows).view(np.uint8).reshape(len(rows), width)
    return padded.view(np.uint64)
