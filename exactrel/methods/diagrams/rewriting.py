"""Rewrites a circuit so that it has more modules and smaller diagrams. Its function stays."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable

from exactrel.methods.diagrams.conjunctions import ALWAYS, Conjunctions
from exactrel.methods.diagrams.modules import modules_under
from exactrel.structures.circuit import Circuit

# With fewer gates, simplifying takes longer than it saves. So does a second round, with fewer
# than the second number.
_FEWEST_GATES, _MANY_GATES = 80, 500
# With more inputs in all, the sets of literals would take too much memory.
_MOST_INPUTS = 20_000
_MOST_ROUNDS = 8
_MOST_NESTED_FACTORS = 50

_Lookup = Callable[[int], int]


def rewritten(circuit: Circuit, root: int) -> int:
    graph = Conjunctions(circuit)
    literal = merged(graph, graph.read(root))
    for _ in range(_rounds(graph, literal)):
        before = literal
        literal = merged(graph, factored(graph, literal))
        literal = merged(graph, in_context(graph, literal))
        if literal == before:
            break
    return graph.written(gathered(graph, literal))


def _rounds(graph: Conjunctions, root: int) -> int:
    inputs = [len(graph.nodes[each].inputs) for each in graph.under(root)]
    gates = len(inputs) - inputs.count(0)
    fits = sum(inputs) < _MOST_INPUTS and graph.circuit.budget.fits(len(inputs) ** 2)
    if gates < _FEWEST_GATES or not fits:
        return 0
    return 1 if gates < _MANY_GATES else _MOST_ROUNDS


def merged(graph: Conjunctions, root: int) -> int:
    """(a and b) and c is one conjunction, where nothing else reads (a and b)."""
    numbers = graph.under(root)
    readers = _readers(graph, numbers)
    inner = {
        each
        for number in numbers
        for each in graph.conjuncts(number)
        if graph.conjuncts(each) and readers[each] == 1
    }

    def flat(number: int, new: _Lookup) -> int:
        if number in inner:
            return number
        inputs, waiting = [], list(reversed(graph.nodes[number].inputs))
        while waiting:
            if (each := waiting.pop()) in inner:
                waiting += reversed(graph.conjuncts(each))
            else:
                inputs.append(new(each))
        return graph.with_inputs(number, inputs)

    return graph.mapped(root, flat) if inner else root


def in_context(graph: Conjunctions, root: int) -> int:
    """In (a and f), f matters only where a holds, so inside f it is true, and so is all that a
    implies. A node that several read may assume only what all of them do, so none is copied.

    An input assumes only those before it, the smaller first. So the first one that is false stays
    false, and no two are dropped because of each other. A set of literals is a whole number's bits.
    """
    numbers = graph.under(root)
    bit = {n * sign: 1 << 2 * at + (sign < 0) for at, n in enumerate(numbers) for sign in (1, -1)}
    implied, below = dict(bit), {}
    for number in numbers:
        below[number] = bit[number]
        for each in graph.nodes[number].inputs:
            below[number] |= below[abs(each)]
        if conjuncts := graph.conjuncts(number):
            by_every_failure = -1
            for each in conjuncts:
                implied[number] |= implied[each]
                by_every_failure &= implied[-each]
            implied[-number] |= by_every_failure

    assumed = {abs(root): 0}
    constants: dict[int, dict[int, int]] = defaultdict(dict)
    for number in reversed(numbers):
        if (known := assumed.get(number)) is None:
            continue
        for each in sorted(graph.nodes[number].inputs, key=lambda it: below[abs(it)].bit_count()):
            if known & (bit[each] | bit[-each]):
                constants[number][each] = ALWAYS if known & bit[each] else -ALWAYS
                continue
            assumed[abs(each)] = assumed.get(abs(each), known) & known
            if graph.conjuncts(number):
                known |= implied[each]

    def simplified(number: int, new: _Lookup) -> int:
        inputs = (constants[number].get(each, each) for each in graph.nodes[number].inputs)
        return graph.with_inputs(number, list(map(new, inputs)))

    return graph.mapped(root, simplified) if constants else root


def factored(graph: Conjunctions, root: int) -> int:
    """(a and b) or (a and c) is a and (b or c), where nothing else reads the two terms."""
    readers = _readers(graph, graph.under(root))

    def rule(number: int, new: _Lookup) -> int:
        inputs = graph.nodes[number].inputs
        if not graph.conjuncts(number):
            return graph.with_inputs(number, list(map(new, inputs)))
        own = {new(each) for each in inputs if readers[abs(each)] == 1}
        return _factored(graph, map(new, inputs), own, _MOST_NESTED_FACTORS)

    return graph.mapped(root, rule)


def _factored(graph: Conjunctions, given: Iterable[int], own: Collection[int], depth: int) -> int:
    """The conjunction of the literals. The terms are those of `own` that negate a conjunction."""
    inputs = dict.fromkeys(given)
    terms = {each: set(graph.conjuncts(-each)) for each in inputs if each in own and depth}
    holders = defaultdict(list)
    for each in terms:
        for factor in graph.conjuncts(-each):
            holders[factor].append(each)
    # The commonest first. An entry whose count has fallen goes back with the new one.
    queue = sorted((-len(it), turn, factor) for turn, (factor, it) in enumerate(holders.items()))
    joined: dict[int, int] = {}
    while queue and queue[0][0] < -1:
        count, turn, factor = heapq.heappop(queue)
        sharing = [each for each in holders[factor] if each not in joined]
        if len(sharing) < -count:
            heapq.heappush(queue, (-len(sharing), turn, factor))
            continue
        graph.circuit.budget.check()
        common = set.intersection(*(terms[each] for each in sharing))
        rests = [
            -graph.all_of(it for it in graph.conjuncts(-each) if it not in common)
            for each in sharing
        ]
        factors = [each for each in graph.conjuncts(-sharing[0]) if each in common]
        one = -graph.all_of([*factors, -_factored(graph, rests, set(rests), depth - 1)])
        joined |= dict.fromkeys(sharing, one)
    return graph.all_of(joined.get(each, each) for each in inputs)


def gathered(graph: Conjunctions, root: int) -> int:
    """Modules that just the same conjunctions read become one."""

    def inputs_of(number: int) -> Iterable[int]:
        node = graph.nodes[number]
        if node.kind == "test":
            return [-1 - graph.circuit.gates[node.number].number]
        return list(map(abs, node.inputs))

    numbers, modules = graph.under(root), set(modules_under(abs(root), inputs_of))
    readers, conjunctions = _readers(graph, numbers), defaultdict(list)
    for number in numbers:
        for each in graph.conjuncts(number):
            conjunctions[each].append(number)
    alike = defaultdict(list)
    for literal, own in conjunctions.items():
        if len(own) == readers[abs(literal)] and abs(literal) in modules:
            alike[tuple(own)].append(literal)
    # The first of a group makes way for all of it, and the others for nothing.
    groups: dict[int, list[int]] = {each: [] for group in alike.values() for each in group}
    groups |= {group[0]: group for group in alike.values()}

    def rule(number: int, new: _Lookup) -> int:
        inputs = (groups.get(each, [each]) for each in graph.nodes[number].inputs)
        return graph.with_inputs(number, [graph.all_of(map(new, each)) for each in inputs])

    return graph.mapped(root, rule)


def _readers(graph: Conjunctions, numbers: Iterable[int]) -> Counter[int]:
    return Counter(abs(each) for number in numbers for each in graph.nodes[number].inputs)
