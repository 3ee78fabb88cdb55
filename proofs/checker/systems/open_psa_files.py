"""The part of the Open-PSA format that the checker reads: its grammar, and what names mean."""

import re
from collections.abc import Sequence
from pathlib import Path
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ..reading import Refusal, read_file, require, without_repeats

DEFINITION = r"(<define-[\w-]+>|<model-data>)"
FORMULA = r"(<(and|or|xor|iff|nand|nor|not|imply|atleast|cardinality|constant|gate|(\w+-)?event)>)"
EXPRESSION = "(<(add|sub|mul|div|neg|parameter|float|int)>)"
REFERENCES = ("event", "gate", "basic-event", "house-event", "parameter")

GRAMMAR = [
    # Tags, the attributes that they need, those that they may have, and the pattern of children.
    ("opsa-mef model-data", "", "name", DEFINITION + "*"),
    ("define-fault-tree", "name", "", DEFINITION + "*"),
    ("define-component", "name", "role", DEFINITION + "*"),
    ("define-house-event", "name", "role", "(<constant>)?"),
    ("define-parameter", "name", "role unit", EXPRESSION),
    ("define-basic-event", "name", "role", EXPRESSION),
    ("define-gate", "name", "role", FORMULA),
    ("define-CCF-group", "name model", "", "<members><distribution><factors?>"),
    ("members", "", "", "(<basic-event>){2,16}"),
    ("factors", "", "", "(<factor>)+"),
    ("factor", "", "level", EXPRESSION),
    ("distribution neg", "", "", EXPRESSION),
    ("add sub mul div", "", "", EXPRESSION + "+"),
    ("not", "", "", FORMULA),
    ("imply", "", "", FORMULA * 2),
    ("and or xor iff nand nor", "", "", FORMULA + "+"),
    ("atleast", "min", "", FORMULA + "+"),
    ("cardinality", "min max", "", FORMULA + "+"),
    (" ".join(REFERENCES), "name", "type unit", ""),
    ("constant float int", "value", "", ""),
]


def check_grammar(element: Element) -> None:
    what = f"<{element.tag}>"
    rules = [rule for rule in GRAMMAR if element.tag in rule[0].split()]
    require(rules, f"{what} is unknown or unsupported")
    _, needed, optional, pattern = rules[0]
    for key in element.attrib:
        require(key in needed.split() + optional.split(), f"{what}: {key!r} is unknown")
    for key in needed.split():
        require(key in element.attrib, f"{what}: {key!r} is missing")
    for text in [element.text, *(child.tail for child in element)]:
        require(text is None or not text.strip(), f"{what} contains text")
    if element.tag.startswith(("define-", "opsa-")):
        # Labels and attributes are remarks for people.
        element[:] = [child for child in element if child.tag not in ("label", "attributes")]
    children = "".join(f"<{child.tag}>" for child in element)
    require(re.fullmatch(pattern, children), f"{what} cannot hold {children or 'nothing':.200}")


def refuse_dtd(name: str, system: str | None, public: str | None, has_subset: bool) -> None:
    require(not (system or public or has_subset), "a DTD is not supported")


def read_xml(path: Path) -> list[Element]:
    """Every element of the file, each after its parent."""
    builder = TreeBuilder()
    parser = expat.ParserCreate()
    parser.StartElementHandler = builder.start
    parser.EndElementHandler = builder.end
    parser.CharacterDataHandler = builder.data
    parser.StartDoctypeDeclHandler = refuse_dtd
    try:
        parser.Parse(read_file(path), True)
    except (expat.ExpatError, ValueError, LookupError) as error:
        raise Refusal(f"{path.name}: {error}") from None
    root = builder.close()
    require(root.tag == "opsa-mef", "the root element must be <opsa-mef>")
    elements = [root]
    for element in elements:
        check_grammar(element)
        elements.extend(element)
    return elements


class Definitions:
    """What each name in the files stands for."""

    def __init__(self, elements: Sequence[Element]) -> None:
        # The names of the fault tree and the components around each element, outermost first.
        self.containers: dict[Element, list[str]] = {}
        self.private: set[Element] = set()
        aliases = []
        for parent in elements:
            for element in parent:
                self.place(element, parent)
                is_defined = element.tag.removeprefix("define-") in REFERENCES
                if (is_defined and element.tag.startswith("define-")) or parent.tag == "members":
                    for alias in {self.path(element), self.identifier(element)}:
                        aliases.append((f"{name_space(element)} {alias}", element))
        self.defined: dict[str, Element] = without_repeats(aliases)
        references = [element for element in elements if element.tag in REFERENCES]
        self.targets = {reference: self.resolve(reference) for reference in references}

    def place(self, element: Element, parent: Element) -> None:
        self.containers[element] = list(self.containers.get(parent, []))
        if parent.tag in ("define-fault-tree", "define-component"):
            self.containers[element].append(parent.attrib["name"])
        role = element.get("role", "private" if parent in self.private else "public")
        require(role in ("public", "private"), f"the role {role!r} is unknown")
        if role == "private":
            self.private.add(element)

    def path(self, element: Element) -> str:
        return ".".join([*self.containers[element], element.attrib["name"]])

    def identifier(self, element: Element) -> str:
        return self.path(element) if element in self.private else element.attrib["name"]

    def resolve(self, reference: Element) -> Element:
        """The definition of that name in the innermost container around the reference."""
        name = reference.attrib["name"]
        containers = self.containers[reference]
        for depth in range(len(containers), -1, -1):
            key = f"{name_space(reference)} {'.'.join([*containers[:depth], name])}"
            if key in self.defined:
                wanted = reference.get("type", reference.tag)
                found = self.defined[key].tag.removeprefix("define-")
                require(wanted in ("event", found), f"{name!r} is no {wanted}")
                return self.defined[key]
        raise Refusal(f"{name!r} is not defined")


def name_space(element: Element) -> str:
    return "parameter" if element.tag.endswith("parameter") else "event"
