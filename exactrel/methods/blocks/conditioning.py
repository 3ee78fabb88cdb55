"""Makes the members of every block independent, by fixing the states of shared components."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations_with_replacement, product
from math import factorial, prod

from exactrel.methods.problem import Problem, Variable
from exactrel.numbers.scalar import Scalar, power
from exactrel.numbers.sizes import capped_product, multisets
from exactrel.structures.blocks import Block, Blocks

Members = list[list[Variable]]
"""For each component, the variables that stand in for it."""


def blocks_of(problem: Problem) -> Blocks:
    return problem.structure_of(Blocks)


def cases(problem: Problem) -> Iterator[tuple[Scalar, Members]]:
    """Each way in which the shared components can be, with its probability."""
    shared = blocks_of(problem).shared
    problem.budget.expect(10 * count_cases(problem) - 10)
    members = [[variable] for variable in problem.variables]
    for choice in product(*(_spreads(problem.variables[index]) for index in shared)):
        problem.budget.check()
        for index, (_, certain) in zip(shared, choice, strict=True):
            members[index] = certain
        yield prod(probability for probability, _ in choice), members


def count_cases(problem: Problem) -> int:
    variables = (problem.variables[index] for index in blocks_of(problem).shared)
    return capped_product(
        multisets(len(variable.outputs), variable.count) for variable in variables
    )


def composition_work(problem: Problem, block: Block) -> tuple[int, int, int]:
    """Bounds on a block's distinct values, on its range in steps, and on the work to compose it."""
    return block.work(problem.rows, problem.resolution)


def _spreads(variable: Variable) -> Iterator[tuple[Scalar, list[Variable]]]:
    """A name stands for all its copies, so only how many are in each state matters."""
    for states in combinations_with_replacement(range(len(variable.outputs)), variable.count):
        counts = Counter(states)
        orders = factorial(variable.count) // prod(map(factorial, counts.values()))
        probability = orders * prod(power(variable.probabilities[s], n) for s, n in counts.items())
        yield probability, [Variable(n, (variable.outputs[s],), (1,)) for s, n in counts.items()]
