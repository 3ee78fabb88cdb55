"""The meaning of every result: the structure function, summed over all state vectors."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from math import prod

from exactrel.elements.performance import Outputs
from exactrel.limits import Budget, Limits
from exactrel.methods.method import Method, Sought
from exactrel.methods.problem import Masses, Problem, Variable
from exactrel.numbers.scalar import Scalar
from exactrel.structures.structure import Structure

WORTH_SPLITTING = 2_000_000
_PARTS = 32
_MOST_ENDINGS = 32


class Enumeration(Method):
    name = "enumeration"
    systems = ()
    source = "the definition"
    growth = "the number of state vectors"

    def cost(self, problem: Problem, question: Sought) -> int:
        return problem.state_vectors * (4 + problem.structure.performance_cost(problem.size))

    def distribution(self, problem: Problem) -> Masses:
        budget, cost = problem.budget, self.cost(problem, None)
        if not (budget.workers.are_several and problem.is_rational and cost > WORTH_SPLITTING):
            budget.expect(cost)
            return _starting_with(problem, ())
        budget.expect(cost // _PARTS)
        prefixes: list[tuple[int, ...]] = [()]
        for copy in problem.copies:
            if len(prefixes) < _PARTS:
                prefixes = [(*each, s) for each in prefixes for s in range(len(copy.outputs))]
        limits = replace(budget.limits, seconds=max(budget.seconds_left, 0.001))
        distribution: Masses = {}
        for part in budget.workers.map(
            partial(_part, problem.structure, problem.variables, limits), prefixes
        ):
            budget.check()
            for performance, probability in part.items():
                distribution[performance] = distribution.get(performance, 0) + probability
        return distribution


def _part(
    system: Structure, variables: tuple[Variable, ...], limits: Limits, prefix: tuple[int, ...]
) -> Masses:
    return _starting_with(Problem(system, variables, Budget(limits)), prefix)


def _starting_with(problem: Problem, prefix: tuple[int, ...]) -> Masses:
    copies = problem.copies
    choices = [[s] for s in prefix] + [list(range(len(c.outputs))) for c in copies[len(prefix) :]]
    # The last few components are listed once, so that a state vector costs one product.
    cut, size = len(copies), 1
    while cut and (size := size * len(choices[cut - 1])) <= _MOST_ENDINGS:
        cut -= 1
    endings = list(_vectors(copies[cut:], choices[cut:]))
    distribution: Masses = {}
    for states, outputs, probability in _vectors(copies[:cut], choices[:cut]):
        for end_states, end_outputs, end_probability in endings:
            problem.budget.check(200 * len(distribution))
            performance = problem.structure.performance(states + end_states, outputs + end_outputs)
            so_far = distribution.get(performance, 0)
            distribution[performance] = so_far + probability * end_probability
    return distribution


def _vectors(
    copies: list[Variable], choices: list[list[int]]
) -> Iterator[tuple[tuple[int, ...], Outputs, Scalar]]:
    """Each combination of the chosen states, with its outputs and its probability."""
    pairs = list(zip(copies, choices, strict=True))
    return zip(
        product(*choices),
        product(*([copy.outputs[s] for s in own] for copy, own in pairs)),
        map(prod, product(*([copy.probabilities[s] for s in own] for copy, own in pairs))),
        strict=True,
    )


MEMBERS = (Enumeration(),)
