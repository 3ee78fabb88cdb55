"""A continuous-time Markov chain: dP/dt = P Q (Chen et al. 2018, eq. 4)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flint import fmpq_mat

from exactrel.numbers.expressions.algebra import as_quotient
from exactrel.numbers.expressions.evaluation import ball
from exactrel.numbers.expressions.tree import Expression, Real, names_in
from exactrel.numbers.rational import to_flint

Moves = tuple[tuple[int, Real], ...]
"""From one state: each state that it can pass to, with a rate that is not 0."""


@dataclass(frozen=True)
class MarkovChain:
    moves: tuple[Moves, ...]
    initial: tuple[Real, ...]

    @classmethod
    def of_matrix(cls, rates: Sequence[Sequence[Real]], initial: Sequence[Real]) -> "MarkovChain":
        moves = (tuple((to, rate) for to, rate in enumerate(row) if rate != 0) for row in rates)
        return cls(tuple(moves), tuple(initial))

    def __hash__(self) -> int:
        return hash((self.size, self.moves[:8], self.moves[-8:]))

    @property
    def size(self) -> int:
        return len(self.moves)

    def matrix(self) -> list[list[Real]]:
        """The rates, with 0 on the diagonal."""
        return [[row.get(to, 0) for to in range(self.size)] for row in map(dict, self.moves)]

    def transitions(self) -> Iterator[tuple[int, int, Real]]:
        return ((state, to, rate) for state, row in enumerate(self.moves) for to, rate in row)

    @cached_property
    def _expressions(self) -> set[Expression]:
        reals = (*self.initial, *(rate for row in self.moves for _, rate in row))
        return {each for each in reals if isinstance(each, Expression)}

    @property
    def is_rational(self) -> bool:
        return not self._expressions

    @property
    def symbols(self) -> set[str]:
        return names_in(self._expressions)

    @property
    def number(self) -> Callable[[Any], Any]:
        """Turns a rate into the kind of number that this chain is solved in: a rational, a
        quotient of polynomials, or a ball at the precision in force."""
        if self.is_rational:
            return to_flint
        return as_quotient if self.symbols else ball

    @cached_property
    def reachable(self) -> list[bool]:
        """At every time after 0, just these states have a probability above 0."""
        is_found = [p != 0 for p in self.initial]
        found = [state for state, can in enumerate(is_found) if can]
        for state in found:
            for to, _ in self.moves[state]:
                if not is_found[to]:
                    is_found[to] = True
                    found.append(to)
        return is_found

    def generator(self, number: Callable[[Any], Any]) -> list[list[Any]]:
        rows = [list(map(number, row)) for row in self.matrix()]
        for state, row in enumerate(rows):
            row[state] = -sum(row)
        return rows

    def rational_generator(self) -> fmpq_mat:
        return fmpq_mat(self.generator(to_flint))

    @cached_property
    def is_stationary(self) -> bool:
        """Whether it is known to stay as it starts."""
        change: list[Real] = [0] * self.size
        for state, to, rate in self.transitions():
            if self.initial[state] != 0:
                flow = self.initial[state] * rate
                change[state], change[to] = change[state] - flow, change[to] + flow
        return all(each == 0 for each in change)
