"""The stochastic layer, in the expression language of model files."""

from collections.abc import Mapping
from typing import NamedTuple

from exactrel.errors import InputError, unknown
from exactrel.formats.open_psa.definitions import (
    Definition,
    Definitions,
    Scope,
    content,
    descendants,
    in_dependency_order,
    only_child,
)
from exactrel.formats.open_psa.units import Units
from exactrel.formats.xml_tree import Element
from exactrel.numbers.expressions.binding import FUNCTIONS, bound, function_of
from exactrel.numbers.expressions.evaluation import certain_sign
from exactrel.numbers.expressions.tree import TIME, Expression, Real, is_constant, named
from exactrel.numbers.rational import read_number
from exactrel.reading.fields import read_whole

TESTS = ("test-initiating-event", "test-functional-event")

OPERATORS = {
    name.replace("_", "-"): name for name in FUNCTIONS.keys() - {"if", "time", "glm", "weibull"}
} | {"ite": "if", "GLM": "glm", "Weibull": "weibull"}


class Position(NamedTuple):
    """Where a walk through an event tree stands."""

    initiator: str
    states: Mapping[str, str]
    """Of the functional events so far."""


class Expressions:
    def __init__(self, definitions: Definitions, units: Units) -> None:
        self._definitions, self._units = definitions, units
        self.parameters: dict[Definition, Real] = {}
        """Those that were reached, and that `--set` can replace."""
        self._timed: set[Definition] = set()
        # What decides the shape of an event tree, or depends on the path, has no one value.
        self._inlined = {
            each
            for condition in definitions.conditions
            for each in in_dependency_order(self._named_in([condition], ()), self._needs)
        }

    def held_by(self, holder: Element, scope: Scope, position: Position | None = None) -> Real:
        return self.of(only_child(holder, "expression"), holder, scope, position)

    def of(
        self, element: Element, holder: Element, scope: Scope, position: Position | None
    ) -> Real:
        unread = [each for each in self._named_in([element], scope) if each not in self.parameters]
        for each in in_dependency_order(unread, self._unread_needs):
            self._define(each)
        return self._value(element, holder, holder, scope, position)

    def holds(self, condition: Element, position: Position) -> bool:
        value = self.of(condition, condition, (), position)
        try:
            if not is_constant(value := bound(value)):
                raise InputError("the condition of an instruction cannot depend on the time")
            holds = bool(certain_sign(value))
        except InputError as error:
            condition.refuse(error.cause)
        return holds

    def has_time(self, real: Real) -> bool:
        timed = {each.name for each in self._timed}
        return isinstance(real, Expression) and (real.has_time or not timed.isdisjoint(real.names))

    def unaliased(self, real: Real) -> Real:
        """A parameter that depends on the time gives way to its expression."""
        while isinstance(real, Expression) and real.name and self.has_time(real):
            real = next(self.parameters[it] for it in self._timed if it.name == real.name)
        return real

    def _named_in(self, elements: list[Element], scope: Scope) -> list[Definition]:
        found = (
            reference
            for each in elements
            for reference in (
                [each] if each.tag == "parameter" else descendants(each, ("parameter",))
            )
        )
        return [self._definitions.find(reference, scope) for reference in found]

    def _needs(self, parameter: Definition) -> list[Definition]:
        return self._named_in(content(parameter.element), parameter.scope)

    def _unread_needs(self, parameter: Definition) -> list[Definition]:
        return [each for each in self._needs(parameter) if each not in self.parameters]

    def _define(self, parameter: Definition) -> None:
        holder = parameter.element
        has_test = any(descendants(holder, TESTS))
        if (
            has_test
            or parameter in self._inlined
            or not self._inlined.isdisjoint(self._on_the_path(parameter))
        ):
            self._inlined.add(parameter)
            return
        value = self._value(only_child(holder, "expression"), holder, holder, parameter.scope, None)
        self.parameters[parameter] = value
        if self.has_time(value):
            self._timed.add(parameter)

    def _on_the_path(self, parameter: Definition) -> list[Definition]:
        """What it needs that tests the state of an event."""
        inlined = [each for each in self._needs(parameter) if each in self._inlined]
        return [
            each
            for each in in_dependency_order(inlined, self._needs)
            if any(descendants(each.element, TESTS))
        ]

    def _value(
        self,
        element: Element,
        parent: Element,
        holder: Element,
        scope: Scope,
        position: Position | None,
    ) -> Real:
        tag = element.tag
        if tag == "parameter":
            found = self._definitions.find(element, scope)
            value = (
                self.held_by(found.element, found.scope, position)
                if found in self._inlined
                else named(found.name)
            )
            return self._units.converted(value, element, found.element, parent, holder)
        if tag in TESTS:
            return _tested(element, position)
        if tag in ("float", "int", "bool", "system-mission-time"):
            element.allow("value", "unit")
            if content(element):
                element.refuse("this has no content")
            value = TIME if tag == "system-mission-time" else _constant(element)
            return self._units.converted(value, element, element, parent, holder)
        arguments = tuple(
            self._value(each, element, holder, scope, position) for each in _arguments(element)
        )
        try:
            return _applied(element, arguments)
        except InputError as error:
            if error.file is not None:
                raise
            element.refuse(error.cause)


def _constant(element: Element) -> Real:
    text = element.required("value")
    try:
        if element.tag != "bool":
            return read_number(text)
    except InputError as error:
        element.refuse(error.cause)
    if text not in ("true", "false"):
        element.refuse(unknown("value", text, ("true", "false")))
    return int(text == "true")


def _tested(element: Element, position: Position | None) -> int:
    element.allow("name", "state")
    if position is None:
        element.refuse("this has a value only in the instructions of an event tree")
    name = element.required("name")
    if element.tag == "test-initiating-event":
        return int(position.initiator == name)
    return int(position.states.get(name) == element.required("state"))


def _arguments(element: Element) -> list[Element]:
    """The pairs in a histogram's bins and in a switch's cases come in a row."""
    if element.tag == "extern-function":
        element.refuse("an extern function would run code, so it is not supported")
    if element.tag not in (*OPERATORS, "neg", "sub", "switch"):
        element.refuse("this kind of expression is not supported")
    element.allow()
    children = content(element)
    pairs = {"histogram": children[1:], "switch": children[:-1]}.get(element.tag, [])
    for each in pairs:
        if each.tag != ("bin" if element.tag == "histogram" else "case") or len(content(each)) != 2:
            each.refuse(f"inside <{element.tag}> this must be a pair of two expressions")
    return [part for each in children for part in (content(each) if each in pairs else [each])]


def _applied(element: Element, arguments: tuple[Real, ...]) -> Real:
    if element.tag in ("neg", "sub", "switch") and not arguments:
        raise InputError("needs an argument")
    if element.tag == "neg":
        if len(arguments) > 1:
            raise InputError(f"takes 1 argument, and has {len(arguments)}")
        return Expression("mul", (-1, *arguments))
    if element.tag == "sub":
        return Expression(
            "add", (arguments[0], *(Expression("mul", (-1, it)) for it in arguments[1:]))
        )
    if element.tag == "switch":
        *cases, value = arguments
        for condition, then in reversed(list(zip(cases[::2], cases[1::2], strict=True))):
            value = Expression("if", (condition, then, value))
        return value
    node = Expression(OPERATORS[element.tag], arguments)
    function_of(node)
    return node


def whole_attribute(element: Element, name: str, default: int | None = None) -> int:
    if default is not None and name not in element.attributes:
        return default
    text = element.required(name)
    try:
        return read_whole(read_number(text))
    except InputError as error:
        element.refuse(f"{name}: {error.cause}")
