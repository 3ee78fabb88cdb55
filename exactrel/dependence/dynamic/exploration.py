"""From a dynamic tree to a small process that gives its outputs the same behaviour.

States are explored depth first, without what no longer matters and up to symmetry. Nothing is
repaired, so the process has no cycle, and a state is merged with any other that has the same future
as soon as its successors are known. An open order of failures vanishes with that, where all orders
lead to the same. The cost is linear in the states explored, which may be exponentially many.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from exactrel.dependence.dynamic.nodes import FAILED, SAFE, Nodes, State
from exactrel.dependence.dynamic.relevance import Relevance
from exactrel.dependence.dynamic.steps import Outcomes, Steps
from exactrel.dependence.dynamic.symmetry import Symmetry
from exactrel.dependence.dynamic.tree import DynamicTree
from exactrel.limits import Budget
from exactrel.markov.chain import Moves
from exactrel.markov.decisions import DecisionProcess
from exactrel.numbers.expressions.text import real_text
from exactrel.numbers.expressions.tree import Expression, Real, product, total

_BYTES_BESIDE_A_STATE = 1000


@dataclass(frozen=True)
class Behaviour:
    process: DecisionProcess
    up: tuple[tuple[int, ...], ...]
    """In each state, 1 for each output that has not failed. Empty where an order is chosen."""
    names: tuple[str, ...]


class _Future(NamedTuple):
    up: tuple[int, ...]
    moves: Moves = ()
    options: frozenset[Moves] = frozenset()


def behaviour_of(tree: DynamicTree, budget: Budget) -> Behaviour:
    return _Exploration(tree, budget).behaviour()


class _Exploration:
    def __init__(self, tree: DynamicTree, budget: Budget) -> None:
        self._budget, self._nodes = budget, Nodes(tree)
        self._steps = Steps(self._nodes)
        self._relevance, self._symmetry = Relevance(self._nodes), Symmetry(self._nodes, budget)
        self._merged: dict[State, Moves] = {}
        """For each state, the merged states that it comes to at once, with their probabilities."""
        self._numbers: dict[_Future, int] = {}
        self._futures: list[_Future] = []
        self._examples: list[State] = []

    def behaviour(self) -> Behaviour:
        start = self._reduced(self._steps.start())
        self._explore(start)
        process = DecisionProcess(
            tuple(each.moves for each in self._futures),
            tuple(tuple(each.options) for each in self._futures),
            self._merged[start],
        )
        up = tuple(each.up for each in self._futures)
        return Behaviour(process, up, tuple(self._name(it, start) for it in self._examples))

    def _reduced(self, state: State) -> State:
        return self._symmetry.least(self._relevance.trimmed(state))

    def _explore(self, start: State) -> None:
        waiting = [start]
        opened: dict[State, tuple[bool, list[Outcomes]]] = {}
        while waiting:
            state = waiting[-1]
            if state in self._merged:
                waiting.pop()
            elif state in opened:
                is_instant, ways = opened.pop(state)
                mixtures = list(map(self._mixture, ways))
                merge = self._chosen if is_instant else self._timed
                self._merged[state] = merge(state, mixtures)
            else:
                self._budget.check(len(self._merged) * (8 * len(state) + _BYTES_BESIDE_A_STATE))
                options = self._steps.at_once(state)
                ways = [
                    [(self._reduced(after), weight) for after, weight in outcomes]
                    for outcomes in options or [self._steps.in_time(state)]
                ]
                opened[state] = bool(options), ways
                waiting += [after for outcomes in ways for after, _ in outcomes]

    def _mixture(self, outcomes: Outcomes) -> Moves:
        terms: dict[int, list[Real]] = {}
        for state, weight in outcomes:
            for number, share in self._merged[state]:
                term = weight if share == 1 else product(_in_one_order([weight, share]))
                terms.setdefault(number, []).append(term)
        return tuple(
            (number, own[0] if len(own) == 1 else total(_in_one_order(own)))
            for number, own in sorted(terms.items())
        )

    def _timed(self, state: State, mixtures: list[Moves]) -> Moves:
        [moves] = mixtures
        up = tuple(int(state[output] != FAILED) for output in self._nodes.outputs)
        # A move to a state that has all the other moves too changes nothing. That state is
        # younger than its own successors, so it is the last.
        if moves and self._futures[moves[-1][0]] == _Future(up, moves[:-1]):
            self._examples[moves[-1][0]] = state
            return ((moves[-1][0], 1),)
        return self._surely(_Future(up, moves), state)

    def _chosen(self, state: State, mixtures: list[Moves]) -> Moves:
        if len(set(mixtures)) == 1:
            return mixtures[0]
        options = set[Moves]()
        for mixture in mixtures:
            further = self._futures[mixture[0][0]].options if len(mixture) == 1 else None
            options |= further or {mixture}
        return self._surely(_Future((), options=frozenset(options)), state)

    def _surely(self, future: _Future, state: State) -> Moves:
        number = self._numbers.setdefault(future, len(self._futures))
        if number == len(self._futures):
            self._futures.append(future)
            self._examples.append(state)
        return ((number, 1),)

    def _name(self, state: State, start: State) -> str:
        """What still matters in one of the states that were merged."""
        words = []
        for node, entry in zip(self._nodes.all, state, strict=False):
            if entry == FAILED and node.name:
                words.append(f"{node.name} failed")
            elif entry == SAFE:
                words.append(f"{node.name} cannot fail")
            elif entry > 0 and node.kind == "spare":
                words.append(f"{node.name} uses {self._nodes.all[node.inputs[entry]].name}")
            elif entry > 0:
                words.append(f"{node.name} in phase {entry + 1}")
        return ", ".join(words) or ("all up" if state == start else "still up, after a failure")


def _in_one_order(terms: list[Real]) -> Iterable[Real]:
    """So that equal sums and products of symbols are seen to be equal."""
    has_symbols = any(isinstance(each, Expression) for each in terms)
    return sorted(terms, key=real_text) if has_symbols else terms
