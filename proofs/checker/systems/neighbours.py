"""Systems whose components stand in a row, in the order of the file."""

from ..expressions import Scope
from ..kernel import Sweep
from ..parts.components import UNNAMED, Inventory
from ..reading import Table, read_flag, read_table, read_word, require
from .blocks import Blocks, Sum, least_of
from .diagrams import Diagrams
from .system import Request, System


class Consecutive(System):
    """Type F fails if some k neighbours are all down. Type G works if some k are all up."""

    top_state = 1

    def __init__(self, inventory: Inventory, k: int, is_type_g: bool, is_circular: bool) -> None:
        super().__init__(inventory)
        self.names = UNNAMED
        self.k = k
        self.is_type_g = is_type_g
        self.is_circular = is_circular
        value, state = (1, "up") if is_type_g else (0, "down")
        shape = "ring" if is_circular else "line"
        self.lines.append(f"system: {value} if and only if {k} neighbours in a {shape} are {state}")

    def sweep(self, request: Request) -> Sweep:
        diagrams = Diagrams(request.order)
        size = len(self.inventory.copies)
        is_in_run = [False, True] if self.is_type_g else [True, False]
        runs = []
        for start in range(size if self.is_circular else size - self.k + 1):
            positions = [(start + offset) % size for offset in range(self.k)]
            runs.append(diagrams.all_of([diagrams.test(each, is_in_run) for each in positions]))
        some_run = diagrams.any_of(runs)
        return diagrams.sweep_from(some_run if self.is_type_g else diagrams.negation(some_run))


def read_consecutive(keys: Table, inventory: Inventory, scope: Scope) -> System:
    read_table(keys, "system", ["kind", "k", "type"], ["circular"])
    require(set(inventory.state_counts) == {2}, "a consecutive system has components of two states")
    k = scope.whole(keys["k"], "k", 1, len(inventory.copies))
    is_type_g = read_word(keys["type"], "type", ["g", "f"]) == "g"
    return Consecutive(inventory, k, is_type_g, read_flag(keys.get("circular", False), "circular"))


def read_window(keys: Table, inventory: Inventory, scope: Scope) -> System:
    read_table(keys, "system", ["kind", "size"])
    size = scope.whole(keys["size"], "size", 1, len(inventory.copies))
    starts = range(len(inventory.copies) - size + 1)
    windows = [Sum(range(start, start + size)) for start in starts]
    return Blocks(inventory, least_of(windows), f"the least sum of {size} neighbours in a line")
