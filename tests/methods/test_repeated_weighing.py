"""A sweep over a decision diagram shares work between its values, and each stays exact."""

from fractions import Fraction

import exactrel
from tests.support import gate, open_psa


def test_each_combination_of_a_sweep_has_its_own_probability(saved):
    pairs = gate("and", "a", "b"), gate("and", "b", "c"), gate("and", "c", "d")
    tree = open_psa(
        {"top": gate("or", *pairs)},
        {"a": "0.11", "b": "0.22", "c": 0.3, "d": 0.4},
        '<define-parameter name="p"><float value="0.5"/></define-parameter>'
        '<define-parameter name="q"><float value="0.5"/></define-parameter>',
    )
    for value, name in (("0.11", "p"), ("0.22", "q")):
        tree = tree.replace(f'<float value="{value}"/>', f'<parameter name="{name}"/>')
    model = exactrel.load(saved(tree, "t.xml"))
    values = {"p": ["0.1", "0.7", "0.7", "0"], "q": [f"{i}/9" for i in (*range(10), 9, 4, 0)]}
    results = exactrel.sweep(model, values, method="decision-diagram")
    assert len(results) == 52
    for result in results:
        a, b = (Fraction(result.set[name]) for name in "pq")
        c, d = Fraction(3, 10), Fraction(4, 10)
        assert result.unreliability.exact == b * (a + c - a * c) + (1 - b) * c * d
