"""For each position and state, a ball around the reliability given that state."""

from flint import ctx

from exactrel.elements.demand import Requirement
from exactrel.methods.algorithm import Algorithm
from exactrel.methods.importance import weighted
from exactrel.methods.problem import Problem
from exactrel.methods.weighted.lattice import lattice_of
from exactrel.numbers.scalar import Scalar


class RoundedProductTree(Algorithm[Requirement]):
    """With as many binary places as the precision in force."""

    name = "rounded-product-tree"
    systems = ("weighted",)
    source = "this project"
    growth = "the largest sum x the digits asked for x the logarithm of the components"

    def _declines(self, problem: Problem, question: Requirement) -> str | None:
        return None if weighted.is_dense(problem, ctx.prec) else "it needs a dense, rational sum"

    def cost(self, problem: Problem, question: Requirement) -> int:
        return lattice_of(problem).axes[0].span * ctx.prec * problem.size.bit_length() // 100

    def answer(self, problem: Problem, question: Requirement) -> dict[int, list[Scalar]]:
        rows = weighted.conditional_reliabilities(problem, question, ctx.prec)
        return dict(zip(problem.distinct_positions, rows, strict=True))


MEMBERS = (RoundedProductTree(),)
