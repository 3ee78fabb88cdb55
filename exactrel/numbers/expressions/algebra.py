"""An expression in the normal forms that can be compared exactly, and in sympy."""

import re
from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from math import prod
from operator import add, mul
from typing import Any

from flint import fmpq_mpoly

from exactrel.errors import InputError, quoted
from exactrel.numbers import exponentials
from exactrel.numbers.exponentials import Exponentials
from exactrel.numbers.expressions.evaluation import ENTIRE, WITH_BRANCHES
from exactrel.numbers.expressions.functions import exp, power
from exactrel.numbers.expressions.tree import TIME, Expression, Real, folded, names_in, total
from exactrel.numbers.quotients import Quotient
from exactrel.numbers.rational import to_flint
from exactrel.numbers.rings import ring

MAX_DEGREE = 2000
_MAX_SYMBOLS = 500
_MAX_WORK_BITS = 200_000_000

_SYMBOL = re.compile(r"[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)*")
_NOT_SYMBOLS = {"rest", "nan", "inf", "infinity", "true", "false", "none", "null", "na"}


def as_polynomial(real: Real) -> fmpq_mpoly:
    found = as_quotient(real)
    if not found.denominator.is_one():
        raise InputError("it is not a polynomial: a divisor must be a number")
    return found.numerator


def as_quotient(real: Real) -> Quotient:
    """Multiplied out, as one polynomial in its symbols over another."""
    names = names_in([real])
    for name in names:
        if not _SYMBOL.fullmatch(name) or name.lower() in _NOT_SYMBOLS or len(name) > 40:
            raise InputError(f"{quoted(name)} is not a number, and cannot be a symbol")
    if len(names) > _MAX_SYMBOLS:
        raise InputError(f"an expression may have at most {_MAX_SYMBOLS} symbols")
    common = ring(names)
    symbols = dict(zip(common.names(), common.gens(), strict=True))
    expansion = _Expansion()

    def of_node(node: Expression, parts: list[Quotient]) -> Quotient:
        return Quotient(symbols[node.name]) if node.name else expansion.of(node, parts)

    return folded(real, lambda number: Quotient(common.constant(to_flint(number))), of_node)


class _Expansion:
    """Counts its work, so that a short text cannot ask for an endless product."""

    def __init__(self) -> None:
        self._work = 0

    def of(self, node: Expression, parts: list[Quotient]) -> Quotient:
        if node.operator == "add":
            return reduce(self._plus, parts)
        if node.operator == "mul":
            return reduce(self._times, parts)
        if node.operator == "div":
            return self._times(parts[0], 1 / parts[1])
        exponent = node.arguments[-1] if node.operator == "pow" else None
        if not isinstance(exponent, int):
            raise InputError("symbols mix only with rational numbers, + - * / and whole powers")
        base = result = parts[0] if exponent > 0 else 1 / parts[0]
        for bit in f"{abs(exponent):b}"[1:]:
            result = self._times(result, result)
            result = self._times(result, base) if bit == "1" else result
        return result

    def _plus(self, first: Quotient, second: Quotient) -> Quotient:
        if first.denominator != second.denominator:
            self._charge(first.numerator, second.denominator)
            self._charge(first.denominator, second.numerator)
            self._charge(first.denominator, second.denominator)
        return first + second

    def _times(self, first: Quotient, second: Quotient) -> Quotient:
        self._charge(first.numerator, second.numerator)
        self._charge(first.denominator, second.denominator)
        return first * second

    def _charge(self, first: fmpq_mpoly, second: fmpq_mpoly) -> None:
        degree = int(first.total_degree() + second.total_degree())
        bits = sum(max((c.height_bits() for c in f.coeffs()), default=0) for f in (first, second))
        terms, symbols = len(first) * len(second), first.context().nvars()
        if symbols == 1:
            terms = min(terms, abs(degree) + 1)
        self._work += terms * (bits + 64 + 8 * symbols)
        if degree > MAX_DEGREE or self._work > _MAX_WORK_BITS:
            raise InputError(
                f"it is too large once multiplied out (the degree may be {MAX_DEGREE})"
            )


def as_exponentials(real: Real) -> Exponentials | None:
    """None if it is not a sum of terms c t^k exp(a t + b)."""
    try:
        return folded(real, exponentials.constant, _in_exponentials)
    except InputError:
        return None


def _in_exponentials(node: Expression, parts: list[Exponentials]) -> Exponentials:
    if node.operator == "time":
        return exponentials.TIME
    if node.operator in ("add", "mul"):
        return reduce(add if node.operator == "add" else mul, parts)
    if node.operator == "exp":
        return parts[0].exp()
    if node.operator == "div" and (divisor := parts[1].rational):
        return parts[0] * exponentials.constant(1 / Fraction(divisor))
    if node.operator == "pow" and node.arguments[1] in range(1, 100):
        return reduce(mul, [parts[0]] * int(parts[1].rational or 1))
    raise InputError("it is not a sum of exponentials")


def from_exponentials(function: Exponentials) -> Real:
    return total(
        coefficient * power(TIME, shape.power) * exp(shape.rate * TIME + shape.offset)
        for shape, coefficient in function.terms
    )


def in_sympy(real: Real) -> Any:
    """The time is the symbol t. No text goes to sympy, which would run it."""
    import sympy

    def of_node(node: Expression, parts: list[Any]) -> Any:
        operators: dict[str, Callable[[], Any]] = {
            "name": lambda: sympy.Symbol(node.name),
            "time": lambda: sympy.Symbol("t"),
            "pi": lambda: sympy.pi,
            "add": lambda: sympy.Add(*parts),
            "mul": lambda: prod(parts),
            "div": lambda: parts[0] / parts[1],
            "pow": lambda: parts[0] ** parts[1],
        }
        if node.operator in operators:
            return operators[node.operator]()
        if node.operator not in (*ENTIRE, *WITH_BRANCHES):
            raise InputError(f"{node.operator}() of the time has no closed form")
        return getattr(sympy, node.operator)(*parts)

    return folded(real, sympy.Rational, of_node)
