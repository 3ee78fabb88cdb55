"""The fault tree layer: formulas become the named gates of a model file."""

from collections.abc import Mapping, Sequence
from functools import cache

from exactrel.errors import unknown
from exactrel.formats.open_psa.definitions import (
    EVENTS,
    Definition,
    Definitions,
    Scope,
    content,
    descendants,
    in_dependency_order,
    only_child,
)
from exactrel.formats.open_psa.expressions import whole_attribute
from exactrel.formats.xml_tree import Element
from exactrel.structures.gates import Gate, Term

Houses = Mapping[Definition, bool]
"""The house events that an instruction has set."""

REFERENCES = ("event", *EVENTS)
_CONNECTIVES = ("and", "or", "atleast", "not", "xor", "iff", "nand", "nor", "cardinality", "imply")


class Formulas:
    """A gate whose house events were changed gets a copy, named after the changes."""

    def __init__(self, definitions: Definitions) -> None:
        self._find = cache(definitions.find)
        self._needs = {
            each: [self._find(it, each.scope) for it in descendants(each.element, REFERENCES)]
            for each in definitions
            if each.kind == "gate"
        }
        self._houses_under: dict[Definition, frozenset[Definition]] = {}
        for each in in_dependency_order(self._needs, self._needs_of):
            own = frozenset([each] if each.kind == "house-event" else [])
            self._houses_under[each] = own.union(
                *map(self._houses_under.__getitem__, self._needs_of(each))
            )
        self.gates: dict[str, Term] = {}
        self.used: dict[Definition, None] = {}

    def tops(self, of_each_tree: bool = False) -> list[Definition]:
        """The gates that no other uses; or that no other of the same fault tree does."""
        inner = {
            each
            for user, needed in self._needs.items()
            for each in needed
            if not of_each_tree or each.scope[:1] == user.scope[:1]
        }
        return [each for each in self._needs if each not in inner]

    def gate_named(self, name: str) -> Definition | None:
        return next((each for each in self._needs if each.name == name), None)

    @property
    def gate_names(self) -> list[str]:
        return [each.name for each in self._needs]

    def of_event(self, event: Definition, houses: Houses) -> str:
        def missing(each: Definition) -> list[Definition]:
            return [it for it in self._needs_of(each) if self._name(it, houses) not in self.gates]

        if self._name(event, houses) not in self.gates:
            for each in in_dependency_order([event], missing):
                self.used[each] = None
                if each.kind != "basic-event":
                    self.gates[self._name(each, houses)] = self._definition(each, houses)
        return self._name(event, houses)

    def of(self, element: Element, scope: Scope, houses: Houses) -> Term:
        for each in [element] if element.tag in REFERENCES else descendants(element, REFERENCES):
            self.of_event(self._find(each, scope), houses)
        return self._term(element, scope, houses)

    def _needs_of(self, event: Definition) -> list[Definition]:
        return self._needs.get(event, [])

    def _name(self, event: Definition, houses: Houses) -> str:
        if not houses:
            return event.name
        under = self._houses_under.get(event, {event})
        changes = sorted(
            f"{house.name}={str(value).lower()}"
            for house, value in houses.items()
            if house in under and value != _default(house)
        )
        return f"{event.name} [{' '.join(changes)}]" if changes else event.name

    def _definition(self, event: Definition, houses: Houses) -> Term:
        if event.kind == "house-event":
            return houses.get(event, _default(event))
        return self._term(only_child(event.element, "formula"), event.scope, houses)

    def _term(self, element: Element, scope: Scope, houses: Houses) -> Term:
        tag = element.tag
        if tag in REFERENCES:
            return self._name(self._find(element, scope), houses)
        if tag == "constant":
            return truth_of(element)
        if tag not in _CONNECTIVES:
            element.refuse("this kind of formula is not supported")
        element.allow(*{"atleast": ("min",), "cardinality": ("min", "max")}.get(tag, ()))
        inputs = tuple(self._term(each, scope, houses) for each in content(element))
        expected = {"not": 1, "imply": 2}.get(tag, max(len(inputs), 1))
        if len(inputs) != expected:
            element.refuse(f"has {len(inputs)} arguments, and needs {expected}")
        return _connective(element, inputs)


def truth_of(constant: Element) -> bool:
    if constant.tag not in ("constant", "bool"):
        constant.refuse("expected a <constant>")
    if (value := constant.required("value")) not in ("true", "false"):
        constant.refuse(unknown("value", value, ("true", "false")))
    return value == "true"


def negation(term: Term) -> Gate:
    return Gate("not", (term,))


def joined(operator: str, terms: Sequence[Term]) -> Term:
    """With no term it is true, as an empty "and" is."""
    if len(terms) < 2:
        return terms[0] if terms else True
    return Gate(operator, tuple(terms))


def _default(house: Definition) -> bool:
    return bool(content(house.element)) and truth_of(only_child(house.element, "constant"))


def _connective(element: Element, inputs: tuple[Term, ...]) -> Term:
    tag = element.tag
    if tag in ("and", "or", "not", "xor"):
        return Gate(tag, inputs)
    if tag in ("nand", "nor"):
        return negation(Gate(tag[1:], inputs))
    if tag == "iff":
        odd = Gate("xor", inputs)
        return odd if len(inputs) % 2 else negation(odd)
    if tag == "imply":
        return Gate("or", (negation(inputs[0]), inputs[1]))
    least = whole_attribute(element, "min")
    if least > len(inputs):
        element.refuse(f"min is {least}, but there are only {len(inputs)} arguments")
    most = whole_attribute(element, "max") if tag == "cardinality" else len(inputs)
    if most < least:
        element.refuse(f"min is {least}, which is above its max, {most}")
    enough = Gate("atleast", inputs, least)
    if most >= len(inputs):
        return enough
    return Gate("and", (enough, negation(Gate("atleast", inputs, most + 1))))
