"""Check a certificate of exactrel, with Python 3.11 and its standard library alone.

usage: python check.py MODEL CERTIFICATE [MORE.xml ...]
Exits with 0 if it accepts, 1 if it rejects, and 2 if it cannot read the model.
"""

import sys

if sys.version_info < (3, 11):  # noqa: UP036
    print("check.py needs Python 3.11 or later", file=sys.stderr)
    sys.exit(2)

import json
import re
import signal
import threading
import tomllib
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, reduce
from itertools import accumulate, chain, combinations, pairwise, product
from math import ceil, comb, floor, lcm, prod
from operator import add, ge, le, lt, mul, sub, truediv
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

Table = dict[str, Any]
Vector = tuple[Fraction, ...]
Law = list[tuple[Vector, Fraction]]  # performances with their probabilities
Bounds = tuple[tuple[int, str, Fraction], ...]  # which performance, how it compares, and with what
COMPARE: Table = {"at_least": ge, "at_most": le, "below": lt}
NUMBER = re.compile(r"[+-]?(\d+/0*[1-9]\d*|(\d+(\.\d*)?|\.\d+)([eE][+-]?\d{1,5})?)", re.ASCII)
EXPORT = "; write a plain model with 'exactrel export MODEL > plain.json' and certify that"
REASONS: dict[type, str] = {KeyError: "{} is missing or unknown", RecursionError: "a cycle, or {}"}
REASONS[ZeroDivisionError] = "division by zero"

# ---- Reading values. Any exception, here or below, ends in a refusal.


def require(condition: object, message: str) -> None:
    if not condition:
        raise ValueError(message)


def typed(value: Any, kind: type, what: str) -> Any:
    require(type(value) is kind, f"{what} must be of type {kind.__name__}")  # True is no int here
    return value


def table(value: Any, what: str, keys: Container[str]) -> Any:
    """Refuses other keys. One that is needed and missing raises where it is used."""
    for key in typed(value, dict, what):
        hint = EXPORT if key in ("graph", "tables", "links", "functions", "rounded") else ""
        require(key in keys, f"{what}: {key!r} is unknown or unsupported{hint}")
    return value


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
    rest = Fraction(1) - sum(number(each) for each in items(value, what, size) if each != "rest")
    given = [rest if each == "rest" else number(each) for each in value]
    require(sum(given) == 1 and min(given) >= 0, f"{what} must be at least 0 and sum to exactly 1")
    return given


def by_name(value: Any, names: list[str], what: str, partial: bool = False) -> dict[int, Fraction]:
    """A number for each performance, or for some of them, by its index in `names`."""
    value = {names[0]: value} if len(names) == 1 and not isinstance(value, dict) else value
    require(table(value, what, names), f"{what} is empty")
    return {i: number(value[key]) for i, key in enumerate(names) if key in value or not partial}


def unique(pairs: list[tuple[str, Any]]) -> Table:
    for key, times in Counter(key for key, _ in pairs).items():
        require(times == 1, f"{key!r} is given twice")
    return {key: value for key, value in pairs if value is not None}  # JSON's null is no value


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


# ---- Every system but a weighted one is translated into blocks, and these into diagrams


class Copy:
    """One independent copy of a component. Its lists have an entry for each state."""

    def __init__(self, probabilities: list[Fraction], outputs: list[Vector]) -> None:
        self.outputs, self.unit = outputs, lcm(*(p.denominator for p in probabilities))
        self.weights = [int(p * self.unit) for p in probabilities]  # integers are much faster


@dataclass(eq=False)
class Block:
    """A "sum" adds up its parts.
    A "rank" reaches a level if the number of its parts that reach that level is in `counts`.
    A "gate" is 1 if the number of its parts that reach `level` is in `counts`, and else 0.
    """

    rule: str
    parts: Sequence["Copy | Block"]
    counts: Container[int] = ()
    level: int = 1


def at_least(k: int, parts: Sequence[Copy | Block], level: int = 1, rule: str = "gate") -> Block:
    return Block(rule, parts, range(k, len(parts) + 1), level)


class Diagrams:
    """Reduced, ordered and shared, so that two functions are equal if their numbers are."""

    def __init__(self, outputs: dict[Copy, list[int]]) -> None:
        """Takes the value of each copy in each state, with the copies in the diagrams' order."""
        self.outputs, self.never_negative = outputs, min(chain(*outputs.values())) >= 0
        self.depths = {copy: depth for depth, copy in enumerate(outputs)}
        self.nodes: list[tuple[int, tuple[int, ...]]] = [(len(outputs), ())] * 2  # false and true
        self.numbers: dict[tuple[int, tuple[int, ...]], int] = {}
        for method in ("choose", "depth", "values", "reaches", "sum_reaches"):
            setattr(self, method, cache(getattr(self, method)))

    def node(self, depth: int, children: tuple[int, ...]) -> int:
        if len(set(children)) == 1:
            return children[0]
        if self.numbers.setdefault((depth, children), len(self.nodes)) == len(self.nodes):
            self.nodes.append((depth, children))
        return self.numbers[depth, children]

    def choose(self, test: int, yes: int, no: int) -> int:
        """The function 'yes if test else no', split on the first copy that any depends on."""
        if test < 2 or yes == no:
            return yes if test else no
        nodes = self.nodes
        depth, first = min(nodes[test], nodes[yes], nodes[no])
        split = [nodes[n][1] if nodes[n][0] == depth else [n] * len(first) for n in (test, yes, no)]
        return self.node(depth, tuple(map(self.choose, *split)))

    def depth(self, part: Copy | Block) -> int:
        if isinstance(part, Block):
            return min(map(self.depth, part.parts), default=len(self.depths))
        require(part in self.depths, "'events' lacks a basic event under the top")
        return self.depths[part]

    def values(self, part: Copy | Block) -> set[int]:
        """Every value that it takes, and perhaps more."""
        if isinstance(part, Copy):
            return set(self.outputs[part])
        if part.rule == "sum":
            return reduce(lambda a, b: {x + y for x in a for y in b}, map(self.values, part.parts))
        return {0, 1} if part.rule == "gate" else set(chain(*map(self.values, part.parts)))

    def reaches(self, part: Copy | Block, level: int) -> int:
        """The function 'its value is at least this level'."""
        if level <= 0 and self.never_negative:
            return 1
        if isinstance(part, Copy):
            return self.node(self.depth(part), tuple(int(x >= level) for x in self.outputs[part]))
        if part.rule == "sum":
            return self.sum_reaches(tuple(sorted(part.parts, key=self.depth)), level)
        if part.rule == "gate" and level != 1:
            return int(level < 1)
        tests = [self.reaches(e, part.level if part.rule == "gate" else level) for e in part.parts]
        # row[j] is the answer, given that j of the tests not yet taken in are true.
        row = [int(j in part.counts) for j in range(len(tests) + 1)]
        for test in sorted(tests, key=lambda n: -self.nodes[n][0]):
            row = [no if no == yes else self.choose(test, yes, no) for no, yes in pairwise(row)]
        return row[0]

    def sum_reaches(self, parts: tuple[Copy | Block, ...], level: int) -> int:
        if len(parts) < 2:
            return self.reaches(parts[0], level) if parts else int(level <= 0)
        found = 0
        for x in sorted(self.values(parts[0])):  # the last x that the first part reaches is its own
            rest = self.sum_reaches(parts[1:], level - x)
            found = self.choose(self.reaches(parts[0], x), rest, found)
        return found


# ---- The model


class Model:
    def __init__(self, kind: str) -> None:
        self.kind, self.names = kind, [""]  # the names of the performances
        self.components: dict[str, list[Copy]] = {}
        self.copies: list[Copy] = []  # by position
        # A demand is its from_state, and the probability with which each set of bounds is drawn.
        self.demands: dict[str, tuple[int, dict[Bounds, Fraction]]] = {}
        self.lines: list[str] = []  # the problem, in words
        self.structure: Callable[[list[Copy]], Copy | Block]  # the performance, given an order
        self.top_state = 0  # M, where the states alone decide the performance
        self.voting: tuple[list[int], bool] | None = None  # k as in a G system; is it Huang's?
        self.tops: dict[str, Block] = {}  # of a fault tree: 1 if that top event has occurred


def read_component(model: Model, name: str, given: Any) -> None:
    what, laws = f"component {name!r}", ["probability", "reliability", "unreliability"]
    table(given, what, [*laws, "performance", "threshold", "count", "cost", "weight"])
    require(sum(law in given for law in laws) == 1, f"{what} needs exactly one of {laws}")
    pair = [given.get("unreliability", "rest"), given.get("reliability", "rest")]
    law = distribution(given.get("probability", pair), f"{what}: probability")
    columns = given.get("performance", list(range(len(law))))
    columns = columns if isinstance(columns, dict) and columns else {"": columns}
    names = model.names = model.names if model.copies else list(columns)
    table(columns, f"{what}: performance", names)
    rows = [[*map(number, items(columns[n], f"{what}: performance", len(law)))] for n in names]
    least = by_name(given["threshold"], names, "threshold", True) if "threshold" in given else {}
    rows = [[x * (x >= least.get(i, x)) for x in row] for i, row in enumerate(rows)]
    outputs, count = list(zip(*rows, strict=True)), whole(given.get("count", 1), "count", 1, 10**6)
    model.components[name] = [Copy(law, outputs) for _ in range(count)]
    model.copies += model.components[name]
    model.lines.append(f"{what} x {count}: probability {show(law)}")
    model.lines.append(f"  performance{' after its threshold' * bool(least)} {show(outputs)}")


def read_demand(model: Model, name: str, given: Any) -> None:
    def bounds(key: str, value: Any) -> Bounds:
        found = by_name(value, model.names, what, partial="levels" not in given)
        return tuple((i, key, x) for i, x in found.items())

    what = f"demand {name!r}"
    keys = ["levels", "probability"] if "levels" in typed(given, dict, what) else COMPARE
    table(given, what, ["from_state", *keys])
    best = 0 if model.top_state else max(len(each.weights) for each in model.copies) - 1
    from_state = whole(given.get("from_state", 0), f"{what}: from_state", 0, best)
    fixed = tuple(chain(*(bounds(key, given[key]) for key in COMPARE if key in given)))
    drawn = [fixed] if fixed else []
    for entry in items(given.get("levels", []), f"{what}: levels"):
        if isinstance(entry, dict) and isinstance(entry.get("product"), list):
            factors = table(entry, what, ["product"])["product"]
            factors = [list(map(number, f if isinstance(f, list) else [f])) for f in factors]
            require(factors and 0 < prod(map(len, factors)) <= 10**6, f"{what}: bad product")
            drawn += [bounds("at_least", prod(each)) for each in product(*factors)]
        else:
            drawn.append(bounds("at_least", entry))
    require(drawn, f"{what} asks for nothing")
    law = given.get("probability", [Fraction(1, len(drawn))] * len(drawn))
    draws = dict.fromkeys(sorted(drawn), Fraction(0))
    for each, q in zip(drawn, distribution(law, f"{what}: probability", len(drawn)), strict=True):
        draws[each] += q
    model.demands[name], words = (from_state, draws), []
    for each, q in draws.items():
        tests = [f"{model.names[i] or 'performance'} {key} {show(x)}" for i, key, x in each]
        words.append(" and ".join(tests) + f" with probability {show(q)}" * (q != 1))
    if len(words) > 12:
        mean = [sum(each[i][2] * q for each, q in draws.items()) for i in range(len(model.names))]
        words = [words[0], "...", words[-1], f"{len(drawn)} levels with mean {show(mean)}"]
    words += [f"a component below state {from_state} contributes 0"] * (from_state > 0)
    model.lines.append(f"{what}: {'; '.join(words)}")


def read_weighted(model: Model, system: Table) -> None:
    model.lines.append("system: the sum over all components")
    if "multipliers" in table(system, "system", ["kind", "multipliers"]):
        factors = list(by_name(system["multipliers"], model.names, "multipliers").values())
        for each in model.copies:
            each.outputs = [(Fraction(sum(map(mul, factors, xs))),) for xs in each.outputs]
        model.names = [""]
        model.lines.append(f"  of the performances times {show(factors)}, added up")


def read_blocks(model: Model, system: Table) -> None:
    def read(given: Any) -> tuple[Sequence[Copy | Block], str]:
        if isinstance(given, str):
            return model.components[given], repr(given)
        key = min({"sum", "min", "max"} & set(typed(given, dict, "a block")), default="of")
        table(given, "a block", ["k", key] if key == "of" else [key])
        members = [read(each) for each in items(given[key], key)]
        parts = [part for found, _ in members for part in found]
        k = given["k"] if key == "of" else len(parts) if key == "min" else 1
        k = whole(k, f"in a block of {len(parts)} parts, k", 1, len(parts))
        block = Block("sum", parts) if key == "sum" else at_least(k, parts, rule="rank")
        title = f"largest number {k} of " if key == "of" else key
        return [block], f"{title}({', '.join(words for _, words in members)})"

    roots, words = read(table(system, "system", ["kind", "structure"])["structure"])
    require(len(roots) == 1, "the structure does not say how the copies combine")
    model.structure = lambda _: roots[0]
    model.lines.append(f"system: {words}, where a name stands for all its copies")


def read_voting(model: Model, system: Table) -> None:
    table(system, "system", ["kind", "k", "type", "definition"])
    n, top = len(model.copies), max(len(each.weights) for each in model.copies) - 1
    ks = items(system["k"], "k", top) if isinstance(system["k"], list) else [system["k"]] * top
    type_, definition = system.get("type", "G"), system.get("definition", "huang")
    require(type_ in ("G", "F") and definition in ("huang", "tian"), "unknown type or definition")
    # Fewer than k components are below a level exactly if at least n - k + 1 reach it.
    ks = [min(whole(k, "k"), n + 1) if type_ == "G" else max(n - whole(k, "k") + 1, 0) for k in ks]
    require("definition" in system or ks == sorted(ks), "the definitions differ here: name one")
    levels, huang = range(1, top + 1), definition == "huang"
    holds = [at_least(ks[j - 1], model.copies, level=j) for j in levels]
    # The system's state is the number of levels j that it reaches.
    rungs = [at_least(1, holds[j - 1 :]) if huang else at_least(j, holds[:j]) for j in levels]
    model.structure, model.top_state, model.voting = lambda _: Block("sum", rungs), top, (ks, huang)
    rule = "that holds" if huang else "up to which all hold"
    model.lines.append(f"system: k-out-of-{n}:{type_}, in the highest level {rule}, or 0")
    model.lines += [f"  level {j} holds if {ks[j - 1]} or more reach state {j}" for j in levels]


def read_vectors(model: Model, system: Table) -> None:
    is_cuts, gates = system["kind"] == "cuts", []
    rule = "0 if and only if at or below" if is_cuts else "1 if and only if at or above"
    model.lines.append(f"system: {rule} one of these states")
    for row in items(table(system, "system", ["kind", "vectors"])["vectors"], "vectors"):
        pairs = zip(model.copies, items(row, "a vector", len(model.copies)), strict=True)
        states = {each: whole(s, "a state", 0, len(each.weights) - 1) for each, s in pairs}
        # The system works if all copies reach some path, or if some copy exceeds each cut.
        tests = [at_least(1, [each], s + 1 if is_cuts else s) for each, s in states.items()]
        gates.append(at_least(1 if is_cuts else len(tests), tests))
        model.lines.append(f"  {list(states.values())}")
    model.structure, model.top_state = lambda _: at_least(len(gates) if is_cuts else 1, gates), 1


def read_network(model: Model, system: Table) -> None:
    table(system, "system", ["kind", "source", "sink", "directed", "links", "nodes"])
    source, sink, links = str(system["source"]), str(system["sink"]), system["links"]
    model.lines.append(f"system: the maximum flow from {source!r} to {sink!r}")
    names = [each["component"] for each in items(links, "links")]
    arcs: dict[Copy, list[tuple[str, str]]] = {each: [] for each in model.copies}
    for i, (name, link) in enumerate(zip(names, links, strict=True)):
        table(link, "a link", ["from", "to", "component", "directed"])
        require({type(link["from"]), type(link["to"])} <= {str, int}, "a node must be a name")
        tail, head, copies = str(link["from"]), str(link["to"]), model.components[name]
        directed = typed(link.get("directed", system["directed"]), bool, "directed")
        require(len(copies) in (1, names.count(name)), f"{name!r} needs one link for each copy")
        require(min(copies[0].outputs)[0] >= 0, f"{name!r} has a negative capacity")
        turn, arrow = names[:i].count(name) % len(copies), "->" if directed else "<->"
        arcs[copies[turn]] += [(tail, head)] if directed else [(tail, head), (head, tail)]
        model.lines.append(f"  {tail!r} {arrow} {head!r}: {name!r}, copy {turn + 1}")
    nodes = {*chain(*chain(*arcs.values())), *map(str, items(system.get("nodes", []), "nodes"))}
    require(len({source, sink} & nodes) == 2, "the source and the sink must be two of the nodes")

    def maximum_flow(order: list[Copy]) -> Block:
        @cache
        def least_cut(depth: int, placed: frozenset[tuple[str, int]]) -> Block:
            """Of the links from this depth on, with some nodes already placed: on side 0, the
            source's, or on side 1. A node is open until its last link, and then forgotten."""
            if depth == len(order):
                return Block("sum", [])
            copy, options = order[depth], []
            new = set(chain(*arcs[copy])).difference(dict(placed))
            require(len(placed) + len(new) <= 21, "the order keeps too many nodes open")
            for sides in product((0, 1), repeat=len(new)):
                side = dict([*placed, *zip(new, sides, strict=True)])
                crossing = [copy for tail, head in arcs[copy] if side[tail] < side[head]]
                still_open = frozenset((end, side[end]) for end in side if last.get(end) != copy)
                options.append(Block("sum", [*crossing, least_cut(depth + 1, still_open)]))
            return at_least(len(options), options, rule="rank")

        last = {end: copy for copy in order for end in chain(*arcs[copy])}
        return least_cut(0, frozenset({(source, 0), (sink, 1)}))

    model.structure = maximum_flow


# ---- Fault trees

Event = tuple[str, Fraction, Sequence[Element]]  # an independent one: name, chance, what it fails
DEFINITION = r"(<define-[\w-]+>|<model-data>)"
FORMULA = r"(<(and|or|xor|iff|nand|nor|not|imply|atleast|cardinality|constant|gate|(\w+-)?event)>)"
EXPRESSION = "(<(add|sub|mul|div|neg|parameter|float|int)>)"
REFERENCE = "event|gate|basic-event|house-event|parameter"
GRAMMAR = [  # tags, their attributes besides a name, and the pattern of their children
    ("opsa-mef|model-data|define-fault-tree", [], DEFINITION + "*"),
    ("define-component", ["role"], DEFINITION + "*"),
    ("define-house-event", ["role"], "(<constant>)?"),
    ("define-parameter", ["role", "unit"], EXPRESSION),
    ("define-basic-event|distribution|neg", ["role"], EXPRESSION),
    ("add|sub|mul|div", [], EXPRESSION + "+"),
    ("define-CCF-group", ["model"], "<members><distribution><factors?>"),
    ("members", [], "(<basic-event>){2,16}"),
    ("factors", [], "(<factor>)+"),
    ("factor", ["level"], EXPRESSION),
    ("define-gate|not", ["role"], FORMULA),
    ("imply", [], FORMULA * 2),
    ("and|or|xor|iff|nand|nor", [], FORMULA + "+"),
    ("atleast", ["min"], FORMULA + "+"),
    ("cardinality", ["min", "max"], FORMULA + "+"),
    (REFERENCE, ["type", "unit"], ""),
    ("constant|float|int", ["value"], ""),
]
RULES = {tag: (keys, pattern) for tags, keys, pattern in GRAMMAR for tag in tags.split("|")}
ARITHMETIC = {"add": add, "sub": sub, "mul": mul, "div": truediv}


def read_xml(path: Path) -> list[Element]:
    builder, parser = TreeBuilder(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler = builder.data
    parser.StartDoctypeDeclHandler = lambda _, *dtd: require(not any(dtd), "a DTD is not supported")
    parser.Parse(path.read_bytes(), True)
    elements = [builder.close()]
    require(elements[0].tag == "opsa-mef", "the root element must be <opsa-mef>")
    for element in elements:  # which grows by the children of each
        what, texts = f"<{element.tag}>", [element.text, *(each.tail for each in element)]
        keys, pattern = RULES[element.tag]
        table(element.attrib, what, ["name", *keys])
        require(not "".join(filter(None, texts)).strip(), f"{what} contains text")
        if element.tag.startswith(("define-", "opsa-")):
            element[:] = [each for each in element if each.tag not in ("label", "attributes")]
        children = "".join(f"<{each.tag}>" for each in element)
        require(re.fullmatch(pattern, children), f"{what} cannot hold {children or 'nothing':.200}")
        elements += element
    return elements


def link(elements: list[Element]) -> dict[Element, Element]:
    """The definition that each reference means: the one in the innermost container around it.
    Each definition gets an 'id', which is its name or, if it is private, its 'path'."""

    def key(element: Element, *path: str) -> str:
        return ("parameter " if element.tag.endswith("parameter") else "event ") + ".".join(path)

    scopes, aliases, targets = defaultdict[Element, list[str]](list), [], {}
    for parent, e in [(up, down) for up in elements for down in up]:  # from the root down
        is_container = parent.tag in ("define-fault-tree", "define-component")
        scopes[e] = [*scopes[parent], parent.attrib["name"]] if is_container else scopes[parent]
        name = e.attrib["name"] if e.tag.startswith("define-") else e.get("name", "")
        role = e.attrib.setdefault("role", parent.get("role", "public"))
        path = ".".join([*scopes[e], name])
        e.attrib |= {"path": path, "id": {"public": name, "private": path}[role]}
        if re.fullmatch(f"define-({REFERENCE})", e.tag) or parent.tag == "members":
            aliases += [(key(e, alias), e) for alias in {path, e.attrib["id"]}]
    defined = unique(aliases)
    for e in (e for e in elements if re.fullmatch(REFERENCE, e.tag)):
        name, wanted = e.attrib["name"], e.get("type", e.tag)
        keys = [key(e, *scopes[e][:depth], name) for depth in range(len(scopes[e]), -1, -1)]
        targets[e] = found = defined[next((k for k in keys if k in defined), keys[-1])]
        require(wanted in ("event", found.tag.removeprefix("define-")), f"{name!r} is no {wanted}")
    return targets


def connective(gate: Element, parts: list[Block]) -> Block:
    tag, n, given = gate.tag, len(parts), gate.attrib
    if tag == "imply":
        return at_least(1, [Block("gate", parts[:1], [0]), parts[1]])
    if tag in ("atleast", "cardinality"):
        most = n if tag == "atleast" else whole(given["max"], "max")
        return Block("gate", parts, range(whole(given["min"], "min"), most + 1))
    if tag == "constant":
        return Block("gate", [], {"true": [0], "false": []}[given["value"]])
    counts: Table = {"and": [n], "or": range(1, n + 1), "nand": range(n), "nor": [0], "not": [0]}
    counts |= {"xor": range(1, n + 1, 2), "iff": range(n, -1, -2)}
    return Block("gate", parts, counts[tag])


def common_causes(group: Element, value: Callable[[Element], Fraction]) -> Iterator[Event]:
    """One event for each set of members that can fail together."""
    n, kind, factors = len(group[0]), group.attrib["model"], list(group.iter("factor"))
    first = {"beta-factor": n, "MGL": 2, "alpha-factor": 1}[kind]
    f, sizes = dict.fromkeys(range(1, n + 2), Fraction(0)), range(1, first + len(factors))
    require(sizes[-1] <= n, "a CCF group has too many factors")
    for level, each in enumerate(factors, first):
        f[whole(each.get("level", level), "the level of this factor", level, level)] = value(each)
    shares = {1: 1 - f[n], n: f[n]}  # of a member's failures, by how many fail together
    if kind == "MGL":
        shares = {k: prod(f[i] for i in range(2, k + 1)) * (1 - f[k + 1]) for k in sizes}
    if kind == "alpha-factor":
        shares = {k: k * f[k] / sum(i * f[i] for i in f) for k in sizes}
    prefix = group.attrib["id"].removesuffix(group.attrib["name"])[:-1]  # its scope, if private
    for failed in chain(*(combinations(group[0], k) for k in shares)):
        k, names = len(failed), " ".join(member.attrib["name"] for member in failed)
        yield f"{prefix}[{names}]", shares[k] * value(group[1]) / comb(n - 1, k - 1), failed


def read_tree(model: Model, paths: list[Path], top: Any) -> None:
    @cache
    def value(element: Element) -> Fraction:
        tag, given = element.tag, element.get("value")
        if tag in ("float", "int"):
            return number(given if tag == "float" else whole(given, "<int>", -(10**18)))
        # A reference stands for its definition, and a definition or a factor for its one part.
        parts = [value(each) for each in targets.get(element, element)]
        x = -parts[0] if tag == "neg" else reduce(ARITHMETIC.get(tag, add), parts)
        is_probability = tag in ("define-basic-event", "distribution", "factor")
        require(0 <= x <= 1 or not is_probability, f"{show(x)} is not a probability")
        return x

    @cache
    def formula(element: Element) -> tuple[Block, str]:
        """The gate that is 1 if it has occurred, and the same in words."""
        if element in causes:  # each has occurred in state 0
            events = [model.components[name][0] for name in causes[element]]
            return Block("gate", events, range(len(events))), f"or({str(causes[element])[1:-1]})"
        if element in targets:
            return formula(targets[element])[0], repr(targets[element].get("id"))
        if element.tag.startswith("define-"):  # a house event is false by default
            return formula(element[0] if len(element) else Element("constant", value="false"))
        parts = [formula(each) for each in element]
        limits = [f"{key}={element.get(key)}" for key in ("min", "max") if key in element.attrib]
        words = f"{element.tag}({', '.join(limits + [each for _, each in parts])})"
        return connective(element, [each for each, _ in parts]), element.get("value", words)

    elements = list(chain(*map(read_xml, paths)))
    targets, causes = link(elements), defaultdict[Element, list[str]](list)
    basic = [(e.attrib["id"], value(e), [e]) for e in elements if e.tag == "define-basic-event"]
    common = [common_causes(e, value) for e in elements if e.tag == "define-CCF-group"]
    copies = [("(no basic event)", [Copy([Fraction(0), Fraction(1)], [])])]
    for name, p, failed in chain(basic, *common):
        copies.append((name, [Copy([p, 1 - p], [])]))
        model.lines.append(f"basic event {name!r}: probability {show(p)}")
        for each in failed:
            causes[each].append(name)
    model.components, model.top_state, used = unique(copies), 1, set(targets.values())
    for e in elements:
        if e.tag in ("define-gate", "define-house-event") or targets.get(e) is e:  # or a member
            model.lines.append(f"gate {e.get('id')!r} = {formula(e)[1]}")
        is_top = e not in used if top is None else top in (e.get("id"), e.get("path"))
        if e.tag == "define-gate" and is_top:
            model.tops[e.attrib["id"]] = formula(e)[0]
    require(model.tops, "there is no such top gate")


def read_model(path: Path, more: list[Path]) -> Model:
    require(path.suffix.lower() != ".graphml", "GraphML is unsupported" + EXPORT)
    given: Table = {"system": {"kind": "fault-tree", "files": [path.name]}}
    if path.suffix.lower() != ".xml":
        given = load(path, path.suffix.lower() == ".json")
    harmless = ["format", "title", "claims", "utility", "design"]
    table(given, "the model", ["system", "components", "demands", *harmless])
    whole(given.get("format", 1), "format", 1, 1)
    system, kind = given["system"], typed(given["system"], dict, "system")["kind"]
    model = Model(kind)
    for name, each in typed(given.get("components", {}), dict, "components").items():
        read_component(model, name, each)
    if kind == "fault-tree":
        files = items(table(system, "system", ["kind", "files", "top"])["files"], "files")
        require(not model.copies, "the components of a fault tree are its basic events")
        read_tree(model, [path.parent / each for each in files] + more, system.get("top"))
    else:
        readers = {"weighted": read_weighted, "blocks": read_blocks, "network": read_network}
        readers |= {"k-out-of-n": read_voting, "paths": read_vectors, "cuts": read_vectors}
        require(model.copies, "the model has no components")
        require(not more, "only a fault tree takes more files")
        require(kind == "weighted" or len(model.names) == 1, f"{kind!r} takes one performance")
        model.lines += [f"performances are listed as {model.names}"] * (model.names != [""])
        readers[kind](model, system)
    levels = {str(j): {"at_least": j} for j in range(1, model.top_state + 1)}
    for name, each in (typed(given.get("demands", {}), dict, "demands") or levels).items():
        read_demand(model, name, each)
    require(model.demands, "the model has no demand")
    return model


# ---- The proofs. Each function returns what it has established, or raises.


def rational(value: Any) -> Fraction:
    return number(typed(value, str, "a rational"))


def pick(options: list[Any], index: Any, what: str) -> Any:
    require(0 <= typed(index, int, what) < len(options), f"{what} is out of range")
    return options[index]


def prove_sums(model: Model, from_state: int, proof: Table) -> Law:
    table(proof, "the proof", ["form", "from_state", "tables"])
    require(typed(proof["from_state"], int, "from_state") == from_state, "wrong from_state")
    tables = items(proof["tables"], "tables", len(model.components))
    sums, denominator = {(Fraction(0),) * len(model.names): 1}, 1
    for (name, copies), rows in zip(model.components.items(), tables, strict=True):
        for copy in copies:
            following = Counter[Vector]()
            for (total, w), (s, xs) in product(sums.items(), enumerate(copy.outputs)):
                after = tuple(map(add, total, xs)) if s >= from_state else total
                following[after] += w * copy.weights[s]
            sums, denominator = +following, denominator * copy.unit  # + drops the zeros
        truth = {total: Fraction(w, denominator) for total, w in sums.items()}
        rows = [items(row, "a row", 2) for row in items(rows, "a table", len(truth))]
        stated = {tuple(map(rational, items(xs, "a sum"))): rational(p) for xs, p in rows}
        require(stated == truth, f"the table for {name!r} does not follow")
    return list(truth.items())


def prove_counts(model: Model, ks: list[int], huang: bool, proof: Table) -> Law:
    n, weights, unit = len(model.copies), model.copies[0].weights, model.copies[0].unit
    require(all(c.weights == weights for c in model.copies), "'counts' needs identical components")
    tables = items(table(proof, "the proof", ["form", "tables"])["tables"], "tables", len(ks))
    ways = {(0, 0): 1}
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
    best = Fraction(weights[-1], unit)
    return [((Fraction(s),), comb(n, c) * w * best ** (n - c)) for (c, s), w in truth.items()]


def prove_diagram(model: Model, from_state: int, bounds: Bounds, proof: Table) -> Fraction:
    table(proof, "the proof", ["form", "order", "nodes", "root"])
    order = [pick(model.copies, each, "a position") for each in items(proof["order"], "order")]
    require(len(order) == len(set(order)) == len(model.copies), "a position is not listed once")
    scale, outputs = 1, {copy: list(range(len(copy.weights))) for copy in order}
    if not model.top_state:  # performances, not states, and scaled to whole numbers
        scale = lcm(*(x.denominator for copy in order for (x,) in copy.outputs))
        for c in order:
            outputs[c] = [int(x * scale) * (s >= from_state) for s, (x,) in enumerate(c.outputs)]
    # Probabilities are kept multiplied by `one`. No child depends on its parent's copy,
    # so it still has that copy's unit as a factor, and the division is exact.
    diagrams, one = Diagrams(outputs), prod(copy.unit for copy in order)
    nodes = [(len(order), 0, 0), (len(order), 1, one)]  # depth, function and probability
    for row in items(proof["nodes"], "nodes"):
        copy = pick(model.copies, items(row, "a node", 2)[0], "a node's position")
        children = [pick(nodes, i, "a child") for i in items(row[1], "children", len(copy.weights))]
        depth, (depths, functions, chances) = diagrams.depths[copy], zip(*children, strict=True)
        require(depth < min(depths), "a node breaks the order")
        chance = sum(map(mul, copy.weights, chances)) // copy.unit
        nodes.append((depth, diagrams.node(depth, functions), chance))
    _, function, chance = pick(nodes, proof["root"], "the root")
    performance, met = model.structure(order), 1
    for _, key, x in bounds:
        level = floor(x * scale) + 1 if key == "at_most" else ceil(x * scale)
        reaches = diagrams.reaches(performance, level)
        met = diagrams.choose(reaches, *((met, 0) if key == "at_least" else (0, met)))
    require(function == met, "the diagram disagrees with the structure")
    return Fraction(chance, one)


def prove(model: Model, demand: str, proofs: list[Table]) -> Fraction:
    (from_state, draws), forms = model.demands[demand], [proof.get("form") for proof in proofs]
    if model.kind == "weighted":
        require(forms == ["sums"], "a weighted system needs one proof of the form 'sums'")
        law = prove_sums(model, from_state, proofs[0])
    elif model.voting and forms == ["counts"]:
        law = prove_counts(model, *model.voting, proofs[0])
    else:
        require(forms == ["diagram"] * len(draws), "expected one 'diagram' for each level")
        pairs = zip(draws.items(), proofs, strict=True)
        return Fraction(sum(q * prove_diagram(model, from_state, b, p) for (b, q), p in pairs))
    if len(draws) > 1 and len(model.names) == 1:  # the same as below, but fast for a load profile
        levels, met = [x for ((_, _, x),) in draws], [Fraction(0), *accumulate(draws.values())]
        return Fraction(sum(p * met[bisect_right(levels, x)] for (x,), p in law))
    cases = product(draws.items(), law)
    terms = (p * q for (b, q), (xs, p) in cases if all(COMPARE[key](xs[i], x) for i, key, x in b))
    return Fraction(sum(terms))


def check(model: Model, certificate: Any) -> dict[str, Fraction]:
    keys = ["certificate", "results", "proofs", *(["top", "events"] if model.tops else [])]
    table(certificate, "the certificate", keys)
    require(typed(certificate["certificate"], int, "the version") == 1, "unknown version")
    if model.tops:  # the certificate chooses among the top events, and gives events positions
        top, tops = certificate["top"], sorted(model.tops)
        require(top in tops, f"the top event must be one of {tops}")
        model.copies = [model.components[e][0] for e in items(certificate["events"], "events")]
        model.structure = lambda _: Block("gate", [model.tops[top]], [0])
        model.lines.append(f"system: 1 unless the top event {top!r} has occurred, else 0")
        if len(tops) > 1:
            model.lines.append(f"NOTE: the certificate chose {top!r} among the top events {tops}")
    print("The problem, with all components independent:")
    print("\n".join(f"  {escaped(line)}" for line in model.lines), flush=True)
    proofs = [typed(each, dict, "a proof") for each in items(certificate["proofs"], "proofs")]
    proven: dict[str, Fraction] = {}
    for result in items(certificate["results"], "results", len(model.demands)):
        name = table(result, "a result", ["demand", "reliability", "proofs"])["demand"]
        require(name in model.demands.keys() - proven, f"unknown or repeated demand {name!r}")
        cited = [pick(proofs, i, "an index") for i in items(result["proofs"], "indexes")]
        proven[name] = prove(model, name, cited)
        require(rational(result["reliability"]) == proven[name], f"wrong reliability for {name!r}")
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
        reason = REASONS.get(type(error), "{}").format(str(error) or type(error).__name__)
        print(escaped(f"{verdict}: {reason}"), file=sys.stderr)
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
