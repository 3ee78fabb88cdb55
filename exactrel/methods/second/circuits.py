"""The event that a structure reaches a level, as a Boolean function. From the definitions."""

from collections.abc import Sequence

from exactrel.methods.problem import Problem
from exactrel.methods.second.gates import FALSE, TRUE, Logic
from exactrel.numbers.rational import Rational
from exactrel.structures.blocks import Block, Blocks
from exactrel.structures.fault_tree import FaultTree
from exactrel.structures.k_out_of_n import KOutOfN
from exactrel.structures.unions import Cuts, Paths


def has_circuit(problem: Problem) -> bool:
    system = problem.structure
    if isinstance(system, Blocks):
        return not _has_sum(system.root)
    return isinstance(system, FaultTree | KOutOfN | Paths | Cuts)


def reaching(logic: Logic, problem: Problem, level: Rational) -> int:
    """The literal that is true where the performance is at least `level`."""
    system, state_counts = problem.structure, [len(copy.outputs) for copy in problem.copies]
    if isinstance(system, Blocks):
        return _block(logic, problem, system.root, level)
    if not 0 < level <= (system.top_state or 0):
        return TRUE if level <= 0 else FALSE
    if isinstance(system, FaultTree):
        return -_top_event(logic, system, state_counts)
    if isinstance(system, KOutOfN):
        return _k_out_of_n(logic, system, state_counts, level)
    assert isinstance(system, Paths | Cuts)
    if isinstance(system, Paths):
        return logic.any_of(
            logic.all_of(_reach(logic, vector, state_counts)) for vector in system.vectors
        )
    return logic.all_of(
        logic.any_of(_reach(logic, [state + 1 for state in vector], state_counts))
        for vector in system.vectors
    )


def _reach(logic: Logic, states: Sequence[int], state_counts: Sequence[int]) -> list[int]:
    return [logic.reaches(at, state, state_counts[at]) for at, state in enumerate(states)]


def _top_event(logic: Logic, tree: FaultTree, state_counts: Sequence[int]) -> int:
    occurred = [-up for up in _reach(logic, [1] * len(state_counts), state_counts)]
    for operator, numbers, k in tree.connectives:
        inputs = [occurred[number] for number in numbers]
        if operator == "at_least":
            occurred.append(logic.at_least(k, inputs))
        else:
            occurred.append(-logic.any_of(inputs) if operator == "not" else logic.odd(inputs))
    return occurred[-1]


def _k_out_of_n(logic: Logic, system: KOutOfN, state_counts: Sequence[int], level: Rational) -> int:
    def holds(own: int, k: int) -> int:
        reached = _reach(logic, [own] * len(state_counts), state_counts)
        if system.type == "G":
            return logic.at_least(k, reached)
        return -logic.at_least(k, (-each for each in reached))

    levels = list(enumerate(system.k, 1))
    if system.definition == "huang":
        return logic.any_of(holds(own, k) for own, k in levels if own >= level)
    return logic.all_of(holds(own, k) for own, k in levels if own - 1 < level)


def _has_sum(block: Block) -> bool:
    inner = (part for part in block.parts if isinstance(part, Block))
    return (block.operator == "sum" and block.size > 1) or any(map(_has_sum, inner))


def _block(logic: Logic, problem: Problem, block: Block, level: Rational) -> int:
    """The k-th largest value reaches a level when k of the values do."""
    inputs = []
    for part in block.parts:
        if isinstance(part, Block):
            inputs.append(_block(logic, problem, part, level))
        else:
            inputs += [_output(logic, problem, position, level) for position in part.positions]
    k = {"sum": 1, "max": 1, "min": len(inputs), "k": block.k}[block.operator]
    return logic.at_least(k, inputs)


def _output(logic: Logic, problem: Problem, position: int, level: Rational) -> int:
    enough = [amount >= level for (amount,) in problem.copies[position].outputs]
    from_state = [logic.reaches(position, s, len(enough)) for s in range(len(enough) + 1)]
    if enough == sorted(enough):
        return from_state[enough.count(False)]
    return logic.any_of(
        logic.all_of((from_state[state], -from_state[state + 1]))
        for state, is_enough in enumerate(enough)
        if is_enough
    )
