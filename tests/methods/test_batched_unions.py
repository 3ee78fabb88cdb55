"""The batched RSDP, against enumeration and against RSDP as published."""

import random
from fractions import Fraction
from itertools import product
from math import prod
from operator import ge

import numpy as np
import pytest

from exactrel.limits import Budget
from exactrel.methods.unions import batched
from exactrel.methods.unions.long_sums import FACTOR_BOUND, sum_of_products
from exactrel.methods.unions.methods import disjoint_terms
from exactrel.methods.unions.union import Union


def union_with(vectors, weights):
    tails = [[sum(row[state:]) for state in range(len(row) + 1)] for row in weights]
    return Union(vectors, tails, False, Budget())


@pytest.mark.parametrize("seed", range(24))
def test_more_vectors_than_a_word_has_bits(monkeypatch, seed):
    generator = random.Random(seed)
    monkeypatch.setattr(batched, "BATCH_VECTORS", generator.choice([300, 16_000]))
    states = generator.choice([(2,) * 9, (5, 4, 6, 5), (14, 15, 13), (3, 2, 7, 3, 4)])
    space, middle = list(product(*map(range, states))), (sum(states) - len(states)) // 2
    layer = [each for each in space if sum(each) == middle]
    vectors = generator.sample(layer, min(len(layer), generator.choice([20, 64, 65, 129])))
    vectors += generator.choices([each for each in space if sum(each) >= middle], k=5)
    heaviest = generator.choice([3, 1000, 2**36, 2**45])
    weights = [[generator.randrange(heaviest) for _ in range(size)] for size in states]
    expected = sum(
        prod(row[state] for row, state in zip(weights, own, strict=True))
        for own in space
        if any(all(map(ge, own, each)) for each in vectors)
    )
    assert batched.weight_of_union(union_with(vectors, weights)) == expected


@pytest.mark.parametrize("unit", [1, 97, Fraction(1, 3)])
@pytest.mark.parametrize(("components", "states"), [(41, 10), (70, 2), (13, 30)])
def test_many_components(components, states, unit):
    generator = random.Random(components)
    vectors = [tuple(generator.choices(range(states), k=components)) for _ in range(10)]
    weights = [[unit * generator.randint(1, 9) for _ in range(states)] for _ in range(components)]
    union = union_with(vectors, weights)
    assert batched.weight_of_union(union) == sum(disjoint_terms(union, vectors))


def test_more_states_than_a_byte_holds():
    vectors = [(state, 299 - state) for state in range(300)]
    assert batched.weight_of_union(union_with(vectors, [[1] * 300] * 2)) == 300 * 301 // 2


@pytest.mark.parametrize("terms", [1, 400, 2**16 + 5])
@pytest.mark.parametrize("seed", range(6))
def test_long_sums_of_the_largest_factors_and_of_any(seed, terms):
    generator = random.Random(seed)
    bounds = generator.choices([1, 2**12, 2**24 - 1, 2**24, FACTOR_BOUND - 1], k=1 + 2 * seed)
    largest = [np.full(terms, bound, np.uint64) for bound in bounds]
    assert sum_of_products(largest, bounds) == terms * prod(bounds)
    rows = [[generator.randint(0, bound) for _ in range(min(terms, 500))] for bound in bounds]
    expected = sum(map(prod, zip(*rows, strict=True)))
    assert sum_of_products([np.array(row, np.uint64) for row in rows], bounds) == expected
