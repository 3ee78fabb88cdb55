"""Check a certificate of exactrel, with Python 3.11 and its standard library alone.

usage: python check.py MODEL CERTIFICATE [MORE.xml ...]
Exits with 0 if it accepts, 1 if it rejects, and 2 if it cannot read the model.
"""

import json
import re
import signal
import sys
import threading
import tomllib
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cache, reduce
from graphlib import TopologicalSorter
from itertools import accumulate, chain, combinations, product
from math import ceil, comb, floor, lcm, prod
from operator import add, ge, le, lt, mul, sub, truediv
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

Table = dict[str, Any]
Vector = tuple[Fraction, ...]
Voting = tuple[list[int], bool]  # k as in a G system, and whether the definition is Huang's
NUMBER = re.compile(r"[+-]?(\d+/0*[1-9]\d*|(\d+(\.\d*)?|\.\d+)([eE][+-]?\d{1,5})?)", re.ASCII)
BOUNDS: Table = {"at_least": ge, "at_most": le, "below": lt}
MOST = 10**6  # of copies, levels, common-cause events and cuts held at once

# ---- Reading values


def require(condition: object, message: str) -> None:
    if not condition:
        raise ValueError(message)


def typed(value: Any, kind: type, what: str) -> Any:
    require(type(value) is kind, f"{what} must be of type {kind.__name__}")  # True is no int here
    return value


def table(value: Any, what: str, required: Iterable[str], optional: Iterable[str] = ()) -> Table:
    for key in typed(value, dict, what):
        require(key in {*required, *optional}, f"{what}: {key!r} is unknown or unsupported")
    for key in required:
        require(key in value, f"{what}: {key!r} is missing")
    return dict(value)


def items(value: Any, what: str, size: int | None = None) -> list[Any]:
    require(size in (None, len(typed(value, list, what))), f"{what} must have {size} entries")
    return list(value)


def number(value: Any) -> Fraction:
    digits = str(value).strip().removesuffix("%")
    require(NUMBER.fullmatch(digits.strip()), f"{value!r:.60} is not a plain rational number")
    return Fraction(digits) / (100 if "%" in str(value) else 1)


def whole(value: Any, what: str, least: int = 0, most: int = 10**18) -> int:
    found = number(value)
    require(found.denominator == 1 and least <= found <= most, f"{what} cannot be {value}")
    return int(found)


def distribution(value: Any, what: str, size: int | None = None) -> list[Fraction]:
    given = [number(each) for each in items(value, what, size) if each != "rest"]
    if "rest" in value:
        given.insert(value.index("rest"), Fraction(1) - sum(given))
    require(len(given) == len(value), f"{what} has more than one 'rest'")
    require(sum(given) == 1 and min(given) >= 0, f"{what} must be at least 0 and sum to exactly 1")
    return given


def by_name(value: Any, names: list[str], what: str, partial: bool = False) -> list[Any]:
    """One entry for each performance name; None where a partial table has none."""
    if len(names) == 1 and not isinstance(value, dict):
        return [number(value)]
    require(table(value, what, () if partial else names, names), f"{what} is empty")
    return [number(value[name]) if name in value else None for name in names]


def unique(pairs: list[tuple[str, Any]]) -> Table:
    for key, times in Counter(key for key, _ in pairs).items():
        require(times == 1, f"the key {key!r} is given twice")
    return dict(pairs)


def load(path: Path, is_json: bool) -> Any:
    data = path.read_bytes()
    text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    if is_json:
        return json.loads(text, parse_float=Decimal, object_pairs_hook=unique)
    return tomllib.loads(text, parse_float=Decimal)


def show(value: Any) -> str:
    """Exactly: a decimal where a short one is equal, else a fraction."""
    if isinstance(value, Fraction):
        decimal = Decimal(value.numerator) / value.denominator
        return str(decimal if decimal == value else value)
    return show(value[0]) if len(value) == 1 else f"({', '.join(map(show, value))})"


def escaped(line: str) -> str:
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in line)


# ---- Decision diagrams


class Diagrams:
    """Reduced, ordered and shared, so that two functions are equal if their numbers are."""

    def __init__(self, order: list[int]) -> None:
        self.order = order
        self.depth = {position: depth for depth, position in enumerate(order)}
        self.nodes: list[tuple[int, tuple[int, ...]]] = [(len(order), ())] * 2  # false and true
        self.numbers: dict[tuple[int, tuple[int, ...]], int] = {}
        self.choose = cache(self._choose)

    def node(self, position: int, parts: Iterable[int]) -> int:
        key = self.depth[position], (children := tuple(map(int, parts)))
        if len(set(children)) == 1:
            return children[0]
        if self.numbers.setdefault(key, len(self.nodes)) == len(self.nodes):
            self.nodes.append(key)
        return self.numbers[key]

    def _choose(self, test: int, yes: int, no: int) -> int:
        """The function 'yes if test else no', split on the first position that any depends on."""
        if test < 2 or yes == no:
            return yes if test else no
        nodes = self.nodes
        depth, first = min(nodes[test], nodes[yes], nodes[no])
        split = [nodes[n][1] if nodes[n][0] == depth else [n] * len(first) for n in (test, yes, no)]
        return self.node(self.order[depth], [*map(self.choose, *split)])

    def at_least(self, k: int, parts: list[int]) -> int:
        row = {0: 1}  # row[j]: at least j of the parts so far are true
        for done, part in enumerate(sorted(parts, key=lambda n: -self.nodes[n][0]), 1):
            needed = range(max(k - (len(parts) - done), 1), min(k, done) + 1)
            row = {0: 1} | {j: self.choose(part, row[j - 1], row.get(j, 0)) for j in needed}
        return row.get(max(k, 0), 0)


# A structure gives the diagram of "the performance is at least this level". The outputs, by
# position and state, and the level are scaled to whole numbers.
Structure = Callable[[Diagrams, list[list[int]], int], int]

# ---- The model


class Component(NamedTuple):
    name: str
    copies: int
    probabilities: list[Fraction]
    outputs: list[Vector]

    def counted(self, from_state: int) -> list[Vector]:
        return [tuple(x * (s >= from_state) for x in xs) for s, xs in enumerate(self.outputs)]

    def weights(self) -> tuple[list[int], int]:
        """The probabilities over one denominator, since integers are much faster."""
        denominator = lcm(*(p.denominator for p in self.probabilities))
        return [int(p * denominator) for p in self.probabilities], denominator


class Demand(NamedTuple):
    from_state: int
    bounds: dict[str, list[Any]]
    levels: dict[Vector, Fraction]  # in rising order; a demand has bounds or levels

    def chance(self, performances: dict[Vector, Fraction]) -> Fraction:
        """That the demand is met, given the distribution of the performance."""
        if self.levels and len(next(iter(self.levels))) == 1:
            levels, met = list(self.levels), [Fraction(0), *accumulate(self.levels.values())]
            return Fraction(sum(p * met[bisect_right(levels, x)] for x, p in performances.items()))
        total = Fraction(0)
        for (bounds, q), (xs, p) in product(self.draws(), performances.items()):
            tests = [(key, x, b) for key in bounds for x, b in zip(xs, bounds[key], strict=True)]
            if all(b is None or BOUNDS[key](x, b) for key, x, b in tests):
                total += p * q
        return total

    def draws(self) -> list[tuple[dict[str, list[Any]], Fraction]]:
        drawn = [({"at_least": list(level)}, q) for level, q in self.levels.items()]
        return drawn or [(self.bounds, Fraction(1))]


@dataclass
class Model:
    components: list[Component] = field(default_factory=list)
    names: list[str] = field(default_factory=lambda: [""])  # of the performances
    demands: dict[str, Demand] = field(default_factory=dict)
    lines: list[str] = field(default_factory=list)  # the problem, in words
    top_state: int | None = None  # M, where the states alone decide the performance
    structure: Structure | None = None  # None for a weighted system
    multipliers: list[Fraction] | None = None
    voting: Voting | None = None
    tree: "Tree | None" = None

    def copies(self) -> list[Component]:
        return [each for each in self.components for _ in range(each.copies)]

    def positions(self, name: Any) -> list[int]:
        found = [position for position, each in enumerate(self.copies()) if each.name == name]
        require(found, f"there is no component {name!r}")
        return found


def read_component(model: Model, name: str, given: Any) -> None:
    what, laws = f"component {name!r}", ["probability", "reliability", "unreliability"]
    table(given, what, (), [*laws, "performance", "threshold", "count", "cost", "weight"])
    require(sum(law in given for law in laws) == 1, f"{what} needs exactly one of {laws}")
    pair = ["rest", given["reliability"]] if "reliability" in given else None
    listed = given.get("probability", pair or [given.get("unreliability"), "rest"])
    probabilities = distribution(listed, f"{what}: probability")
    columns = given.get("performance", list(range(len(listed))))
    columns = columns if isinstance(columns, dict) and columns else {"": columns}
    names = model.names = model.names if model.components else list(columns)
    table(columns, f"{what}: performance", names)
    rows = [items(columns[each], f"{what}: performance", len(listed)) for each in names]
    least: list[Any] = [None] * len(names)
    if "threshold" in given:
        least = by_name(given["threshold"], names, f"{what}: threshold", partial=True)
    outputs = [
        tuple(x * (t is None or x >= t) for x, t in zip(map(number, xs), least, strict=True))
        for xs in zip(*rows, strict=True)
    ]
    count = whole(given.get("count", 1), f"{what}: count", 1, MOST)
    model.components.append(Component(name, count, probabilities, outputs))
    after = " after its threshold" * ("threshold" in given)
    model.lines += [f"{what} x {count}: probability {show(probabilities)}"]
    model.lines += [f"  performance{after} {show(outputs)}"]


def read_demand(model: Model, name: str, given: Any) -> None:
    what = f"demand {name!r}"
    is_random = "levels" in typed(given, dict, what)
    table(given, what, (), ["from_state", *(["levels", "probability"] if is_random else BOUNDS)])
    best = 0 if model.top_state else max(len(each.outputs) for each in model.components) - 1
    from_state = whole(given.get("from_state", 0), f"{what}: from_state", 0, best)
    bounds = {key: by_name(given[key], model.names, what, True) for key in BOUNDS if key in given}
    drawn: list[Vector] = []
    for entry in items(given.get("levels", []), f"{what}: levels"):
        if isinstance(entry, dict) and isinstance(entry.get("product"), list):
            factors = table(entry, what, ["product"])["product"]
            factors = [list(map(number, f if isinstance(f, list) else [f])) for f in factors]
            require(factors and 0 < prod(map(len, factors)) <= MOST, f"{what}: bad product")
            drawn += [tuple(by_name(prod(each), model.names, what)) for each in product(*factors)]
        else:
            drawn.append(tuple(by_name(entry, model.names, what)))
    require(bounds or drawn, f"{what} asks for nothing")
    chances = [Fraction(1, len(drawn)) for _ in drawn]
    if "probability" in given:
        chances = distribution(given["probability"], f"{what}: probability", len(drawn))
    levels = dict.fromkeys(sorted(drawn), Fraction(0))
    for level, q in zip(drawn, chances, strict=True):
        levels[level] += q
    model.demands[name] = Demand(from_state, bounds, levels)
    words = [f"at least {show(x)} with probability {show(q)}" for x, q in levels.items()]
    if len(words) > 12:
        mean = [sum(x[i] * q for x, q in levels.items()) for i in range(len(model.names))]
        words = [words[0], "...", words[-1], f"{len(drawn)} levels with mean {show(mean)}"]
    for key, row in bounds.items():
        named = zip(model.names, row, strict=True)
        words += [f"{n or 'performance'} {key} {show(x)}" for n, x in named if x is not None]
    words += [f"a component below state {from_state} contributes 0"] * (from_state > 0)
    model.lines.append(f"{what}: {'; '.join(words)}")


def read_weighted(model: Model, system: Table) -> None:
    table(system, "system", ["kind"], ["multipliers"])
    model.lines.append("system: the sum over all components")
    if "multipliers" in system:
        model.multipliers = by_name(system["multipliers"], model.names, "multipliers")
        model.names = [""]
        model.lines.append(f"  of the performances times {show(model.multipliers)}, added up")


@dataclass(eq=False)
class Block:
    k: int  # the value is the k-th largest of the parts, or their sum if k is 0
    parts: list["Block | int"]


def read_blocks(model: Model, system: Table) -> None:
    def read(given: Any) -> tuple[list[Block | int], str]:
        if isinstance(given, str):
            return [*model.positions(given)], repr(given)
        key = min({"sum", "min", "max"} & set(typed(given, dict, "a block")), default="of")
        table(given, "a block", ["k", key] if key == "of" else [key])
        members = [read(each) for each in items(given[key], key)]
        parts = [part for found, _ in members for part in found]
        require(parts, "a block is empty")
        ranks = {"sum": 0, "max": 1, "min": len(parts)}
        k = ranks[key] if key in ranks else whole(given["k"], "a block's k", 1, len(parts))
        title = key if key in ranks else f"largest number {k} of "
        return [Block(k, parts)], f"{title}({', '.join(words for _, words in members)})"

    def structure(diagrams: Diagrams, outputs: list[list[int]], level: int) -> int:
        def arranged(part: Block | int) -> tuple[int, Block | int]:
            """Its first depth, and the same value with each sum taken two at a time, in order."""
            if isinstance(part, int):
                return diagrams.depth[part], part
            found = sorted(map(arranged, part.parts), key=lambda pair: -pair[0])
            parts = [each for _, each in found]
            pairs = reduce(lambda rest, first: Block(0, [first, rest]), parts)
            return found[-1][0], Block(part.k, parts) if part.k else pairs

        @cache
        def values(part: Block | int) -> list[int]:
            """Every value that it takes, and perhaps more."""
            if isinstance(part, int):
                return sorted(set(outputs[part]))
            lists = [values(each) for each in part.parts]
            return sorted(set(chain(*lists) if part.k else map(sum, product(*lists))))

        @cache
        def reaches(part: Block | int, level: int) -> int:
            if not values(part)[0] < level <= values(part)[-1]:
                return int(level <= values(part)[0])
            if level != (above := values(part)[bisect_left(values(part), level)]):
                return reaches(part, above)
            if isinstance(part, int):
                return diagrams.node(part, [x >= level for x in outputs[part]])
            if part.k:
                return diagrams.at_least(part.k, [reaches(each, level) for each in part.parts])
            (first, rest), found = part.parts, 0
            for x in values(first):  # the last x that the first part reaches is its value
                found = diagrams.choose(reaches(first, x), reaches(rest, level - x), found)
            return found

        return reaches(arranged(roots[0])[1], level)

    roots, words = read(table(system, "system", ["kind", "structure"])["structure"])
    require(len(roots) == 1, "the structure does not say how the copies combine")
    model.structure = structure
    model.lines.append(f"system: {words}, where a name stands for all its copies")


def read_voting(model: Model, system: Table) -> None:
    table(system, "system", ["kind", "k"], ["type", "definition"])
    sizes = [len(each.outputs) for each in model.copies()]
    n, top, given = len(sizes), max(sizes) - 1, system["k"]
    given = items(given, "k", top) if isinstance(given, list) else [given] * top
    ks = [whole(k, "k") for k in given]
    type_, definition = system.get("type", "G"), system.get("definition", "huang")
    require(type_ in ("G", "F"), f"unknown type {type_!r}")
    require(definition in ("huang", "tian"), f"unknown definition {definition!r}")
    # Fewer than k components are below a level exactly if at least n - k + 1 reach it.
    ks = [min(k, n + 1) if type_ == "G" else max(n - k + 1, 0) for k in ks]
    require("definition" in system or ks == sorted(ks), "the definitions differ here: name one")

    def structure(diagrams: Diagrams, _: list[list[int]], level: int) -> int:
        def holds(j: int) -> int:
            reach = [diagrams.node(i, [s >= j for s in range(sizes[i])]) for i in range(n)]
            return diagrams.at_least(ks[j - 1], reach)

        if not 0 < level <= top:
            return int(level <= 0)
        if definition == "huang":
            return diagrams.at_least(1, [holds(j) for j in range(level, top + 1)])
        return diagrams.at_least(level, [holds(j) for j in range(1, level + 1)])

    model.structure, model.top_state, model.voting = structure, top, (ks, definition == "huang")
    rule = "that holds" if definition == "huang" else "up to which all hold"
    model.lines.append(f"system: k-out-of-{n}:{type_}, in the highest level {rule}, or 0")
    for j, k in enumerate(ks, 1):
        model.lines.append(f"  level {j} holds if {k} or more components reach state {j}")


def read_vectors(model: Model, system: Table) -> None:
    sizes, is_paths = [len(each.outputs) for each in model.copies()], system["kind"] == "paths"
    table(system, "system", ["kind", "vectors"])
    rows = [items(each, "a vector", len(sizes)) for each in items(system["vectors"], "vectors")]
    vectors = [[whole(s, "a state", 0, sizes[i] - 1) for i, s in enumerate(row)] for row in rows]

    def structure(diagrams: Diagrams, _: list[list[int]], level: int) -> int:
        found, beyond = 0, ge if is_paths else le
        for vector in vectors:
            truths = [[beyond(s, v) for s in range(sizes[i])] for i, v in enumerate(vector)]
            tests = [diagrams.node(i, row) for i, row in enumerate(truths)]
            found = diagrams.choose(diagrams.at_least(len(tests), tests), 1, found)
        return diagrams.choose(found, int(is_paths >= level), int(1 - is_paths >= level))

    model.structure, model.top_state = structure, 1
    rule = "1 if and only if at or above" if is_paths else "0 if and only if at or below"
    model.lines += [f"system: {rule} one of these states", *(f"  {vector}" for vector in vectors)]


def read_network(model: Model, system: Table) -> None:
    def node(name: Any) -> str:
        return str(name if type(name) is int else typed(name, str, "a node"))

    table(system, "system", ["kind", "source", "sink", "directed", "links"], ["nodes"])
    source, sink, copies = node(system["source"]), node(system["sink"]), model.copies()
    require(source != sink, "the source is the sink")
    model.lines.append(f"system: the maximum flow from {source!r} to {sink!r}")
    keys, default = ["from", "to", "component"], typed(system["directed"], bool, "directed")
    links = [table(each, "a link", keys, ["directed"]) for each in items(system["links"], "links")]
    names = [typed(each["component"], str, "a link's component") for each in links]
    arcs: list[list[tuple[str, str]]] = [[] for _ in copies]
    for i, (name, link) in enumerate(zip(names, links, strict=True)):
        tail, head, places = node(link["from"]), node(link["to"]), model.positions(name)
        directed = typed(link.get("directed", default), bool, "a link's directed")
        require(len(places) in (1, names.count(name)), f"{name!r} needs one link for each copy")
        require(min(copies[places[0]].outputs)[0] >= 0, f"{name!r} has a negative capacity")
        copy, arrow = names[:i].count(name) % len(places), "->" if directed else "<->"
        arcs[places[copy]] += [(tail, head)] if directed else [(tail, head), (head, tail)]
        model.lines.append(f"  {tail!r} {arrow} {head!r}: {name!r}, copy {copy + 1}")
    known = {*chain(*chain(*arcs)), *map(node, items(system.get("nodes", []), "nodes"))}
    require({source, sink} <= known, "the source or the sink is not a node")

    def structure(diagrams: Diagrams, outputs: list[list[int]], level: int) -> int:
        """The flow is the least cut. A node is open while it has links both behind and ahead.
        For each way to put the open nodes on the two sides, keep the least cut of the links behind.
        """
        order, steps = diagrams.order, []
        last = {end: position for position in order for end in chain(*arcs[position])}
        before: list[str] = []
        for position in order:
            during = before + sorted(set(chain(*arcs[position])) - {source, sink, *before})
            after = [end for end in during if last[end] != position]
            require(2 ** len(during) <= MOST, "the order keeps too many nodes open")
            ways: list[set[tuple[int, int]]] = [set() for _ in range(2 ** len(after))]
            for bits in range(2 ** len(during)):
                side = {end: bits >> i & 1 for i, end in enumerate(during)} | {source: 0, sink: 1}
                crossing = sum(side[tail] < side[head] for tail, head in arcs[position])
                way = sum(side[end] << i for i, end in enumerate(after))
                ways[way].add((bits % 2 ** len(before), crossing))
            steps.append(ways)
            before = after

        @cache
        def onward(depth: int, cuts: tuple[int, ...]) -> int:
            if min(cuts) >= level or depth == len(order):
                return int(min(cuts) >= level)
            following = [
                tuple([min(level, *[cuts[i] + n * x for i, n in way]) for way in steps[depth]])
                for x in outputs[order[depth]]
            ]
            return diagrams.node(order[depth], [onward(depth + 1, each) for each in following])

        return onward(0, (0,))

    model.structure = structure


# ---- Fault trees

# For each element: its attributes (? if optional), and its fewest and most children.
GRAMMAR = {
    tag: (attributes.split(), fewest, most)
    for tags, attributes, fewest, most in [
        ("opsa-mef", "?name", 0, MOST),
        ("model-data", "", 0, MOST),
        ("define-fault-tree", "name", 0, MOST),
        ("define-component", "name ?role", 0, MOST),
        ("define-gate define-basic-event", "name ?role", 1, 1),
        ("define-house-event", "name ?role", 0, 1),
        ("define-parameter", "name ?role ?unit", 1, 1),
        ("define-CCF-group", "name model", 3, 3),
        ("and or xor iff nand nor add sub mul div members factors", "", 1, MOST),
        ("not neg distribution", "", 1, 1),
        ("imply", "", 2, 2),
        ("atleast", "min", 1, MOST),
        ("cardinality", "min max", 1, MOST),
        ("factor", "?level", 1, 1),
        ("event", "name ?type", 0, 0),
        ("gate basic-event house-event", "name", 0, 0),
        ("parameter", "name ?unit", 0, 0),
        ("constant float int", "value", 0, 0),
    ]
    for tag in tags.split()
}
ARITHMETIC = {"add": add, "sub": sub, "mul": mul, "div": truediv}


def read_xml(path: Path) -> Element:
    def doctype(_: str, *subsets: object) -> None:
        require(not any(subsets), "a DTD and its entities are not supported")

    def check(element: Element) -> None:
        what, texts = f"<{element.tag}>", [element.text, *(each.tail for each in element)]
        require(element.tag in GRAMMAR, f"{what} is not supported")
        keys, fewest, most = GRAMMAR[element.tag]
        table(element.attrib, what, [k for k in keys if k[0] != "?"], [k.lstrip("?") for k in keys])
        require(not "".join(filter(None, texts)).strip(), f"{what} contains text")
        if element.tag.startswith(("define-", "opsa-")):
            element[:] = [each for each in element if each.tag not in ("label", "attributes")]
        for each in element:
            check(each)
        require(fewest <= len(element) <= most, f"{what} cannot have {len(element)} children")

    builder, parser = TreeBuilder(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = builder.data, doctype
    parser.Parse(path.read_bytes(), True)
    check(root := builder.close())
    require(root.tag == "opsa-mef", "the root element must be <opsa-mef>")
    return root


def limits(gate: Element) -> list[int]:
    return [whole(gate.get(key), f"<{gate.tag}> {key}") for key in GRAMMAR[gate.tag][0]]


class Tree:
    def __init__(self, paths: list[Path], top: str | None) -> None:
        self.names: dict[tuple[bool, str], str] = {}  # parameters have a name space of their own
        self.defined: dict[tuple[bool, str], tuple[Element, list[str]]] = {}
        self.groups: list[tuple[Element, list[str]]] = []
        self.events: dict[str, Fraction] = {}
        self.gates: dict[str, Element] = {}  # house events and common-cause members too
        self.words: dict[str, str] = {}  # each of them as it is printed
        self.inputs: dict[str, set[str]] = {}
        self.parameters: dict[str, Fraction | None] = {}
        for path in paths:
            self.declare(read_xml(path), [], "public")
        for (is_parameter, name), (element, scope) in self.defined.items():
            if is_parameter:
                self.value(element[0], scope)
            elif element.tag == "define-basic-event":
                self.events[name] = self.probability(element[0], scope)
            elif element.tag != "basic-event":
                is_constant = all(each.tag == "constant" for each in element)
                require(is_constant or element.tag == "define-gate", f"{name!r} needs a <constant>")
                body = element[0] if len(element) else Element("constant", value="false")
                self.gates[name], self.inputs[name] = body, set()
                self.words[name] = self.resolve(body, scope, self.inputs[name])
        for group, scope in self.groups:
            self.common_causes(group, scope)
        self.upward = list(TopologicalSorter(self.inputs).static_order())  # which refuses cycles
        gates = {name for (_, name), (e, _) in self.defined.items() if e.tag == "define-gate"}
        unused = sorted(gates.difference(*self.inputs.values()))
        self.tops = unused if top is None else [self.find(top, [])]
        require(self.tops and gates.issuperset(self.tops), "there is no such top gate")

    def declare(self, container: Element, scope: list[str], inherited: str) -> None:
        for each in container:
            name, role = each.get("name", ""), each.get("role", inherited)
            require(role in ("public", "private"), f"unknown role {role!r}")
            if each.tag in ("define-fault-tree", "define-component", "model-data"):
                self.declare(each, [*scope, name] if name else scope, role)
            elif each.tag == "define-CCF-group":
                self.groups.append((each, scope))
                self.declare(each[0], scope, role)
            else:
                expected = "basic-event" if container.tag == "members" else "define-"
                require(each.tag.startswith(expected), f"<{each.tag}> is out of place")
                space, path = each.tag == "define-parameter", ".".join([*scope, name])
                known_as = name if role == "public" else path
                for alias in {known_as, path}:
                    require((space, alias) not in self.names, f"{alias!r} is defined twice")
                    self.names[space, alias] = known_as
                self.defined[space, known_as] = each, scope

    def find(self, name: str, scope: list[str], space: bool = False) -> str:
        """Looks in the innermost container first."""
        while scope and (space, ".".join([*scope, name])) not in self.names:
            scope = scope[:-1]
        key = space, ".".join([*scope, name])
        require(key in self.names, f"{name!r} is not defined")
        return self.names[key]

    def value(self, element: Element, scope: list[str]) -> Fraction:
        if element.tag in ("float", "int"):
            given = element.get("value")
            return number(given if element.tag == "float" else whole(given, "<int>", -(10**18)))
        if element.tag == "parameter":
            name = self.find(element.attrib["name"], scope, True)
            if name not in self.parameters:
                self.parameters[name], (definition, home) = None, self.defined[True, name]
                self.parameters[name] = self.value(definition[0], home)
            require(self.parameters[name] is not None, f"{name!r} depends on itself")
            return Fraction(self.parameters[name] or 0)
        require(element.tag in (*ARITHMETIC, "neg"), f"<{element.tag}> is not an expression")
        values = [self.value(each, scope) for each in element]
        require(element.tag != "div" or all(values[1:]), "division by zero")
        return -values[0] if element.tag == "neg" else reduce(ARITHMETIC[element.tag], values)

    def probability(self, element: Element, scope: list[str]) -> Fraction:
        require(0 <= (p := self.value(element, scope)) <= 1, f"{show(p)} is not a probability")
        return p

    def resolve(self, element: Element, scope: list[str], inputs: set[str]) -> str:
        """Checks a formula, gives each reference its full name, and returns it in words."""
        if (tag := element.tag) in ("event", "gate", "basic-event", "house-event"):
            inputs.add(name := self.find(element.attrib["name"], scope))
            kind, wanted = self.defined[False, name][0].tag, element.get("type", tag)
            require(wanted in ("event", kind.removeprefix("define-")), f"{name!r} is no {wanted}")
            element.set("name", name)
            return repr(name)
        if tag == "constant":
            require(element.get("value") in ("true", "false"), "a <constant> is true or false")
            return element.attrib["value"]
        connectives = "and or not xor iff nand nor imply atleast cardinality"
        require(tag in connectives.split(), f"<{tag}> is not a formula")
        parts = [self.resolve(each, scope, inputs) for each in element]
        return f"{tag}{limits(element) or ''}({', '.join(parts)})"

    def common_causes(self, group: Element, scope: list[str]) -> None:
        """Each member becomes the 'or' of independent events, one for each set that includes it."""
        listed = list(group[2]) if group[2].tag == "factors" else [group[2]]
        tags = [each.tag for each in [group[0], group[1], *listed]]
        require(tags == ["members", "distribution", *["factor"] * len(listed)], "bad CCF group")
        members = {self.find(e.attrib["name"], scope): e.attrib["name"] for e in group[0]}
        prefix = "" if list(members) == list(members.values()) else ".".join(scope)  # if private
        n, kind, total = len(members), group.get("model", ""), self.probability(group[1][0], scope)
        firsts = {"beta-factor": n, "MGL": 2, "alpha-factor": 1}
        require(kind in firsts, f"the CCF model {kind!r} is not supported")
        require(2 <= n <= 16 and firsts[kind] + len(listed) - 1 <= n, "wrong size of CCF group")
        f = dict.fromkeys(range(1, n + 2), Fraction(0))
        for level, each in enumerate(listed, firsts[kind]):
            whole(each.get("level", level), "the level of this factor", level, level)
            f[level] = self.probability(each[0], scope)
        shares = {1: 1 - f[n], n: f[n]}  # of a member's failures, by how many fail together
        if kind != "beta-factor":
            sizes = range(1, firsts[kind] + len(listed))
            shares = {k: prod(f[i] for i in range(2, k + 1)) * (1 - f[k + 1]) for k in sizes}
        if kind == "alpha-factor":
            shares = {k: k * f[k] / sum(i * f[i] for i in f) for k in shares}
        for k, share in shares.items():
            for failed in combinations(members, k):
                name = f"{prefix}[{' '.join(members[each] for each in failed)}]"
                is_taken = name in self.events or (False, name) in self.names
                require(not is_taken, f"the name {name!r} is taken")
                self.events[name] = share * total / comb(n - 1, k - 1)
                for member in failed:
                    self.inputs.setdefault(member, set()).add(name)
                    self.gates.setdefault(member, Element("or")).append(Element("event", name=name))
        self.words |= {each: f"or({str(sorted(self.inputs[each]))[1:-1]})" for each in members}

    def complete(self, model: Model, top: str, events: list[str]) -> None:
        """Takes from the certificate a choice among the top events, and the events' positions."""
        require(top in self.tops, f"the top event must be one of {self.tops}")
        under = {top}
        for name in reversed(self.upward):
            under |= self.inputs.get(name, set()) if name in under else set()
        # Further events, such as the rest of a common-cause group, cannot change the result.
        needed, known = under & set(self.events), {*self.events, "(no basic event)"}
        require(needed <= set(events) <= known, "'events' are not the basic events under the top")
        require(0 < len(events) == len(set(events)), "'events' is empty or repeats a name")
        chances = {name: self.events.get(name, Fraction(0)) for name in events}
        model.components = [Component(name, 1, [p, 1 - p], []) for name, p in chances.items()]
        gates = [name for name in self.upward if name in under and name in self.gates]
        lines = [f"basic event {name!r}: probability {show(p)}" for name, p in chances.items()]
        lines += [f"gate {name!r} = {self.words[name]}" for name in gates]
        lines += [f"system: 1 unless the top event {top!r} has occurred, else 0"]
        if len(self.tops) > 1:
            lines += [f"NOTE: the certificate chose {top!r} among the top events {self.tops}"]
        model.lines[:0] = lines

        def structure(diagrams: Diagrams, _: list[list[int]], level: int) -> int:
            def build(formula: Element) -> int:
                if "name" in formula.attrib:
                    return occurs[formula.attrib["name"]]
                tag, parts = formula.get("value", formula.tag), [build(each) for each in formula]
                if tag in ("xor", "iff"):
                    odd = reduce(lambda a, b: choose(a, choose(b, 0, 1), b), parts)
                    return choose(odd, 0, 1) if tag == "iff" and len(parts) % 2 == 0 else odd
                if tag == "imply":
                    return choose(parts[0], parts[1], 1)
                n = len(parts)  # every other connective bounds how many of its parts are true
                fixed = {"and": (n, n), "or": (1, n), "nand": (0, n - 1), "nor": (0, 0)}
                fixed |= {"not": (0, 0), "true": (0, 0), "false": (1, 0)}
                fewest, most = fixed.get(tag) or [*limits(formula), n][:2]
                return choose(at_least(most + 1, parts), 0, at_least(fewest, parts))

            choose, at_least = diagrams.choose, diagrams.at_least
            occurs = {name: diagrams.node(i, [1, 0]) for i, name in enumerate(events)}
            for name in gates:
                occurs[name] = build(self.gates[name])
            return choose(occurs[top], int(level <= 0), int(level <= 1))

        model.structure = structure


def read_model(path: Path, more: list[Path]) -> Model:
    given: Table = {"system": {"kind": "fault-tree", "files": [path.name]}}
    if path.suffix.lower() != ".xml":
        given = load(path, path.suffix.lower() == ".json")
    harmless = ["format", "title", "claims", "utility", "design"]
    table(given, "the model", ["system"], ["components", "demands", *harmless])
    whole(given.get("format", 1), "format", 1, 1)
    model, system = Model(), typed(given["system"], dict, "system")
    kind = typed(system.get("kind"), str, "the system's kind")
    for name, each in typed(given.get("components", {}), dict, "components").items():
        read_component(model, name, each)
    if kind == "fault-tree":
        table(system, "system", ["kind", "files"], ["top"])
        require(not model.components, "the components of a fault tree are its basic events")
        files = [path.parent / typed(f, str, "a file") for f in items(system["files"], "files")]
        top = typed(system["top"], str, "top") if "top" in system else None
        model.tree, model.top_state = Tree(files + more, top), 1
    else:
        readers = {"weighted": read_weighted, "blocks": read_blocks, "network": read_network}
        readers |= {"k-out-of-n": read_voting, "paths": read_vectors, "cuts": read_vectors}
        require(kind in readers, f"the kind {kind!r} is unknown or unsupported")
        require(model.components, "the model has no components")
        require(not more, "only a fault tree takes more files")
        require(kind == "weighted" or len(model.names) == 1, f"{kind!r} takes one performance")
        model.lines += [f"performances are listed as {model.names}"] * (model.names != [""])
        readers[kind](model, system)
    levels = {str(j): {"at_least": j} for j in range(1, (model.top_state or 0) + 1)}
    for name, each in (typed(given.get("demands", {}), dict, "demands") or levels).items():
        read_demand(model, name, each)
    require(model.demands, "the model has no demand")
    return model


# ---- The proofs. Each function returns a reliability that it has established, or raises.


def rational(value: Any) -> Fraction:
    return number(typed(value, str, "a rational"))


def index(value: Any, what: str, size: int) -> int:
    require(0 <= typed(value, int, what) < size, f"{what} is out of range")
    return int(value)


def prove_sums(model: Model, demand: Demand, proof: Table) -> Fraction:
    table(proof, "the proof", ["form", "from_state", "tables"])
    require(typed(proof["from_state"], int, "from_state") == demand.from_state, "wrong from_state")
    tables = items(proof["tables"], "tables", len(model.components))
    sums, denominator = {(Fraction(0),) * len(model.names): 1}, 1
    for component, rows in zip(model.components, tables, strict=True):
        outputs, (weights, unit) = component.counted(demand.from_state), component.weights()
        if model.multipliers:
            outputs = [(Fraction(sum(map(mul, model.multipliers, xs))),) for xs in outputs]
        for _ in range(component.copies):
            following = Counter[Vector]()
            for (total, w), (xs, v) in product(sums.items(), zip(outputs, weights, strict=True)):
                following[tuple(map(add, total, xs))] += w * v
            sums, denominator = +following, denominator * unit  # + drops the zeros
        truth = {total: Fraction(w, denominator) for total, w in sums.items()}
        rows = [items(row, "a row", 2) for row in items(rows, "a table", len(truth))]
        stated = {tuple(map(rational, items(xs, "a sum"))): rational(p) for xs, p in rows}
        require(stated == truth, f"the table for {component.name!r} does not follow")
    return demand.chance(truth)


def prove_counts(model: Model, demand: Demand, proof: Table, voting: Voting) -> Fraction:
    first, n, (ks, huang) = model.components[0], len(model.copies()), voting
    alike = all(each.probabilities == first.probabilities for each in model.components)
    require(alike, "'counts' needs identical components")
    tables = items(table(proof, "the proof", ["form", "tables"])["tables"], "tables", len(ks))
    (weights, unit), ways = first.weights(), {(0, 0): 1}
    for j, rows in enumerate(tables):
        following, powers = Counter[tuple[int, int]](), [weights[j] ** m for m in range(n + 1)]
        for (before, s), w in ways.items():
            for c in range(before, n + 1):  # c - before are in state j, and n - c reach j + 1
                rises = n - c >= ks[j] and (huang or s == j)
                following[c, j + 1 if rises else s] += w * comb(c, before) * powers[c - before]
        ways = +following
        rows = [items(row, "a row", 3) for row in items(rows, "a table", len(ways))]
        stated = {(typed(c, int, "c"), typed(s, int, "s")): rational(w) for c, s, w in rows}
        truth = {(c, s): Fraction(w, unit**c) for (c, s), w in ways.items()}
        require(stated == truth, f"table {j} does not follow")
    states: dict[Vector, Fraction] = {(Fraction(s),): Fraction(0) for _, s in ways}
    for (c, s), w in ways.items():
        states[Fraction(s),] += Fraction(comb(n, c) * w * weights[-1] ** (n - c), unit**n)
    return demand.chance(states)


def prove_diagram(
    model: Model, structure: Structure, from_state: int, bounds: Table, proof: Table
) -> Fraction:
    table(proof, "the proof", ["form", "order", "nodes", "root"])
    copies = model.copies()
    order = [typed(each, int, "a position") for each in items(proof["order"], "order")]
    require(sorted(order) == list(range(len(copies))), "'order' must list every position once")
    diagrams, laws = Diagrams(order), [each.weights() for each in copies]
    # Probabilities are kept multiplied by `one`. No child depends on its parent's position,
    # so it still has that position's denominator as a factor, and the division is exact.
    one = prod(unit for _, unit in laws)
    depths, functions, chances = [len(order)] * 2, [0, 1], [0, one]
    for row in items(proof["nodes"], "nodes"):
        position = index(items(row, "a node", 2)[0], "a node's position", len(copies))
        weights, unit = laws[position]
        listed = items(row[1], "children", len(weights))
        children = [index(each, "a child", len(depths)) for each in listed]
        depths.append(diagrams.depth[position])
        require(all(depths[c] > depths[-1] for c in children), "a node breaks the order")
        functions.append(diagrams.node(position, [functions[c] for c in children]))
        chances.append(sum(w * chances[c] for w, c in zip(weights, children, strict=True)) // unit)
    root = index(proof["root"], "the root", len(depths))
    amounts = [[] if model.top_state else [x for (x,) in c.counted(from_state)] for c in copies]
    scale = lcm(*(x.denominator for x in chain(*amounts)))
    outputs, met = [[int(x * scale) for x in row] for row in amounts], 1
    for key, (bound,) in bounds.items():
        level = floor(bound * scale) + 1 if key == "at_most" else ceil(bound * scale)
        reaches = structure(diagrams, outputs, level)
        met = diagrams.choose(reaches, *((met, 0) if key == "at_least" else (0, met)))
    require(functions[root] == met, "the diagram disagrees with the structure")
    return Fraction(chances[root], one)


def prove(model: Model, demand: Demand, proofs: list[Table]) -> Fraction:
    forms = [proof.get("form") for proof in proofs]
    if model.structure is None:
        require(forms == ["sums"], "a weighted system needs one proof of the form 'sums'")
        return prove_sums(model, demand, proofs[0])
    if model.voting and forms == ["counts"]:
        return prove_counts(model, demand, proofs[0], model.voting)
    require(forms == ["diagram"] * len(demand.draws()), "expected one 'diagram' for each level")
    total = Fraction(0)
    for (bounds, q), proof in zip(demand.draws(), proofs, strict=True):
        total += q * prove_diagram(model, model.structure, demand.from_state, bounds, proof)
    return total


def check(model: Model, certificate: Any) -> dict[str, Fraction]:
    keys = ["certificate", "results", "proofs", *(["top", "events"] if model.tree else [])]
    table(certificate, "the certificate", keys)
    require(typed(certificate["certificate"], int, "the version") == 1, "unknown version")
    if model.tree:
        events = [typed(each, str, "an event") for each in items(certificate["events"], "events")]
        model.tree.complete(model, certificate["top"], events)
    print("The problem, with all components independent:")
    print("\n".join(f"  {escaped(line)}" for line in model.lines), flush=True)
    proofs = [typed(each, dict, "a proof") for each in items(certificate["proofs"], "proofs")]
    proven: dict[str, Fraction] = {}
    unused = set(range(len(proofs)))
    for result in items(certificate["results"], "results", len(model.demands)):
        table(result, "a result", ["demand", "reliability", "proofs"])
        name = typed(result["demand"], str, "a result's demand")
        require(name in model.demands.keys() - proven, f"unknown or repeated demand {name!r}")
        cited = [index(i, "an index", len(proofs)) for i in items(result["proofs"], "indexes")]
        proven[name] = prove(model, model.demands[name], [proofs[i] for i in cited])
        require(rational(result["reliability"]) == proven[name], f"wrong reliability for {name!r}")
        unused -= set(cited)
    require(not unused, "there is a proof that no result cites")
    return proven


def main(arguments: list[str]) -> int:
    if len(arguments) < 2:
        print(__doc__, file=sys.stderr)
        return 2
    code, verdict = 2, "cannot read the model"
    try:
        model = read_model(Path(arguments[0]), [Path(each) for each in arguments[2:]])
        code, verdict = 1, "rejected"
        proven = check(model, load(Path(arguments[1]), is_json=True))
        print("Accepted. Proven:")
        for name, p in proven.items():
            for quantity, x in (("reliability", p), ("unreliability", 1 - p)):
                about = Decimal(x.numerator) / x.denominator
                print(f"  demand {name!r}: {quantity} {x} (about {about:.15g})", flush=True)
    except Exception as error:  # whatever went wrong, nothing has been proven
        print(escaped(f"{verdict}: {str(error) or type(error).__name__}"), file=sys.stderr)
        return code
    return 0


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    for interruption in {"SIGINT", "SIGPIPE"} & set(dir(signal)):
        signal.signal(getattr(signal, interruption), signal.SIG_DFL)
    # Diagrams are as deep as there are components, and only a new thread can have a larger stack.
    sys.setrecursionlimit(50_000)
    threading.stack_size(2**27)
    sys.exit(ThreadPoolExecutor().submit(main, sys.argv[1:]).result())
