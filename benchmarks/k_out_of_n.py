"""Huang's F system: the thesis's Table 3.2, and 30 different components of five states."""

import random
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate
from math import prod
from typing import Any

from benchmarks.harness import Row, Work, evaluation, growth, measure
from benchmarks.weighted import thousandths

Units = list[list[int]]


def description(units: Units, k: list[int]) -> dict[str, Any]:
    rows = [[Fraction(weight, sum(unit)) for weight in unit] for unit in units]
    components: dict[str, Any] = {f"c{i}": {"probability": row} for i, row in enumerate(rows)}
    if all(row == rows[0] for row in rows):
        components = {"c": {"probability": rows[0], "count": len(rows)}}
    return {
        "components": components,
        "system": {"kind": "k-out-of-n", "type": "F", "definition": "huang", "k": k},
        "demands": {"1": {"at_least": 1}},
    }


def with_icepool(units: Units, k: list[int]) -> Work:
    import icepool

    def work() -> Fraction:
        class Reaches(icepool.MultisetEvaluator):
            def initial_state(self, order: Any, *_: Any) -> tuple[int, bool]:
                if order != icepool.Order.Ascending:
                    raise icepool.UnsupportedOrder
                return 0, False

            def next_state(self, state: Any, order: Any, outcome: int, count: int) -> Any:
                below = min(state[0] + count, k[-1])
                return below, state[1] or (outcome < len(k) and below < k[outcome])

            def final_outcome(self, state: Any, *_: Any) -> bool:
                return state[1]

        pool = icepool.Pool([icepool.Die(dict(enumerate(unit))) for unit in units])
        return Reaches().evaluate(pool).probability(True)

    return work


def plain_programme(units: Units, k: list[int]) -> Work:
    def work() -> Fraction:
        table = {(0,) * len(k): 1}
        for unit in units:
            grown: dict[tuple[int, ...], int] = defaultdict(int)
            for below, weight in table.items():
                for state, chance in enumerate(unit):
                    counts = (min(c + (state <= level), k[level]) for level, c in enumerate(below))
                    grown[tuple(counts)] += weight * chance
            table = grown
        return 1 - Fraction(table[tuple(k)], prod(map(sum, units)))

    return work


def rows() -> Iterator[Row]:
    table, k = [[1] * 8] * 100, list(accumulate([10] + [5] * 6))
    peer = measure(with_icepool, table, k)
    small = measure(evaluation, description(table, k))
    yield Row("Table 3.2", small, "icepool", peer, at_most=0.1)
    large = measure(evaluation, description(table * 10, [10 * each for each in k]))
    yield growth("Table 3.2, with n and k x 10", large, small)
    generator = random.Random(30)
    units, k = [thousandths(generator, 5) for _ in range(30)], [3, 6, 9, 12]
    ours, peer = measure(evaluation, description(units, k)), measure(plain_programme, units, k)
    yield Row("k-out-of-n, 30 different", ours, "a plain integer programme", peer, at_most=0.2)
    large = measure(evaluation, description([thousandths(generator, 5) for _ in range(300)], k))
    yield growth("k-out-of-n, 300 different", large, ours)
