"""The ways to find the minimal vectors."""

from exactrel.elements.demand import Band
from exactrel.errors import InputError, LimitError
from exactrel.methods.algorithm import Algorithm, cheapest_answer
from exactrel.methods.method import as_tails
from exactrel.methods.networks.plan import flows_of
from exactrel.methods.problem import Problem
from exactrel.methods.unions.union import simplified
from exactrel.methods.vectors.family import Family, Listed, Wanted
from exactrel.methods.vectors.patterns import Permutations, patterns
from exactrel.numbers.rational import Rational
from exactrel.structures.k_out_of_n import KOutOfN
from exactrel.structures.unions import Cuts, Paths

_OF_A_DIAGRAM = 50_000


def minimal_vectors(problem: Problem, band: Band, cuts: bool) -> Family:
    """For a step inside another algorithm."""
    wanted = Wanted(band, cuts)
    family: Family = problem.remember(wanted, lambda: cheapest_answer(MEMBERS, problem, wanted))
    return family


def asked_level(problem: Problem, band: Band) -> Rational | None:
    """The level of a band that asks only to reach one, in a system of one performance."""
    if not problem.has_tails:
        return None
    constant, factors = as_tails(problem, band)
    return next(iter(factors)) if not constant and list(factors.values()) == [1] else None


class _OfALevel(Algorithm[Wanted]):
    def declines(self, problem: Problem, question: Wanted) -> str | None:
        reason = super().declines(problem, question)
        return reason or (None if asked_level(problem, question.band) else "it needs a level")

    def cost(self, problem: Problem, question: Wanted) -> int:
        return min(problem.size, _OF_A_DIAGRAM - 1)


class Patterns(_OfALevel):
    name = "patterns"
    systems = ("k-out-of-n",)
    source = "Tian 2007, eq. 3.7 and 4.1"
    growth = "levels x components"

    def _declines(self, problem: Problem, question: Wanted) -> str | None:
        is_uniform = len({len(each.outputs) for each in problem.variables}) == 1
        return None if is_uniform else "it needs the same states in every component"

    def answer(self, problem: Problem, question: Wanted) -> Family:
        system, level = problem.structure_of(KOutOfN), asked_level(problem, question.band)
        return Permutations(patterns(system, int(level or 0), question.cuts), system)


class Simplification(_OfALevel):
    name = "simplification"
    systems = ("paths", "cuts")
    source = "the definition"
    growth = "vectors^2"

    def _declines(self, problem: Problem, question: Wanted) -> str | None:
        is_given = question.cuts == (problem.structure.kind == "cuts")
        return None if is_given else "it only simplifies the vectors that were given"

    def answer(self, problem: Problem, question: Wanted) -> Family:
        sign, given = (
            -1 if question.cuts else 1,
            problem.structure_of(Cuts if question.cuts else Paths).vectors,
        )
        least = simplified([tuple(sign * s for s in each) for each in given], problem.budget)
        return Listed([tuple(sign * s for s in each) for each in least], problem.size)


class AcyclicFlows(_OfALevel):
    name = "acyclic-flows"
    systems = ("network",)
    source = "this project"
    growth = "the flows without a cycle"

    def _declines(self, problem: Problem, question: Wanted) -> str | None:
        applies = not question.cuts and problem.is_plainly_monotone
        return None if applies else "it finds only the path vectors of a monotone network"

    def answer(self, problem: Problem, question: Wanted) -> Family:
        from exactrel.methods.networks.acyclic_flows import minimal_flows

        flows = flows_of(problem, asked_level(problem, question.band) or 0)
        if (found := minimal_flows(flows, problem.budget)) is None:
            raise LimitError("the network does not suit it")
        return Listed(found, problem.size)


class FromTheDiagram(Algorithm[Wanted]):
    name = "decision-diagram"
    source = "Rauzy 1993"
    growth = "the nodes of the diagram and of the family; for a tree, module by module"

    def cost(self, problem: Problem, question: Wanted) -> int:
        return _OF_A_DIAGRAM

    def answer(self, problem: Problem, question: Wanted) -> Family:
        from exactrel.methods.diagrams.structure import diagram_of, harmful_improvement
        from exactrel.methods.vectors.minimal import MinimalVectors

        (band, cuts), structure = question, problem.structure
        # With negations, a minimal cut set is a least set of failures that causes the top event.
        if cuts and structure.has_top_event and asked_level(problem, band):
            from exactrel.methods.cut_sets.modular import ModularCuts

            return ModularCuts(problem, band)
        if witness := harmful_improvement(problem, band):
            raise InputError(
                f"minimal vectors need a monotone system, but the states {witness[0]} meet the "
                f"demand and the better {witness[1]} do not"
            )
        return MinimalVectors(problem, diagram_of(problem, band), cuts, is_monotone=True)


MEMBERS: tuple[Algorithm[Wanted], ...] = (
    Patterns(),
    Simplification(),
    AcyclicFlows(),
    FromTheDiagram(),
)
