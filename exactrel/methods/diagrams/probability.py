"""The probability of a circuit, module by module."""

from math import prod

from exactrel.methods.blocks.composition import fewer_than
from exactrel.methods.diagrams.circuit import TRUE, Circuit
from exactrel.methods.diagrams.modules import modules, regrouped
from exactrel.methods.problem import Group, Problem
from exactrel.numbers.scalar import Scalar, divided


def probability(problem: Problem, circuit: Circuit, root: int) -> Scalar:
    root = regrouped(circuit, root)
    if root <= TRUE:
        return root
    solved: dict[int, Scalar] = {}
    for module in modules(circuit, root):
        solved[module] = module_probability(problem, circuit, module, solved)
    return solved[root]


def module_probability(
    problem: Problem, circuit: Circuit, module: int, solved: dict[int, Scalar]
) -> Scalar:
    """`solved` has the probability of each module inside."""
    gate = circuit.gates[module]
    if gate.operator == "in":
        return sum(problem.copies[gate.number].probabilities[state] for state in gate.states)
    is_independent = len(solved.keys() & set(gate.inputs)) == len(gate.inputs)
    if is_independent and gate.operator == "at_least":
        members = [event(solved[each]) for each in gate.inputs]
        total = prod(member.total for member in members)
        pairs = [member.weights for member in members]
        if gate.number == len(members):
            return divided(prod(true for _, true in pairs), total)
        fewer = fewer_than(gate.number, [(true, false, 1) for false, true in pairs], problem.budget)
        return 1 - divided(fewer, total)

    from exactrel.methods.diagrams.bdd import diagram_of_circuit
    from exactrel.methods.diagrams.diagram import weigh

    size = len(problem.copies)
    diagram = diagram_of_circuit(circuit, module, {each: size + each for each in solved})
    copies = {
        at: problem.copies[at] if at < size else event(solved[at - size])
        for at, _ in diagram.levels
    }
    return divided(*weigh(diagram, copies, problem.budget))


def event(probability: Scalar) -> Group:
    return Group(1, ((0,), (1,)), (1 - probability, probability))
