"""The weighted methods equal enumeration for all probabilities, on every small system."""

from itertools import combinations, combinations_with_replacement, product

import pytest

from proofs.symbols import prove, states


def weighted_system(rows):
    levels = range(sum(map(max, rows)) + 2)
    return {
        "components": {f"c{i}": states(len(row), performance=row) for i, row in enumerate(rows)},
        "system": {"kind": "weighted"},
        "demands": {str(level): {"at_least": level} for level in levels},
    }


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_wu_and_chen_for_weights_up_to_three(n):
    for weights in product([1, 2, 3], repeat=n):
        system = weighted_system([(0, weight) for weight in weights])
        assert prove(system, ["wu-chen"]) == len(system["demands"])


@pytest.mark.parametrize("n", [1, 2, 3])
def test_three_states_for_weights_up_to_three(n):
    for rows in combinations_with_replacement(combinations(range(4), 3), n):
        system = weighted_system(rows)
        assert prove(system, ["li-zuo", "product-tree"]) == 2 * len(system["demands"])


@pytest.mark.parametrize("n", [1, 2, 3])
@pytest.mark.parametrize("weight", [1, 2])
def test_the_unified_recursion_for_two_indexes(n, weight):
    """Each index has a G need, an F need or none, for every k. A weight of 1 makes both counted."""
    unit = states(4, performance={"a": [0, weight, 0, weight], "b": [0, 0, 1, 1]})
    needs = [
        [(key, name, k) for key in ("at_least", "below") for k in range(n * most + 2)]
        for name, most in (("a", weight), ("b", 1))
    ]
    demands = {}
    for chosen in product(*needs):
        demand = demands[str(chosen)] = {}
        for key, name, k in chosen:
            demand.setdefault(key, {})[name] = k
    system = {
        "components": {f"c{i}": unit for i in range(n)},
        "system": {"kind": "weighted"},
        "demands": demands,
    }
    assert prove(system, ["unified"]) == len(demands)
