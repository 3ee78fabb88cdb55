"""Distributions as polynomials."""

from collections.abc import Sequence
from typing import NamedTuple

from exactrel.analysis.laws.moments import stand_in
from exactrel.analysis.setting import Rows, rows_of
from exactrel.errors import InputError
from exactrel.model.component import Chain, Component, Fixed, Lifetime, Symbolic
from exactrel.model.model import Model
from exactrel.numbers.polynomial import ring, symbols_of
from exactrel.numbers.scalar import Scalar


class Placeholder(NamedTuple):
    law: Chain | Lifetime
    state: int


def symbolic_rows(components: Sequence[Component]) -> Rows:
    if not all(isinstance(each.law, Fixed | Symbolic) for each in components):
        raise InputError("symbols mix only with rational probabilities, or with a steady state")
    laws = [each.law for each in components if isinstance(each.law, Symbolic)]
    common = ring(name for law in laws for p in law.probabilities for name in symbols_of(p))
    by_law = {law: tuple(p.project_to_context(common) for p in law.probabilities) for law in laws}
    return rows_of(components, by_law)


def placeholder_rows(model: Model) -> tuple[Rows, dict[str, Placeholder]]:
    """A symbol for each probability that depends on time, and what each symbol stands for."""
    possible = {
        each.law: [state for state, p in enumerate(stand_in(each)) if p]
        for each in model.components
        if isinstance(each.law, Chain | Lifetime)
    }
    free = [Placeholder(law, state) for law, states in possible.items() for state in states[1:]]
    names = {each: f"x{index}" for index, each in enumerate(free)}
    common = ring(names.values())
    symbols = dict(zip(common.names(), common.gens(), strict=True))
    by_law = {}
    for law, states in possible.items():
        row: list[Scalar] = [0] * (len(law.rates) if isinstance(law, Chain) else 2)
        for state in states[1:]:
            row[state] = symbols[names[Placeholder(law, state)]]
        row[states[0]] = 1 - sum(row)
        by_law[law] = tuple(row)
    return rows_of(model.components, by_law), {name: each for each, name in names.items()}
