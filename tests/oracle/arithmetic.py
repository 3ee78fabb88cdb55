"""Numbers as a description writes them, and irrational ones to about 70 digits."""

import ast
import operator
from fractions import Fraction
from functools import cache

import mpmath

precise = mpmath.mp.clone()
precise.dps = 70

_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}


@cache
def number(given):
    """Whole numbers stay integers, which are quicker."""
    value = Fraction(str(given))
    return value.numerator if value.denominator == 1 else value


def real(rational):
    return precise.mpf(rational.numerator) / rational.denominator


def rational(real_number):
    return Fraction(int(precise.ldexp(real_number, 230)), 2**230)


def exp(exponent):
    return rational(precise.exp(real(exponent)))


def formula_at(text, point):
    """The value of a polynomial whose numbers are whole, with its symbols as in `point`."""

    def value(node):
        if isinstance(node, ast.BinOp):
            return _OPERATORS[type(node.op)](value(node.left), value(node.right))
        if isinstance(node, ast.UnaryOp):
            return -value(node.operand)
        return point[node.id] if isinstance(node, ast.Name) else Fraction(node.value)

    return value(_parsed(text))


@cache
def _parsed(text):
    return ast.parse(text.replace("^", "**"), mode="eval").body
