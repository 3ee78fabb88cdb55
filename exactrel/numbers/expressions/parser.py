"""From text to an expression, in which nothing is yet evaluated.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed}
signed  = ["+" | "-"] atom [("^" | "**") ["+" | "-"] atom]
atom    = number | name | name "(" [sum {"," sum}] ")" | "(" sum ")"
"""

import re
from functools import lru_cache
from typing import NoReturn

from exactrel.errors import InputError, quoted
from exactrel.numbers.expressions.tree import Expression, Real, named
from exactrel.numbers.rational import read_number

MAX_LENGTH = 100_000
_MAX_NESTING = 50

NAME = r"[A-Za-z_][A-Za-z0-9_]*"
_TOKEN = re.compile(rf"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?%?|{NAME}|\*\*|\S", re.ASCII)
_FIXES = {
    ",": "use a decimal point",
    ")": "a bracket is not opened",
    "\N{EN DASH}": "write a minus as -",
}


@lru_cache(4096)
def parse(text: str) -> Real:
    if len(text) > MAX_LENGTH:
        raise InputError(f"an expression may have at most {MAX_LENGTH:,} characters")
    return _Parser(text).whole()


def tokens_of(text: str) -> list[str]:
    return _TOKEN.findall(" ".join(text.replace("\N{MINUS SIGN}", "-").split()))


def _negated(real: Real) -> Expression:
    return Expression("mul", (-1, real))


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens = [*tokens_of(text), ""][::-1]
        self._depth = 0

    def whole(self) -> Real:
        result = self._sum()
        if self._tokens[-1]:
            fix = _FIXES.get(self._tokens[-1], "write products with *")
            self._refuse(f"unexpected {quoted(self._tokens[-1])}; {fix}")
        return result

    def _take(self, *options: str) -> str | None:
        return self._tokens.pop() if self._tokens[-1] in options else None

    def _sum(self) -> Real:
        self._depth += 1
        if self._depth > _MAX_NESTING:
            self._refuse(f"brackets may be nested at most {_MAX_NESTING} deep")
        terms = [self._product()]
        while sign := self._take("+", "-"):
            term = self._product()
            terms.append(term if sign == "+" else _negated(term))
        self._depth -= 1
        return terms[0] if len(terms) == 1 else Expression("add", tuple(terms))

    def _product(self) -> Real:
        above, below = [self._signed()], list[Real]()
        while operator := self._take("*", "/"):
            (above if operator == "*" else below).append(self._signed())
        result = above[0] if len(above) == 1 else Expression("mul", tuple(above))
        return Expression("div", (result, *below)) if below else result

    def _signed(self) -> Real:
        sign = self._take("+", "-")
        result = self._atom()
        if self._take("^", "**"):
            is_negative = self._take("+", "-") == "-"
            exponent = self._atom()
            result = Expression("pow", (result, _negated(exponent) if is_negative else exponent))
            if self._take("^", "**"):
                self._refuse("a tower of powers needs brackets, as in (a^b)^c")
        return _negated(result) if sign == "-" else result

    def _atom(self) -> Real:
        token = self._tokens.pop()
        if token == "(":
            inner = self._sum()
            self._close()
            return inner
        if re.fullmatch(NAME, token):
            return self._call(token.lower()) if self._take("(") else named(token)
        if not re.match(r"\.?\d", token, re.ASCII):
            self._refuse(f"unexpected {quoted(token)}" if token else "it ends too soon")
        return read_number(token)

    def _call(self, function: str) -> Real:
        if function == "name":
            self._refuse("there is no function 'name'")
        arguments = [] if self._tokens[-1] == ")" else [self._sum()]
        while self._take(","):
            arguments.append(self._sum())
        self._close()
        return Expression(function, tuple(arguments))

    def _close(self) -> None:
        if not self._take(")"):
            is_comma = self._tokens[-1] == ","
            self._refuse("use a decimal point" if is_comma else "a bracket is not closed")

    def _refuse(self, cause: str) -> NoReturn:
        raise InputError(f"{quoted(self._text)} is not a number or an expression: {cause}")
