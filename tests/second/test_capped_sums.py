"""Residues are reduced late, and still no machine word overflows."""

import random
from collections import Counter

import pytest

from exactrel.methods.second.arithmetic import Residues, word_primes
from exactrel.methods.second.capped_sums import Axis, capped_sums

PRIME = next(word_primes())


def by_whole_numbers(gains, rows):
    weights = Counter({0: 1})
    for own, row in zip(gains, rows, strict=True):
        before, weights = weights, Counter()
        for total, weight in before.items():
            for gain, factor in zip(own, row, strict=True):
                weights[total + gain] += weight * factor
    return weights


@pytest.mark.parametrize("states", [2, 8, 20])
@pytest.mark.parametrize("largest", [3, 2**10, 2**16, PRIME - 1])
def test_rows_of_any_size_give_the_residues_of_the_whole_numbers(states, largest):
    generator = random.Random(states + largest)
    gains = [generator.choices([0, 0, 1, 30], k=states) for _ in range(25)]
    rows = [[largest - generator.randint(0, 1) for _ in range(states)] for _ in gains]
    floor, cap = 150, 160
    expected = [0] * (cap - floor + 1)
    for total, weight in by_whole_numbers(gains, rows).items():
        expected[min(max(total, floor), cap) - floor] += weight
    found = capped_sums([Axis(gains, floor, cap)], Residues(PRIME), rows)
    assert found.tolist() == [weight % PRIME for weight in expected]
