"""Don't-care propagation: a state forgets whatever can no longer affect an output."""

from exactrel.dependence.dynamic.nodes import ACTIVE, FAILED, FREE, IRRELEVANT, Nodes, State


class Relevance:
    def __init__(self, nodes: Nodes) -> None:
        self._nodes = nodes
        self._users = {unit: nodes.parents(unit, "spare") for unit in nodes.units}
        self._needs = [self._always_needed_by(number) for number in range(len(nodes.all))]
        self._blank = [IRRELEVANT] * len(nodes.all) + [ACTIVE] * len(nodes.units)

    def trimmed(self, state: State) -> State:
        """What the outputs need is kept, then what that needs if it can still fail, and so on."""
        nodes, kept = self._nodes, self._blank.copy()
        waiting = nodes.outputs.copy()
        while waiting:
            number = waiting.pop()
            if kept[number] != IRRELEVANT:
                continue
            entry = kept[number] = state[number]
            if entry < 0:
                continue
            node = nodes.all[number]
            waiting += self._needs[number]
            if node.kind == "spare":
                waiting.append(node.inputs[entry])
                for unit in node.inputs[entry + 1 :]:
                    if state[nodes.claims[unit]] == FREE and state[unit] not in (
                        FAILED,
                        IRRELEVANT,
                    ):
                        kept[nodes.claims[unit]] = FREE
                        waiting += [unit, *self._working_users(state, unit)]
            if node.owner is not None and state[claim := nodes.claims[node.owner]] != ACTIVE:
                kept[claim] = state[claim]
                waiting += self._working_users(state, node.owner)
        return tuple(kept)

    def _working_users(self, state: State, unit: int) -> list[int]:
        return [gate for gate in self._users[unit] if state[gate] >= 0]

    def _always_needed_by(self, number: int) -> list[int]:
        nodes, node = self._nodes, self._nodes.all[number]
        if node.kind != "event":
            return [] if node.kind == "spare" else list(node.inputs)
        links = [it for it in nodes.parents(number, "link") if nodes.all[it].inputs[0] == number]
        return links + [it for it in nodes.above(number) if nodes.all[it].kind in ("seq", "mutex")]
