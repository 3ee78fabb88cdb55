"""The meaning of every result: the structure function, summed over all state vectors."""

from dataclasses import replace
from functools import partial
from itertools import product
from math import prod

from exactrel.methods.limits import Budget, Limits
from exactrel.methods.method import Method, Question
from exactrel.methods.problem import Distribution, Group, Problem
from exactrel.model.demand import Band
from exactrel.model.system import System

_WORTH_SPLITTING = 2_000_000
_PARTS = 32


class Enumeration(Method):
    name = "enumeration"
    systems = ()
    source = "the definition"
    growth = "the number of state vectors"

    def cost(self, problem: Problem, question: Question) -> int:
        size = sum(group.count for group in problem.groups)
        return problem.state_vectors * (4 + size * problem.system.call_cost)

    def distribution(self, problem: Problem) -> Distribution:
        budget, cost = problem.budget, self.cost(problem, None)
        if not (budget.workers.are_several and problem.is_rational and cost > _WORTH_SPLITTING):
            budget.expect(cost)
            return _starting_with(problem, ())
        budget.expect(cost // _PARTS)
        prefixes: list[tuple[int, ...]] = [()]
        for copy in problem.copies:
            if len(prefixes) < _PARTS:
                prefixes = [(*each, s) for each in prefixes for s in range(len(copy.outputs))]
        limits = replace(budget.limits, seconds=max(budget.seconds_left, 0.001))
        distribution: Distribution = {}
        for part in budget.workers.map(
            partial(_part, problem.system, problem.groups, limits), prefixes
        ):
            budget.check()
            for performance, probability in part.items():
                distribution[performance] = distribution.get(performance, 0) + probability
        return distribution


def _part(
    system: System, groups: tuple[Group, ...], limits: Limits, prefix: tuple[int, ...]
) -> Distribution:
    return _starting_with(Problem(system, groups, Budget(limits)), prefix)


def _starting_with(problem: Problem, prefix: tuple[int, ...]) -> Distribution:
    copies = problem.copies
    choices = [[s] for s in prefix] + [list(range(len(c.outputs))) for c in copies[len(prefix) :]]
    pairs = list(zip(copies, choices, strict=True))
    distribution: Distribution = {}
    for states, outputs, probabilities in zip(
        product(*choices),
        product(*([copy.outputs[s] for s in own] for copy, own in pairs)),
        product(*([copy.probabilities[s] for s in own] for copy, own in pairs)),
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
