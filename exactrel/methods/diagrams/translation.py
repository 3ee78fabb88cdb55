"""A problem's structure as a circuit that is true where a band is met."""

from exactrel.elements.demand import Band
from exactrel.methods.problem import Problem
from exactrel.structures.circuit import Circuit
from exactrel.structures.inputs import Inputs


def circuit_of(problem: Problem, band: Band) -> tuple[Circuit, int]:
    """All bands and top events over the same components share one circuit, and so does every
    problem that differs only in its probabilities."""
    outputs = [copy.outputs for copy in problem.copies]
    circuit = problem.shape.remember(
        Circuit, lambda: Circuit(list(map(len, outputs)), problem.budget)
    )
    circuit.budget = problem.budget
    structure = problem.structure
    root = circuit.remember(
        (structure, band), lambda: structure.meets(Inputs(circuit, outputs), band)
    )
    return circuit, root
