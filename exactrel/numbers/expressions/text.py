"""An expression as text that the parser reads back."""

from collections.abc import Callable

from exactrel.errors import InputError
from exactrel.numbers.digits import exact_text
from exactrel.numbers.expressions.parser import MAX_LENGTH
from exactrel.numbers.expressions.tree import Expression, Real, folded
from exactrel.numbers.rational import Rational

_SUM, _PRODUCT, _POWER, _ATOM = range(4)

_Text = tuple[str, int]
"""With how tightly it binds."""


def real_text(real: Real, rename: Callable[[str], str] = str) -> str:
    def of_node(node: Expression, parts: list[_Text]) -> _Text:
        text = (rename(node.name), _ATOM) if node.name else _of_operator(node, parts)
        if len(text[0]) > MAX_LENGTH:
            raise InputError("an expression is too long to write out")
        return text

    return folded(real, _of_rational, of_node)[0]


def _of_rational(number: Rational) -> _Text:
    text = exact_text(number)
    return text, _PRODUCT if number < 0 or "/" in text else _ATOM


def _of_operator(node: Expression, parts: list[_Text]) -> _Text:
    if node.operator == "add":
        terms = [text for text, _ in parts]
        signed = (f"- {each[1:]}" if each.startswith("-") else f"+ {each}" for each in terms[1:])
        return " ".join([terms[0], *signed]), _SUM
    if node.operator == "mul":
        first, *others = parts
        factors = " * ".join(_bracketed(each, _POWER) for each in others)
        if node.arguments[0] == -1:
            return f"-{factors}", _PRODUCT
        return " * ".join(filter(None, [_bracketed(first, _PRODUCT), factors])), _PRODUCT
    if node.operator == "div":
        divisors = (_bracketed(each, _POWER) for each in parts[1:])
        return " / ".join([_bracketed(parts[0], _PRODUCT), *divisors]), _PRODUCT
    if node.operator == "pow":
        return "^".join(_bracketed(each, _ATOM) for each in parts), _POWER
    return f"{node.operator}({', '.join(text for text, _ in parts)})", _ATOM


def _bracketed(part: _Text, least: int) -> str:
    text, binding = part
    return text if binding >= least else f"({text})"
