"""The tuned path for networks."""

from exactrel.methods.method import TailMethod
from exactrel.methods.networks.plan import flows_of, steps_of, widths
from exactrel.methods.problem import Problem
from exactrel.numbers.rational import Rational
from exactrel.numbers.scalar import Scalar, divided


class FrontierSweep(TailMethod):
    name = "frontier"
    systems = ("network",)
    source = "this project"
    growth = "links x a count that is exponential in the network's width"

    def tail_cost(self, problem: Problem, level: Rational) -> int:
        flows, steps = flows_of(problem, level), steps_of(problem)
        states, cost = 1, 1000
        for step, width in zip(steps, widths(steps), strict=True):
            most = 3**width if flows.is_connectivity else (flows.demand + 2) ** min(2 * width, 60)
            states = min(states * len(flows.capacities[step.position]), most, 10**12)
            cost += 200 + states
        return cost

    def tail(self, problem: Problem, level: Rational) -> Scalar:
        from exactrel.methods.diagrams.diagram import weigh
        from exactrel.methods.networks.sweep import flow_diagram

        return divided(*weigh(flow_diagram(problem, level), problem.copies, problem.budget))
