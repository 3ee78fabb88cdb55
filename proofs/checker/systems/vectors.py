"""Systems that are given by their path vectors or their cut vectors."""

from typing import Any

from ..expressions import Scope
from ..kernel import Sweep
from ..parts.components import UNNAMED, Inventory
from ..reading import Table, is_word, read_list, read_table
from .diagrams import Diagrams
from .system import Request, System

States = tuple[int, ...]


class GivenVectors(System):
    top_state = 1

    def __init__(self, inventory: Inventory, vectors: list[States], are_paths: bool) -> None:
        super().__init__(inventory)
        self.names = UNNAMED
        self.vectors = vectors
        self.are_paths = are_paths
        rule = "1 if and only if at or above" if are_paths else "0 if and only if at or below"
        self.lines.append(f"system: {rule} one of these states")
        self.lines += [f"  {list(vector)}" for vector in vectors]

    def sweep(self, request: Request) -> Sweep:
        diagrams = Diagrams(request.order)
        matches = []
        for vector in self.vectors:
            tests = []
            for position, bound in enumerate(vector):
                states = range(self.inventory.state_counts[position])
                if self.are_paths:
                    tests.append(diagrams.test(position, [state >= bound for state in states]))
                else:
                    tests.append(diagrams.test(position, [state <= bound for state in states]))
            matches.append(diagrams.all_of(tests))
        some_match = diagrams.any_of(matches)
        return diagrams.sweep_from(some_match if self.are_paths else diagrams.negation(some_match))


def read_state_vector(value: Any, inventory: Inventory, scope: Scope) -> States:
    entries = read_list(value, "a vector", len(inventory.copies))
    states = []
    for entry, state_count in zip(entries, inventory.state_counts, strict=True):
        states.append(scope.whole(entry, "a state", 0, state_count - 1))
    return tuple(states)


def read_given_vectors(keys: Table, inventory: Inventory, scope: Scope) -> System:
    read_table(keys, "system", ["kind", "vectors"])
    rows = read_list(keys["vectors"], "vectors")
    vectors = [read_state_vector(row, inventory, scope) for row in rows]
    return GivenVectors(inventory, vectors, are_paths=is_word(keys["kind"], "paths"))
