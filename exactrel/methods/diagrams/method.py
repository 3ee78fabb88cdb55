"""The method for structures with shared components."""

from math import isqrt

from exactrel.methods.blocks.conditioning import composition_work
from exactrel.methods.diagrams.probability import probability
from exactrel.methods.diagrams.translation import circuit_of
from exactrel.methods.k_out_of_n.nominal import nominal_system
from exactrel.methods.method import TailMethod
from exactrel.methods.problem import Problem, capped_product
from exactrel.methods.weighted.lattice import lattice_of
from exactrel.model.blocks import Blocks
from exactrel.model.demand import Band
from exactrel.model.fault_tree import FaultTree
from exactrel.model.k_out_of_n import KOutOfN
from exactrel.model.unions import Cuts, GivenVectors
from exactrel.numbers.rational import Rational
from exactrel.numbers.scalar import Scalar


class DecisionDiagram(TailMethod):
    name = "decision-diagram"
    systems = ("weighted", "blocks", "k-out-of-n", "paths", "cuts", "fault-tree")
    source = "Bryant 1986, built by oxidd; modules by Dutuit and Rauzy 1996"
    growth = "the nodes of the largest module's diagram"

    def tail_cost(self, problem: Problem, level: Rational) -> int:
        system = problem.system
        if isinstance(system, Blocks):
            work = composition_work(problem, system.root)[2]
        elif isinstance(system, KOutOfN):
            k = nominal_system(system, int(level)).k
            work = system.n * system.top_state * capped_product(each + 1 for each in k)
        elif isinstance(system, GivenVectors):
            states = min(
                2 ** min(len(system.vectors), _width(system), 90), isqrt(problem.state_vectors)
            )
            work = len(problem.copies) * len(system.vectors) * (1 + states // 2000)
        elif isinstance(system, FaultTree):
            work = len(system.formulas)
        else:
            work = lattice_of(problem).terms * lattice_of(problem).distinct_sums
        return 50_000 + 40 * work * problem.operation_cost

    def tail(self, problem: Problem, level: Rational) -> Scalar:
        return probability(problem, *circuit_of(problem, Band.reaching((level,))))


def _width(system: GivenVectors) -> int:
    """About a third of the cycles in the graph that joins each vector to what it asks for."""
    idle = max if isinstance(system, Cuts) else min
    columns = zip(*system.vectors, strict=True)
    shared = sum(max(len(own) - own.count(idle(own)) - 1, 0) for own in columns)
    return max(shared - len(system.vectors), 0) // 3
