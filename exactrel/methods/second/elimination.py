"""Variable elimination (Dechter 1999): no decision diagram, and no modules.

The probability of an event is the sum, over all values of all variables, of a product of small
tables. Each variable in turn is summed out of the product of just the tables that mention it.
The cost is exponential in the treewidth, and is known before the run.
"""

from collections.abc import Sequence
from functools import cache
from math import ceil, inf, log10

from exactrel.errors import LimitError
from exactrel.methods.allowance import Allowance
from exactrel.methods.problem import Problem
from exactrel.methods.second.buckets import Buckets
from exactrel.methods.second.circuits import Components, has_circuit, reaching
from exactrel.methods.second.factors import Factors
from exactrel.methods.second.gates import TRUE, Logic
from exactrel.methods.second.ordering import Order, graph_of, least_fill
from exactrel.methods.second.plan import (
    Marks,
    Plan,
    SecondMethod,
    certain,
    from_tails,
    unscaled,
    whole_amounts,
)
from exactrel.methods.second.rewriting import rewritten

_MOST_ORDERS = 24
_PRODUCTS_A_CELL = 4
# About how many cells can be worked out in the time that one step of the search for orders takes.
_CELLS_A_MICROSECOND = 60


class Elimination(SecondMethod):
    name = "elimination"
    systems = ("fault-tree", "safety-function", "blocks", "paths", "cuts", "grouped")
    source = "Dechter 1999; gates by Díez and Galán 2003"
    growth = "gates x 2^treewidth"

    def takes(self, problem: Problem) -> bool:
        return super().takes(problem) and has_circuit(problem)

    def plan(self, problem: Problem, marks: Sequence[Marks], allowance: Allowance) -> Plan:
        rows = Components(Logic(allowance), problem).outputs
        has_states = problem.structure.top_state is not None
        scale = 1 if has_states else whole_amounts(each for row in set(rows) for each in row)[1]

        def tail(level: int) -> Plan:
            logic = Logic(allowance)
            root = reaching(logic, problem, unscaled(level, scale))
            state_counts = [len(copy.outputs) for copy in problem.copies]
            return probability_plan(logic, root, state_counts, allowance)

        return from_tails(marks[0].levels(scale), scale, tail)


def probability_plan(
    logic: Logic, root: int, state_counts: Sequence[int], allowance: Allowance
) -> Plan:
    """The plan for one number: the probability that the literal is true."""
    if abs(root) == TRUE:
        return certain(root == TRUE)
    factors = Factors(rewritten(logic.needed_by(root), allowance), root, state_counts, allowance)
    order = _good_order(factors, allowance)
    # Laid down only for a run, because most plans that cost too much get this far.
    buckets = cache(lambda: Buckets(factors, order.variables))
    return Plan(
        [],
        lambda arithmetic, rows: buckets().run(arithmetic, rows),
        products=_PRODUCTS_A_CELL * int(order.cells),
        calls=4 * len(factors.factors) + 4 * len(order.variables),
        cells=4 * order.largest,
        # Whatever its inputs, the terms of a conjunction sum to at most 3 without their signs.
        lost_digits=ceil(factors.signed_gates * log10(3)),
    )


def _good_order(factors: Factors, allowance: Allowance) -> Order:
    """Searches for about as long as the best order so far would take to run."""
    graph, start = graph_of(factor.scope for factor in factors.factors), allowance.spent
    best = least_fill(graph, factors.sizes, 0, allowance)
    for seed in range(1, _MOST_ORDERS):
        searched = allowance.spent - start
        is_hopeless = best.cells == inf and seed > 2
        if is_hopeless or searched > min(best.cells / _CELLS_A_MICROSECOND, allowance.left / 4):
            break
        best = min(best, least_fill(graph, factors.sizes, seed, allowance), key=lambda o: o.cells)
    if best.cells == inf:
        raise LimitError("the gates are too entangled")
    return best


MEMBERS = (Elimination(),)
