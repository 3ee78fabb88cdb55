"""The report's one notation: decimals from 0.001 up, and powers of ten below."""

import json
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

from exactrel.numbers.expressions.text import real_text
from exactrel.numbers.expressions.tree import Expression

_FIGURE = re.compile(r"(?<![\w.])(\d+(\.\d+)?[eE][-+]?\d{1,6}|\d*\.\d+)(?!\w|\.\d)")
_SMALLEST_DECIMAL = -3
_MAX_ITEMS, _MAX_KEYS = 200, 5000


def in_notation(text: object) -> str:
    """Each figure keeps its significant digits, as they say how precise it is."""

    def respelt(match: re.Match[str]) -> str:
        figure = Decimal(match[0])
        is_small = figure != 0 and figure.adjusted() < _SMALLEST_DECIMAL
        would_gain_zeros = figure.adjusted() >= len(figure.as_tuple().digits)
        return f"{figure:e}".replace("+", "") if is_small or would_gain_zeros else f"{figure:f}"

    return _FIGURE.sub(respelt, str(text))


def described(content: Any, is_outermost: bool = True) -> str:
    """Keys and their values on one line. Names are left alone."""
    if isinstance(content, dict):
        shown = [f"{key} = {described(it, False)}" for key, it in content.items()]
        text = "; ".join(_at_most(shown, _MAX_KEYS))
        return text if is_outermost else f"{{{text}}}"
    if isinstance(content, list | tuple):
        return f"[{', '.join(_at_most([described(it, False) for it in content], _MAX_ITEMS))}]"
    if isinstance(content, bool):
        return json.dumps(content)
    text = real_text(content) if isinstance(content, Expression | Fraction) else str(content)
    return in_notation(text) if _FIGURE.fullmatch(text) else text


def _at_most(items: list[str], most: int) -> list[str]:
    return items[:most] + [f"... {len(items):,} in all"] * (len(items) > most)
