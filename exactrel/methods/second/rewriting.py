"""Rewrites conjunctions so that fewer of them meet at each input. The function stays the same."""

from collections import Counter, defaultdict
from itertools import combinations, count

from exactrel.methods.allowance import Allowance
from exactrel.methods.second.gates import Gate, Test

Nodes = dict[int, Test | Gate]
Conjunctions = dict[int, set[int]]

# An input of more conjunctions than this is left out of the search for pairs of them.
_MOST_READERS = 200


def rewritten(nodes: Nodes, allowance: Allowance) -> Nodes:
    """The nodes of the result are in no particular order."""
    conjunctions = _absorbed(nodes)
    _factor_out(conjunctions, max(nodes) + 1, allowance)
    others = {number: node for number, node in nodes.items() if not _is_conjunction(node)}
    return others | {
        number: Gate("all", tuple(sorted(inputs))) for number, inputs in conjunctions.items()
    }


def _is_conjunction(node: Test | Gate) -> bool:
    return isinstance(node, Gate) and node.kind == "all"


def _absorbed(nodes: Nodes) -> Conjunctions:
    """(a and b) and c becomes one conjunction, where nothing else reads (a and b)."""
    gates = {number: node for number, node in nodes.items() if isinstance(node, Gate)}
    readers = Counter(abs(literal) for gate in gates.values() for literal in gate.inputs)
    conjunctions: Conjunctions = {}
    for number, gate in gates.items():
        if gate.kind == "all":
            parts = [
                conjunctions.pop(each) if each in conjunctions and readers[each] == 1 else {each}
                for each in gate.inputs
            ]
            largest = conjunctions[number] = max(parts, key=len)
            largest.update(*(part for part in parts if part is not largest))
    return conjunctions


def _factor_out(conjunctions: Conjunctions, first_free: int, allowance: Allowance) -> None:
    """Inputs that several conjunctions have in common become one, the most numerous first."""
    free_numbers = count(first_free)
    readers: dict[int, set[int]] = defaultdict(set)
    for number, inputs in conjunctions.items():
        for literal in inputs:
            readers[literal].add(number)
    while pairs := _overlapping(readers, allowance):
        for first, second, size in pairs:
            common = conjunctions[first] & conjunctions[second]
            if len(common) < size:
                continue
            sharers = set.intersection(*(readers[literal] for literal in common))
            number = next(free_numbers)
            for sharer in sharers:
                conjunctions[sharer] -= common
                conjunctions[sharer].add(number)
            for literal in common:
                readers[literal] -= sharers
                readers[literal].add(number)
            conjunctions[number], readers[number] = common, sharers


def _overlapping(readers: dict[int, set[int]], allowance: Allowance) -> list[tuple[int, int, int]]:
    """Each two conjunctions with several inputs in common, and how many."""
    variables = [sorted(own) for own in readers.values() if 1 < len(own) <= _MOST_READERS]
    pairs = sum(len(variable) ** 2 // 2 for variable in variables)
    allowance.spend(len(readers) + pairs / 2, 100 * pairs)
    overlaps = Counter(pair for variable in variables for pair in combinations(variable, 2))
    return [(*pair, size) for pair, size in overlaps.most_common() if size > 1]
