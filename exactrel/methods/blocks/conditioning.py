"""Makes the members of every block independent, by fixing the states of shared components."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations_with_replacement, product
from math import factorial, prod

from exactrel.methods.problem import Group, Problem, capped_product
from exactrel.methods.sums import multisets
from exactrel.model.blocks import Block, Blocks
from exactrel.numbers.scalar import Scalar, power

Members = list[list[Group]]
"""For each component, the groups that stand in for it."""


def blocks_of(problem: Problem) -> Blocks:
    assert isinstance(problem.system, Blocks)
    return problem.system


def cases(problem: Problem) -> Iterator[tuple[Scalar, Members]]:
    """Each way in which the shared components can be, with its probability."""
    shared = blocks_of(problem).shared
    problem.budget.expect(10 * count_cases(problem) - 10)
    members = [[group] for group in problem.groups]
    for choice in product(*(_spreads(problem.groups[index]) for index in shared)):
        problem.budget.check()
        for index, (_, certain) in zip(shared, choice, strict=True):
            members[index] = certain
        yield prod(probability for probability, _ in choice), members


def count_cases(problem: Problem) -> int:
    groups = (problem.groups[index] for index in blocks_of(problem).shared)
    return capped_product(multisets(len(group.outputs), group.count) for group in groups)


def composition_work(problem: Problem, block: Block) -> tuple[int, int, int]:
    """Bounds on a block's distinct values, on its range in steps, and on the work to compose it."""
    parts = []
    for part in block.parts:
        if isinstance(part, Block):
            parts.append((*composition_work(problem, part), 1))
        else:
            group = problem.groups[part.component]
            reach = max(abs(output[0] // problem.resolution) for output in group.outputs)
            parts.append((len(group.outputs), 2 * reach, 0, group.count))
    if block.operator == "sum":
        reach = sum(reach * count for _, reach, _, count in parts)
        values = capped_product(multisets(values, count) for values, _, _, count in parts)
        per_value = sum(values * count for values, _, _, count in parts)
    else:
        reach = max(reach for _, reach, _, _ in parts)
        values = sum(values for values, _, _, _ in parts)
        per_value = len(parts) * min(block.rank, block.size - block.rank + 1)
    values = min(values, reach + 1)
    return values, reach, values * per_value + sum(work for _, _, work, _ in parts)


def _spreads(group: Group) -> Iterator[tuple[Scalar, list[Group]]]:
    """A name stands for all its copies, so only how many are in each state matters."""
    for states in combinations_with_replacement(range(len(group.outputs)), group.count):
        counts = Counter(states)
        orders = factorial(group.count) // prod(map(factorial, counts.values()))
        probability = orders * prod(power(group.probabilities[s], n) for s, n in counts.items())
        yield probability, [Group(n, (group.outputs[s],), (1,)) for s, n in counts.items()]
