"""Distributions as polynomials."""

from collections.abc import Sequence
from typing import NamedTuple

from exactrel.analysis.setting import Rows, Setting, rows_of
from exactrel.components.component import Component
from exactrel.errors import InputError
from exactrel.laws.law import RealLaw
from exactrel.laws.symbolic import Symbolic
from exactrel.numbers.quotients import Quotient
from exactrel.numbers.rings import ring
from exactrel.numbers.scalar import Scalar


class Placeholder(NamedTuple):
    law: RealLaw
    state: int


def symbolic_rows(components: Sequence[Component]) -> Rows:
    laws = [each.law for each in components if isinstance(each.law, Symbolic)]
    if len(laws) + sum(each.law.numbers == "rational" for each in components) < len(components):
        raise InputError("symbols mix only with rational probabilities, or with a steady state")
    common = ring(name for law in laws for name in law.symbols)
    are_polynomials = all(p.denominator.is_one() for law in laws for p in law.probabilities)

    def in_common(probability: Quotient) -> Scalar:
        above = probability.numerator.project_to_context(common)
        if are_polynomials:
            return above
        return Quotient(above, probability.denominator.project_to_context(common))

    return rows_of(components, {law: list(map(in_common, law.probabilities)) for law in laws})


def placeholder_rows(setting: Setting) -> tuple[Rows, dict[str, Placeholder]]:
    """A symbol for each probability that is not rational, and what each symbol stands for."""
    possible = {
        law: [state for state, can in enumerate(law.possible()) if can] for law in setting.real_laws
    }
    free = [Placeholder(law, state) for law, states in possible.items() for state in states[1:]]
    names = {each: f"x{index}" for index, each in enumerate(free)}
    common = ring(names.values())
    symbols = dict(zip(common.names(), common.gens(), strict=True))
    by_law = {}
    for law, states in possible.items():
        row: list[Scalar] = [0] * law.states
        for state in states[1:]:
            row[state] = symbols[names[Placeholder(law, state)]]
        row[states[0]] = 1 - sum(row)
        by_law[law] = row
    return setting.rows(by_law), {name: each for each, name in names.items()}
