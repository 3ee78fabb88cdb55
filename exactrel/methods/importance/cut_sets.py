"""The numerator of Fussell and Vesely's measure, by its definition through minimal cut sets."""

from collections.abc import Hashable

from exactrel.elements.demand import Band
from exactrel.methods.diagrams.probability import probability
from exactrel.methods.problem import Problem
from exactrel.methods.vectors.find import minimal_vectors
from exactrel.numbers.scalar import Scalar
from exactrel.structures.circuit import FALSE, TRUE, Circuit


def cut_probability(problem: Problem, band: Band, position: int, state: int) -> Scalar:
    """That the states are at or below some minimal cut vector with that state at that position."""
    family = minimal_vectors(problem, band, cuts=True)
    circuit = Circuit([len(copy.outputs) for copy in problem.copies], problem.budget)
    layers: list[dict[Hashable, list[tuple[int, Hashable]]]] = []
    nodes = [family.start] if family.count else []
    for layer, at in enumerate(family.order):
        problem.budget.check()
        moves = {node: family.moves(layer, node) for node in nodes}
        layers.append({n: [m for m in moves[n] if at != position or m[0] == state] for n in nodes})
        nodes = list(dict.fromkeys(child for each in layers[-1].values() for _, child in each))
    gates = dict.fromkeys(nodes, TRUE)
    for at, options in zip(reversed(family.order), reversed(layers), strict=True):
        gates = {
            node: circuit.any_of(
                circuit.all_of([circuit.state_in(at, range(top + 1)), gates[child]])
                for top, child in own
            )
            for node, own in options.items()
        }
    return probability(problem, circuit, gates.get(family.start, FALSE))
