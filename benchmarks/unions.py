"""Unions of random vectors over components with the ten states of the thesis's section 6.4."""

import random
from collections.abc import Iterator
from operator import le
from typing import Any

from benchmarks.harness import Row, Work, evaluation, measure

TWENTIETHS = [1, 3, 2, 1, 3, 1, 3, 2, 1, 3]


def random_vectors(n: int, count: int, seed: int = 0) -> list[list[int]]:
    """None at or above another."""
    generator = random.Random(seed)
    vectors: list[list[int]] = []
    while len(vectors) < count:
        new = [generator.randrange(10) for _ in range(n)]
        if not any(all(map(le, new, old)) or all(map(le, old, new)) for old in vectors):
            vectors.append(new)
    return vectors


def description(vectors: list[list[int]]) -> dict[str, Any]:
    unit = {"count": len(vectors[0]), "probability": [f"{each}/20" for each in TWENTIETHS]}
    return {"components": {"c": unit}, "system": {"kind": "paths", "vectors": vectors}}


def with_pygmo(vectors: list[list[int]]) -> Work:
    import pygmo

    points = [[-sum(TWENTIETHS[state:]) / 20 for state in vector] for vector in vectors]
    return lambda: pygmo.hypervolume(points).compute([0.0] * len(vectors[0]))


def rows() -> Iterator[Row]:
    for n, count in ((10, 50), (20, 20), (30, 20), (40, 20), (40, 26), (40, 30)):
        vectors = random_vectors(n, count)
        ours, peer = measure(evaluation, description(vectors)), measure(with_pygmo, vectors)
        name = f"union, {count} vectors over {n}"
        yield Row(name, ours, "pygmo (float)", peer, at_most=2 if n == 40 else 5)
