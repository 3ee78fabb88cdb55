"""The prime implicants of a failure: least products of events and their negations that cause it.

By the decomposition of Coudert and Madre (1992) on the whole decision diagram: those without a
component are the implicants of both branches at once. The cost follows the diagrams of those
conjunctions, which can be far larger than the first.
"""

from functools import cache

from exactrel.elements.demand import Band
from exactrel.errors import InputError
from exactrel.methods.cut_sets.products import NOTHING, ONE, Event, Products
from exactrel.methods.diagrams.diagram import FALSE, TRUE
from exactrel.methods.diagrams.stacks import with_stack_for
from exactrel.methods.diagrams.structure import diagram_of, room_to_descend
from exactrel.methods.problem import Problem

_Node = tuple[int, tuple[int, ...]]
"""A height, and the children."""


class _Table:
    """Nodes by number, each once."""

    def __init__(self, problem: Problem) -> None:
        self.nodes: list[_Node] = [(0, ()), (0, ())]
        self._numbers: dict[_Node, int] = {}
        self._budget = problem.budget

    def add(self, height: int, children: tuple[int, ...]) -> int:
        if (height, children) not in self._numbers:
            self._budget.check(800 * len(self.nodes))
            self._numbers[height, children] = len(self.nodes)
            self.nodes.append((height, children))
        return self._numbers[height, children]


def prime_implicants(problem: Problem, band: Band) -> Products:
    if any(len(each.outputs) != 2 for each in problem.variables):
        raise InputError("prime implicants need components of two states")
    diagram = diagram_of(problem, band)
    functions, families = _Table(problem), _Table(problem)
    numbers = [TRUE, FALSE]
    for height, row in list(zip(*diagram.as_lists(), strict=True))[2:]:
        numbers.append(functions.add(height, tuple(numbers[child] for child in row)))

    @cache
    def both(first: int, second: int) -> int:
        if first in (FALSE, second) or second == TRUE:
            return first
        if second == FALSE or first == TRUE:
            return second
        height = max(functions.nodes[first][0], functions.nodes[second][0])
        pairs = (
            functions.nodes[n][1] if functions.nodes[n][0] == height else (n, n)
            for n in (first, second)
        )
        down, up = map(both, *pairs)
        return down if down == up else functions.add(height, (down, up))

    def family(height: int, without: int, down: int, up: int) -> int:
        return families.add(height, (without, down, up)) if down or up else without

    @cache
    def less(kept: int, removed: int) -> int:
        if kept in (NOTHING, removed) or removed == NOTHING:
            return NOTHING if kept == removed else kept
        (height, children), (other, theirs) = families.nodes[kept], families.nodes[removed]
        if other > height:
            return less(kept, theirs[0])
        return family(height, *map(less, children, theirs if other == height else (removed, 0, 0)))

    @cache
    def primes(function: int) -> int:
        if function <= TRUE:
            return ONE if function == TRUE else NOTHING
        height, (down, up) = functions.nodes[function]
        common = primes(both(down, up))
        return family(height, common, less(primes(down), common), less(primes(up), common))

    products = Products(problem.budget)

    @cache
    def listed(number: int) -> int:
        if number <= ONE:
            return number
        height, (without, down, up) = families.nodes[number]
        at = diagram.levels[height - 1].position
        failed, works = (products.event(Event(at, range(s, s + 1))) for s in (0, 1))
        return products.union([(ONE, listed(without)), (failed, listed(down)), (works, listed(up))])

    # A cached function takes room on the C stack at each level.
    with room_to_descend(diagram):
        products.root = with_stack_for(
            20 * len(diagram.levels), lambda: listed(primes(numbers[diagram.root]))
        )
    return products
