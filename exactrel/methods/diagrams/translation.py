"""Each structure as a circuit that is true where a band is met."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import cache, partial, reduce
from itertools import accumulate
from typing import NamedTuple

from exactrel.methods.diagrams.circuit import FALSE, TRUE, Circuit
from exactrel.methods.k_out_of_n.nominal import nominal_system
from exactrel.methods.method import as_tails
from exactrel.methods.problem import Problem
from exactrel.methods.weighted.lattice import lattice_of
from exactrel.model.blocks import Block, Blocks
from exactrel.model.demand import Band
from exactrel.model.fault_tree import FaultTree
from exactrel.model.k_out_of_n import KOutOfN
from exactrel.model.unions import Cuts, GivenVectors
from exactrel.model.weighted import Weighted

Reaches = Callable[[int], int]
"""The gate that is true where some whole number is at least the argument."""


class _Member(NamedTuple):
    values: Callable[[], list[int]]
    """In rising order, all that it can take and perhaps more."""
    reaches: Reaches


def circuit_of(problem: Problem, band: Band) -> tuple[Circuit, int]:
    circuit = Circuit([len(copy.outputs) for copy in problem.copies], problem.budget)
    if isinstance(problem.system, Weighted):
        return circuit, _weighted(circuit, problem, band)
    reaches = _system(circuit, problem)
    constant, factors = as_tails(problem, band)
    if not constant and not factors:
        return circuit, FALSE
    gates = {level: reaches(level // problem.resolution) for level in factors}
    return circuit, circuit.all_of(
        gate if factors[level] > 0 else circuit.negation(gate) for level, gate in gates.items()
    )


def _system(circuit: Circuit, problem: Problem) -> Reaches:
    system = problem.system
    if isinstance(system, KOutOfN):
        return partial(_k_out_of_n, circuit, system)
    if isinstance(system, GivenVectors):
        return lambda _: _given_vectors(circuit, system)
    if isinstance(system, FaultTree):
        return lambda _: circuit.negation(_top_event(circuit, system))
    assert isinstance(system, Blocks)
    return _block(circuit, problem, system.root).reaches


def _state_reaches(circuit: Circuit, position: int, state: int) -> int:
    return circuit.state_in(position, range(state, circuit.state_counts[position]))


def _k_out_of_n(circuit: Circuit, system: KOutOfN, state: int) -> int:
    nominal, k = nominal_system(system, state), system.k_as("G")
    holds = (
        circuit.at_least(k[level - 1], (_state_reaches(circuit, i, level) for i in range(system.n)))
        for level in nominal.levels
    )
    return circuit.any_of(holds) if nominal.is_failure else circuit.all_of(holds)


def _given_vectors(circuit: Circuit, system: GivenVectors) -> int:
    if isinstance(system, Cuts):
        return circuit.all_of(
            circuit.any_of(_state_reaches(circuit, at, s + 1) for at, s in enumerate(vector))
            for vector in system.vectors
        )
    return circuit.any_of(
        circuit.all_of(_state_reaches(circuit, at, s) for at, s in enumerate(vector))
        for vector in system.vectors
    )


def _top_event(circuit: Circuit, system: FaultTree) -> int:
    gates = [circuit.state_in(position, [0]) for position in range(len(circuit.state_counts))]
    for operator, inputs, k in system.formulas:
        own = [gates[each] for each in inputs]
        if operator == "at_least":
            gates.append(circuit.at_least(k, own))
        else:
            gates.append(circuit.negation(*own) if operator == "not" else reduce(circuit.xor, own))
    return gates[-1]


def _weighted(circuit: Circuit, problem: Problem, band: Band) -> int:
    lattice, conditions = lattice_of(problem), []
    for index, axis in enumerate(lattice.axes):
        rows = enumerate(lattice.per_copy(index))
        members = [_component(circuit, position, row) for position, row in rows]
        window = axis.window(band, index)
        conditions.append(_sum_reaches(circuit, members, window.start))
        conditions.append(circuit.negation(_sum_reaches(circuit, members, window.stop)))
    return circuit.all_of(conditions)


def _component(circuit: Circuit, position: int, amounts: Sequence[int]) -> _Member:
    values = sorted(set(amounts))

    def reaches(level: int) -> int:
        return circuit.state_in(position, (s for s, a in enumerate(amounts) if a >= level))

    return _Member(lambda: values, cache(reaches))


def _block(circuit: Circuit, problem: Problem, block: Block) -> _Member:
    members = []
    for part in block.parts:
        if isinstance(part, Block):
            members.append(_block(circuit, problem, part))
        else:
            outputs = problem.groups[part.component].outputs
            amounts = [output[0] // problem.resolution for output in outputs]
            members += [_component(circuit, position, amounts) for position in part.positions]

    def sums(totals: set[int], member: _Member) -> set[int]:
        circuit.budget.check(100 * len(totals) * len(member.values()))
        return {total + value for total in totals for value in member.values()}

    def values() -> list[int]:
        if block.operator == "sum":
            return sorted(reduce(sums, members, {0}))
        return sorted({value for member in members for value in member.values()})

    def reaches(level: int) -> int:
        if block.operator == "sum":
            return _sum_reaches(circuit, members, level)
        return circuit.at_least(block.rank, [member.reaches(level) for member in members])

    return _Member(cache(values), cache(reaches))


def _sum_reaches(circuit: Circuit, members: list[_Member], level: int) -> int:
    """A sum reaches a level if, for some v, its first member reaches v and the rest level - v."""
    values = [member.values() for member in members]
    least = [*accumulate((each[0] for each in reversed(values)), initial=0)][::-1]
    most = [*accumulate((each[-1] for each in reversed(values)), initial=0)][::-1]
    open_levels = [{level} if least[0] < level <= most[0] else set()]
    held = 0
    for index, own in enumerate(values, 1):
        held += len(open_levels[-1]) * len(own)
        circuit.budget.check(1200 * held)
        left = {each - value for each in open_levels[-1] for value in own}
        open_levels.append({each for each in left if least[index] < each <= most[index]})
    gates: dict[int, int] = {}

    def gate(index: int, needed: int) -> int:
        return TRUE if needed <= least[index] else gates.get(needed, FALSE)

    for index, own in reversed(list(enumerate(values))):
        gates = {
            needed: circuit.any_of(
                circuit.all_of([members[index].reaches(value), gate(index + 1, needed - value)])
                for value in own[: bisect_left(own, needed - least[index + 1]) + 1]
            )
            for needed in sorted(open_levels[index])
        }
    return gate(0, level)
