"""Lines and words at their places. The template turns them into SVG."""

import textwrap
from dataclasses import dataclass, field
from typing import NamedTuple

_LETTER_WIDTH, _LINE_HEIGHT = 7, 13


class Stroke(NamedTuple):
    path: str
    style: str


class Words(NamedTuple):
    x: int
    y: int
    text: str
    style: str
    in_full: str


@dataclass
class Canvas:
    caption: str = ""
    width: int = 0
    height: int = 0
    strokes: list[Stroke] = field(default_factory=list)
    words: list[Words] = field(default_factory=list)

    def stroke(self, path: str, style: str = "wire") -> None:
        self.strokes.append(Stroke(path, style))

    def write(self, x: int, y: int, text: str, style: str = "middle") -> None:
        self.words.append(Words(x, y, text, style, ""))

    def box(self, x: int, y: int, width: int, height: int, text: str, style: str) -> None:
        """Centred on x and y. A text that does not fit is cut, and shows whole on hovering."""
        self.stroke(f"M{x - width // 2} {y - height // 2}h{width}v{height}h{-width}z", style)
        lines = textwrap.wrap(
            text, width // _LETTER_WIDTH, max_lines=height // _LINE_HEIGHT, placeholder="…"
        )
        top = y - (len(lines) - 1) * _LINE_HEIGHT // 2
        for number, line in enumerate(lines):
            self.words.append(Words(x, top + number * _LINE_HEIGHT, line, "middle", text))
