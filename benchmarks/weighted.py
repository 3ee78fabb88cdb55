"""n components of five states, weights up to 100, and a demand of 60% of the largest total."""

import json
import random
import tempfile
from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from pathlib import Path
from typing import Any

from benchmarks.harness import Row, Work, evaluation, growth, measure, python
from exactrel.numbers.rational import read_number

Units = list[dict[int, int]]


def thousandths(generator: random.Random, states: int) -> list[int]:
    cuts = [0, *sorted(generator.sample(range(1, 1000), states - 1)), 1000]
    return [high - low for low, high in pairwise(cuts)]


def workload(n: int) -> tuple[Units, int]:
    generator = random.Random(n)
    units = []
    for _ in range(n):
        weights = [0, *sorted(generator.sample(range(1, 101), 4))]
        units.append(dict(zip(weights, thousandths(generator, 5), strict=True)))
    return units, sum(map(max, units)) * 6 // 10


def description(n: int) -> dict[str, Any]:
    units, demand = workload(n)
    return {
        "components": {
            f"c{i}": {"performance": list(unit), "probability": [f"{p}e-3" for p in unit.values()]}
            for i, unit in enumerate(units)
        },
        "system": {"kind": "weighted"},
        "demands": {"d": {"at_least": demand}},
    }


def with_icepool(n: int) -> Work:
    import icepool

    units, demand = workload(n)
    return lambda: sum(map(icepool.Die, units)).probability(">=", demand)


def bare_product_tree(n: int) -> Work:
    from flint import fmpz_poly

    units, demand = workload(n)

    def work() -> Fraction:
        level = [fmpz_poly([unit.get(w, 0) for w in range(max(unit) + 1)]) for unit in units]
        while len(level) > 1:
            paired = [a * b for a, b in zip(level[::2], level[1::2], strict=False)]
            level = paired + level[2 * len(paired) :]
        return Fraction(int(sum(level[0].coeffs()[demand:])), 1000**n)

    return work


def with_numpy(n: int) -> Work:
    import numpy

    units, demand = workload(n)
    rows = [[unit.get(w, 0) / 1000 for w in range(max(unit) + 1)] for unit in units]
    return lambda: float(reduce(numpy.convolve, rows)[demand:].sum())


def whole_command(path: str) -> Work:
    command = python("-m", "exactrel", "evaluate", path, "--json")
    return lambda: read_number(json.loads(command())["results"][0]["reliability"]["exact"])


def rows() -> Iterator[Row]:
    runs = {n: measure(evaluation, description(n)) for n in (30, 100, 300, 1000)}
    for n, target in ((30, None), (100, None), (300, 1 / 25)):
        yield Row(f"weighted, {n}", runs[n], "icepool", measure(with_icepool, n), at_most=target)
    yield Row("weighted, 1000", runs[1000], "NumPy (float)", measure(with_numpy, 1000))
    yield growth("weighted, 1000", runs[1000], runs[100])
    with tempfile.TemporaryDirectory() as folder:
        for n in (500, 1000):
            path = Path(folder, f"{n}.json")
            path.write_text(json.dumps(description(n)))
            ours, name = measure(whole_command, str(path)), f"weighted, {n}, whole command"
            peer = measure(bare_product_tree, n)
            yield Row(name, ours, "bare FLINT tree", peer, at_most=2, megabytes_at_most=1000)
