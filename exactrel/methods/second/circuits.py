"""The event that a structure reaches a level, as a Boolean function. From the definitions."""

from collections.abc import Sequence
from itertools import islice

from exactrel.methods.problem import Problem
from exactrel.methods.second.gates import FALSE, TRUE, Logic
from exactrel.numbers.rational import Rational
from exactrel.structures.blocks import Block, Blocks
from exactrel.structures.composed import Composed
from exactrel.structures.fault_tree import FaultTree
from exactrel.structures.k_out_of_n import KOutOfN
from exactrel.structures.safety_function import SafetyFunction
from exactrel.structures.structure import Structure
from exactrel.structures.unions import Cuts, Paths


def has_circuit(problem: Problem) -> bool:
    structure = _inner(problem)
    if isinstance(structure, Blocks):
        return not _has_sum(structure.root)
    return isinstance(structure, FaultTree | SafetyFunction | KOutOfN | Paths | Cuts)


def _inner(problem: Problem) -> Structure:
    structure = problem.structure
    return structure.inner if isinstance(structure, Composed) else structure


def _has_sum(block: Block) -> bool:
    inner = (part for part in block.parts if isinstance(part, Block))
    return (block.operator == "sum" and block.size > 1) or any(map(_has_sum, inner))


class Components:
    """The components' states as literals. In a group, each is the least that its sources allow."""

    def __init__(self, logic: Logic, problem: Problem) -> None:
        self.logic = logic
        own = [copy.outputs for copy in problem.copies]
        self._composed = problem.structure if isinstance(problem.structure, Composed) else None
        self.outputs = own if self._composed is None else self._composed.outputs

    def reaches(self, position: int, state: int) -> int:
        if self._composed is None:
            return self.logic.reaches(position, state, len(self.outputs[position]))
        literals = []
        for at, best in self._composed.sources[position]:
            from_state = [self.logic.reaches(at, own, len(best)) for own in range(len(best) + 1)]
            literals.append(self._among(from_state, [each >= state for each in best]))
        return self.logic.all_of(literals)

    def reach(self, states: Sequence[int]) -> list[int]:
        return [self.reaches(position, state) for position, state in enumerate(states)]

    def yields(self, position: int, level: Rational) -> int:
        """That the component's performance is at least the level."""
        outputs = self.outputs[position]
        from_state = [self.reaches(position, state) for state in range(len(outputs) + 1)]
        return self._among(from_state, [amount >= level for (amount,) in outputs])

    def _among(self, from_state: list[int], is_chosen: list[bool]) -> int:
        if is_chosen == sorted(is_chosen):
            return from_state[is_chosen.count(False)]
        return self.logic.any_of(
            self.logic.all_of((from_state[state], -from_state[state + 1]))
            for state, chosen in enumerate(is_chosen)
            if chosen
        )


def reaching(logic: Logic, problem: Problem, level: Rational) -> int:
    """The literal that is true where the performance is at least `level`."""
    structure, components = _inner(problem), Components(logic, problem)
    if isinstance(structure, Blocks):
        return _block(components, structure.root, level)
    if not 0 < level <= (structure.top_state or 0):
        return TRUE if level <= 0 else FALSE
    if isinstance(structure, FaultTree):
        return -_top_event(components, structure)
    if isinstance(structure, SafetyFunction):
        return _safety_function(components, structure)
    if isinstance(structure, KOutOfN):
        return _k_out_of_n(components, structure, level)
    if not isinstance(structure, Paths | Cuts):
        raise TypeError(f"a {structure.kind!r} system has no second circuit")
    if isinstance(structure, Paths):
        return logic.any_of(logic.all_of(components.reach(path)) for path in structure.vectors)
    return logic.all_of(
        logic.any_of(components.reach([state + 1 for state in cut])) for cut in structure.vectors
    )


def _top_event(components: Components, tree: FaultTree) -> int:
    logic = components.logic
    occurred = [-up for up in components.reach([1] * len(components.outputs))]
    for operator, numbers, k in tree.connectives:
        inputs = [occurred[number] for number in numbers]
        if operator == "at_least":
            occurred.append(logic.at_least(k, inputs))
        else:
            occurred.append(-logic.any_of(inputs) if operator == "not" else logic.odd(inputs))
    return occurred[-1]


def _safety_function(components: Components, function: SafetyFunction) -> int:
    """The events come subsystem by subsystem: those of each channel, then the common ones."""
    logic, events = components.logic, iter(components.reach([1] * len(components.outputs)))
    conditions = []
    for each in function.subsystems:
        good = [logic.all_of(islice(events, len(channel))) for channel in each.channels]
        conditions += [logic.at_least(each.voting[0], good), *islice(events, len(each.common))]
    return logic.all_of(conditions)


def _k_out_of_n(components: Components, system: KOutOfN, level: Rational) -> int:
    logic = components.logic

    def holds(own: int, k: int) -> int:
        reached = components.reach([own] * system.n)
        if system.type == "G":
            return logic.at_least(k, reached)
        return -logic.at_least(k, (-each for each in reached))

    levels = list(enumerate(system.k, 1))
    if system.definition == "huang":
        return logic.any_of(holds(own, k) for own, k in levels if own >= level)
    return logic.all_of(holds(own, k) for own, k in levels if own - 1 < level)


def _block(components: Components, block: Block, level: Rational) -> int:
    """The k-th largest value reaches a level when k of the values do."""
    inputs = []
    for part in block.parts:
        if isinstance(part, Block):
            inputs.append(_block(components, part, level))
        else:
            inputs += [components.yields(position, level) for position in part.positions]
    k = {"sum": 1, "max": 1, "min": len(inputs), "k": block.k}[block.operator]
    return components.logic.at_least(k, inputs)
