"""Unions of many or long vectors, by the recursive sum of disjoint products."""

import random
from fractions import Fraction
from itertools import combinations, product
from math import comb, prod

import pytest
from flint import fmpq

import exactrel
from exactrel.elements.demand import Band
from exactrel.limits import Budget
from exactrel.methods.registry import find_method
from exactrel.methods.unions import batched
from exactrel.methods.unions.union import Union
from tests.methods.problems import problem_of
from tests.support import alike, describe, result


@pytest.mark.parametrize("n", [63, 64, 65, 66, 128, 129, 130])
def test_vectors_that_end_just_past_a_machine_word(n):
    # Three chosen components work, or one of them fails alone.
    vectors = [[int(i != j) for i in range(n)] for j in (0, 1, n - 1)]
    vectors.append([int(i in (0, 1, n - 1)) for i in range(n)])
    problem = problem_of(
        describe(alike(n, reliability="1/2"), {"kind": "paths", "vectors": vectors})
    )
    expected = fmpq(1, 8) + fmpq(3, 2**n)
    assert find_method("rsdp-tuned").reliability(problem, Band.reaching((1,))) == expected


def test_many_vectors_of_which_none_is_needless():
    pairs = [[int(i in each) for i in range(12)] for each in combinations(range(12), 2)]
    description = describe(alike(12, reliability="1/2"), {"kind": "paths", "vectors": pairs})
    assert exactrel.vectors(exactrel.build(description))[0].count == comb(12, 2)
    assert result(description, method="rsdp").reliability.exact == 1 - Fraction(13, 2**12)
    # The last vector leaves an overlap with every pair.
    longer = [[*each, 0] for each in pairs] + [[0] * 12 + [1]]
    description = describe(alike(13, reliability="1/2"), {"kind": "paths", "vectors": longer})
    assert result(description, method="rsdp").reliability.exact == 1 - Fraction(13, 2**13)


@pytest.mark.parametrize("batch", [2, 12, 30_000])
@pytest.mark.parametrize("scale", [0, 1, 2**30, 2**59, 2**60, 2**61, 2**62, 2**70, Fraction(1, 7)])
def test_batches_of_any_size_weigh_the_states_of_the_union(monkeypatch, batch, scale):
    monkeypatch.setattr(batched, "BATCH_VECTORS", batch)
    generator, space = random.Random(batch), list(product(range(3), repeat=5))
    vectors = generator.sample([each for each in space if sum(each) == 5], 12)
    weights = [[1, 2, 1], [scale, scale, scale], [1, 0, 2], [3, 1, 1], [scale, 1, scale]]
    tails = [[sum(row[state:]) for state in range(4)] for row in weights]
    expected = sum(
        prod(row[state] for row, state in zip(weights, states, strict=True))
        for states in space
        if any(all(map(int.__ge__, states, each)) for each in vectors)
    )
    assert batched.weight_of_union(Union(vectors, tails, False, Budget())) == expected
