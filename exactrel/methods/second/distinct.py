"""Finds the equal rows of an array, by sorting."""

import numpy as np

from exactrel.methods.second.arithmetic import Array


def numbered_rows(rows: Array) -> tuple[Array, Array]:
    """The distinct rows, and for each row its number among them."""
    keys = _keys(rows)
    if len(keys) <= 4:
        order = np.lexsort(keys) if len(keys) > 1 else keys[0].argsort()
    else:
        order = np.ascontiguousarray(keys.T).view(f"V{8 * len(keys)}").ravel().argsort()
    in_order = keys[:, order]
    is_new = np.ones(len(rows), bool)
    is_new[1:] = (in_order[:, 1:] != in_order[:, :-1]).any(axis=0)
    numbers = np.empty(len(rows), np.int32)
    numbers[order] = is_new.cumsum() - 1
    return rows[order[is_new]], numbers


def _keys(rows: Array) -> Array:
    """The bytes of the rows as 64-bit words: first all the first words, and so on."""
    flat = np.ascontiguousarray(rows).reshape(len(rows), -1).view(np.uint8)
    words = np.zeros((len(rows), flat.shape[1] // 8 * 8 + 8 * bool(flat.shape[1] % 8)), np.uint8)
    words[:, : flat.shape[1]] = flat
    return np.ascontiguousarray(words.view(np.uint64).T)
