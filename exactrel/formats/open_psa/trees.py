"""The fault tree layer: gates and events become a system and its components."""

from collections.abc import Sequence
from itertools import combinations
from math import comb

from exactrel.errors import InputError, unknown
from exactrel.formats.open_psa.definitions import (
    EVENTS,
    Definition,
    Definitions,
    Scope,
    content,
    descendants,
    in_dependency_order,
    members_of,
    only_child,
)
from exactrel.formats.open_psa.expressions import Expressions, whole_attribute
from exactrel.formats.parts import Parts
from exactrel.formats.sources import Sources
from exactrel.formats.xml_tree import Element, read_xml
from exactrel.model.component import UNNAMED, Component, Fixed, Law, Lifetime
from exactrel.model.fault_tree import FaultTree, Formula
from exactrel.numbers.exponentials import Exponentials

MAX_COMMON_CAUSES = 5000

_REFERENCES = ("event", *EVENTS)
_CONNECTIVES = ("and", "or", "atleast", "not", "xor", "iff", "nand", "nor", "cardinality", "imply")


def read_fault_tree(
    files: Sequence[str], top: str | None, sources: Sources
) -> tuple[Parts, FaultTree]:
    """The components are the basic events under the top event, in the order defined."""
    definitions = Definitions()
    for name in files:
        definitions.add_file(read_xml(name, sources))
    needs = {
        each: [definitions.find(it, each.scope) for it in descendants(each.element, _REFERENCES)]
        for each in definitions
        if each.kind == "gate"
    }
    top_gate = _top_gate(needs, top)
    used = in_dependency_order([top_gate], lambda each: needs.get(each, ()))
    builder = _Builder(definitions)
    builder.add_events(set(used))
    for each in used:
        builder.add(each)
    # A gate may be just another name for an event, and the top must be the last formula.
    builder.at_least(1, [builder.numbers[top_gate]])
    components = tuple(builder.components) or (_event("(no basic event)", Fixed((0, 1))),)
    return Parts(components, UNNAMED, builder.notes), FaultTree(
        tuple(builder.formulas), top_gate.name
    )


def _top_gate(needs: dict[Definition, list[Definition]], top: str | None) -> Definition:
    in_dependency_order(needs, lambda each: needs.get(each, ()))
    if top is not None:
        by_name = {each.name: each for each in needs}
        if top not in by_name:
            raise InputError(unknown("top event", top, by_name))
        return by_name[top]
    inner = {each for needed in needs.values() for each in needed}
    tops = [each for each in needs if each not in inner]
    if not tops:
        raise InputError("defines no gate")
    if len(tops) > 1:
        names = ", ".join(repr(each.name) for each in tops[:10])
        raise InputError(f"has {len(tops)} top events ({names}); choose one with --top or 'top'")
    return tops[0]


def _event(name: str, law: Law) -> Component:
    return Component(name, law, ((0,), (1,)), (None,))


class _Builder:
    def __init__(self, definitions: Definitions) -> None:
        self._definitions = definitions
        self.notes: list[str] = []
        self._expressions = Expressions(definitions, self.notes)
        self.components: list[Component] = []
        self.formulas: list[Formula] = []
        self.numbers: dict[Definition, int] = {}
        self._causes: dict[Element, list[int]] = {}

    def add_events(self, used: set[Definition]) -> None:
        for each in self._definitions:
            if each.kind != "basic-event" or each not in used:
                continue
            if each.group is None:
                if not content(each.element):
                    each.element.refuse(f"{each.name!r} has no probability")
                probability = self._expressions.probability(each.element, each.scope)
                self.numbers[each] = self._component(each.name, probability)
            elif each.element not in self._causes:
                self._add_group(each.group, each.scope, each.name.rpartition(".")[0])

    def add(self, definition: Definition) -> None:
        element = definition.element
        if definition.group is not None:
            self.numbers[definition] = self.at_least(1, self._causes[element])
        elif definition.kind == "house-event" and not content(element):
            self.numbers[definition] = self.at_least(1, [])
        elif definition.kind != "basic-event":
            formula = only_child(element, "formula")
            if definition.kind == "house-event" and formula.tag != "constant":
                formula.refuse("a house event holds a <constant>")
            self.numbers[definition] = self._formula(formula, definition.scope)

    def at_least(self, k: int, inputs: Sequence[int]) -> int:
        return self._push(Formula("at_least", tuple(inputs), k))

    def _not(self, of: int) -> int:
        return self._push(Formula("not", (of,)))

    def _push(self, formula: Formula) -> int:
        self.formulas.append(formula)
        return max(len(self.components), 1) + len(self.formulas) - 1

    def _component(self, name: str, probability: Exponentials) -> int:
        fixed = probability.rational
        law = Lifetime(probability) if fixed is None else Fixed((fixed, 1 - fixed))
        self.components.append(_event(name, law))
        return len(self.components) - 1

    def _add_group(self, group: Element, scope: Scope, prefix: str) -> None:
        members, by_size = members_of(group), self._expressions.common_causes(group, scope)
        if sum(comb(len(members), size) for size in by_size) > MAX_COMMON_CAUSES:
            group.refuse(f"a group may give at most {MAX_COMMON_CAUSES:,} common-cause events")
        for size, probability in by_size.items():
            for hit in combinations(members, size):
                names = " ".join(member.required("name") for member in hit)
                number = self._component(f"{prefix}[{names}]", probability)
                for member in hit:
                    self._causes.setdefault(member, []).append(number)

    def _formula(self, element: Element, scope: Scope) -> int:
        tag = element.tag
        if tag in _REFERENCES:
            return self.numbers[self._definitions.find(element, scope)]
        if tag == "constant":
            if (value := element.required("value")) not in ("true", "false"):
                element.refuse(unknown("value", value, ("true", "false")))
            return self.at_least(int(value == "false"), [])
        if tag not in _CONNECTIVES:
            element.refuse("this kind of formula is not supported")
        element.allow(*{"atleast": ("min",), "cardinality": ("min", "max")}.get(tag, ()))
        inputs = [self._formula(each, scope) for each in content(element)]
        expected = {"not": 1, "imply": 2}.get(tag, max(len(inputs), 1))
        if len(inputs) != expected:
            element.refuse(f"has {len(inputs)} arguments, and needs {expected}")
        return self._connective(element, inputs)

    def _connective(self, element: Element, inputs: list[int]) -> int:
        tag = element.tag
        if tag in ("and", "or", "nand", "nor"):
            plain = self.at_least(len(inputs) if tag.endswith("and") else 1, inputs)
            return self._not(plain) if tag.startswith("n") else plain
        if tag in ("xor", "iff"):
            odd = self._push(Formula("xor", tuple(inputs)))
            return self._not(odd) if tag == "iff" and len(inputs) % 2 == 0 else odd
        if tag in ("not", "imply"):
            return self.at_least(1, [self._not(inputs[0]), *inputs[1:]])
        least = whole_attribute(element, "min")
        if least > len(inputs):
            element.refuse(f"min is {least}, but there are only {len(inputs)} arguments")
        enough = self.at_least(least, inputs)
        if tag == "atleast":
            return enough
        too_many = self.at_least(whole_attribute(element, "max") + 1, inputs)
        return self.at_least(2, [enough, self._not(too_many)])
