"""For each position and state, the reliability given that state."""

from exactrel.elements.demand import Requirement
from exactrel.methods.algorithm import Algorithm, cheapest_answer, costs_of
from exactrel.methods.importance import weighted
from exactrel.methods.problem import Problem
from exactrel.methods.registry import METHODS
from exactrel.numbers.rational import to_flint
from exactrel.numbers.scalar import Scalar

Rows = dict[int, list[Scalar]]


def _cheapest(problem: Problem, requirement: Requirement) -> int:
    return min(costs_of(METHODS, problem, requirement).values())


class ReversedProductTree(Algorithm[Requirement]):
    name = "product-tree"
    systems = ("weighted",)
    source = "this project"
    growth = "a few evaluations, growing with the logarithm of the components"

    def _declines(self, problem: Problem, question: Requirement) -> str | None:
        return None if weighted.is_dense(problem) else "it needs a dense, rational sum"

    def cost(self, problem: Problem, question: Requirement) -> int:
        return _cheapest(problem, question)

    def answer(self, problem: Problem, question: Requirement) -> Rows:
        rows = weighted.conditional_reliabilities(problem, question)
        return dict(zip(problem.distinct_positions, map(list, rows), strict=True))


class TwoPasses(Algorithm[Requirement]):
    name = "decision-diagram"
    source = "this project"
    growth = "one pass up each module's diagram, and one down"

    def cost(self, problem: Problem, question: Requirement) -> int:
        costs = {each.name: cost for each, cost in costs_of(METHODS, problem, question).items()}
        if problem.structure.has_top_event or not problem.structure.treats_copies_alike:
            return min(costs.values()) + 1
        return costs[self.name] + 1

    def answer(self, problem: Problem, question: Requirement) -> Rows:
        from exactrel.methods.importance.diagrams import reliability_and_shifts

        table: Rows = {
            at: [0] * len(problem.copies[at].outputs) for at in problem.distinct_positions
        }
        for band, chance in question.bands:
            reliability, shifts = reliability_and_shifts(problem, band)
            for position, row in table.items():
                for state, shift in enumerate(shifts.get(position, [0] * len(row))):
                    row[state] += (reliability + shift) * to_flint(chance)
        return table


class StateByState(Algorithm[Requirement]):
    name = "conditioning"
    source = "the definition, with the cheapest method"
    growth = "an evaluation for each state of each component"

    def cost(self, problem: Problem, question: Requirement) -> int:
        states = sum(len(variable.outputs) for variable in problem.variables)
        return states * _cheapest(problem, question) + 2

    def answer(self, problem: Problem, question: Requirement) -> Rows:
        return {
            position: [cheapest_answer(METHODS, each, question) for each in problem.given(position)]
            for position in problem.distinct_positions
        }


MEMBERS = (ReversedProductTree(), TwoPasses(), StateByState())
