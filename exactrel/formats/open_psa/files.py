"""The files of an Open-PSA model, with those that they include."""

from pathlib import Path
from urllib.parse import unquote

from exactrel.formats.sources import Sources
from exactrel.formats.xml_tree import Element, read_xml

ROOTS = ("opsa-mef", "open-psa")
_MAX_INCLUDED = 1000
_WHOLE_CONTENT = ("xpointer(/opsa-mef/*)", "xpointer(/*/*)")


def read_roots(names: list[str], sources: Sources) -> list[Element]:
    reader = _Reader(sources)
    roots = [reader.read(Path(name), ()) for name in names]
    for root in roots:
        if root.tag not in ROOTS:
            root.refuse("an Open-PSA file starts with <opsa-mef>")
    return roots


class _Reader:
    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._included = 0

    def read(self, name: Path, open_files: tuple[Path, ...]) -> Element:
        root = read_xml(name, self._sources)
        waiting = [root]
        while waiting:
            element = waiting.pop()
            waiting += element.children
            if element.tag == "mission-time" and not element.attributes:  # XFTA's spelling
                element.tag = "system-mission-time"
            if any(map(_is_include, element.children)):
                around = (*open_files, self._sources.path(name).resolve())
                element.children = [
                    new
                    for child in element.children
                    for new in (
                        self._content(child, name, around) if _is_include(child) else [child]
                    )
                ]
        return root

    def _content(self, include: Element, holder: Path, around: tuple[Path, ...]) -> list[Element]:
        include.allow("href", "file", "xpointer", "parse")
        if include.attributes.get("parse", "xml") != "xml" or include.children:
            include.refuse("only a whole XML file can be included, with no fallback")
        if include.attributes.get("xpointer", _WHOLE_CONTENT[0]) not in _WHOLE_CONTENT:
            include.refuse(f"the only xpointer that is supported is {_WHOLE_CONTENT[0]}")
        target = include.required("href" if ":" in include.tag else "file")
        name = holder.parent / (unquote(target) if ":" in include.tag else target)
        try:
            real = self._sources.path(name).resolve()
        except (OSError, RuntimeError, ValueError):
            include.refuse(f"{target!r} is not the path of a file")
        folders = self._sources.folder.resolve(), around[0].parent
        if "://" in target or not any(map(real.is_relative_to, folders)):
            include.refuse(f"{target!r} is not a file under the model's folder, so it is not read")
        if real in around:
            include.refuse(f"{target!r} includes itself")
        self._included += 1
        if self._included > _MAX_INCLUDED or len(around) > 50:
            include.refuse(f"at most {_MAX_INCLUDED:,} files can be included, 50 deep")
        if not real.is_file():
            include.refuse(f"there is no file {target!r}")
        root = self.read(name, around)
        return root.children if root.tag in ROOTS else [root]


def _is_include(element: Element) -> bool:
    return element.tag == "include" or element.tag.endswith(":include")
