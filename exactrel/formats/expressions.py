"""Polynomials written in a file. They are parsed, never run.

sum     = ["+" | "-"] product {("+" | "-") product}
product = power {("*" | "/") power}
power   = atom [("^" | "**") whole number]
atom    = number | symbol | "(" sum ")"
"""

import re
from typing import NoReturn

from flint import fmpq_mpoly

from exactrel.errors import InputError, quoted
from exactrel.numbers.polynomial import constant_term, ring
from exactrel.numbers.rational import read_number, to_flint

MAX_LENGTH = 100_000
MAX_DEGREE = 2000
_MAX_NESTING = 50
_MAX_SYMBOLS = 500
_MAX_WORK_BITS = 200_000_000

_NAME = r"[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)*"
_TOKEN = re.compile(rf"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?%?|{_NAME}|\*\*|\S", re.ASCII)
_NOT_SYMBOLS = {"rest", "nan", "inf", "infinity", "true", "false", "none", "null", "na"}


def read_polynomial(text: str) -> fmpq_mpoly:
    if len(text) > MAX_LENGTH:
        raise InputError(f"an expression may have at most {MAX_LENGTH:,} characters")
    return _Parser(text).whole()


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens = [*_TOKEN.findall(text.replace("\N{MINUS SIGN}", "-")), ""][::-1]
        names = {token for token in self._tokens if re.fullmatch(_NAME, token)}
        if len(names) > _MAX_SYMBOLS or max(map(len, names), default=0) > 40:
            self._refuse(f"it may have at most {_MAX_SYMBOLS} symbols, of 40 characters each")
        self._ring = ring(names)
        self._symbols = dict(zip(self._ring.names(), self._ring.gens(), strict=True))
        self._work = 0

    def whole(self) -> fmpq_mpoly:
        result = self._sum(_MAX_NESTING)
        if self._tokens[-1]:
            fix = "use a decimal point" if self._tokens[-1] == "," else "write products with *"
            self._refuse(f"unexpected {quoted(self._tokens[-1])}; {fix}")
        return result

    def _take(self, *options: str) -> str | None:
        return self._tokens.pop() if self._tokens[-1] in options else None

    def _sum(self, depth_left: int) -> fmpq_mpoly:
        if depth_left == 0:
            self._refuse(f"brackets may be nested at most {_MAX_NESTING} deep")
        total, sign = self._ring.constant(0), self._take("+", "-") or "+"
        while sign:
            term = self._product(depth_left)
            total = total + term if sign == "+" else total - term
            sign = self._take("+", "-") or ""
        return total

    def _product(self, depth_left: int) -> fmpq_mpoly:
        result = self._power(depth_left)
        while operator := self._take("*", "/"):
            factor = self._power(depth_left)
            if operator == "/":
                if not factor.is_constant() or factor.is_zero():
                    self._refuse("a divisor must be a number other than 0")
                factor = self._ring.constant(1 / to_flint(constant_term(factor)))
            result = self._times(result, factor)
        return result

    def _power(self, depth_left: int) -> fmpq_mpoly:
        base = self._atom(depth_left)
        if not self._take("^", "**"):
            return base
        exponent = self._tokens.pop()
        if not re.fullmatch(r"\d{1,4}", exponent, re.ASCII):
            self._refuse("an exponent must be a whole number from 0 to 9999")
        result = self._ring.constant(1)
        for bit in f"{int(exponent):b}":
            result = self._times(result, result)
            result = self._times(result, base) if bit == "1" else result
        return result

    def _atom(self, depth_left: int) -> fmpq_mpoly:
        token = self._tokens.pop()
        if token == "(":
            inner = self._sum(depth_left - 1)
            if not self._take(")"):
                self._refuse("a bracket is not closed")
            return inner
        if token in self._symbols and token.lower() not in _NOT_SYMBOLS:
            if self._tokens[-1] == "(":
                self._refuse(
                    f"{quoted(token)} is followed by a bracket, but there are no functions"
                )
            return self._symbols[token]
        if not re.match(r"\.?\d", token, re.ASCII):
            self._refuse(f"unexpected {quoted(token)}" if token else "it ends too soon")
        return self._ring.constant(to_flint(read_number(token)))

    def _times(self, first: fmpq_mpoly, second: fmpq_mpoly) -> fmpq_mpoly:
        degree = int(first.total_degree() + second.total_degree())
        bits = sum(max((c.height_bits() for c in f.coeffs()), default=0) for f in (first, second))
        terms = len(first) * len(second)
        if self._ring.nvars() == 1:
            terms = min(terms, abs(degree) + 1)
        self._work += terms * (bits + 64 + 8 * self._ring.nvars())
        if degree > MAX_DEGREE or self._work > _MAX_WORK_BITS:
            self._refuse(f"it is too large once multiplied out (the degree may be {MAX_DEGREE})")
        return first * second

    def _refuse(self, cause: str) -> NoReturn:
        raise InputError(f"{quoted(self._text)} is not a number or a polynomial: {cause}")
