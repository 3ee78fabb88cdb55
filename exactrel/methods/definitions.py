"""The meaning of minimal vectors, importance and bounds, by enumeration."""

from fractions import Fraction
from itertools import product

from exactrel.elements.demand import Requirement
from exactrel.methods.algorithm import Algorithm
from exactrel.methods.problem import Problem
from exactrel.methods.registry import ENUMERATION
from exactrel.methods.vectors.family import Family, Listed, Wanted
from exactrel.numbers.rational import from_flint
from exactrel.numbers.scalar import Scalar, as_rational


class _Enumerated:
    name, source, growth = ENUMERATION.name, ENUMERATION.source, ENUMERATION.growth


class EnumeratedVectors(_Enumerated, Algorithm[Wanted]):
    """The least vectors that meet the band, or the greatest that miss it."""

    def cost(self, problem: Problem, question: Wanted) -> int:
        return 2 * ENUMERATION.cost(problem, None)

    def answer(self, problem: Problem, question: Wanted) -> Family:
        band, cuts = question
        step, copies = 1 if cuts else -1, problem.copies
        found = []
        covered: set[tuple[int, ...]] = set()
        for states in product(*(range(len(copy.outputs))[::-step] for copy in copies)):
            outputs = [copy.outputs[state] for copy, state in zip(copies, states, strict=True)]
            neighbours = ((*states[:i], s + step, *states[i + 1 :]) for i, s in enumerate(states))
            if not covered.isdisjoint(neighbours):
                covered.add(states)
            elif band.chance(problem.structure.performance(states, outputs)) != cuts:
                covered.add(states)
                found.append(states)
        return Listed(found, len(copies))


class EnumeratedImportance(_Enumerated, Algorithm[Requirement]):
    """For each position and state, the reliability given that state."""

    def cost(self, problem: Problem, question: Requirement) -> int:
        states = sum(len(problem.copies[at].outputs) for at in problem.distinct_positions)
        return ENUMERATION.cost(problem, question) * states

    def answer(self, problem: Problem, question: Requirement) -> dict[int, list[Scalar]]:
        return {
            position: [ENUMERATION.reliability(each, question) for each in problem.given(position)]
            for position in problem.distinct_positions
        }


class EnumeratedEnds(_Enumerated, Algorithm[Requirement]):
    """The reliability, as the tightest of all bounds."""

    def cost(self, problem: Problem, question: Requirement) -> int:
        return ENUMERATION.cost(problem, question)

    def answer(self, problem: Problem, question: Requirement) -> tuple[Fraction, Fraction]:
        exact = from_flint(as_rational(ENUMERATION.reliability(problem, question)))
        return exact, exact
