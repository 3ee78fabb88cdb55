"""XML as a tree with line numbers. No entity is resolved and nothing is fetched."""

import codecs
import os
import re
from dataclasses import dataclass, field
from typing import NoReturn
from xml.parsers import expat

from exactrel.errors import InputError, in_file, unknown
from exactrel.formats.sources import Sources
from exactrel.formats.text import decode

MAX_DEPTH = 200

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)["']""")


@dataclass(eq=False)
class Element:
    tag: str
    attributes: dict[str, str]
    file: str
    line: int
    children: list["Element"] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.pieces).strip()

    def refuse(self, cause: str) -> NoReturn:
        error = InputError(f"line {self.line}: <{self.tag}>: {cause}")
        error.file = self.file
        raise error from None

    def required(self, name: str) -> str:
        if not self.attributes.get(name):
            self.refuse(f"the attribute {name!r} is missing")
        return self.attributes[name]

    def allow(self, *names: str) -> None:
        for name in self.attributes:
            if name not in names and not name.startswith(("xmlns", "xsi:", "xml:")):
                self.refuse(unknown("attribute", name, names))


def read_xml(name: str | os.PathLike[str], sources: Sources) -> Element:
    file = str(sources.path(name))
    with in_file(file):
        return _parse(_decoded(name, sources), file)


def _parse(text: str, file: str) -> Element:
    parser = expat.ParserCreate()
    stack = [Element("", {}, file, 0)]

    def start(tag: str, attributes: dict[str, str]) -> None:
        trimmed = {name: value.strip() for name, value in attributes.items()}
        element = Element(tag, trimmed, file, parser.CurrentLineNumber)
        if len(stack) > MAX_DEPTH:
            element.refuse(f"elements may be nested at most {MAX_DEPTH} deep")
        stack[-1].children.append(element)
        stack.append(element)

    def doctype(name: str, system: str | None, public: str | None, has_subset: int) -> None:
        # With a DTD that is not read, expat would drop an entity in an attribute without a word.
        if has_subset or (system and re.search(r"&(?!#|(?:amp|lt|gt|quot|apos);)\w", text)):
            line = parser.CurrentLineNumber
            raise InputError(f"line {line}: entities and DTD declarations are not supported")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: stack.pop()
    parser.CharacterDataHandler = lambda piece: stack[-1].pieces.append(piece)
    parser.StartDoctypeDeclHandler = doctype
    try:
        # Blank lines before the declaration move behind it, so that line numbers hold.
        parser.Parse(re.sub(r"^(\s+)(<\?xml.*?\?>)", r"\2\1", text), True)
    except expat.ExpatError as error:
        where = f"line {error.lineno}, column {error.offset + 1}"
        raise InputError(f"{where}: not valid XML: {expat.ErrorString(error.code)}") from None
    return stack[0].children[0]


def _decoded(file: str | os.PathLike[str], sources: Sources) -> str:
    content = sources.read(file)
    declared = _DECLARED.match(content)
    if declared is None or declared[1].lower().startswith(b"utf"):
        return sources.decoded(content, file)
    name = declared[1].decode()
    try:
        return decode(content.decode(codecs.lookup(name).name).encode())
    except (LookupError, UnicodeError):
        raise InputError(f"cannot be read in its declared encoding, {name}") from None
