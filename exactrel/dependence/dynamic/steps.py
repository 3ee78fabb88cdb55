"""What can happen next in a state of a dynamic tree.

The rules are those of Storm (Volk, Junges and Katoen 2018). One event fails at a time. The failure
passes up through the gates, and is ruled out if it breaks a restriction. Then the dependent events
fail, one after another in an order that is left open, before any time passes.
"""

from collections.abc import Iterator
from itertools import pairwise

from exactrel.dependence.dynamic.nodes import (
    ACTIVE,
    FAILED,
    FREE,
    IRRELEVANT,
    SAFE,
    TAKEN,
    Node,
    Nodes,
    State,
)
from exactrel.numbers.expressions.tree import Real, product, total

Outcomes = list[tuple[State, Real]]
"""States, each with its rate or its probability."""

_ORDERED = ("pand", "por", "spare", "seq", "mutex")


class Steps:
    def __init__(self, nodes: Nodes) -> None:
        self._nodes = nodes
        events = nodes.of_kind("event")
        self._above = {number: nodes.above(number) for number in events}
        self._rates = {
            number: (event.rate, product([event.rate, event.dormancy]))
            for number in events
            if (event := nodes.all[number].event).rate != 0
        }
        self._spares_of: dict[int | None, list[int]] = {}
        for number in nodes.of_kind("spare"):
            self._spares_of.setdefault(nodes.all[number].owner, []).append(number)
        self._reach = {link: self._ordered_in_reach(link) for link in nodes.of_kind("link")}

    def start(self) -> State:
        nodes = self._nodes
        state = [0] * len(nodes.all) + [FREE] * len(nodes.units)
        for number in nodes.of_kind("spare"):
            state[nodes.claims[nodes.all[number].inputs[0]]] = TAKEN
        for number in self._spares_of.get(None, ()):
            self._activate(state, nodes.all[number].inputs[0])
        return tuple(state)

    def in_time(self, state: State) -> Outcomes:
        """The states that one event's wear leads to."""
        moves = []
        for number, (active, dormant) in self._rates.items():
            node, phase = self._nodes.all[number], state[number]
            if phase < 0 or (rate := active if self._is_awake(state, node) else dormant) == 0:
                continue
            if phase + 1 < node.event.phases:
                moves.append((_with(state, number, phase + 1), rate))
            elif (after := self._after_failure(state, number)) is not None:
                moves.append((after, rate))
        return moves

    def at_once(self, state: State) -> list[Outcomes]:
        """The outcomes of each dependency that may act next. One that has no bearing on the others
        goes first, since its place in the order changes nothing."""
        due = [link for link in self._reach if self._is_due(state, link)]
        for link in due:
            is_apart = all(
                self._reach[link].isdisjoint(self._reach[it]) for it in due if it != link
            )
            if is_apart and (outcomes := self._outcomes(state, link)):
                return [outcomes]
        return [outcomes for link in due if (outcomes := self._outcomes(state, link))]

    def _is_due(self, state: State, link: int) -> bool:
        if state[link] < 0:
            return False
        dependent, *triggers = self._nodes.all[link].inputs
        return state[dependent] >= 0 and all(state[each] == FAILED for each in triggers)

    def _outcomes(self, state: State, link: int) -> Outcomes:
        """None while a restriction holds the failure back."""
        node, spent = self._nodes.all[link], _with(state, link, FAILED)
        after = self._after_failure(spent, node.inputs[0])
        if after is None:
            return []
        if node.probability == 1:
            return [(after, 1)]
        return [(after, node.probability), (spent, total([1, -node.probability]))]

    def _after_failure(self, before: State, event: int) -> State | None:
        state = list(before)
        state[event] = FAILED
        for number in self._above[event]:
            node = self._nodes.all[number]
            if state[number] < 0:
                continue
            if node.kind == "spare":
                self._change_over(state, number)
                continue
            inputs = [state[each] for each in node.inputs]
            if node.kind not in ("seq", "mutex"):
                state[number] = _gate(node, inputs)
            elif _forbids(node, inputs, before, event):
                return None
        return tuple(state)

    def _change_over(self, state: list[int], gate: int) -> None:
        node = self._nodes.all[gate]
        if state[node.inputs[state[gate]]] != FAILED:
            return
        for index in range(state[gate] + 1, len(node.inputs)):
            unit = node.inputs[index]
            claim = self._nodes.claims[unit]
            if state[claim] == FREE and state[unit] not in (FAILED, IRRELEVANT):
                state[gate], state[claim] = index, TAKEN
                if self._is_awake(state, node):
                    self._activate(state, unit)
                return
        state[gate] = FAILED

    def _is_awake(self, state: State | list[int], node: Node) -> bool:
        return node.owner is None or state[self._nodes.claims[node.owner]] == ACTIVE

    def _activate(self, state: list[int], unit: int) -> None:
        waiting = [unit]
        while waiting:
            unit = waiting.pop()
            if state[self._nodes.claims[unit]] != ACTIVE:
                state[self._nodes.claims[unit]] = ACTIVE
                inner = (gate for gate in self._spares_of.get(unit, ()) if state[gate] >= 0)
                waiting += [self._nodes.all[gate].inputs[state[gate]] for gate in inner]

    def _ordered_in_reach(self, link: int) -> set[int]:
        """The nodes that mind the order of failures, among all that the link can affect."""
        nodes, found, waiting = self._nodes, set[int](), [link]
        while waiting:
            if (number := waiting.pop()) not in found:
                found.add(number)
                waiting += self._affected_by(number)
        return {number for number in found if nodes.all[number].kind in _ORDERED}

    def _affected_by(self, number: int) -> Iterator[int]:
        nodes, node = self._nodes, self._nodes.all[number]
        yield from node.parents
        if node.kind == "link":
            yield node.inputs[0]
        if node.kind == "spare":
            yield from (rival for unit in node.inputs for rival in nodes.parents(unit, "spare"))
            yield from (gate for unit in node.inputs for gate in self._spares_of.get(unit, ()))


def _with(state: State, place: int, entry: int) -> State:
    return (*state[:place], entry, *state[place + 1 :])


def _gate(node: Node, inputs: list[int]) -> int:
    """The entry of a gate that could still fail. Inputs that fail in one step are in order."""
    if node.kind == "atleast":
        has_failed = inputs.count(FAILED) >= node.k
        is_safe = len(inputs) - inputs.count(SAFE) < node.k
    elif node.kind == "pand":
        has_failed = inputs.count(FAILED) == len(inputs)
        is_safe = SAFE in inputs or _is_out_of_order(inputs)
    else:
        has_failed = inputs[0] == FAILED
        is_safe = inputs[0] == SAFE or FAILED in inputs
    return FAILED if has_failed else SAFE if is_safe else 0


def _forbids(node: Node, inputs: list[int], before: State, event: int) -> bool:
    """An event in a sequence waits for the input before it, even if it would fail that too."""
    if node.kind == "mutex":
        return inputs.count(FAILED) > 1
    return _is_out_of_order(inputs) or any(
        later == event and before[earlier] != FAILED for earlier, later in pairwise(node.inputs)
    )


def _is_out_of_order(inputs: list[int]) -> bool:
    return any(earlier != FAILED and later == FAILED for earlier, later in pairwise(inputs))
