"""The value of an expression without names: in Arb balls, and apart from that in mpmath."""

from collections.abc import Callable, Sequence
from math import prod
from typing import Any

from flint import acb, arb, ctx

from exactrel.errors import InputError
from exactrel.numbers.expressions.tree import Expression, Real, folded
from exactrel.numbers.rational import Rational, to_flint
from exactrel.numbers.scalar import power

ENTIRE = ("exp", "sin", "cos", "sinh", "cosh")
"""Arb, mpmath and sympy all know these functions by these names, and those of `WITH_BRANCHES`."""
WITH_BRANCHES = ("log", "tan", "tanh", "asin", "acos", "atan")

_BITS_TO_TRY = (64, 1024, 16384)


def ball(real: Real, known: dict[Expression, Any] | None = None) -> arb:
    """Of a constant, at the precision in force."""
    result: arb = folded(real, lambda number: arb(to_flint(number)), _in_balls, known)
    return result


def sign(real: Real) -> int | None:
    """Of a constant. None if it is so close to 0 that it may be 0."""
    if not isinstance(real, Expression):
        return (real > 0) - (real < 0)
    for bits in _BITS_TO_TRY:
        with ctx.workprec(bits):
            value = ball(real)
            if value > 0 or value < 0:
                return 1 if value > 0 else -1
    return None


def certain_sign(real: Real) -> int:
    found = sign(real)
    if found is None:
        raise InputError("a value is too close to 0, or to another, to tell them apart")
    return found


def of_complex_time(reals: Sequence[Real]) -> Callable[[acb, bool], tuple[acb, ...]]:
    """The expressions as a function for Arb's integrator. Where its second argument is true, a
    value must be non-finite unless the function is analytic on the whole ball."""
    constants: dict[Expression, Any] = {}

    def function(time: acb, analytic: bool) -> tuple[acb, ...]:
        values: dict[Expression, acb] = {}

        def visit(real: Real) -> acb:
            if not isinstance(real, Expression) or not real.has_time:
                return acb(ball(real, constants))
            if real.operator == "time":
                return time
            if real not in values:
                values[real] = _off_the_line(real, list(map(visit, real.arguments)), analytic)
            return values[real]

        return tuple(map(visit, reals))

    return function


def in_mpmath(real: Real, time: Any = None) -> Any:
    """At mpmath's precision in force, by code that shares nothing with Arb."""
    import mpmath

    def of_rational(number: Rational) -> Any:
        return mpmath.mpf(number.numerator) / number.denominator

    def of_node(node: Expression, values: list[Any]) -> Any:
        operators = {
            "time": lambda: time,
            "pi": lambda: +mpmath.pi,
            "add": lambda: mpmath.fsum(values),
            "mul": lambda: mpmath.fprod(values),
            "div": lambda: values[0] / values[1],
            "pow": lambda: mpmath.power(*values),
        }
        if node.operator in operators:
            return operators[node.operator]()
        return getattr(mpmath, node.operator)(*values)

    return folded(real, of_rational, of_node)


def _in_balls(node: Expression, values: list[Any]) -> Any:
    if node.operator == "add":
        return sum(values)
    if node.operator == "mul":
        return prod(values)
    if node.operator == "div":
        return values[0] / values[1]
    if node.operator == "pow":
        exponent = node.arguments[1]
        if not isinstance(exponent, int):
            return values[0] ** values[1]
        return power(values[0] if exponent > 0 else 1 / values[0], abs(exponent))
    if node.operator == "pi":
        return arb.pi()
    if node.operator not in (*ENTIRE, *WITH_BRANCHES):
        raise InputError(f"{node.name or node.operator!r} has no value here")
    return getattr(values[0], node.operator)()


def _off_the_line(node: Expression, values: list[acb], analytic: bool) -> acb:
    if node.operator == "pow" and not isinstance(node.arguments[1], int):
        base, exponent = values
        if not analytic and base.contains(0) and exponent.imag == 0 and exponent.real > 0:
            size = base.abs_upper() ** exponent.real
            return acb(arb(0, size.abs_upper()), arb(0, size.abs_upper()))
        return base.pow(exponent, analytic)
    if node.operator == "log":
        return values[0].log(analytic)
    if node.operator not in ("add", "mul", "div", "pow", *ENTIRE):
        raise InputError(f"{node.operator}() of the time cannot be averaged over a period")
    # A pole makes a quotient non-finite by itself.
    result: acb = _in_balls(node, values)
    return result
