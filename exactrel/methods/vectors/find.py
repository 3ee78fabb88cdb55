"""Chooses how to find the minimal vectors."""

from exactrel.errors import InputError
from exactrel.methods.method import as_tails
from exactrel.methods.networks.plan import flows_of
from exactrel.methods.problem import Problem
from exactrel.methods.unions.union import simplified
from exactrel.methods.vectors.family import Family, Listed
from exactrel.methods.vectors.patterns import Permutations, patterns
from exactrel.model.demand import Band
from exactrel.model.fault_tree import FaultTree
from exactrel.model.k_out_of_n import KOutOfN
from exactrel.model.network import Network
from exactrel.model.unions import Cuts, GivenVectors
from exactrel.numbers.rational import Rational


def minimal_vectors(problem: Problem, band: Band, cuts: bool) -> tuple[str, Family]:
    """The name of the means, and the family."""
    return problem.remember((Family, band, cuts), lambda: _find(problem, band, cuts))


def asked_level(problem: Problem, band: Band) -> Rational | None:
    """The level of a band that asks only to reach one, in a system of one performance."""
    if problem.dimensions > 1:
        return None
    constant, factors = as_tails(problem, band)
    return next(iter(factors)) if not constant and list(factors.values()) == [1] else None


def _find(problem: Problem, band: Band, cuts: bool) -> tuple[str, Family]:
    system, size = problem.system, len(problem.copies)
    level = asked_level(problem, band)
    is_uniform = len({len(group.outputs) for group in problem.groups}) == 1
    if level and isinstance(system, KOutOfN) and is_uniform:
        return "patterns", Permutations(patterns(system, int(level), cuts), system)
    if level and isinstance(system, GivenVectors) and cuts == isinstance(system, Cuts):
        sign = -1 if cuts else 1
        least = simplified(
            [tuple(sign * s for s in each) for each in system.vectors], problem.budget
        )
        return "simplification", Listed([tuple(sign * s for s in each) for each in least], size)
    if level and isinstance(system, Network) and not cuts and problem.is_plainly_monotone:
        from exactrel.methods.networks.acyclic_flows import minimal_flows

        if (flows := minimal_flows(flows_of(problem, level), problem.budget)) is not None:
            return "acyclic-flows", Listed(flows, size)

    from exactrel.methods.diagrams.structure import diagram_of, harmful_improvement
    from exactrel.methods.vectors.minimal import MinimalVectors

    # With negations, a minimal cut set is a least set of failures that causes the top event.
    has_cut_sets = bool(level and isinstance(system, FaultTree) and cuts)
    if not has_cut_sets and (witness := harmful_improvement(problem, band)):
        raise InputError(
            f"minimal vectors need a monotone system, but the states {witness[0]} meet the demand "
            f"and the better {witness[1]} do not"
        )
    is_monotone = system.is_monotone or not has_cut_sets
    return "decision-diagram", MinimalVectors(problem, diagram_of(problem, band), cuts, is_monotone)
