"""Consecutive 5-out-of-n:F systems of different components."""

import random
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from benchmarks.harness import Row, evaluation, measure


def description(size: int) -> dict[str, Any]:
    generator = random.Random(size)
    reliabilities = (Fraction(generator.randint(500, 999), 1000) for _ in range(size))
    return {
        "components": {f"c{index}": {"reliability": p} for index, p in enumerate(reliabilities)},
        "system": {"kind": "consecutive", "type": "F", "k": 5},
    }


def rows() -> Iterator[Row]:
    small, large = (measure(evaluation, description(size)) for size in (100, 1000))
    peer_name = "itself at a tenth of the size"
    yield Row("consecutive, 5 of 1,000", large, peer_name, small, at_most=20, same_question=False)
