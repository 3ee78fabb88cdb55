"""Weighted systems of Markov components, as one continuous-time chain checked by Storm.

With `--direct`, steady states use Storm's exact solution methods (still in doubles) in place of
its default, which iterates to a precision of 1e-6.
"""

import sys
from fractions import Fraction
from itertools import product
from math import prod

import stormpy
from protocol import Answer, Json, chance_met, copies, demand, kind, performances, require, serve
from stormpy.datastructures import SparseMatrixBuilder
from stormpy.models import SparseCtmc, SparseModelComponents, StateLabeling


def answer(case: Json) -> Answer:
    require(kind(case) == "markov" and case["model"]["system"] == {"kind": "weighted"})
    require("levels" not in demand(case))
    units = copies(case)
    values = [performances(unit) for unit in units]
    rows = {state: i for i, state in enumerate(product(*(range(len(v)) for v in values)))}

    matrix = SparseMatrixBuilder[float](rows=len(rows), columns=len(rows))
    labels = StateLabeling(len(rows))
    for label in ("init", "up", "down"):
        labels.add_label(label)
    for state, row in rows.items():
        moves = {
            rows[(*state[:i], target, *state[i + 1 :])]: float(Fraction(rate))
            for i, unit in enumerate(units)
            for target, rate in enumerate(unit["rates"][state[i]])
            if Fraction(rate)
        }
        for column, rate in sorted(moves.items()) or [(row, 1.0)]:  # an absorbing state loops
            matrix.add_next_value(row, column, rate)
        total = sum(v[s] for v, s in zip(values, state, strict=True))
        labels.add_label_to_state("up" if chance_met(demand(case), total) else "down", row)
        labels.add_label_to_state("init", row)
    chain = SparseCtmc(SparseModelComponents(matrix.build(), labels, rate_transitions=True))

    def chance(label: str) -> float:
        """Storm answers for every starting state, and the initial distribution weighs those."""
        time = case["time"]
        query = f'LRA=? ["{label}"]' if time == "steady" else f'P=? [F[{time},{time}] "{label}"]'
        direct = time == "steady" and "--direct" in sys.argv
        solvers = stormpy.environments.exact() if direct else None
        [formula] = stormpy.parse_properties(query)
        result = stormpy.model_checking(chain, formula, environment=solvers)
        return sum(
            result.get_value(row)
            * float(prod(Fraction(u["initial"][s]) for u, s in zip(units, state, strict=True)))
            for state, row in rows.items()
        )

    return chance("up"), chance("down")


if __name__ == "__main__":
    serve(answer)
