"""Fault trees in Open-PSA files. Each independent basic event is a component."""

import operator
from collections.abc import Sequence
from functools import reduce
from pathlib import Path
from xml.etree.ElementTree import Element

from ..enclosures import ONE, Enclosure, exactly
from ..expressions import read_figure
from ..parts.common_causes import COMMON_CAUSE_MODELS, common_cause_events
from ..parts.components import Component, Inventory, two_state_component
from ..parts.laws import Fixed
from ..reading import read_word, require, without_repeats
from .fault_trees import Event, FaultTree, Gate, gate_of, tree_of
from .open_psa_files import Definitions, read_xml

ARITHMETIC = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
}

NO_EVENT = "(no basic event)"
"""A component that never fails, so that even a constant tree has one."""


def whole_attribute(element: Element, key: str) -> int:
    number, _ = read_figure(element.attrib[key])
    is_allowed = number.denominator == 1 and (number >= 0 or element.tag == "int")
    require(is_allowed, f"<{element.tag}>: {key} cannot be {element.attrib[key]}")
    return int(number)


class OpenPsaReader:
    def __init__(self, paths: Sequence[Path]) -> None:
        self.elements = [element for path in paths for element in read_xml(path)]
        self.definitions = Definitions(self.elements)
        self.components: list[Component] = []
        # For each basic event of the files, the positions of the components that cause it.
        self.causes: dict[Element, list[int]] = {}
        self.values: dict[Element, Enclosure] = {}
        self.events: dict[Element, Event] = {}
        self.begun: set[Element] = set()
        self.lines: list[str] = []

    def begin(self, definition: Element) -> None:
        name = self.definitions.identifier(definition)
        require(definition not in self.begun, f"{name!r} is in a cycle")
        self.begun.add(definition)

    def value(self, expression: Element) -> Enclosure:
        if expression.tag == "int":
            return exactly(whole_attribute(expression, "value"))
        if expression.tag == "float":
            figure, _ = read_figure(expression.attrib["value"])
            return exactly(figure)
        if expression.tag == "parameter":
            definition = self.definitions.targets[expression]
            if definition not in self.values:
                self.begin(definition)
                self.values[definition] = self.value(definition[0])
            return self.values[definition]
        operands = [self.value(child) for child in expression]
        if expression.tag == "neg":
            return -operands[0]
        return reduce(ARITHMETIC[expression.tag], operands)

    def probability_in(self, holder: Element) -> Enclosure:
        number = self.value(holder[0])
        require(0 <= number.lower <= 1, f"{number} is not a probability")
        return number

    def add_component(self, name: str, probability: Enclosure, fails: Sequence[Element]) -> None:
        for basic_event in fails:
            self.causes.setdefault(basic_event, []).append(len(self.components))
        law = Fixed((probability, ONE - probability))
        self.components.append(two_state_component(name, law))

    def add_common_causes(self, group: Element) -> None:
        members = list(group[0])
        total = self.probability_in(group[1])
        model = read_word(group.attrib["model"], "a CCF model", COMMON_CAUSE_MODELS)
        first_level = {"beta-factor": len(members), "mgl": 2}.get(model, 1)
        factors = []
        for level, factor in enumerate(group.iter("factor"), start=first_level):
            is_in_turn = "level" not in factor.attrib or whole_attribute(factor, "level") == level
            require(is_in_turn, f"the level of this factor cannot be {factor.get('level')}")
            factors.append(self.probability_in(factor))
        is_private = group in self.definitions.private
        prefix = ".".join(self.definitions.containers[group]) if is_private else ""
        for indexes, share in common_cause_events(model, factors, len(members)):
            failed = [members[index] for index in indexes]
            names = " ".join(member.attrib["name"] for member in failed)
            self.add_component(f"{prefix}[{names}]", share * total, failed)

    def read_inventory(self) -> Inventory:
        for element in self.elements:
            if element.tag == "define-basic-event":
                name = self.definitions.identifier(element)
                self.add_component(name, self.probability_in(element), [element])
            elif element.tag == "define-CCF-group":
                self.add_common_causes(element)
        self.add_component(NO_EVENT, exactly(0), [])
        without_repeats((component.name, component) for component in self.components)
        return BasicEvents(self.components)

    def defined_event(self, definition: Element) -> Event:
        if definition.tag == "define-basic-event":
            return self.causes[definition][0]
        if definition not in self.events:
            self.begin(definition)
            event: Event
            if definition in self.causes:  # a member of a common-cause group
                causes = self.causes[definition]
                event = gate_of("or", causes)
                words = f"or({', '.join(repr(self.components[each].name) for each in causes)})"
            elif len(definition) == 0:  # a house event is false by default
                event, words = self.formula(Element("constant", value="false"))
            else:
                event, words = self.formula(definition[0])
            self.events[definition] = event
            self.lines.append(f"gate {self.definitions.identifier(definition)!r} = {words}")
        return self.events[definition]

    def formula(self, element: Element) -> tuple[Event, str]:
        """The event, and the same in words."""
        if element in self.definitions.targets:
            definition = self.definitions.targets[element]
            return self.defined_event(definition), repr(self.definitions.identifier(definition))
        if element.tag == "constant":
            truth = read_word(element.attrib["value"], "a constant", ["true", "false"])
            return gate_of("and" if truth == "true" else "or", []), truth
        inputs = []
        texts = [f"{key}={value}" for key, value in element.attrib.items()]
        for child in element:
            event, text = self.formula(child)
            inputs.append(event)
            texts.append(text)
        return connective_of(element, inputs), f"{element.tag}({', '.join(texts)})"

    def top_gates(self, name: str | None) -> list[Element]:
        """The gate of this name; or without one, every gate that nothing refers to."""
        gates = [element for element in self.elements if element.tag == "define-gate"]
        if name in (None, "*"):
            used = set(self.definitions.targets.values())
            return [gate for gate in gates if gate not in used]
        named = self.definitions.defined.get(f"event {name}")
        return [gate for gate in gates if gate is named]


def connective_of(element: Element, inputs: Sequence[Event]) -> Gate:
    if element.tag == "imply":
        return gate_of("or", [gate_of("not", [inputs[0]]), inputs[1]])
    if element.tag == "atleast":
        return Gate(range(whole_attribute(element, "min"), len(inputs) + 1), inputs)
    if element.tag == "cardinality":
        most = min(whole_attribute(element, "max"), len(inputs))
        return Gate(range(whole_attribute(element, "min"), most + 1), inputs)
    return gate_of(element.tag, inputs)


class BasicEvents(Inventory):
    """They are in no order that a state vector could refer to."""

    def describe(self) -> list[str]:
        lines = []
        for component in self.components:
            if isinstance(component.law, Fixed) and component.name != NO_EVENT:
                probability = component.law.probabilities[0]
                lines.append(f"basic event {component.name!r}: probability {probability}")
        return lines


def read_open_psa(paths: Sequence[Path], top: str | None) -> FaultTree:
    reader = OpenPsaReader(paths)
    inventory = reader.read_inventory()
    gates = {}
    for element in reader.elements:
        if element.tag == "define-gate":
            gates[reader.definitions.identifier(element)] = reader.defined_event(element)
        elif element.tag == "define-house-event" or element in reader.causes:
            reader.defined_event(element)
    tops = [reader.definitions.identifier(gate) for gate in reader.top_gates(top)]
    require(tops, "there is no such top gate")
    return tree_of(inventory, gates, tops, reader.lines)
