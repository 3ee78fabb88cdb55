"""The plain Markov chain of a whole dynamic fault tree, which is the definition of its results.

A state is the whole history that the gates can tell apart. Nothing is forgotten, merged or split
into modules, and every order of dependent failures is tried. The cost is exponential in the events.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import combinations
from typing import Any, NamedTuple

from exactrel.dependence.dynamic.tree import DynamicGate, DynamicTree, inputs_first
from exactrel.errors import LimitError
from exactrel.numbers.expressions.evaluation import in_mpmath
from exactrel.numbers.expressions.tree import Real
from exactrel.numbers.value import INFINITY


class _History(NamedTuple):
    failed: frozenset[str] = frozenset()
    spoilt: frozenset[str] = frozenset()
    """The priority gates whose inputs failed in the wrong order."""
    in_use: frozenset[tuple[str, str]] = frozenset()
    awake: frozenset[str] = frozenset()
    phases_passed: frozenset[tuple[str, int]] = frozenset()
    tossed: frozenset[tuple[str, bool]] = frozenset()


_Outcomes = list[tuple[Any, _History]]
_Extreme = Callable[[Iterable[Any]], Any]


class PlainChain:
    """Of a tree with rational numbers. Its first output is the top event."""

    def __init__(self, tree: DynamicTree, most_states: int) -> None:
        self._tree, self._top = tree, tree.outputs[0]
        self._gates = [(name, tree.gates[name]) for name in inputs_first(tree.gates)]
        firsts = ((name, gate.inputs[0]) for name, gate in self._gates if gate.type == "spare")
        start = _History(in_use=frozenset(firsts), awake=self._awake_from_the_start())
        self._start = self._woken(start)
        self._options: dict[_History, list[_Outcomes]] = {}
        self._moves: dict[_History, _Outcomes] = {}
        found, seen = [self._start], {self._start}
        for state in found:
            is_over = self._top in state.failed
            options = self._options[state] = [] if is_over else self._dependent_failures(state)
            moves = self._moves[state] = [] if is_over or options else self._own_failures(state)
            new = {after for outcomes in (moves, *options) for _, after in outcomes} - seen
            found += new
            seen |= new
            if len(found) > most_states:
                raise LimitError("the plain chain is too large")
        # Every step adds to one of these three, so successors come first in this order.
        self._states = sorted(found, key=lambda s: -len(s.failed | s.phases_passed | s.tossed))

    @property
    def has_options(self) -> bool:
        return any(len(options) > 1 for options in self._options.values())

    def mttf(self, extreme: _Extreme) -> Fraction:
        times: dict[_History, Any] = {}
        for state in self._states:
            options, moves = self._options[state], self._moves[state]
            if options:
                times[state] = extreme(sum(p * times[to] for p, to in each) for each in options)
            elif moves:
                leaving = Fraction(sum(rate for rate, _ in moves))
                times[state] = 1 / leaving + sum(rate / leaving * times[to] for rate, to in moves)
            else:
                times[state] = Fraction(0) if self._top in state.failed else INFINITY
        time: Fraction = times[self._start]
        return time

    def unreliability(self, time: Real, extreme: _Extreme, most_work: int) -> Any:
        """By uniformisation in mpmath, at its precision in force. The choices are made knowing how
        many jumps remain, so that where the best depends on that, this only bounds the extreme."""
        import mpmath

        def numbered(outcomes: _Outcomes, unit: Any = 1) -> list[tuple[Any, int]]:
            return [(in_mpmath(Fraction(weight, unit)), numbers[to]) for weight, to in outcomes]

        def mean(row: list[tuple[Any, int]], values: list[Any]) -> Any:
            return mpmath.fdot((p, values[to]) for p, to in row)

        numbers = {state: number for number, state in enumerate(self._states)}
        leaving = {state: sum(rate for rate, _ in moves) for state, moves in self._moves.items()}
        fastest = max(leaving.values()) or 1
        jumps = in_mpmath(fastest) * in_mpmath(time)
        if (2 * jumps + mpmath.mp.dps) * len(numbers) > most_work:
            raise LimitError("the plain chain takes too long")
        rows = [
            list(map(numbered, self._options[state]))
            or [numbered([*self._moves[state], (fastest - leaving[state], state)], fastest)]
            for state in self._states
        ]
        values = [mpmath.mpf(self._top in state.failed) for state in self._states]
        result, weight, count = mpmath.mpf(0), mpmath.exp(-jumps), 0
        while count <= 2 * jumps or weight > mpmath.eps:
            for number, state in enumerate(self._states):
                if self._options[state]:
                    values[number] = extreme(mean(row, values) for row in rows[number])
            result += weight * values[numbers[self._start]]
            values = [mean(own[0], values) for own in rows]
            count += 1
            weight *= jumps / count
        return result

    def _own_failures(self, state: _History) -> _Outcomes:
        outcomes: _Outcomes = []
        for name, event in self._tree.events.items():
            rate = event.rate if name in state.awake else event.rate * event.dormancy
            if name in state.failed or rate == 0:
                continue
            phase = 1 + sum(each == name for each, _ in state.phases_passed)
            if phase < event.phases:
                passed = state.phases_passed | {(name, phase)}
                outcomes.append((rate, state._replace(phases_passed=passed)))
            elif after := self._failure(state, name):
                outcomes.append((rate, after))
        return outcomes

    def _dependent_failures(self, state: _History) -> list[_Outcomes]:
        options = [
            self._toss(state, name, event.down, name)
            for name, event in self._tree.events.items()
            if event.down != 0
        ]
        for name, gate in self._gates:
            if gate.type != "fdep" or gate.inputs[0] not in state.failed:
                continue
            if len(gate.inputs) == 2:
                options.append(self._toss(state, name, gate.probability, gate.inputs[1]))
            elif gate.probability == 1 or (name, True) in state.tossed:
                afters = (self._failure(state, each) for each in gate.inputs[1:])
                options += [[(1, after)] for after in afters if after]
            else:
                options.append(self._toss(state, name, gate.probability))
        return list(filter(None, options))

    def _toss(self, state: _History, name: str, p: Real, event: str | None = None) -> _Outcomes:
        """Made once. If it is for one event, that fails in the same step."""
        if state.tossed & {(name, True), (name, False)}:
            return []
        hit, miss = (state._replace(tossed=state.tossed | {(name, it)}) for it in (True, False))
        after = hit if event is None else self._failure(hit, event)
        return [each for each in ((p, after), (1 - p, miss)) if each[0] != 0] if after else []

    def _failure(self, state: _History, event: str) -> _History | None:
        """None if the event cannot fail now."""
        if event in state.failed:
            return None
        for _, gate in self._gates:
            is_queued = gate.type == "seq" and event in gate.inputs
            if is_queued and not state.failed.issuperset(gate.inputs[: gate.inputs.index(event)]):
                return None
        failed, spoilt, in_use = {event, *state.failed}, set(state.spoilt), dict(state.in_use)
        for name, gate in self._gates:
            down = [each in failed for each in gate.inputs]
            is_in_order = all(first or not second for first, second in combinations(down, 2))
            if (gate.type == "seq" and not is_in_order) or (gate.type == "mutex" and sum(down) > 1):
                return None
            if (gate.type == "pand" and not is_in_order) or (
                gate.type == "por" and any(down) and not down[0]
            ):
                spoilt.add(name)
            if name in in_use and in_use[name] in failed:
                del in_use[name]
                free = [it for it in gate.inputs if it not in failed and it not in in_use.values()]
                in_use.update({name: free[0]} if free else {})
            if name not in spoilt and name not in in_use and _has_failed(gate, down):
                failed.add(name)
        after = state._replace(
            failed=frozenset(failed), spoilt=frozenset(spoilt), in_use=frozenset(in_use.items())
        )
        return self._woken(after)

    def _woken(self, state: _History) -> _History:
        while units := [
            u for gate, u in state.in_use if gate in state.awake and u not in state.awake
        ]:
            state = state._replace(awake=state.awake.union(*map(self._module, units)))
        return state

    def _awake_from_the_start(self) -> frozenset[str]:
        """The top event's module, and whatever belongs to no input of a spare gate."""
        units = [unit for _, gate in self._gates if gate.type == "spare" for unit in gate.inputs]
        loose = {*self._tree.events, *self._tree.gates}.difference(*map(self._module, units))
        return frozenset(loose).union(*map(self._module, (self._top, *self._tree.in_use)))

    def _module(self, start: str) -> frozenset[str]:
        """All that hangs together with it through gates. A spare gate is where that ends."""
        spares = {name for name, gate in self._gates if gate.type == "spare"}
        families = [{name, *gate.inputs} for name, gate in self._gates if gate.type in _JOINING]
        module, size = {start}, 0
        while size < (size := len(module)):
            module = module.union(*(each for each in families if each & module - spares))
        return frozenset(module)


_JOINING = ("and", "or", "atleast", "pand", "por")


def _has_failed(gate: DynamicGate, down: list[bool]) -> bool:
    """Of a spare gate that uses nothing, or another gate that is not spoilt."""
    by_type = {
        "and": all(down),
        "or": any(down),
        "atleast": sum(down) >= gate.k,
        "pand": all(down),
        "por": down[0],
        "spare": True,
    }
    return by_type.get(gate.type, False)
