"""The meaning of every result: the structure function, summed over all state vectors."""

from itertools import product
from math import prod

from exactrel.methods.method import Method, Question
from exactrel.methods.problem import Distribution, Problem
from exactrel.model.demand import Band


class Enumeration(Method):
    name = "enumeration"
    systems = ()
    source = "the definition"
    growth = "the number of state vectors"

    def cost(self, problem: Problem, question: Question) -> int:
        size = sum(group.count for group in problem.groups)
        return problem.state_vectors * (4 + size * problem.system.call_cost)

    def distribution(self, problem: Problem) -> Distribution:
        problem.budget.expect(self.cost(problem, None))
        copies = problem.copies
        distribution: Distribution = {}
        for states, outputs, probabilities in zip(
            product(*(range(len(copy.outputs)) for copy in copies)),
            product(*(copy.outputs for copy in copies)),
            product(*(copy.probabilities for copy in copies)),
            strict=True,
        ):
            problem.budget.check(200 * len(distribution))
            performance = problem.system.performance(states, outputs)
            distribution[performance] = distribution.get(performance, 0) + prod(probabilities)
        return distribution


def enumerated_minimal_vectors(problem: Problem, band: Band, cuts: bool) -> list[tuple[int, ...]]:
    """The least vectors that meet the band, or the greatest that miss it, in rising order."""
    step = 1 if cuts else -1
    everything = product(*(range(len(copy.outputs))[::-step] for copy in problem.copies))
    found = []
    covered: set[tuple[int, ...]] = set()
    for states in everything:
        outputs = [copy.outputs[state] for copy, state in zip(problem.copies, states, strict=True)]
        neighbours = ((*states[:i], s + step, *states[i + 1 :]) for i, s in enumerate(states))
        if not covered.isdisjoint(neighbours):
            covered.add(states)
        elif band.chance(problem.system.performance(states, outputs)) != cuts:
            covered.add(states)
            found.append(states)
    return sorted(found)
